//! Parses a command, and applies the rules about what may be used where.

mod basics;
mod devices;
mod expression;
mod step;

use basics::Rule;
use rubout_core::Limits;
use rubout_core::error::CoreError;
use rubout_core::numbering::LineNumber;
use rubout_core::parsing::grammar::{self, ParseError};
use rubout_core::parsing::{Span, Spanned, Tokens, Tree, check_length};

use crate::error::{Expected, SyntaxError};
use crate::lexer::{Token, lex};
use crate::source;
use crate::syntax::*;

type Checked<T> = Result<T, Spanned<SyntaxError>>;

thread_local! {
    static COMMAND: Rule<Command> = step::command();
    static EXPRESSION: Rule<Expr> = expression::lone_expression();
}

/// Parses a command, whose letters are already capitals.
pub(crate) fn parse(text: &str, limits: &Limits) -> Checked<Tree<Command>> {
    check_length(text, limits).map_err(|error| error.map(Into::into))?;
    if let Some((head, rest)) = source::split_form(text) {
        return form(head, rest).map(|form| Tree::new(form, 0));
    }
    let tokens = lex(text);
    let number = step_number(text, &tokens)?;
    let first_word = usize::from(number.is_some());
    let tree = match apply(&COMMAND, text, &tokens, limits)? {
        Ok(tree) => tree,
        Err(error) => return Err(explain(error, &tokens, first_word)),
    };
    tree.try_map(|command| match (number, command) {
        (Some(number), Command::Direct(step)) => {
            check_step(&step, Usage::Stored).map(|()| Command::Indirect(number, step))
        }
        (Some(_), _) => Err(Spanned::new(SyntaxError::DirectOnly, tokens.at(first_word))),
        (None, Command::Direct(step)) => {
            check_step(&step, Usage::Direct).map(|()| Command::Direct(step))
        }
        (None, Command::Define(function)) => {
            check_function(&function, text).map(|()| Command::Define(function))
        }
        (None, other) => Ok(other),
    })
}

/// Parses one expression, with not even a comment or a second line after it.
pub(crate) fn parse_expression(text: &str, limits: &Limits) -> Checked<Tree<Expr>> {
    check_length(text, limits).map_err(|error| error.map(Into::into))?;
    let expected = |expected, span| Spanned::new(SyntaxError::Expected(expected), span);
    if let Some(at) = text.trim_end().find([';', '\n']) {
        return Err(expected(Expected::EndOfExpression, Span::from(at..at + 1)));
    }
    let tokens = lex(text);
    apply(&EXPRESSION, text, &tokens, limits)?.map_err(|error| {
        expected(error.expected.unwrap_or(Expected::Value), tokens.at(error.token))
    })
}

/// Applies a grammar to a text, which must be within the limit on nesting.
fn apply<O>(
    grammar: &'static std::thread::LocalKey<Rule<O>>,
    text: &str,
    tokens: &Tokens<Token>,
    limits: &Limits,
) -> Checked<Result<Tree<O>, ParseError<Expected>>> {
    // The outermost expression takes a level too, but is not nested in anything.
    match grammar::parse(grammar, text, tokens, limits.nesting.saturating_add(1)) {
        Ok(parsed) => Ok(parsed.into_result()),
        Err(too_deep) => Err(too_deep.map(|_| CoreError::Nesting(limits.nesting).into())),
    }
}

/// form := "FORM" whole number ":" text
fn form(head: &str, rest: &str) -> Checked<Command> {
    match (source::form_label(head).parse(), source::form_text(rest)) {
        (Ok(number), Some(text)) => Ok(Command::Form(number, text)),
        _ => Err(Spanned::new(SyntaxError::Form, 0..head.len())),
    }
}

/// The number of a command that is a stored step.
pub(crate) fn step_number_of(command: &str) -> Option<LineNumber> {
    step_number(command, &lex(command)).ok().flatten()
}

/// The number that a command starts with, if it has one.
fn step_number(text: &str, tokens: &Tokens<Token>) -> Checked<Option<LineNumber>> {
    const DIGITS: usize = 6;
    if tokens.kinds.first() != Some(&Token::Number) {
        return Ok(None);
    }
    let span = tokens.at(0);
    let label = &text[span.range()];
    let (part, fraction) = label.split_once('.').unwrap_or((label, ""));
    let number = |digits: &str| match digits.len() {
        0 => Some(0),
        1..=DIGITS => digits.parse::<u32>().ok(),
        _ => None,
    };
    let (Some(part), Some(digits)) = (number(part), number(fraction)) else {
        return Err(Spanned::new(SyntaxError::StepNumber, span));
    };
    let millionths = digits * 10u32.pow((DIGITS - fraction.len()) as u32);
    Ok(Some(LineNumber { part, millionths }))
}

/// Says what is wrong with a command, given the index of its first word.
fn explain(
    error: ParseError<Expected>,
    tokens: &Tokens<Token>,
    first_word: usize,
) -> Spanned<SyntaxError> {
    let explained = match (tokens.kinds.get(first_word), error.expected) {
        (Some(Token::Form), _) if first_word > 0 => SyntaxError::DirectOnly,
        (Some(Token::Form), _) => SyntaxError::Form,
        (_, Some(expected)) if error.token > first_word => SyntaxError::Expected(expected),
        _ => SyntaxError::Command,
    };
    Spanned::new(explained, tokens.at(error.token))
}

#[derive(Clone, Copy)]
enum Usage {
    Direct,
    Stored,
}

fn check_step(step: &Step, usage: Usage) -> Checked<()> {
    let error = match (&step.action, usage) {
        (Action::To(_), _) if step.repeats() => SyntaxError::RepeatedTransfer,
        (Action::Done | Action::Pause | Action::Return(_), Usage::Direct) => {
            SyntaxError::IndirectOnly
        }
        (
            Action::Delete(_) | Action::Edit(..) | Action::Dump(_) | Action::Load(_),
            Usage::Stored,
        ) => SyntaxError::DirectOnly,
        _ => return Ok(()),
    };
    Err(Spanned::new(error, step.span))
}

fn check_function(Definition { name, locals, body }: &Definition, text: &str) -> Checked<()> {
    let spelling = |span: &Span| &text[span.range()];
    for (index, local) in locals.iter().enumerate() {
        let mut earlier = locals[..index].iter().chain([name]);
        if earlier.any(|other| spelling(other) == spelling(local)) {
            return Err(Spanned::new(SyntaxError::Locals, *local));
        }
    }
    match body {
        Body::Step(step) => check_step(step, Usage::Stored),
        Body::Value(_) => Ok(()),
    }
}
