//! The `cal` command's own options.

use clap::{Arg, ArgMatches};
use rubout_cal::Options;

use super::Language;
use crate::command::arguments::{option, sharing};
use crate::error::CliError;
use crate::job::Factory;
use crate::profile;

pub(crate) const CAL: Language =
    Language { profile: &profile::CAL, options, factory, dialect: |_| Ok(None) };

fn options() -> Vec<Arg> {
    let help = "Divide the paper into pages of 55 lines, each under this heading";
    sharing().into_iter().chain([option("heading", "TEXT", help).help_heading("CAL")]).collect()
}

fn factory(given: &ArgMatches) -> Result<Factory, CliError> {
    let mut options = Options::default();
    options.heading = given.get_one("heading").cloned();
    Ok(Box::new(move |_| rubout_cal::session(options.clone())))
}
