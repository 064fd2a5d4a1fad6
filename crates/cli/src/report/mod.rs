//! Plain explanations, on standard error.

mod progress;
mod stderr;

use std::fmt::Display;
use std::io::{self, IsTerminal};

pub(crate) use progress::Progress;
use rubout::{Error, ErrorKind, Language, Remedy};
use rubout_view::{Ink, explain};
pub(crate) use stderr::set_hurried;

use crate::files::Source;
use crate::profile::Profile;
use crate::system;

/// Writes a line to standard error.
pub(crate) fn say(line: impl Display) {
    stderr::write(format!("{line}\n"));
}

/// Whether the user has left colours on. An empty `NO_COLOR` does not turn them off.
pub(crate) fn wants_colours() -> bool {
    std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

pub(crate) struct Reporter<'j> {
    profile: &'j Profile,
    sources: &'j [Source],
    ink: Ink,
}

impl<'j> Reporter<'j> {
    pub(crate) fn new(profile: &'j Profile, sources: &'j [Source]) -> Self {
        let colours = io::stderr().is_terminal() && wants_colours() && system::take_colours();
        Self { profile, sources, ink: if colours { Ink::Coloured } else { Ink::Plain } }
    }

    /// Explains an error or a warning, and any that came with it.
    pub(crate) fn report(&self, error: &Error) {
        if !self.report_other_language(error) {
            self.explain(error);
        }
    }

    /// Explains what a check has found in one text. Returns whether there were only warnings.
    pub(crate) fn review(&self, findings: &[Error]) -> bool {
        let first = findings.iter().find(|finding| !finding.is_warning());
        if !first.is_some_and(|error| self.report_other_language(error)) {
            for finding in findings {
                self.explain(finding);
            }
        }
        first.is_none()
    }

    fn explain(&self, error: &Error) {
        for error in error.all() {
            say(explain(error, self.advice(error).as_deref(), self.ink));
        }
    }

    /// An error's advice, with any option that would follow it.
    fn advice(&self, error: &Error) -> Option<String> {
        let options = match (error.remedy(), self.profile.language) {
            (Some(Remedy::OtherDialect), Language::Focal) => ": try `--dialect bk0010`",
            (Some(Remedy::SupplyFunction), Language::Focal) => ": see --fnew and --fx",
            _ => "",
        };
        Some(format!("{}{options}", error.advice()?))
    }

    /// Reports an error if it comes of another language's program, and returns whether it does. The
    /// rest of that program's errors would only bury it.
    fn report_other_language(&self, error: &Error) -> bool {
        let file = error.location().filter(|_| !error.is_warning()).map(|at| at.file());
        let source = self.sources.iter().find(|source| Some(&*source.name) == file);
        let Some(advice) = source.and_then(|source| self.other_command(source, error)) else {
            return false;
        };
        say(explain(error, Some(&advice), self.ink));
        true
    }

    /// Advice to use another command, if that is the likely cure for an error in `source`.
    fn other_command(&self, Source { name, text }: &Source, error: &Error) -> Option<String> {
        let language = Language::detect(name, text.as_bytes())?;
        // A file's name alone is no reason to doubt a program that has parsed.
        let is_likely = match Language::detect("", text.as_bytes()) {
            Some(by_text) => by_text == language,
            None => error.kind() == ErrorKind::Syntax,
        };
        let command = language.command();
        (is_likely && command != self.profile.language.command()).then(|| {
            format!("{name} looks like a {language} program: run it with `{command} {name}`")
        })
    }
}
