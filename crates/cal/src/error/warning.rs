//! What stops nothing and leaves the paper alone, but would surprise a person.

use rubout_core::Console;
use rubout_core::error::{Location, Report};
use rubout_core::world::World;

/// Something that a person should be told.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Warning {
    #[error("the answer `{0}` is not a number, so it is dropped and the next is taken for {1}")]
    AnswerDropped(String, String),
    #[error("the answer `{0}` is not one number, so only its last is taken for {1}")]
    AnswerCut(String, String),
    #[error(
        "a comma ends an answer, so {0} is taken for {1}, and the digits after it are the next answer"
    )]
    AnswerSplit(String, String),
    #[error(
        "the program starts as TO does, so it runs on from part {from} into part {into}, which it also calls"
    )]
    RunsOn { first: u32, from: u32, into: u32 },
    #[error("the program starts as TO does, so this DONE has no part to end and is passed over")]
    DonePassedOver { first: u32 },
    #[error(
        "the last step was reached inside a function, so the run has ended and the call has no value"
    )]
    EndedInFunction,
    #[error("the number {0} is used twice, so this replaces line {1} of the file")]
    NumberReused(String, usize),
    #[error("points are off the display, and come on again at its other edge{}", why_off(*.is_scaled))]
    OffScale {
        is_scaled: bool,
        /// The SCALE steps that would hold them all.
        fitting: Vec<String>,
    },
}

fn why_off(is_scaled: bool) -> &'static str {
    if is_scaled { "" } else { "; with no SCALE, it shows -1 to 1" }
}

impl Warning {
    fn advice(&self) -> String {
        match self {
            Self::AnswerDropped(..) | Self::AnswerCut(..) => {
                "type a plain number, such as 5, -.25 or 1E6, with nothing after it".to_owned()
            }
            Self::AnswerSplit(..) => "type a large number with no commas, as in 250000".to_owned(),
            Self::EndedInFunction => "end the function with RETURN, as in `RETURN 0`".to_owned(),
            Self::NumberReused(..) => "to keep both, renumber one".to_owned(),
            Self::OffScale { fitting, .. } => {
                format!("before plotting, use `{}`", fitting.join("` and `"))
            }
            Self::RunsOn { first, .. } | Self::DonePassedOver { first } => {
                format!("to stop at the end of part {first}, end the file with `DO PART {first}`")
            }
        }
    }

    pub(crate) fn report(&self, location: Option<Location>) -> Report {
        Report::warning(self, location).advise(Some(self.advice()))
    }

    /// Gives the warning, unless the session is to be just as it was at a Teletype.
    pub(crate) fn give(&self, location: Option<Location>, world: &mut World) {
        if world.console != Console::Teletype {
            world.warn(self.report(location));
        }
    }
}
