//! CAL's commands and steps.

use chumsky::prelude::*;
use rubout_core::parsing::Span;

use super::reader::{Parsed, Reader};
use crate::error::END_OF_STEP;
use crate::lexer::Token;
use crate::syntax::*;

impl Reader<'_, '_, '_> {
    /// command := [ number ] [ step | definition | "GO" | "STEP" | "CANCEL" ]
    pub(super) fn command(&mut self) -> Parsed<Command> {
        self.take(Token::Number);
        let command = match self.peek() {
            None => Command::Direct(Step {
                action: Action::Nothing,
                span: Span::default(),
                modifiers: Vec::new(),
            }),
            _ if self.take(Token::Go) => Command::Go,
            _ if self.take(Token::Step) => Command::Step,
            _ if self.take(Token::Cancel) => Command::Cancel,
            _ if self.take(Token::Define) => Command::Define(self.definition()?),
            _ => Command::Direct(self.step()?),
        };
        if self.peek().is_some() { self.fail(END_OF_STEP) } else { Ok(command) }
    }

    /// definition := "DEFINE" name "[" [ names ] "]" ( "=" expression | [ ":" ] step )
    fn definition(&mut self) -> Parsed<Definition> {
        let (name, _) = (self.name()?, self.expect(Token::OpenSquare, "`[`")?);
        let locals =
            if self.peek() == Some(Token::Variable) { self.list(Self::name)? } else { Vec::new() };
        self.expect(Token::CloseSquare, "`]`")?;
        let body = if self.take(Token::Equals) {
            Body::Value(self.expression()?)
        } else {
            self.take(Token::Colon);
            Body::Step(self.step()?)
        };
        Ok(Definition { name, locals, body })
    }

    /// step := action modifiers
    fn step(&mut self) -> Parsed<Step> {
        let (start, action) = (self.position(), self.action()?);
        Ok(Step { action, span: self.since(start), modifiers: self.modifiers()? })
    }

    /// action := [ "SET" ] setting | "TYPE" typed | "DEMAND" [ in form ":" ] places
    ///         | ( "TO" | "DO" ) [ "STEP" | "PART" ] expression | "RETURN" expression
    ///         | "DONE" | "PAUSE" | "PAGE" | "LINE" | "DELETE" subject | ( "EDIT" | "MODIFY" ) edited
    ///         | "WRITE" write | ( "DUMP" [ "TO" ] | "LOAD" [ "FROM" ] ) file name
    ///         | display step | file step
    fn action(&mut self) -> Parsed<Action> {
        if self.peek() == Some(Token::Variable) || self.take(Token::Set) {
            return self.setting(Self::expression).map(|(place, value)| Action::Set(place, value));
        }
        let no_step = self.fail("`=` and a value, or `:` and a step");
        let Some(verb) = self.peek() else { return no_step };
        self.skip();
        Ok(match verb {
            Token::Type => Action::Type(Device::Paper, self.typed()?),
            Token::Demand => {
                let form = self.after(Token::In, Self::form)?;
                form.is_some().then(|| self.colon()).transpose()?;
                Action::Demand(form, self.list(Self::place)?)
            }
            Token::Do if self.take(Token::Part) => Action::DoPart(self.expression()?),
            Token::To | Token::Do => {
                let _ = self.take(Token::Step) || self.take(Token::Part);
                (if verb == Token::To { Action::To } else { Action::DoStep })(self.expression()?)
            }
            Token::Return => Action::Return(self.expression()?),
            Token::Done => Action::Done,
            Token::Pause => Action::Pause,
            Token::Page => Action::Page,
            Token::Line => Action::Line,
            Token::Delete => Action::Delete(self.subject()?),
            Token::Edit => Action::Edit(self.edited()?, Shown::Typed),
            Token::Modify | Token::Mod => Action::Edit(self.edited()?, Shown::Silent),
            Token::Write => self.write()?,
            Token::Dump | Token::Load => {
                self.take(if verb == Token::Dump { Token::To } else { Token::From });
                (if verb == Token::Dump { Action::Dump } else { Action::Load })(self.file_name()?)
            }
            _ if let Some(action) = self.display_step(verb)? => Action::Display(action),
            _ if let Some(action) = self.file_step(verb)? => Action::File(action),
            _ => return no_step,
        })
    }

    /// in form := "IN" "FORM" expression
    fn form(&mut self) -> Parsed<Expr> {
        self.expect(Token::Form, "FORM").and_then(|_| self.expression())
    }

    /// typed := in form [ ":" [ expressions ] ] | listed | item { "," item } [ "," ]
    fn typed(&mut self) -> Parsed<Typed> {
        if let Some(form) = self.after(Token::In, Self::form)? {
            let values = self.after(Token::Colon, Self::any_expressions)?;
            return Ok(Typed::InForm(form, values.unwrap_or_default()));
        }
        if let Some(subject) = self.listed()? {
            return Ok(Typed::Listing(subject));
        }
        let items = self.list(|this| match this.quoted() {
            Some(text) => Ok(Item::Text(text)),
            None => this.expression().map(Item::Value),
        })?;
        if self.ahead() == [Token::Comma] {
            self.skip();
        }
        Ok(Typed::Items(items))
    }

    /// write := "ON" ( "DISPLAY" [ "AT" pair ] | expression ) [ ":" ] typed
    ///
    /// Only a form does without the colon.
    fn write(&mut self) -> Parsed<Action> {
        self.expect(Token::On, "ON")?;
        let device = match self.take(Token::Display) {
            true => Device::Display(self.after(Token::At, Self::pair)?),
            false => Device::File(self.expression()?),
        };
        if self.peek() != Some(Token::In) {
            self.colon()?;
        }
        Ok(Action::Type(device, self.typed()?))
    }

    /// listed := ( "STEP" | "PART" | "FORM" ) expressions | "ALL" [ kind ]
    fn listed(&mut self) -> Parsed<Option<Subject>> {
        let kind = select! {
            Token::Steps => Kind::Steps,
            Token::Forms => Kind::Forms,
            Token::Functions => Kind::Functions,
            Token::Values => Kind::Values,
        };
        let what = match self.peek() {
            Some(Token::Step | Token::Steps) => Numbered::Step,
            Some(Token::Part) => Numbered::Part,
            Some(Token::Form) => Numbered::Form,
            _ if self.take(Token::All) => {
                return self.parse("a kind", kind.or_not()).map(|kind| Some(Subject::All(kind)));
            }
            _ => return Ok(None),
        };
        self.skip();
        Ok(Some(Subject::Numbered(what, self.expressions()?)))
    }

    /// subject := listed | numbers of steps | names
    fn subject(&mut self) -> Parsed<Subject> {
        match (self.listed()?, self.peek()) {
            (Some(subject), _) => Ok(subject),
            (_, Some(Token::Number)) => Ok(Subject::Numbered(Numbered::Step, self.expressions()?)),
            (_, Some(Token::Variable)) => self.list(Self::name).map(Subject::Names),
            _ => self.fail("a step's number, a name, or PART, FORM or ALL"),
        }
    }

    /// edited := ( "STEP" | "FORM" ) expression | number of a step | name
    fn edited(&mut self) -> Parsed<Subject> {
        let what = match self.peek() {
            Some(Token::Variable) => return Ok(Subject::Names(vec![self.skip()])),
            Some(Token::Number) => Numbered::Step,
            _ if self.take(Token::Step) => Numbered::Step,
            _ if self.take(Token::Form) => Numbered::Form,
            _ => return self.fail("a step's number, a function's name, or FORM"),
        };
        Ok(Subject::Numbered(what, vec![self.expression()?]))
    }
}
