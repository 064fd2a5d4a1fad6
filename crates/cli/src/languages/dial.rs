//! The `dial` command, which has no options of its own.

use clap::Args;
use rubout_dial::Options;

use super::{Factory, Language, Profile};
use crate::command::Trouble;

#[derive(Args)]
pub(crate) struct Dial {}

impl Language for Dial {
    const PROFILE: &Profile = &Profile {
        command: "dial",
        title: "DIAL (Utah, 1970)",
        prompt: ".",
        help: include_str!("dial.txt"),
        to_draw: "call a display procedure in a WINDOW, inside a FRAME",
        extensions: &["dial"],
        is_compiled: true,
        break_keys: "\x03",
        leave_keys: ("\x04", "Ctrl-D"),
        plain_session: || rubout_dial::session(Options::default()),
    };

    fn factory(&self) -> Result<Factory, Trouble> {
        Ok(Box::new(|_| rubout_dial::session(Options::default())))
    }
}
