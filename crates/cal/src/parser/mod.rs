//! Parses a command, and applies the rules about what may be used where.

mod devices;
mod expression;
mod reader;
mod step;

use rubout_core::Limits;
use rubout_core::error::CoreError;
use rubout_core::numbering::LineNumber;
use rubout_core::parsing::{Mismatch, Nesting, Span, Tokens};

use crate::error::{RuntimeError, SyntaxError};
use crate::lexer::{Token, lex};
use crate::source;
use crate::syntax::*;

/// A reason for not taking a command, and where it is.
pub(crate) type Refusal = (RuntimeError, Span);

type Vetted<T> = Result<T, (SyntaxError, Span)>;

/// Parses a command, and gives it to `then` on a stack that is big enough for its nesting.
pub(crate) fn parse(
    text: &str,
    limits: &Limits,
    then: &mut (dyn FnMut(Command) -> Result<(), RuntimeError> + Send),
) -> Result<(), Refusal> {
    if text.len() > limits.line_length
        && let Some((at, _)) = text.char_indices().nth(limits.line_length)
    {
        return Err((CoreError::LineLength(limits.line_length).into(), (at..at).into()));
    }
    let mut take = |command: Vetted<Command>| {
        let command = command.map_err(|(error, span)| (error.into(), span))?;
        then(command).map_err(|error| (error, (0..text.len()).into()))
    };
    if let Some((head, rest)) = source::split_form(text) {
        let number = head["FORM".len()..head.len() - 1].trim().parse().ok();
        let form =
            number.zip(source::form_text(rest)).map(|(number, text)| Command::Form(number, text));
        return take(form.ok_or((SyntaxError::Form, (0..head.len()).into())));
    }
    let tokens = lex(text);
    // The outermost expression takes a level too, but is not nested in anything.
    Nesting::guard(limits.nesting.saturating_add(1), |nesting| {
        let command = command(text, &tokens, nesting);
        match nesting.exceeded_at() {
            Some(token) => Err((CoreError::Nesting(limits.nesting).into(), tokens.at(token))),
            None => take(command),
        }
    })
}

fn command(text: &str, tokens: &Tokens<Token>, nesting: &Nesting) -> Vetted<Command> {
    let is_numbered = tokens.kinds.first() == Some(&Token::Number);
    let number =
        || step_number(&text[tokens.at(0).range()]).ok_or((SyntaxError::StepNumber, tokens.at(0)));
    let (number, first) = (is_numbered.then(number).transpose()?, usize::from(is_numbered));
    let command = reader::read(text, tokens, nesting, |reader| reader.command());
    match (number, command.map_err(|mismatch| explain(mismatch, tokens, first))?) {
        (Some(number), Command::Direct(step)) => {
            vet(&step, false).map(|()| Command::Indirect(number, step))
        }
        (Some(_), _) => Err((SyntaxError::DirectOnly, tokens.at(first))),
        (None, Command::Direct(step)) => vet(&step, true).map(|()| Command::Direct(step)),
        (None, Command::Define(function)) => {
            vet_function(&function, text).map(|()| Command::Define(function))
        }
        (None, other) => Ok(other),
    }
}

fn step_number(text: &str) -> Option<LineNumber> {
    const DIGITS: usize = 6;
    let (part, fraction) = text.split_once('.').unwrap_or((text, ""));
    let number = |digits: &str| match digits.len() {
        0 => Some(0),
        1..=DIGITS => digits.parse::<u32>().ok(),
        _ => None,
    };
    let millionths = number(fraction)? * 10u32.pow((DIGITS - fraction.len()) as u32);
    Some(LineNumber { part: number(part)?, millionths })
}

/// Says what is wrong with a command whose first word is the token at `first`.
fn explain(mismatch: Mismatch, tokens: &Tokens<Token>, first: usize) -> (SyntaxError, Span) {
    let error = match (tokens.kinds.get(first), mismatch.expected) {
        (Some(Token::Form), _) if first > 0 => SyntaxError::DirectOnly,
        (Some(Token::Form), _) => SyntaxError::Form,
        (_, Some(wanted)) if mismatch.token > first => SyntaxError::Expected(wanted),
        _ => SyntaxError::Command,
    };
    (error, tokens.at(mismatch.token))
}

fn vet(step: &Step, is_direct: bool) -> Vetted<()> {
    let error = match step.action {
        Action::To(_) if step.repeats() => SyntaxError::RepeatedTransfer,
        Action::Done | Action::Pause | Action::Return(_) if is_direct => SyntaxError::IndirectOnly,
        Action::Delete(_) | Action::Edit(..) | Action::Dump(_) | Action::Load(_) if !is_direct => {
            SyntaxError::DirectOnly
        }
        _ => return Ok(()),
    };
    Err((error, step.span))
}

fn vet_function(Definition { name, locals, body }: &Definition, text: &str) -> Vetted<()> {
    for (index, &local) in locals.iter().enumerate() {
        if locals[..index]
            .iter()
            .chain([name])
            .any(|other| text[other.range()] == text[local.range()])
        {
            return Err((SyntaxError::Locals, local));
        }
    }
    if let Body::Step(step) = body { vet(step, false) } else { Ok(()) }
}
