//! What the three commands do not share: their own options, and the sessions that those make.

mod bk0010;
mod cal;
mod dial;
mod focal;
mod readings;

pub(crate) use cal::CAL;
use clap::{Arg, ArgMatches};
pub(crate) use dial::DIAL;
pub(crate) use focal::FOCAL;

use crate::error::CliError;
use crate::job::Factory;
use crate::profile::Profile;

pub(crate) struct Language {
    pub(crate) profile: &'static Profile,
    /// The options that it has beside the common ones.
    pub(crate) options: fn() -> Vec<Arg>,
    /// Reads those options, and whatever files they name.
    pub(crate) factory: fn(&ArgMatches) -> Result<Factory, CliError>,
    /// The dialect that those options and files call for in its place, if any.
    pub(crate) dialect: fn(&ArgMatches) -> Result<Option<&'static Self>, CliError>,
}
