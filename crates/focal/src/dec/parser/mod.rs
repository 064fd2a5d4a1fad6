//! FOCAL's grammar: a line, its number, and how a rule recovers from an error.
//!
//! The tape meets an error only when it reads that far, so every line must have a tree. Wherever
//! something may be missing, the rule recovers by putting a [`DeferredError`] in its place and
//! skipping to the end of the command. The tree thus holds all the errors, and chumsky's own list
//! of them is not needed.

mod command;
mod expression;

use chumsky::prelude::*;
use rubout_core::Limits;
use rubout_core::parsing::grammar::{self, Grammar};
use rubout_core::parsing::{Span, Spanned, Tree, check_length};

use crate::dec::arithmetic::figure;
use crate::dec::error::{RuntimeError, SyntaxError};
use crate::dec::lexer::Token::{self, Digit, Letter, Other, Semicolon, Space};
use crate::dec::lexer::lex;
use crate::dec::numbering::Selection;
use crate::dec::summary::Summary;
use crate::dec::syntax::{Command, DeferredError, Expr, Head, Line, Reference, Sign};
use crate::dec::words::{self, Vocabulary};

type Rule<O> = grammar::Rule<Token, O>;

impl grammar::Token for Token {
    type Expected = ();
    type Notes = ();
}

thread_local! {
    static HEAD: Rule<Spanned<Reference>> = line_number();
    static EXPRESSION: Rule<Expr> = expression::lone_expression();
    static ENGLISH: Rule<Vec<Command>> = command::commands(Vocabulary::English);
    static FRENCH: Rule<Vec<Command>> = command::commands(Vocabulary::French);
}

/// Why a line is not taken at all.
pub(crate) type LineError = Spanned<RuntimeError>;

impl From<DeferredError> for LineError {
    fn from(error: DeferredError) -> Self {
        Self::new(error.cause.into(), error.span)
    }
}

/// line := [ line_number ] commands
pub(crate) fn parse(
    text: &str,
    vocabulary: Vocabulary,
    limits: &Limits,
) -> Result<Line, LineError> {
    check_length(text, limits).map_err(|error| error.map(Into::into))?;
    let head = if words::is_numbered(text) { Some(head(text)?) } else { None };
    let rule = match vocabulary {
        Vocabulary::English => &ENGLISH,
        Vocabulary::French => &FRENCH,
    };
    let commands = apply(rule, text, head.map_or(0, |head| head.body as usize), limits.nesting)?;
    Ok(Line { head, commands })
}

/// An expression with nothing round it. No control has to reach it, so an error in it is not deferred.
pub(crate) fn lone_expression(text: &str, limits: &Limits) -> Result<Tree<Expr>, LineError> {
    check_length(text, limits).map_err(|error| error.map(Into::into))?;
    let text = text.trim_end();
    if let Some(at) = text.find('\n').or(text.is_empty().then_some(0)) {
        return Err(Spanned::new(SyntaxError::NotOneExpression.into(), at..at));
    }
    let tree = apply(&EXPRESSION, text, 0, limits.nesting)?;
    match tree.walk(Summary::of_expression).errors(text).first() {
        Some(&error) => Err(error.into()),
        None => Ok(tree),
    }
}

/// Applies a rule to a text, from the byte `start`.
fn apply<O>(
    rule: &'static std::thread::LocalKey<Rule<O>>,
    text: &str,
    start: usize,
    nesting: usize,
) -> Result<Tree<O>, LineError> {
    let parsed = grammar::parse(rule, text, &lex(text, start), nesting)
        .map_err(|error| error.map(RuntimeError::from))?;
    parsed.tree.ok_or_else(|| Spanned::new(SyntaxError::Command.into(), start..text.len()))
}

/// The number that a line starts with.
pub(crate) fn head(text: &str) -> Result<Head, LineError> {
    let Spanned { value: reference, span } = apply(&HEAD, text, 0, 0)?.consume(|number| number);
    match reference.lines? {
        Selection { step: 0, .. } => {
            Err(Spanned::new(SyntaxError::NotALine.into(), reference.span))
        }
        number => Ok(Head { number, body: span.end }),
    }
}

/// The text of a stored line, after its number.
pub(crate) fn body(text: &str) -> &str {
    &text[head(text).map_or(0, |head| head.body as usize)..]
}

/// line_number := reference { " " }
fn line_number() -> Rule<Spanned<Reference>> {
    reference().then_ignore(spaces()).located().lazy().boxed()
}

/// reference := { " " } ( "ALL" | [ "+" | "-" ] { " " } { figure } [ "." [ digit [ digit ] ] ] )
fn reference() -> Rule<Reference> {
    // The tape looks at the A and reads no further, so DO ALL is followed by the command `ALL`.
    let all = just(Letter('A')).rewind().to_bytes().map(|span| Reference {
        lines: Ok(Selection::default()),
        step_digits: 0,
        span,
    });
    let sign = one_of([Token::Sign(Sign::Plus), Token::Sign(Sign::Minus)]).or_not().then(spaces());
    let group = any()
        .filter_map(|token: Token| figure(token.character()))
        .repeated()
        .fold(0_u8, |group, figure| group.saturating_mul(10).saturating_add(figure));
    let digit = select! { Digit(digit) => digit as u8 - b'0' };
    let step = just(Other('.')).ignore_then(digit.repeated().at_most(2).collect::<Vec<_>>());
    let number = sign
        .ignore_then(group)
        .then(step.or_not().map(Option::unwrap_or_default))
        .then(any().or_not().rewind())
        .map_with(|((group, step), next), matched| {
            let span = grammar::span(matched);
            let lines = selection(group, &step, next).map_err(|it| DeferredError::after(it, span));
            Reference { lines, step_digits: step.len(), span }
        });
    spaces().ignore_then(all.or(number)).boxed()
}

/// The lines that a group and the digits of a step name, when the token `next` follows them.
fn selection(group: u8, digits: &[u8], next: Option<Token>) -> Result<Selection, SyntaxError> {
    let step = digits.iter().zip([10, 1]).map(|(digit, worth)| digit * worth).sum();
    match (group, step, next) {
        (32.., _, _) => Err(SyntaxError::GroupTooLarge),
        (_, _, Some(Other('.'))) => Err(SyntaxError::DoublePoint),
        (_, _, Some(Digit(_))) => Err(SyntaxError::StepTooLong),
        (0, 1.., _) => Err(SyntaxError::GroupZero),
        _ => Ok(Selection { group, step }),
    }
}

fn spaces() -> impl Grammar<Token, ()> {
    just(Space).repeated()
}

/// Matches at the end of a command, and takes nothing.
fn command_end() -> impl Grammar<Token, ()> {
    just(Semicolon).ignored().or(end()).rewind()
}

fn rest_of_line() -> impl Grammar<Token, ()> {
    any().repeated()
}

fn rest_of_command() -> impl Grammar<Token, ()> {
    none_of(Semicolon).repeated()
}

/// The bytes of the next token, which is not taken.
fn next_token() -> impl Grammar<Token, Span> {
    any().or_not().to_bytes().rewind()
}

/// The way to recover: an error at the next token, and the rest of the command is skipped.
fn error(cause: SyntaxError) -> Rule<DeferredError> {
    let error = next_token().map(move |span| DeferredError::before(cause, span));
    error.then_ignore(rest_of_command()).boxed()
}

/// Matches what is `wanted`, or else recovers and gives an error.
fn expect<O: 'static>(
    wanted: impl Grammar<Token, O>,
    cause: SyntaxError,
) -> Rule<Option<DeferredError>> {
    wanted.to(None).recover_with(via_parser(error(cause).map(Some))).boxed()
}
