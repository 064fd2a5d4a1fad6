//! The `cal` command's own options.

use clap::Args;
use rubout_cal::Options;

use super::{Factory, Language, Profile};
use crate::arguments::Sharing;
use crate::command::Trouble;

#[derive(Args)]
pub(crate) struct Cal {
    #[command(flatten)]
    sharing: Sharing,

    /// Divide the paper into pages of 55 lines, each under this heading
    #[arg(long, value_name = "TEXT", help_heading = "CAL")]
    heading: Option<String>,
}

impl Language for Cal {
    const PROFILE: &Profile = &Profile {
        command: "cal",
        title: "CAL (Berkeley, 1967)",
        prompt: ">",
        help: include_str!("cal.txt"),
        to_draw: "use OPEN DISPLAY, and then PLOT",
        extensions: &["cal"],
        is_compiled: false,
        // Control-C, control-K, ESC and RUBOUT. Control-D is an editing key, so it cannot leave.
        break_keys: "\x03\x0B\x1B\x7F",
        leave_keys: ("\x1B\x1B", "ESC twice"),
        plain_session: || rubout_cal::session(Options::default()),
    };

    fn factory(&self) -> Result<Factory, Trouble> {
        let mut options = Options::default();
        options.heading.clone_from(&self.heading);
        Ok(Box::new(move |_| rubout_cal::session(options.clone())))
    }

    fn sharing(&self) -> Option<&Sharing> {
        Some(&self.sharing)
    }
}
