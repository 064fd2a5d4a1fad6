//! The `focal` command's own options.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use rubout_focal::{Arithmetic, Decimal, Digits, Options, overlay};

use super::Language;
use crate::arguments::Sharing;
use crate::job::Factory;
use crate::profile::{self, Profile};
use crate::source::read_text;
use crate::trouble::Trouble;

#[derive(Args)]
pub(crate) struct Focal {
    #[command(flatten)]
    sharing: Sharing,

    /// Use the PDP-8's own floating point, to get a 1969 printout digit for digit
    #[arg(long, help_heading = "FOCAL")]
    pdp8: bool,

    /// How many significant digits to print
    #[arg(long, value_enum, default_value = "6", help_heading = "FOCAL")]
    digits: DigitCount,

    /// Put FILE in the high-speed reader, for the * command
    #[arg(long, value_name = "FILE", help_heading = "FOCAL")]
    tape: Option<PathBuf>,

    /// Take the commands in French
    #[arg(long, help_heading = "FOCAL")]
    french: bool,

    /// Leave out TYPE's = and ASK's :
    #[arg(long, help_heading = "FOCAL")]
    bare: bool,

    /// Load an overlay for FNEW
    #[arg(long, value_enum, value_name = "OVERLAY", help_heading = "FOCAL")]
    fnew: Option<Fnew>,

    /// Load an overlay for FX
    #[arg(long, value_enum, value_name = "OVERLAY", help_heading = "FOCAL")]
    fx: Option<Fx>,

    /// Take FADC's readings from the numbers in FILE
    #[arg(long, value_name = "FILE", help_heading = "FOCAL")]
    adc: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum DigitCount {
    #[value(name = "6")]
    Six,
    #[value(name = "10")]
    Ten,
}

#[derive(Clone, Copy, ValueEnum)]
enum Fnew {
    /// An array that ERASE leaves alone
    Array,
    /// Lines and circles
    Clin,
}

#[derive(Clone, Copy, ValueEnum)]
enum Fx {
    /// Bit reversal, for Fourier transforms
    Reverse,
}

impl Language for Focal {
    const PROFILE: &Profile = &profile::FOCAL;

    fn factory(&self) -> Result<Factory, Trouble> {
        let mut options = Options::default();
        options.arithmetic = if self.pdp8 { Arithmetic::Pdp8 } else { Arithmetic::Decimal };
        options.digits = match self.digits {
            DigitCount::Six => Digits::Six,
            DigitCount::Ten => Digits::Ten,
        };
        (options.french, options.bare) = (self.french, self.bare);
        options.tape = self.tape.as_deref().map(read_text).transpose()?.unwrap_or_default();
        let readings = self.adc.as_deref().map(readings).transpose()?.unwrap_or_default();
        let (fnew, fx) = (self.fnew, self.fx);
        Ok(Box::new(move |seed| {
            let mut options = options.clone();
            options.seed = seed;
            let mut session = rubout_focal::session(options);
            match fnew {
                Some(Fnew::Array) => session.define("FNEW", overlay::array()),
                Some(Fnew::Clin) => session.define("FNEW", overlay::clin),
                None => {}
            }
            if let Some(Fx::Reverse) = fx {
                session.define("FX", overlay::reverse);
            }
            session.define("FADC", overlay::readings(readings.clone()));
            session
        }))
    }

    fn sharing(&self) -> Option<&Sharing> {
        Some(&self.sharing)
    }
}

/// The numbers in a file, with spaces, commas, semicolons or new lines between them.
fn readings(path: &Path) -> Result<Vec<Decimal>, Trouble> {
    let text = rubout_core::text::clean(&read_text(path)?);
    let words = (1..).zip(text.lines()).flat_map(|(line, text)| {
        let is_gap = |c: char| c.is_whitespace() || c.is_control() || matches!(c, ',' | ';');
        text.split(is_gap).filter(|word| !word.is_empty()).map(move |word| (line, word))
    });
    let reading = |(line, word): (usize, &str)| {
        word.parse().map_err(|error| {
            Trouble::Usage(format!("{}:{line}: {word:?}: {error}", path.display()))
        })
    };
    words.map(reading).collect()
}
