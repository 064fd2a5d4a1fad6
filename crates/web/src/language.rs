//! The languages, and their names.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Language {
    Cal,
    #[default]
    Focal,
    Dial,
}

impl Language {
    pub(crate) const ALL: [Self; 3] = [Self::Focal, Self::Cal, Self::Dial];

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|language| language.name() == name)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Cal => "cal",
            Self::Focal => "focal",
            Self::Dial => "dial",
        }
    }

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
