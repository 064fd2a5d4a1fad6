//! CAL's commands and steps.

mod devices;
mod expression;

use chumsky::prelude::*;
use rubout_core::Limits;
use rubout_core::error::Fault;
use rubout_core::numbering::LineNumber;
use rubout_core::parsing::{self, Mismatch, Nesting, Span, Tokens, expect};

use crate::error::{END_OF_STEP, Mistake, Problem};
use crate::lexer::{Token, lex};
use crate::source;
use crate::syntax::*;

type Rule<'t, O> = parsing::Rule<'t, Token, O>;

/// A reason for not taking a command, and where it is.
pub(crate) type Refusal = (Problem, Span);

/// Parses a command, and gives it to `then` on a stack that is big enough for its nesting.
pub(crate) fn parse<T: Send>(
    text: &str,
    limits: &Limits,
    mut then: impl FnMut(Command) -> T + Send,
) -> Result<T, Refusal> {
    if let Some((at, _)) = text.char_indices().nth(limits.line_length) {
        return Err((Fault::LineLength(limits.line_length).into(), (at..at).into()));
    }
    if let Some((head, rest)) = source::split_form(text) {
        let number = head["FORM".len()..head.len() - 1].trim().parse().ok();
        let form =
            number.zip(source::form_text(rest)).map(|(number, text)| Command::Form(number, text));
        return form.map(then).ok_or((Mistake::Form.into(), (0..head.len()).into()));
    }
    let tokens = lex(text);
    Nesting::guard(limits.nesting, |nesting| {
        let command = Grammar { text, tokens: &tokens, nesting }.command();
        match nesting.exceeded_at() {
            Some(token) => Err((Fault::Nesting(limits.nesting).into(), tokens.at(token))),
            None => command.map(&mut then).map_err(|(mistake, span)| (mistake.into(), span)),
        }
    })
}

/// What the rules share.
struct Grammar<'t> {
    text: &'t str,
    tokens: &'t Tokens<Token>,
    nesting: &'t Nesting,
}

/// The rules of expressions that the rules of steps are made from.
struct Parts<'t> {
    expression: Rule<'t, Expr>,
    place: Rule<'t, Place>,
    modifiers: Rule<'t, Vec<Modifier>>,
}

/// list := item { "," item }
fn list<'t, O: 't>(item: &Rule<'t, O>) -> Rule<'t, Vec<O>> {
    item.clone().separated_by(just(Token::Comma)).at_least(1).collect().boxed()
}

fn colon<'t>() -> impl Parser<'t, &'t [Token], Token, parsing::Extra> + Clone {
    expect(Token::Colon, "`:`")
}

impl<'t> Grammar<'t> {
    fn slice(&self, span: Span) -> &'t str {
        &self.text[span.range()]
    }

    /// command := [ number ] ( step | definition | "GO" | "STEP" | "CANCEL" )
    fn command(&'t self) -> Result<Command, (Mistake, Span)> {
        let is_numbered = self.tokens.kinds.first() == Some(&Token::Number);
        let number = is_numbered.then(|| self.step_number()).transpose()?;
        let first = usize::from(is_numbered);
        let parts = self.parts();
        let step = self.step(&parts);
        let command = choice((
            select! { Token::Go => Command::Go, Token::Step => Command::Step, Token::Cancel => Command::Cancel },
            self.definition(&parts, &step).map(Command::Define),
            step.map(Command::Direct),
            end().to(Command::Direct(Step {
                action: Action::Nothing,
                span: Span::default(),
                modifiers: Vec::new(),
            })),
        ));
        let command = any()
            .repeated()
            .exactly(first)
            .ignore_then(command)
            .then_ignore(end().labelled(END_OF_STEP));
        let parsed = command.parse(&self.tokens.kinds).into_result();
        let command = parsed.map_err(|errors| self.explain(errors.last(), first))?;
        self.vet(number, command, self.tokens.at(first))
    }

    fn step_number(&self) -> Result<LineNumber, (Mistake, Span)> {
        let text = self.slice(self.tokens.at(0));
        let (part, fraction) = text.split_once('.').unwrap_or((text, ""));
        let digits = |padded: String| padded.parse().ok().filter(|_| padded.len() == 6);
        let digits = digits(format!("{part:0>6}")).zip(digits(format!("{fraction:0<6}")));
        digits
            .map(|(part, millionths)| LineNumber { part, millionths })
            .ok_or((Mistake::StepNumber, self.tokens.at(0)))
    }

    /// Says what is wrong with a command whose first word is the token at `first`.
    fn explain(&self, mismatch: Option<&Mismatch>, first: usize) -> (Mistake, Span) {
        let token = mismatch.map_or(first, |mismatch| mismatch.token);
        let mistake = match (self.tokens.kinds.get(first), token - first.min(token)) {
            (Some(Token::Form), _) if first > 0 => {
                return (Mistake::DirectOnly, self.tokens.at(first));
            }
            (Some(Token::Form), _) => Mistake::Form,
            (_, 0) => Mistake::Command,
            _ => Mistake::Expected(
                mismatch.and_then(|mismatch| mismatch.expected).unwrap_or("something else here"),
            ),
        };
        (mistake, self.tokens.at(token))
    }

    /// Applies the rules about what may be used where. `word` is the command's first.
    fn vet(
        &self,
        number: Option<LineNumber>,
        command: Command,
        word: Span,
    ) -> Result<Command, (Mistake, Span)> {
        let vet_step = |step: &Step, is_direct: bool| match &step.action {
            Action::To(_) if step.repeats() => Err((Mistake::RepeatedTransfer, step.span)),
            action if is_direct && action.is_indirect_only() => {
                Err((Mistake::IndirectOnly, step.span))
            }
            action if !is_direct && action.is_direct_only() => {
                Err((Mistake::DirectOnly, step.span))
            }
            _ => Ok(()),
        };
        match (number, command) {
            (Some(number), Command::Direct(step)) => {
                vet_step(&step, false).map(|()| Command::Indirect(number, step))
            }
            (Some(_), _) => Err((Mistake::DirectOnly, word)),
            (None, Command::Direct(step)) => vet_step(&step, true).map(|()| Command::Direct(step)),
            (None, Command::Define(function)) => {
                let mut names = std::collections::BTreeSet::from([self.slice(function.name)]);
                if let Some(&again) =
                    function.locals.iter().find(|&&local| !names.insert(self.slice(local)))
                {
                    return Err((Mistake::Locals, again));
                }
                if let Body::Step(step) = &function.body {
                    vet_step(step, false)?;
                }
                Ok(Command::Define(function))
            }
            (None, other) => Ok(other),
        }
    }

    fn name(&'t self) -> Rule<'t, Span> {
        expect(Token::Variable, "a variable").map_with(|_, e| self.tokens.span(e.span())).boxed()
    }

    /// definition := "DEFINE" name "[" [ names ] "]" ( "=" expression | [ ":" ] step )
    fn definition(&'t self, parts: &Parts<'t>, step: &Rule<'t, Step>) -> Rule<'t, Definition> {
        let locals = list(&self.name())
            .or_not()
            .delimited_by(expect(Token::OpenSquare, "`[`"), expect(Token::CloseSquare, "`]`"));
        let body = choice((
            just(Token::Equals).ignore_then(parts.expression.clone()).map(Body::Value),
            just(Token::Colon)
                .or_not()
                .ignore_then(step.clone().labelled("`=` and a value, or `:` and a step"))
                .map(Body::Step),
        ));
        let definition = just(Token::Define).ignore_then(self.name()).then(locals).then(body);
        definition
            .map(|((name, locals), body)| Definition {
                name,
                locals: locals.unwrap_or_default(),
                body,
            })
            .boxed()
    }

    /// step := action modifiers
    fn step(&'t self, parts: &Parts<'t>) -> Rule<'t, Step> {
        let Parts { expression, place, modifiers } = parts;
        let after = |word| just(word).ignore_then(expression.clone());
        let equals = one_of([Token::Equals, Token::Replace]).labelled("`=`");
        let in_form =
            just([Token::In, Token::Form]).ignore_then(expression.clone()).then_ignore(colon());
        let edit =
            select! { Token::Edit => Shown::Typed, Token::Modify | Token::Mod => Shown::Silent };
        let action = choice((
            just(Token::Set)
                .or_not()
                .ignore_then(place.clone())
                .then_ignore(equals)
                .then(expression.clone())
                .map(|(place, value)| Action::Set(place, value)),
            just(Token::Type)
                .ignore_then(self.typed(parts))
                .map(|typed| Action::Type(Device::Paper, typed)),
            just(Token::Demand)
                .ignore_then(in_form.or_not())
                .then(list(place))
                .map(|(form, places)| Action::Demand(form, places)),
            just(Token::To)
                .then(one_of([Token::Step, Token::Part]).or_not())
                .ignore_then(expression.clone())
                .map(Action::To),
            just(Token::Do).ignore_then(choice((
                after(Token::Part).map(Action::DoPart),
                just(Token::Step).or_not().ignore_then(expression.clone()).map(Action::DoStep),
            ))),
            after(Token::Return).map(Action::Return),
            select! {
                Token::Done => Action::Done,
                Token::Pause => Action::Pause,
                Token::Page => Action::Page,
                Token::Line => Action::Line,
            },
            just(Token::Delete)
                .ignore_then(self.listed(parts).or(self.bare_subject(parts)))
                .map(Action::Delete),
            edit.then(self.edited(parts)).map(|(shown, subject)| Action::Edit(subject, shown)),
            self.file_step(parts),
            self.display_step(parts).map(Action::Display),
        ));
        let action = action.map_with(|action, e| (action, self.tokens.span(e.span())));
        action
            .then(modifiers.clone())
            .map(|((action, span), modifiers)| Step { action, span, modifiers })
            .boxed()
    }

    /// typed := "IN" "FORM" expression ":" [ expressions ] | listed | item { "," item } [ "," ]
    fn typed(&'t self, parts: &Parts<'t>) -> Rule<'t, Typed> {
        let item =
            self.quoted().map(Item::Text).or(parts.expression.clone().map(Item::Value)).boxed();
        choice((
            self.in_form(parts),
            self.listed(parts).map(Typed::Listing),
            list(&item).then_ignore(just(Token::Comma).then(end()).or_not()).map(Typed::Items),
        ))
        .boxed()
    }

    fn in_form(&'t self, Parts { expression, .. }: &Parts<'t>) -> Rule<'t, Typed> {
        let values = colon().ignore_then(list(expression).or_not()).or_not();
        let in_form = just(Token::In)
            .then(expect(Token::Form, "FORM"))
            .ignore_then(expression.clone())
            .then(values);
        in_form
            .map(|(form, values)| Typed::InForm(form, values.flatten().unwrap_or_default()))
            .boxed()
    }

    /// What is between a pair of quotes.
    fn quoted(&'t self) -> Rule<'t, Span> {
        let inside = |Span { start, end }| Span { start: start + 1, end: end - 1 };
        just(Token::Text).map_with(move |_, e| inside(self.tokens.span(e.span()))).boxed()
    }

    /// listed := ( "STEP" | "PART" | "FORM" ) expressions | "ALL" [ kind ]
    fn listed(&'t self, parts: &Parts<'t>) -> Rule<'t, Subject> {
        let numbered = select! {
            Token::Step | Token::Steps => Numbered::Step,
            Token::Part => Numbered::Part,
            Token::Form => Numbered::Form,
        };
        let kind = select! {
            Token::Steps => Kind::Steps,
            Token::Forms => Kind::Forms,
            Token::Functions => Kind::Functions,
            Token::Values => Kind::Values,
        };
        let numbered = numbered
            .then(list(&parts.expression))
            .map(|(what, numbers)| Subject::Numbered(what, numbers));
        numbered.or(just(Token::All).ignore_then(kind.or_not()).map(Subject::All)).boxed()
    }

    /// bare subject := numbers of steps | names
    fn bare_subject(&'t self, parts: &Parts<'t>) -> Rule<'t, Subject> {
        let steps = just(Token::Number).rewind().ignore_then(list(&parts.expression));
        let subject = steps
            .map(|numbers| Subject::Numbered(Numbered::Step, numbers))
            .or(list(&self.name()).map(Subject::Names));
        subject.labelled("a step's number, a name, or PART, FORM or ALL").boxed()
    }

    /// edited := ( "STEP" | "FORM" ) expression | number of a step | name
    fn edited(&'t self, parts: &Parts<'t>) -> Rule<'t, Subject> {
        let what = select! { Token::Step => Numbered::Step, Token::Form => Numbered::Form };
        let numbered =
            what.or(just(Token::Number).rewind().to(Numbered::Step)).then(parts.expression.clone());
        let subject = numbered.map(|(what, number)| Subject::Numbered(what, vec![number]));
        let subject = subject.or(self.name().map(|name| Subject::Names(vec![name])));
        subject.labelled("a step's number, a function's name, or FORM").boxed()
    }
}
