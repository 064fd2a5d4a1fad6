//! The `dial` command, which has no options of its own.

use super::Language;
use crate::profile;

pub(crate) const DIAL: Language = Language {
    profile: &profile::DIAL,
    options: Vec::new,
    dialect: |_| Ok(None),
    factory: |_| Ok(Box::new(|_| rubout_dial::session(rubout_dial::Options::default()))),
};
