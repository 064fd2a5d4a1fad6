//! The `cal` command's own options.

use clap::Args;
use rubout_cal::Options;

use super::Language;
use crate::arguments::Sharing;
use crate::job::Factory;
use crate::profile::{self, Profile};
use crate::trouble::Trouble;

#[derive(Args)]
pub(crate) struct Cal {
    #[command(flatten)]
    sharing: Sharing,

    /// Divide the paper into pages of 55 lines, each under this heading
    #[arg(long, value_name = "TEXT", help_heading = "CAL")]
    heading: Option<String>,
}

impl Language for Cal {
    const PROFILE: &Profile = &profile::CAL;

    fn factory(&self) -> Result<Factory, Trouble> {
        let mut options = Options::default();
        options.heading.clone_from(&self.heading);
        Ok(Box::new(move |_| rubout_cal::session(options.clone())))
    }

    fn sharing(&self) -> Option<&Sharing> {
        Some(&self.sharing)
    }
}
