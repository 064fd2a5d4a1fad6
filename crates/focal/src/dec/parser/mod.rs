//! Parses a line.
//!
//! Parsing never fails. Wherever the tape could meet an error, the last
//! choice makes a [`DeferredError`] and skips to the end of the command. So the rules are methods that look
//! at the next token, and chumsky's combinators read the stretches between. No grammar is built.

mod command;
mod expression;

use std::cell::RefCell;

use chumsky::input::InputRef;
use chumsky::prelude::*;
use rubout_core::Limits;
use rubout_core::error::CoreError;
use rubout_core::parsing::{Extra, Nesting, Span, Tokens};

use crate::dec::arithmetic::figure;
use crate::dec::error::{RuntimeError, SyntaxError};
use crate::dec::lexer::{Token, lex};
use crate::dec::numbering::Selection;
use crate::dec::syntax::{DeferredError, Head, Line, Reference, Sign};
use crate::dec::words::{self, Vocabulary};

type Input<'t, 'p> = InputRef<'t, 'p, &'t [Token], Extra>;

/// A reason for not taking a line at all.
pub(crate) type LineError = (RuntimeError, Span);

impl From<DeferredError> for LineError {
    fn from(error: DeferredError) -> Self {
        (error.cause.into(), error.span)
    }
}

/// Parses a line, and gives it to `then` on a stack that is big enough for its nesting.
pub(crate) fn parse(
    text: &str,
    vocabulary: Vocabulary,
    limits: &Limits,
    then: &mut (dyn FnMut(Line) -> Result<(), RuntimeError> + Send),
) -> Result<(), LineError> {
    if let Some((at, _)) = text.char_indices().nth(limits.line_length) {
        return Err((CoreError::LineLength(limits.line_length).into(), (at..at).into()));
    }
    let head = words::is_numbered(text).then(|| head(text)).transpose()?;
    let tokens = lex(text, head.map_or(0, |head| head.body as usize));
    Nesting::guard(limits.nesting, |nesting| {
        let grammar =
            Grammar { tokens: &tokens, nesting: Some(nesting), errors: RefCell::default() };
        let commands =
            grammar.read(|input| grammar.commands(input, vocabulary)).unwrap_or_default();
        if let Some(token) = nesting.exceeded_at() {
            return Err((CoreError::Nesting(limits.nesting).into(), tokens.at(token)));
        }
        // Only the first error in a command is worth telling of.
        let mut errors = grammar.errors.take();
        errors.dedup_by(|later, first| {
            let between = text.get(first.noticed as usize..later.noticed as usize);
            !between.is_some_and(|text| text.contains(';'))
        });
        then(Line { head, commands, errors }).map_err(|error| (error, Span::default()))
    })
}

/// head := reference { " " }
pub(crate) fn head(text: &str) -> Result<Head, DeferredError> {
    let tokens = &lex(text, 0);
    let grammar = Grammar { tokens, nesting: None, errors: RefCell::default() };
    let read = grammar.read(|input| (grammar.reference(input), spaces(input)));
    let (reference, gap) =
        read.ok_or_else(|| grammar.note(SyntaxError::NotALine, Span::default()))?;
    match reference.lines? {
        Selection { step: 0, .. } => Err(grammar.note(SyntaxError::NotALine, reference.span)),
        number => Ok(Head { number, body: tokens.at(gap.end.saturating_sub(1)).end }),
    }
}

/// The text of a stored line, after its number.
pub(crate) fn body(text: &str) -> &str {
    &text[head(text).map_or(0, |head| head.body as usize)..]
}

/// The index of the next token.
fn position(input: &mut Input) -> usize {
    input.span_since(&input.cursor()).start
}

/// Reads the next token if it is this one.
fn take(input: &mut Input, token: Token) -> bool {
    input.peek() == Some(token) && input.next().is_some()
}

/// Reads tokens for as long as they are `wanted`.
fn run(input: &mut Input, wanted: fn(&Token) -> bool) -> SimpleSpan {
    input.parse(any().filter(wanted).repeated().to_span()).unwrap_or_default()
}

fn spaces(input: &mut Input) -> SimpleSpan {
    run(input, |token| *token == Token::Space)
}

fn rest_of_command(input: &mut Input) -> SimpleSpan {
    run(input, |token| *token != Token::Semicolon)
}

/// What the rules share.
struct Grammar<'t> {
    tokens: &'t Tokens<Token>,
    /// The guard on brackets, which a line's number has no need of.
    nesting: Option<&'t Nesting>,
    errors: RefCell<Vec<DeferredError>>,
}

impl<'t> Grammar<'t> {
    /// Applies a rule to the start of the tokens.
    fn read<T>(&self, rule: impl Fn(&mut Input<'t, '_>) -> T) -> Option<T> {
        custom(|input| Ok(rule(input))).lazy().parse(&self.tokens.kinds).into_output()
    }

    /// The bytes from the token at `start` to the last that has been read.
    fn since(&self, start: usize, input: &mut Input) -> Span {
        self.tokens.span((start..position(input)).into())
    }

    fn record(&self, error: DeferredError) -> DeferredError {
        self.errors.borrow_mut().push(error);
        error
    }

    /// Records an error that is noticed at the end of `span`.
    fn note(&self, error: SyntaxError, span: Span) -> DeferredError {
        self.record(DeferredError { cause: error, span, noticed: span.end })
    }

    /// Records an error at the next character, and skips the rest of the command.
    fn error(&self, input: &mut Input, error: SyntaxError) -> DeferredError {
        let span = self.tokens.at(rest_of_command(input).start);
        self.record(DeferredError { cause: error, span, noticed: span.start })
    }

    /// reference := "ALL" | [ sign ] { figure } [ "." [ digit [ digit ] ] ]
    fn reference(&self, input: &mut Input) -> Reference {
        let start = spaces(input).end;
        // The tape looks at the A and reads no further, so DO ALL is followed by the command `ALL`.
        if input.peek() == Some(Token::Letter('A')) {
            let span = self.since(start, input);
            return Reference { lines: Ok(Selection::default()), step_digits: 0, span };
        }
        _ = take(input, Token::Sign(Sign::Plus)) || take(input, Token::Sign(Sign::Minus));
        spaces(input);
        let figures = any().filter_map(|token: Token| figure(token.character())).repeated();
        let group =
            figures.fold(0_u8, |group, value| group.saturating_mul(10).saturating_add(value));
        let digit = select! { Token::Digit(digit) => digit as u8 - b'0' };
        let step = just(Token::Other('.')).ignore_then(digit.repeated().at_most(2).collect());
        let (group, digits) = input.parse(group.then(step.or_not())).unwrap_or_default();
        let (span, digits): (_, Vec<u8>) = (self.since(start, input), digits.unwrap_or_default());
        let step = digits.iter().zip([10, 1]).map(|(digit, worth)| digit * worth).sum();
        let lines = match (group, step, input.peek()) {
            (32.., _, _) => Err(SyntaxError::GroupTooLarge),
            (_, _, Some(Token::Other('.'))) => Err(SyntaxError::DoublePoint),
            (_, _, Some(Token::Digit(_))) => Err(SyntaxError::StepTooLong),
            (0, 1.., _) => Err(SyntaxError::GroupZero),
            _ => Ok(Selection { group, step }),
        };
        let lines = lines.map_err(|error| self.note(error, span));
        Reference { lines, step_digits: digits.len(), span }
    }
}
