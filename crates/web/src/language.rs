//! The languages, and how to tell which of them a file is in.

use rubout_core::{Session, decode, text};
#[cfg(target_family = "wasm")]
use wasm_bindgen::prelude::wasm_bindgen;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Language {
    Cal,
    #[default]
    Focal,
    Dial,
}

impl Language {
    const ALL: [Self; 3] = [Self::Focal, Self::Cal, Self::Dial];

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|language| language.name() == name)
    }

    fn name(self) -> &'static str {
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

    fn plain_session(self) -> Session {
        match self {
            Self::Cal => rubout_cal::session(Default::default()),
            Self::Focal => rubout_focal::session(Default::default()),
            Self::Dial => rubout_dial::session(Default::default()),
        }
    }

    fn of_file(name: &str) -> Option<Self> {
        let extension = name.rsplit_once('.')?.1.to_ascii_lowercase();
        Self::ALL.into_iter().find(|language| language.extensions().contains(&&*extension))
    }

    /// The language that finds the fewest faults in a text, unless even that finds too many.
    fn of_text(text: &str, likeliest: Self) -> Option<Self> {
        /// A longer text is judged by its start.
        const WORTH_PARSING: usize = 1 << 14;
        let text = &text[..text.floor_char_boundary(WORTH_PARSING)];
        let lines = text.lines().filter(|line| !line.trim().is_empty());
        let worded = lines.clone().filter(|line| line.contains(char::is_alphabetic)).count();
        let faults = |language: Self| {
            let faults = language.plain_session().review("", text).len();
            // DIAL gives up at its first fault, so one may stand for any number.
            let is_titled = text.split_whitespace().any(|word| word.eq_ignore_ascii_case("TITLE"));
            if language == Self::Dial && faults > 0 && !is_titled { usize::MAX } else { faults }
        };
        let verdicts = Self::ALL.map(|language| (language, faults(language)));
        let (language, faults) = verdicts
            .into_iter()
            .min_by_key(|&(language, faults)| (faults, language != likeliest))?;
        let half = lines.count().div_ceil(2);
        (worded >= half && faults < half).then_some(language)
    }
}

/// Reads a file as the commands would, and gives a `Listing`. Its language is null if it seems to
/// be data.
#[cfg_attr(target_family = "wasm", wasm_bindgen)]
pub fn recognise(name: &str, bytes: &[u8], likeliest: &str) -> String {
    let text = text::clean(&decode(bytes));
    let likeliest = Language::named(likeliest).unwrap_or_default();
    let language = Language::of_file(name).or_else(|| Language::of_text(&text, likeliest));
    let listing = nojson::object(|listing| {
        listing.member("language", language.map(Language::name))?;
        listing.member("text", &text)
    });
    listing.to_string()
}
