//! Plain explanations, on standard error.

mod stranger;

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};

use rubout_core::Error;
use rubout_view::{Ink, explain};

use crate::profile::Profile;
use crate::source::Source;

/// Writes a line to standard error. If nobody is listening, there is nobody to tell.
pub(crate) fn say(line: impl Display) {
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

pub(crate) struct Reporter<'j> {
    profile: &'j Profile,
    sources: &'j [Source],
    ink: Ink,
}

impl<'j> Reporter<'j> {
    pub(crate) fn new(profile: &'j Profile, sources: &'j [Source]) -> Self {
        let colours = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
        Self { profile, sources, ink: if colours { Ink::Coloured } else { Ink::Plain } }
    }

    /// Explains an error, and any that came with it.
    pub(crate) fn report(&self, error: &Error) {
        let file = error.location().map(|at| at.file());
        let source = self.sources.iter().find(|source| Some(&*source.name) == file);
        match source.and_then(|source| stranger::advice(error, source, self.profile)) {
            // The rest of the errors in another language's program would only bury this.
            Some(advice) => say(explain(error, Some(&advice), self.ink)),
            None => error.all().for_each(|error| say(explain(error, error.advice(), self.ink))),
        }
    }
}
