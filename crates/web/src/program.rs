//! What is in the editor, and the session that its options ask for.

use std::collections::BTreeMap;
use std::io::Cursor;

use rubout::focal::{Arithmetic, Digits, Pace, Scope};
use rubout::{Files, HostError, Language, Options, Overlay, Readings, Session, decode};
use serde::Deserialize;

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

/// A program as the page stores it: much as a command line would give it.
#[derive(Clone, Default, Deserialize)]
#[serde(default)]
pub(crate) struct Program {
    /// The name of the command that would run it.
    #[serde(rename = "language")]
    command: String,
    pub(crate) name: String,
    pub(crate) text: String,
    /// By the names of that command's flags.
    options: BTreeMap<String, String>,
}

impl Program {
    /// Reads a `Program`. What is missing is empty.
    pub(crate) fn read(json: &str) -> Self {
        serde_json::from_str(json).unwrap_or_default()
    }

    pub(crate) fn language(&self) -> Language {
        let language = self.command.parse().unwrap_or(Language::Focal);
        let dialect = self.option("dialect").and_then(|name| name.parse::<Language>().ok());
        dialect.filter(|dialect| dialect.command() == language.command()).unwrap_or(language)
    }

    /// Whether a session that was made for another program will do for this one.
    pub(crate) fn has_options_of(&self, other: &Self) -> bool {
        self.command == other.command && self.options == other.options
    }

    /// Whether the options supply a function with a memory, which no snapshot holds.
    pub(crate) fn has_stateful_overlay(&self) -> bool {
        self.language() == Language::Focal
            && (self.option("fnew") == Some("array") || self.option("adc").is_some())
    }

    /// A session that reads the language as the options have it, but has nothing from any file.
    pub(crate) fn checker(&self) -> Session {
        self.language().session_with(&self.plain_options())
    }

    /// A session with all that the options ask for. `random_seed` counts if they give no seed.
    pub(crate) fn session(
        &self,
        files: &mut dyn Files,
        random_seed: u64,
    ) -> Result<Session, OptionError> {
        let mut options = self.plain_options();
        options.focal.seed = random_seed;
        if let Some(seed) = self.option("seed") {
            options.focal.seed = seed.trim().parse().map_err(|_| OptionError::Seed(seed.into()))?;
            options.focal.use_seed = true;
        }
        if self.language() != Language::Focal {
            return Ok(self.language().session_with(&options));
        }
        if let Some((_, tape)) = self.file("tape", files)? {
            options.focal.tape = decode(&tape);
        }
        let mut session = Language::Focal.session_with(&options);
        if let Some((name, bytes)) = self.file("adc", files)? {
            let mut readings =
                Readings::new(name, Cursor::new(bytes)).map_err(OptionError::Readings)?;
            session.define("FADC", move |call| readings.sample(call));
        }
        Ok(session)
    }

    /// The options that cannot be wrong.
    fn plain_options(&self) -> Options {
        let mut options = Options::default();
        options.cal.heading = self.option("heading").map(str::to_owned);
        options.focal.french = self.option("french").is_some();
        options.focal.bare = self.option("bare").is_some();
        options.focal.pace = self.pace();
        if self.option("pdp8").is_some() {
            options.focal.arithmetic = Arithmetic::Pdp8;
        }
        if self.option("digits") == Some("10") {
            options.focal.digits = Digits::Ten;
        }
        if self.option("scope") == Some("ax08") {
            options.focal.scope = Scope::Ax08;
        }
        match self.option("fnew") {
            Some("array") => options.overlays.push(Overlay::Array),
            Some("clin") => options.overlays.push(Overlay::Clin),
            _ => {}
        }
        if self.option("fx") == Some("reverse") {
            options.overlays.push(Overlay::Reverse);
        }
        options
    }

    fn pace(&self) -> Pace {
        if self.option("full-speed").is_some() {
            return Pace::Full;
        }
        let speed = self.option("speed").and_then(|speed| speed.parse().ok());
        speed.and_then(Pace::times).unwrap_or(Pace::Original)
    }

    fn option(&self, name: &str) -> Option<&str> {
        self.options.get(name).map(String::as_str).filter(|value| !value.is_empty())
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
