//! DIAL's statements. The first token of each says which it is, so none is read twice.

use rubout_core::control::Section;
use rubout_core::parsing::Mismatch;

use super::reader::{Parsed, Reader};
use crate::error::{self, SyntaxError};
use crate::lexer::Token::{self, *};
use crate::syntax::{
    Definition, Expr, ExprKind, Graphic, Interaction, Item, Named, Placement, Stroke, Trigger,
};

const TRIGGERS: [(&str, Trigger); 6] = [
    ("CHAR", Trigger::Character),
    ("SYM", Trigger::Symbol),
    ("NUM", Trigger::Number),
    ("SW", Trigger::Switch),
    ("HIT", Trigger::Hit),
    ("PFLAG", Trigger::Flag),
];

impl Reader<'_, '_, '_> {
    /// statements := [ statement ] { ";" [ statement ] } closer
    ///
    /// With no closer, they go on to the end of the text.
    pub(super) fn statements(&mut self, closer: Option<Token>) -> Vec<Expr> {
        let mut statements = Vec::new();
        loop {
            let token = self.position();
            if self.input.peek() == closer {
                self.take(closer.as_slice());
                break;
            } else if self.take(&[Semicolon]) {
                continue;
            } else if self.is_at_ending() {
                // The wrong closer is most likely an outer one, so it is left for whatever wants it.
                let expected =
                    closer.map(|it| if it == End { "END" } else { error::CLOSING_QUOTE });
                self.grammar.note_mismatch(Mismatch { token, expected });
                break;
            } else if super::is_declaration(self.ahead()) {
                self.grammar.note(SyntaxError::LateDeclaration, self.grammar.tokens.at(token));
                self.skip_statement();
                continue;
            }
            self.attempt(&mut |this| {
                let statement = this.statement()?;
                // One that breaks off at a name, as `A(1)` does, would be refused again for that name.
                let last = this.grammar.tokens.kinds[this.position() - 1];
                statements.extend((this.is_at_ending() || last != Name).then_some(statement));
                Ok(())
            });
        }
        statements
    }

    /// statement := expression | named placement
    fn statement(&mut self) -> Parsed<Expr> {
        let (start, expr) = (self.position(), self.input.parse(self.expression)?);
        match *expr.kind {
            ExprKind::Named(named) if self.ahead().starts_with(&[At]) => {
                let call = ExprKind::Graphic(Graphic::Call(named, self.nested_placement()?));
                Ok(Expr::new(call, self.since(start)))
            }
            _ => Ok(expr),
        }
    }

    /// A placement may hold a call with a placement of its own, so it counts as a level of nesting.
    fn nested_placement(&mut self) -> Parsed<Placement> {
        let (nesting, token) = (self.grammar.nesting, self.position());
        nesting
            .within(token, || self.placement())
            .unwrap_or(Err(Mismatch { token, expected: None }))
    }

    /// placement := "AT" pair [ [ "," ] "SIZE" statement ] [ [ "," ] "AS" statement ]
    fn placement(&mut self) -> Parsed<Placement> {
        self.expect(At, "AT")?;
        let at = self.pair()?;
        let size = self.take_clause(Size).then(|| self.statement()).transpose()?;
        let name = self.take_clause(As).then(|| self.statement()).transpose()?;
        Ok(Placement { at, size, name })
    }

    fn take_clause(&mut self, word: Token) -> bool {
        self.take(&[word]) || self.take(&[Comma, word])
    }

    /// pair := statement "," statement
    fn pair(&mut self) -> Parsed<(Expr, Expr)> {
        Ok((self.statement()?, self.after(Comma, "`,`")?))
    }

    fn after(&mut self, token: Token, wanted: &'static str) -> Parsed<Expr> {
        self.expect(token, wanted)?;
        self.statement()
    }

    /// body := word [ statement ]
    fn body(&mut self, word: Token, wanted: &'static str) -> Parsed<Expr> {
        let span = self.expect(word, wanted)?;
        match self.ahead() {
            [Semicolon | End | CloseQuote | Else, ..] => Ok(Expr::new(ExprKind::Nothing, span)),
            _ => self.statement(),
        }
    }

    /// named := name [ "[" [ list(statement) ] "]" ]
    fn named(&mut self) -> Parsed<Named> {
        let (start, name, mut arguments) = (self.position(), self.name()?, Vec::new());
        if !self.take(&[OpenSquare, CloseSquare]) && self.take(&[OpenSquare]) {
            arguments = self.list(Self::statement)?;
            self.expect(CloseSquare, "`]`")?;
        }
        Ok(Named { name, arguments, span: self.since(start) })
    }

    /// prime := definition | named [ "←" statement ] | number | string | "(" statement ")"
    ///        | "BEGIN" statements "END" | "CALL" named | "TYPE" list(item)
    ///        | control | graphic | interaction
    pub(super) fn prime(&mut self) -> Parsed<Expr> {
        let start = self.position();
        let kind = match self.ahead() {
            [Name, Arrow, OpenQuote, ..] => self.definition()?,
            [Name, ..] => match (self.named()?, self.take(&[Arrow])) {
                (named, true) => ExprKind::Assign(named, self.statement()?),
                (named, false) => ExprKind::Named(named),
            },
            _ if self.take(&[Number]) => ExprKind::Number,
            _ if self.take(&[Text]) => ExprKind::Text,
            _ if self.take(&[OpenRound]) => {
                let inner = self.statement()?;
                self.expect(CloseRound, "`)`")?;
                ExprKind::Block(vec![inner])
            }
            _ if self.take(&[Begin]) => ExprKind::Block(self.statements(Some(End))),
            _ if self.take(&[Call]) => ExprKind::External(self.named()?),
            _ if self.take(&[Type]) => ExprKind::Type(self.list(Self::item)?),
            [If | While | For, ..] => self.control()?,
            [Display | Line | Move | Window | Frame | Delete, ..] => {
                ExprKind::Graphic(self.graphic()?)
            }
            [Enter | Set | Pause | Entering | During | On, ..] => {
                ExprKind::Interaction(self.interaction()?)
            }
            _ => self.fail("a value or a statement")?,
        };
        Ok(Expr::new(kind, self.since(start)))
    }

    /// definition := name "←" "'" { "NEW" list(name) ";" } statements "'"
    fn definition(&mut self) -> Parsed<ExprKind> {
        let (start, name, mut formals) = (self.position(), self.name()?, Vec::new());
        self.take(&[Arrow, OpenQuote]);
        while self.take(&[New]) {
            self.attempt(&mut |this| {
                this.list(|it| it.name().map(|name| formals.push(name))).map(drop)
            });
            while self.take(&[Semicolon]) {}
        }
        let body = self.statements(Some(CloseQuote));
        let definition = Definition { name, formals, body, span: self.since(start) };
        self.grammar.definitions.borrow_mut().push(definition);
        Ok(ExprKind::Nothing)
    }

    /// item := [ "$" ] expression
    ///
    /// It cannot have a placement, since an AT after it is DISPLAY's.
    fn item(&mut self) -> Parsed<Item> {
        let item = if self.take(&[Dollar]) { Item::Characters } else { Item::Value };
        self.input.parse(self.expression).map(item)
    }

    /// control := "WHILE" statement body("DO")
    ///          | "FOR" named "←" statement "STEP" statement "UNTIL" statement body("DO")
    ///          | arm { "ELSE" arm } [ body("ELSE") ]
    /// arm := "IF" statement body("THEN")
    fn control(&mut self) -> Parsed<ExprKind> {
        if self.take(&[While]) {
            return Ok(ExprKind::While(self.statement()?, self.body(Do, "DO")?));
        }
        if self.take(&[For]) {
            let (counter, from) = (self.named()?, self.after(Arrow, "`←`")?);
            let (by, to) = (Some(self.after(Step, "STEP")?), Some(self.after(Until, "UNTIL")?));
            let section = Section { from, by, to, guard: None };
            return Ok(ExprKind::For(counter, section, self.body(Do, "DO")?));
        }
        let mut arms = Vec::new();
        while self.take(if arms.is_empty() { &[If] } else { &[Else, If] }) {
            arms.push((self.statement()?, self.body(Then, "THEN")?));
        }
        let otherwise = self.ahead().starts_with(&[Else]).then(|| self.body(Else, "ELSE"));
        Ok(ExprKind::If(arms, otherwise.transpose()?))
    }

    /// graphic := "DISPLAY" list(item) [ [ "," ] "AT" pair ] | "WINDOW" named placement
    ///          | "FRAME" named | "DELETE" ( "ALL" | name ) | ( "LINE" | "ZIP" | "MOVE" ) [ "TO" ] pair
    fn graphic(&mut self) -> Parsed<Graphic> {
        Ok(match self.input.next() {
            Some(Display) => {
                let items = self.list(Self::item)?;
                Graphic::Display(items, self.take_clause(At).then(|| self.pair()).transpose()?)
            }
            Some(Window) => Graphic::Window(self.named()?, self.placement()?),
            Some(Frame) => Graphic::Frame(self.named()?),
            Some(Delete) if self.take_word("ALL") => Graphic::Delete(None),
            Some(Delete) => Graphic::Delete(Some(self.name()?)),
            word => {
                let stroke =
                    Stroke { is_visible: word == Some(Line), is_absolute: self.take(&[To]) };
                let (x, y) = self.pair()?;
                Graphic::Stroke(stroke, x, y)
            }
        })
    }

    /// interaction := ( "ENTER" | "SET" "FLAG" | "PAUSE" ) statement
    ///              | ( "ENTERING" statement | "DURING" ( "ALL" | statement ) ) body("DO")
    ///              | "ON" trigger [ statement ] body("DO")
    fn interaction(&mut self) -> Parsed<Interaction> {
        Ok(match self.input.next() {
            Some(Enter) => Interaction::Enter(self.statement()?),
            Some(Set) if self.take_word("FLAG") => Interaction::SetFlag(self.statement()?),
            Some(Set) => self.fail("FLAG")?,
            Some(Pause) => Interaction::Pause(self.statement()?),
            Some(Entering) => Interaction::Entering(self.statement()?, self.body(Do, "DO")?),
            Some(During) => {
                let state = (!self.take_word("ALL")).then(|| self.statement()).transpose()?;
                Interaction::During(state, self.body(Do, "DO")?)
            }
            _ => {
                let Some((_, trigger)) = TRIGGERS.into_iter().find(|it| self.take_word(it.0))
                else {
                    return self.fail(error::INPUT);
                };
                let wanted = (!self.ahead().starts_with(&[Do])).then(|| self.statement());
                Interaction::On(trigger, wanted.transpose()?, self.body(Do, "DO")?)
            }
        })
    }
}
