//! The languages, and their names.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Language {
    Cal,
    #[default]
    Focal,
    Dial,
}

impl Language {
    pub(crate) const ALL: [Self; 3] = [Self::Focal, Self::Cal, Self::Dial];

    fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Cal => &["cal"],
            Self::Focal => &["fc", "foc", "fcl", "focal"],
            Self::Dial => &["dial"],
        }
    }

    pub(crate) fn prompt(self) -> &'static str {
        match self {
            Self::Cal => ">",
            Self::Focal => "*",
            Self::Dial => ".",
        }
    }

    pub(crate) fn of_file(name: &str) -> Option<Self> {
        let extension = name.rsplit_once('.')?.1.to_ascii_lowercase();
        Self::ALL.into_iter().find(|language| language.extensions().contains(&&*extension))
    }
}
