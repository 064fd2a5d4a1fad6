//! What can be said of CAL's text without running it.

mod overrun;

use std::borrow::Cow;

use rubout_core::error::Report;
use rubout_core::parsing::{Excerpt, Lines, Spanned};
use rubout_core::session::{Role, Syntax};
use rubout_core::{Error, Limits};

pub(crate) use overrun::overrun;

use crate::error::SyntaxError;
use crate::parser::parse;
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

    fn help_text(&self) -> &'static str {
        include_str!("../help.txt")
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
