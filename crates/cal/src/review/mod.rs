//! What can be said of CAL's text without running it.

mod overrun;
mod tokens;

use std::borrow::Cow;
use std::collections::BTreeMap;

use rubout_core::error::Report;
use rubout_core::parsing::{Excerpt, Lines, Spanned};
use rubout_core::session::{self, Purpose, Role, Syntax};
use rubout_core::{Error, Limits};

pub(crate) use overrun::overrun;

use crate::error::SyntaxError;
use crate::lexer::{Token, lex};
use crate::parser::{parse, step_number_of};
use crate::source::{self, listing};

/// How CAL's text is read.
pub(crate) struct CalSyntax;

impl Syntax for CalSyntax {
    fn next_command(&self, lines: &mut Lines) -> Option<Excerpt> {
        listing::next_command(lines)
    }

    fn role(&self, command: &Excerpt) -> Role {
        listing::role(&command.text)
    }

    fn check(&self, command: &Excerpt, limits: &Limits) -> Vec<Error> {
        let command = folded(command.clone());
        match parse(&command.text, limits) {
            Ok(_) => Vec::new(),
            Err(error) => vec![explain(error, &command).error()],
        }
    }

    fn file_warnings(&self, mut lines: Lines, limits: &Limits, purpose: Purpose) -> Vec<Report> {
        // A file that is being loaded is looked at if it is started, together with any others.
        if purpose == Purpose::Load {
            return Vec::new();
        }
        let (mut steps, mut functions) = (BTreeMap::new(), Vec::new());
        while let Some(command) = self.next_command(&mut lines).map(folded) {
            if let Some(number) = step_number_of(&command.text) {
                steps.insert(number, command);
            } else if source::verb(&command.text) == "DEFINE" {
                functions.push(command);
            } else if may_start_program(&command.text) {
                return Vec::new();
            }
        }
        let steps: Vec<_> = steps.iter().map(|(&number, step)| (number, step)).collect();
        match overrun(&steps, functions.iter(), limits) {
            Some((warning, location)) => vec![warning.report(Some(location))],
            None => Vec::new(),
        }
    }

    fn tokens(&self, command: &Excerpt) -> Vec<session::Token> {
        let command = folded(command.clone());
        let classified = tokens::classify(&command.text).into_iter();
        classified.map(|(kind, span)| session::token(kind, &command, span)).collect()
    }

    fn check_function_name(&self, name: &str) -> Result<(), &'static str> {
        let is_word = name.bytes().all(|byte| byte.is_ascii_uppercase());
        match lex(name).kinds[..] {
            _ if source::is_variable_name(name) => Ok(()),
            [Token::Word] if is_word => Ok(()),
            [_] if is_word => Err("it is one of CAL's own words"),
            _ => Err("a function's name is all letters, or one letter and a digit"),
        }
    }

    fn help_text(&self) -> &'static str {
        include_str!("../help.txt")
    }
}

/// Whether a command with no number can run a stored step.
fn may_start_program(command: &str) -> bool {
    let tokens = lex(command).kinds;
    match tokens.first() {
        Some(Token::Do | Token::To | Token::Step | Token::Load) => true,
        Some(Token::Form) | None => false,
        Some(_) => tokens.contains(&Token::OpenSquare),
    }
}

/// The command with its words in capitals.
pub(crate) fn folded(command: Excerpt) -> Excerpt {
    match source::fold(&command.text) {
        Cow::Owned(text) => command.with_text(&text),
        Cow::Borrowed(_) => command,
    }
}

pub(crate) fn explain(error: Spanned<SyntaxError>, command: &Excerpt) -> Report {
    Report { place: source::title(&command.text), ..error.value.report(command, error.span) }
}
