//! What the command line asks to have run.

mod options;

use std::path::Path;

pub(crate) use options::{CommonOptions, ServerOptions};
use rubout::{Console as Mode, Limits, Session};

use crate::error::CliError;
use crate::files::{Folder, ProgramFile, ReadingsFile, RescueFolder, Source};
use crate::profile::Profile;

/// All that is needed to begin a session.
pub(crate) struct Job {
    pub(crate) profile: &'static Profile,
    pub(crate) options: CommonOptions,
    pub(crate) server: ServerOptions,
    pub(crate) language_options: rubout::Options,
    pub(crate) readings: Option<ReadingsFile>,
    pub(crate) sources: Vec<Source>,
}

impl Job {
    /// A job with none of the options that only some languages have.
    pub(crate) fn new(
        profile: &'static Profile,
        options: CommonOptions,
        programs: Vec<ProgramFile>,
    ) -> Result<Self, CliError> {
        let sources = programs.into_iter().map(|program| program.decode(profile.language));
        Ok(Self {
            profile,
            options,
            server: ServerOptions::default(),
            language_options: rubout::Options::default(),
            readings: None,
            sources: sources.collect::<Result<_, _>>()?,
        })
    }

    /// A session with no program yet.
    pub(crate) fn session(&self, defaults: Limits) -> Session {
        let mut options = self.language_options.clone();
        options.focal.seed =
            self.options.seed.unwrap_or_else(|| getrandom::u64().unwrap_or_default());
        let mut session = self.profile.language.session_with(&options);
        session.set_limits(self.options.limits(defaults));
        session.set_help_footer(&self.help_footer());
        if let Some(readings) = &self.readings {
            session.define("FADC", readings.clone().into_function());
        }
        session
    }

    /// A served user has a Teletype's keys, and no say in the options.
    fn help_footer(&self) -> String {
        let to_leave = self.profile.keymap.to_leave;
        match self.server.address {
            Some(_) => format!("Ctrl-C interrupts the program. EXIT or {to_leave} leaves."),
            None => self.profile.help_footer.to_owned(),
        }
    }

    /// What the keyboard is for, where a conversation would be held in the mode `conversing`.
    pub(crate) fn mode(&self, conversing: Mode) -> Mode {
        let CommonOptions { teletype, interactive, execute, display, .. } = &self.options;
        let converses = *interactive || self.sources.is_empty() && execute.is_empty();
        match (teletype, converses) {
            (true, false) if self.profile.is_compiled => Mode::Answers,
            (true, _) => Mode::Teletype,
            (false, true) if self.profile.has_screen && *display => Mode::Teletype,
            (false, true) => conversing,
            (false, false) => Mode::Answers,
        }
    }

    /// Whether the language does its own echoing and editing, and so takes every key as it is.
    pub(crate) fn has_raw_keys(&self) -> bool {
        self.options.teletype || self.profile.has_screen
    }

    /// Where unsaved programs go. A served user with no `--dir` leaves nothing behind.
    pub(crate) fn rescue_folder(&self) -> Option<RescueFolder> {
        let language = self.profile.language;
        match (self.server.address, &self.options.dir) {
            (None, _) => RescueFolder::private(language),
            (Some(_), Some(dir)) => {
                Some(RescueFolder::shared(language, dir, self.server.max_users))
            }
            (Some(_), None) => None,
        }
    }

    /// Whether what a user saves outlasts their session.
    pub(crate) fn keeps_files(&self) -> bool {
        self.server.address.is_none() || self.options.dir.is_some()
    }

    pub(crate) fn folder_path(&self) -> &Path {
        self.options.dir.as_deref().unwrap_or(Path::new("."))
    }

    pub(crate) fn folder(&self) -> Result<Folder, CliError> {
        let path = self.folder_path();
        Folder::open(path)
            .map_err(CliError::cannot(format_args!("use the folder {}", path.display())))
    }
}
