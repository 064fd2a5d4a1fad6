//! The `dial` command, which has no options of its own.

use clap::Args;
use rubout_dial::Options;

use super::Language;
use crate::job::Factory;
use crate::profile::{self, Profile};
use crate::trouble::Trouble;

#[derive(Args)]
pub(crate) struct Dial {}

impl Language for Dial {
    const PROFILE: &Profile = &profile::DIAL;

    fn factory(&self) -> Result<Factory, Trouble> {
        Ok(Box::new(|_| rubout_dial::session(Options::default())))
    }
}
