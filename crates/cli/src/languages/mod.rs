//! What the three commands do not share: their own options, words and keys.

mod cal;
mod dial;
mod focal;

pub(crate) use cal::Cal;
pub(crate) use dial::Dial;
pub(crate) use focal::Focal;
use rubout_core::Session;

use crate::arguments::Sharing;
use crate::command::Trouble;

/// Makes a fresh session, given a seed for its random numbers.
pub(crate) type Factory = Box<dyn Fn(u64) -> Session + Send + Sync>;

/// A command's own options.
pub(crate) trait Language: clap::Args {
    const PROFILE: &Profile;

    /// Reads whatever files the options name.
    fn factory(&self) -> Result<Factory, Trouble>;

    fn sharing(&self) -> Option<&Sharing> {
        None
    }
}

pub(crate) struct Profile {
    pub(crate) command: &'static str,
    /// The language's name, and where and when it is from.
    pub(crate) title: &'static str,
    pub(crate) prompt: &'static str,
    /// What HELP prints.
    pub(crate) help: &'static str,
    /// What a program must do for anything to be on the screen.
    pub(crate) to_draw: &'static str,
    pub(crate) extensions: &'static [&'static str],
    /// Whether a program is one file that takes each key as it is pressed, and not a set of lines
    /// that asks for answers.
    pub(crate) is_compiled: bool,
    /// The keys that interrupt a running program, when keys are taken one by one.
    pub(crate) break_keys: &'static str,
    /// The keys that, pressed in turn, then end the session, and what to call them.
    pub(crate) leave_keys: (&'static str, &'static str),
    /// A session with the usual options, for recognising this language's files.
    pub(crate) plain_session: fn() -> Session,
}

pub(crate) const PROFILES: &[&Profile] = &[Cal::PROFILE, Dial::PROFILE, Focal::PROFILE];
