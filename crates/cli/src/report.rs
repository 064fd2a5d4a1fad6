//! Plain explanations, on standard error.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

use rubout_core::Error;
use rubout_view::{Ink, explain};

use crate::job::Job;
use crate::profile::{PROFILES, Profile};
use crate::source::Source;

/// Writes a line to standard error. If nobody is listening, there is nobody to tell.
pub(crate) fn say(line: impl Display) {
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

pub(crate) struct Reporter<'j> {
    job: &'j Job,
    ink: Ink,
    has_reported: bool,
}

impl<'j> Reporter<'j> {
    pub(crate) fn new(job: &'j Job) -> Self {
        let colours = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
        Self { job, ink: if colours { Ink::Coloured } else { Ink::Plain }, has_reported: false }
    }

    /// Explains an error, and any that came with it.
    pub(crate) fn report(&mut self, error: &Error) {
        let is_first = !std::mem::replace(&mut self.has_reported, true);
        let stranger =
            is_first.then(|| self.job.sources.iter().find_map(|source| self.stranger(source)));
        if let Some(advice) = stranger.flatten() {
            // The rest of the errors in another language's program would only bury this.
            return say(explain(error, Some(&advice), self.ink));
        }
        error.all().for_each(|error| say(explain(error, error.advice(), self.ink)));
    }

    /// Advice for a file that seems to be in one of the other languages.
    fn stranger(&self, Source { name, text }: &Source) -> Option<String> {
        /// A larger file is judged by its name alone.
        const WORTH_PARSING: usize = 1 << 16;
        let extension = Path::new(name).extension().unwrap_or_default().to_ascii_lowercase();
        let is_named =
            |profile: &&&Profile| profile.extensions.iter().any(|&known| extension == known);
        let parses = |profile: &Profile| (profile.plain_session)().check(name, text).is_ok();
        let language = PROFILES.iter().find(is_named).or_else(|| {
            let is_foreign = text.len() <= WORTH_PARSING && !parses(self.job.profile);
            PROFILES.iter().find(|profile| is_foreign && parses(profile))
        })?;
        let Profile { command, .. } = language;
        (*command != self.job.profile.command).then(|| {
            format!(
                "{name} looks like a {} program: run it with `{command} {name}`",
                command.to_uppercase()
            )
        })
    }
}
