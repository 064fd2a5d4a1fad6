//! What the command line asks to have run.

use std::path::Path;

use rubout_core::{Limits, Session};

use crate::command::arguments::CommonOptions;
use crate::driver::Mode;
use crate::error::CliError;
use crate::files::{Folder, Source};
use crate::profile::Profile;

/// Makes a fresh session, given a seed for its random numbers.
pub(crate) type Factory = Box<dyn Fn(u64) -> Session + Send + Sync>;

/// All that is needed to begin a session.
pub(crate) struct Job {
    pub(crate) profile: &'static Profile,
    pub(crate) options: CommonOptions,
    pub(crate) sources: Vec<Source>,
    pub(crate) factory: Factory,
}

impl Job {
    /// A session with no program yet.
    pub(crate) fn session(&self, defaults: Limits) -> Session {
        let seed = self.options.seed.unwrap_or_else(|| getrandom::u64().unwrap_or_default());
        let mut session = (self.factory)(seed);
        session.set_limits(self.options.limits(defaults));
        session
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

    pub(crate) fn folder_path(&self) -> &Path {
        self.options.dir.as_deref().unwrap_or(Path::new("."))
    }

    pub(crate) fn folder(&self) -> Result<Folder, CliError> {
        let path = self.folder_path();
        Folder::open(path)
            .map_err(CliError::cannot(format_args!("use the folder {}", path.display())))
    }
}
