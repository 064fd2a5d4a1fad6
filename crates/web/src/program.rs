//! What is in the editor, and the session that its options ask for.

use std::collections::HashMap;
use std::io::Cursor;

use rubout_core::Readings;
use rubout_core::{Files, HostError, Session, decode};
use rubout_focal::{Arithmetic, Dialect, Digits, Pace, overlay};
use serde::Deserialize;

use crate::language::Language;

/// An option that cannot be obeyed.
#[derive(Debug, thiserror::Error)]
pub(crate) enum OptionError {
    #[error("--{option} names {file}, which is not among the files")]
    NoFile { option: &'static str, file: String },
    #[error("--adc: {0}")]
    Readings(HostError),
    #[error("--seed must be a whole number, and {0:?} is not")]
    Seed(String),
}

#[derive(Default, Deserialize)]
#[serde(default)]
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
        serde_json::from_str(json).unwrap_or_default()
    }

    fn option(&self, name: &str) -> Option<&str> {
        self.options.get(name).map(String::as_str).filter(|value| !value.is_empty())
    }

    pub(crate) fn is_bk0010(&self) -> bool {
        self.language == Language::Focal && self.option("dialect") == Some("bk0010")
    }

    /// A session that reads a language as the options have it, but has nothing from any file.
    pub(crate) fn checker(&self, language: Language) -> Session {
        match language {
            Language::Cal => {
                let mut options = rubout_cal::Options::default();
                options.heading = self.option("heading").map(str::to_owned);
                rubout_cal::session(options)
            }
            Language::Focal => rubout_focal::session(self.focal_options()),
            Language::Dial => rubout_dial::session(Default::default()),
        }
    }

    /// A session with all that the options ask for. `random_seed` is the seed, if they give none.
    pub(crate) fn session(
        &self,
        files: &mut dyn Files,
        random_seed: u64,
    ) -> Result<Session, OptionError> {
        if self.language != Language::Focal {
            return Ok(self.checker(self.language));
        }
        let mut options = self.focal_options();
        let seed = |seed: &str| seed.trim().parse().map_err(|_| OptionError::Seed(seed.into()));
        options.seed = self.option("seed").map_or(Ok(random_seed), seed)?;
        options.use_seed = self.option("seed").is_some();
        if self.is_bk0010() {
            return Ok(rubout_focal::session(options));
        }
        options.tape = self.file("tape", files)?.map(|(_, tape)| decode(&tape)).unwrap_or_default();
        let mut session = rubout_focal::session(options);
        match self.option("fnew") {
            Some("array") => session.define("FNEW", overlay::array()),
            Some("clin") => session.define("FNEW", overlay::clin),
            _ => {}
        }
        if self.option("fx") == Some("reverse") {
            session.define("FX", overlay::reverse);
        }
        if let Some((name, bytes)) = self.file("adc", files)? {
            let mut readings =
                Readings::new(name, Cursor::new(bytes)).map_err(OptionError::Readings)?;
            session.define("FADC", move |call| readings.sample(call));
        }
        Ok(session)
    }

    fn focal_options(&self) -> rubout_focal::Options {
        let mut options = rubout_focal::Options::default();
        if self.is_bk0010() {
            options.dialect = Dialect::Bk0010;
        }
        options.pace =
            if self.option("full-speed").is_some() { Pace::Full } else { Pace::Original };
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

    /// The name and the bytes of the file that an option names, if it names one.
    fn file(
        &self,
        option: &'static str,
        files: &mut dyn Files,
    ) -> Result<Option<(&str, Vec<u8>)>, OptionError> {
        let Some(file) = self.option(option) else { return Ok(None) };
        let bytes =
            files.read(file).map_err(|_| OptionError::NoFile { option, file: file.into() })?;
        Ok(Some((file, bytes)))
    }
}
