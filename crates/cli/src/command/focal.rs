//! The `focal` command's arguments, which choose between its two dialects.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::{Args, Parser, ValueEnum, ValueHint};
use rubout::focal::{Arithmetic, Digits, Pace, Scope};
use rubout::{Language, Overlay};

use super::arguments::Arguments;
use crate::error::CliError;
use crate::files::{ProgramFile, ReadingsFile, read_text};
use crate::job::{CommonOptions, Job, ServerOptions};
use crate::profile;

#[derive(Parser)]
pub(crate) struct FocalArguments {
    #[command(flatten)]
    common: CommonOptions,

    #[command(flatten)]
    server: ServerOptions,

    /// Whose FOCAL to be [default: bk0010 for its tape images, or else 1969]
    #[arg(long, help_heading = "FOCAL")]
    dialect: Option<Dialect>,

    #[command(flatten, next_help_heading = "FOCAL")]
    bk0010: Bk0010Options,

    #[command(flatten, next_help_heading = "FOCAL")]
    dec: DecOptions,
}

#[derive(Clone, Copy, ValueEnum)]
enum Dialect {
    /// DEC's, for the PDP-8
    #[value(name = "1969")]
    Dec,
    /// The Elektronika BK-0010's
    Bk0010,
}

impl Arguments for FocalArguments {
    const LANGUAGE: Language = Language::Focal;

    fn common(&self) -> &CommonOptions {
        &self.common
    }

    fn into_job(self, programs: Vec<ProgramFile>) -> Result<Job, CliError> {
        let image = programs.iter().find(|program| program.is_tape_image());
        let dialect = match (self.dialect, image) {
            (Some(Dialect::Dec), Some(image)) => {
                return Err(CliError::Usage(format!(
                    "{} is a BK-0010's tape image: leave out --dialect 1969",
                    image.name
                )));
            }
            (Some(dialect), _) => dialect,
            (None, Some(_)) => Dialect::Bk0010,
            (None, None) => Dialect::Dec,
        };
        let profile = match dialect {
            Dialect::Dec => &profile::FOCAL,
            Dialect::Bk0010 => &profile::BK0010,
        };
        let mut job = Job::new(profile, self.common, programs)?;
        job.server = self.server;
        match dialect {
            Dialect::Dec if self.bk0010.speed.is_some() => {
                return Err(CliError::Usage(
                    "--speed is for the BK-0010, and not for FOCAL,1969".to_owned(),
                ));
            }
            Dialect::Dec => self.dec.apply(&mut job)?,
            Dialect::Bk0010 => {
                self.dec.refuse()?;
                self.bk0010.apply(&mut job);
            }
        }
        Ok(job)
    }
}

#[derive(Args)]
struct Bk0010Options {
    /// Do not slow a BK-0010 program to that machine's own pace
    #[arg(long)]
    full_speed: bool,

    /// Run a BK-0010 program at N times that machine's own pace
    #[arg(long, value_name = "N", value_parser = pace, conflicts_with = "full_speed")]
    speed: Option<Pace>,
}

fn pace(text: &str) -> Result<Pace, &'static str> {
    text.parse().ok().and_then(Pace::times).ok_or("give a number from 0.01 to 1000, as in 4 or 0.5")
}

impl Bk0010Options {
    fn apply(self, job: &mut Job) {
        let is_live = io::stdin().is_terminal() || job.options.display;
        let options = &mut job.language_options.focal;
        options.use_seed = job.options.seed.is_some();
        options.pace = if job.server.address.is_some() {
            Pace::Full
        } else if !is_live {
            Pace::Batch
        } else if self.full_speed {
            Pace::Full
        } else {
            self.speed.unwrap_or(Pace::Original)
        };
    }
}

#[derive(Args)]
struct DecOptions {
    /// Use the PDP-8's own floating point, to get a 1969 printout digit for digit
    #[arg(long)]
    pdp8: bool,

    /// How many significant digits to print [default: 6]
    #[arg(long)]
    digits: Option<DigitCount>,

    /// Put FILE in the high-speed reader, for the * command
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    tape: Option<PathBuf>,

    /// Take the commands in French
    #[arg(long)]
    french: bool,

    /// Leave out TYPE's = and ASK's :
    #[arg(long)]
    bare: bool,

    /// Load an overlay for FNEW
    #[arg(long, value_name = "OVERLAY")]
    fnew: Option<FnewOverlay>,

    /// Load an overlay for FX
    #[arg(long, value_name = "OVERLAY")]
    fx: Option<FxOverlay>,

    /// Take FADC's readings from the numbers in FILE
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    adc: Option<PathBuf>,

    /// The display that FDIS draws on [default: standard]
    #[arg(long)]
    scope: Option<ScopeModel>,
}

#[derive(Clone, Copy, ValueEnum)]
enum DigitCount {
    #[value(name = "6")]
    Six,
    #[value(name = "10")]
    Ten,
}

#[derive(Clone, Copy, ValueEnum)]
enum FnewOverlay {
    /// An array that ERASE leaves alone
    Array,
    /// Lines and circles
    Clin,
}

#[derive(Clone, Copy, ValueEnum)]
enum FxOverlay {
    /// Bit reversal, for Fourier transforms
    Reverse,
}

#[derive(Clone, Copy, ValueEnum)]
enum ScopeModel {
    /// X and Y from 0 to 1023
    Standard,
    /// The LAB-8's, with X from 0 to 511 and a signed Y
    Ax08,
}

impl DecOptions {
    fn apply(self, job: &mut Job) -> Result<(), CliError> {
        if let Some(plot) = &job.options.plot {
            plot.refuse_to_overwrite(self.tape.iter().chain(&self.adc))?;
        }
        let options = &mut job.language_options.focal;
        options.arithmetic = if self.pdp8 { Arithmetic::Pdp8 } else { Arithmetic::Decimal };
        options.digits = match self.digits {
            None | Some(DigitCount::Six) => Digits::Six,
            Some(DigitCount::Ten) => Digits::Ten,
        };
        options.scope = match self.scope {
            None | Some(ScopeModel::Standard) => Scope::Standard,
            Some(ScopeModel::Ax08) => Scope::Ax08,
        };
        options.french = self.french;
        options.bare = self.bare;
        if let Some(path) = &self.tape {
            options.tape = read_text(path)?;
        }
        let fnew = self.fnew.map(|overlay| match overlay {
            FnewOverlay::Array => Overlay::Array,
            FnewOverlay::Clin => Overlay::Clin,
        });
        let fx = self.fx.map(|FxOverlay::Reverse| Overlay::Reverse);
        job.language_options.overlays = [fnew, fx].into_iter().flatten().collect();
        job.readings = self.adc.map(ReadingsFile::new).transpose()?;
        Ok(())
    }

    /// Fails if any has been given, since the BK-0010 has none of them.
    fn refuse(&self) -> Result<(), CliError> {
        let Self { pdp8, digits, tape, french, bare, fnew, fx, adc, scope } = self;
        let options = [
            ("pdp8", *pdp8),
            ("digits", digits.is_some()),
            ("tape", tape.is_some()),
            ("french", *french),
            ("bare", *bare),
            ("fnew", fnew.is_some()),
            ("fx", fx.is_some()),
            ("adc", adc.is_some()),
            ("scope", scope.is_some()),
        ];
        match options.into_iter().find(|&(_, is_given)| is_given) {
            Some((name, _)) => {
                Err(CliError::Usage(format!("--{name} is for FOCAL,1969, and not for the BK-0010")))
            }
            None => Ok(()),
        }
    }
}
