//! What is in the editor, and the session that its options ask for.

use std::collections::HashMap;

use nojson::RawJson;
use rubout_core::{Decimal, Files, Session, decode, text};
use rubout_focal::{Arithmetic, Digits, overlay};
use rubout_view::page::member;

use crate::language::Language;

/// An option that cannot be obeyed.
#[derive(Debug, thiserror::Error)]
pub(crate) enum BadOption {
    #[error("--{option} names {file}, which is not among the files")]
    NoFile { option: &'static str, file: String },
    #[error("--adc: {0}")]
    Reading(String),
    #[error("--seed must be a whole number, and {0:?} is not")]
    Seed(String),
}

#[derive(Default)]
pub(crate) struct Program {
    pub(crate) language: Language,
    pub(crate) name: String,
    pub(crate) text: String,
    /// By the names of the commands' flags.
    options: HashMap<String, String>,
}

impl Program {
    /// Reads a `Program`. What is missing is empty.
    pub(crate) fn read(json: &str) -> Self {
        let Ok(json) = RawJson::parse(json) else { return Self::default() };
        let text = |name| member::<String>(json.value(), name).unwrap_or_default();
        Self {
            language: Language::named(&text("language")).unwrap_or_default(),
            name: text("name"),
            text: text("text"),
            options: member(json.value(), "options").unwrap_or_default(),
        }
    }

    fn option(&self, name: &str) -> Option<&str> {
        self.options.get(name).map(String::as_str).filter(|value| !value.is_empty())
    }

    /// A session that reads the program's language, but has nothing from any file.
    pub(crate) fn bare_session(&self) -> Session {
        match self.language {
            Language::Cal => {
                let mut options = rubout_cal::Options::default();
                options.heading = self.option("heading").map(str::to_owned);
                rubout_cal::session(options)
            }
            Language::Focal => rubout_focal::session(self.focal_options()),
            Language::Dial => rubout_dial::session(Default::default()),
        }
    }

    /// A session with all that the options ask for. `chance` is the seed, if they give none.
    pub(crate) fn session(&self, files: &mut dyn Files, chance: u64) -> Result<Session, BadOption> {
        if self.language != Language::Focal {
            return Ok(self.bare_session());
        }
        let mut options = self.focal_options();
        let seed = |seed: &str| seed.trim().parse().map_err(|_| BadOption::Seed(seed.into()));
        options.seed = self.option("seed").map_or(Ok(chance), seed)?;
        options.tape = self.file("tape", files)?;
        let mut session = rubout_focal::session(options);
        match self.option("fnew") {
            Some("array") => session.define("FNEW", overlay::array()),
            Some("clin") => session.define("FNEW", overlay::clin),
            _ => {}
        }
        if self.option("fx") == Some("reverse") {
            session.define("FX", overlay::reverse);
        }
        session.define("FADC", overlay::readings(readings(&self.file("adc", files)?)?));
        Ok(session)
    }

    fn focal_options(&self) -> rubout_focal::Options {
        let mut options = rubout_focal::Options::default();
        if self.option("pdp8").is_some() {
            options.arithmetic = Arithmetic::Pdp8;
        }
        if self.option("digits") == Some("10") {
            options.digits = Digits::Ten;
        }
        options.french = self.option("french").is_some();
        options.bare = self.option("bare").is_some();
        options
    }

    /// The text of the file that an option names, if it names one.
    fn file(&self, option: &'static str, files: &mut dyn Files) -> Result<String, BadOption> {
        let Some(file) = self.option(option) else { return Ok(String::new()) };
        let bytes =
            files.read(file).map_err(|_| BadOption::NoFile { option, file: file.into() })?;
        Ok(decode(&bytes))
    }
}

/// The numbers in a text, with spaces, commas, semicolons or new lines between them.
fn readings(text: &str) -> Result<Vec<Decimal>, BadOption> {
    let is_gap = |c: char| c.is_whitespace() || c.is_control() || matches!(c, ',' | ';');
    let reading =
        |word: &str| word.parse().map_err(|error| BadOption::Reading(format!("{word:?}: {error}")));
    text::clean(text).split(is_gap).filter(|word| !word.is_empty()).map(reading).collect()
}
