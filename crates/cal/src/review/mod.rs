//! What can be said of CAL's text without running it.

mod overrun;
mod tokens;

use std::borrow::Cow;
use std::collections::BTreeMap;

use rubout_core::error::{MOST_ERRORS, Report};
use rubout_core::parsing::{Excerpt, Lines, Spanned};
use rubout_core::session::{self, Purpose, Role, Syntax};
use rubout_core::{Error, Limits};

pub(crate) use overrun::overrun;

use crate::error::{SyntaxError, Warning};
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
        let (mut steps, mut functions, mut warnings) = (BTreeMap::new(), Vec::new(), Vec::new());
        // Each step's line in the file, since the last command that may have used or deleted it.
        let mut unused = BTreeMap::new();
        let mut starts_itself = false;
        while let Some(command) = self.next_command(&mut lines).map(folded) {
            if let Some(number) = step_number_of(&command.text) {
                let label = source::step_label(&command.text);
                let location = command.locate((0..label.len()).into());
                if let Some(line) = unused.insert(number, location.line())
                    && warnings.len() < MOST_ERRORS
                {
                    warnings
                        .push(Warning::NumberReused(label.to_owned(), line).report(Some(location)));
                }
                steps.insert(number, command);
            } else if source::verb(&command.text) == "DEFINE" {
                functions.push(command);
            } else if let Role::Direct | Role::Setup = self.role(&command) {
                starts_itself |= may_start_program(&command.text);
                unused.clear();
            }
        }
        let steps: Vec<_> = steps.iter().map(|(&number, step)| (number, step)).collect();
        if !starts_itself
            && let Some((warning, location)) = overrun(&steps, functions.iter(), limits)
        {
            warnings.push(warning.report(Some(location)));
        }
        warnings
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
