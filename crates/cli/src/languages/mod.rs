//! What the three commands do not share: their own options, words and keys.

mod cal;
mod dial;
mod focal;

pub(crate) use cal::Cal;
pub(crate) use dial::Dial;
pub(crate) use focal::Focal;

use crate::arguments::Sharing;
use crate::job::Factory;
use crate::profile::Profile;
use crate::trouble::Trouble;

/// A command's own options.
pub(crate) trait Language: clap::Args {
    const PROFILE: &Profile;

    /// Reads whatever files the options name.
    fn factory(&self) -> Result<Factory, Trouble>;

    fn sharing(&self) -> Option<&Sharing> {
        None
    }
}
