//! What can go wrong in CAL, and what the Teletype says about it.

mod hints;
mod syntax;
mod warning;

use rubout_core::error::{CoreError, FileError, MathError, Report};
use rubout_core::parsing::{Excerpt, Span};
use rubout_core::{Error, ErrorKind};

pub(crate) use syntax::{Expected, SyntaxError};
pub(crate) use warning::Warning;

/// Something that exists, but cannot be used in the way that was tried.
#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum Misuse {
    #[error("{0} is a function, and cannot have a value")]
    Function(String),
    #[error("too many arguments for {0}")]
    Arguments(String),
    #[error("RETURN is outside a function, or inside an unfinished DO or FOR")]
    Return,
    #[error("DONE is inside a function, which it cannot end")]
    Done,
    #[error("PAUSE cannot stop a call that the host has made")]
    PauseInHostCall,
    #[error("the last step was reached inside a function, with no RETURN")]
    NoReturn,
    #[error("a TO step cannot be done with DO")]
    DoOfTransfer,
    #[error("MAX or MIN has no values")]
    NoValues,
    #[error("nothing to go on with")]
    NotPaused,
    #[error("the field is too small for {0}")]
    FieldTooSmall(String),
    #[error("form {0} has no fields")]
    NoFields(i64),
    #[error("file {0} is not open for {1}")]
    NotOpen(i64, &'static str),
    #[error("{0} cannot hold both text and binary numbers")]
    Mixed(String),
    #[error("no file is open as the drum")]
    NoDrum,
    #[error("{0} is on the drum, and needs exactly one subscript")]
    DrumSubscript(String),
    #[error("the display is not open")]
    DisplayClosed,
    #[error("{0} must be from {1} to {2}")]
    OutOfRange(&'static str, i32, i32),
    #[error("the ends of a scale must differ")]
    FlatScale,
    #[error("{0} is not the name of a variable")]
    NotAVariable(String),
}

impl Misuse {
    fn advice(&self) -> Option<&'static str> {
        Some(match self {
            Self::DisplayClosed => "begin with `OPEN DISPLAY 1`",
            Self::Done | Self::NoReturn => "a function ends with RETURN, as in `RETURN 0`",
            Self::NoDrum => "begin with `OPEN \"NAME\" AS DRUM`",
            Self::NotPaused => {
                "use `DO PART 1` or `TO STEP 1.1`; a stop is forgotten when a direct step fails, \
                 or a step in progress is changed"
            }
            Self::FieldTooSmall(_) => "widen the field; one of # signs needs at least six",
            Self::Function(_) => {
                "a call has square brackets, as in `F[3]`; to use the name for a value, DELETE \
                 the function first"
            }
            _ => return None,
        })
    }
}

/// Why a command has failed.
#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum RuntimeError {
    #[error(transparent)]
    Core(#[from] CoreError),
    #[error(transparent)]
    Misuse(#[from] Misuse),
    #[error("{0} is undefined")]
    Undefined(String),
    #[error("end of file on {0}")]
    EndOfFile(String),
}

impl From<MathError> for RuntimeError {
    fn from(error: MathError) -> Self {
        Self::Core(error.into())
    }
}

impl From<FileError> for RuntimeError {
    fn from(error: FileError) -> Self {
        Self::Core(error.into())
    }
}

impl RuntimeError {
    /// Whether a value was refused, so that trying again with the same one would be no use.
    pub(crate) fn is_about_a_value(&self) -> bool {
        matches!(
            self,
            Self::Core(CoreError::Math(_) | CoreError::NoSuchLine(_))
                | Self::Misuse(Misuse::NoValues | Misuse::FieldTooSmall(_))
        )
    }

    /// What follows `ERROR ABOVE:`. The manuals record few messages, so most are ours.
    fn words(&self) -> String {
        match self {
            Self::Core(CoreError::Unset(name)) => format!("{name} NEVER SET"),
            Self::Core(CoreError::NoSuchLine(_)) => "NO SUCH STEP".to_owned(),
            Self::Core(CoreError::NoFunction(name)) => format!("{name} IS UNDEFINED"),
            Self::Core(CoreError::Math(MathError::Overflow)) => "OVERFLOW".to_owned(),
            Self::Core(CoreError::Depth(_) | CoreError::Nesting(_)) => "NESTED TOO DEEP".to_owned(),
            Self::Core(CoreError::Memory | CoreError::Registers) => "OUT OF SPACE".to_owned(),
            Self::Core(CoreError::LineLength(_)) => "STEP TOO LONG".to_owned(),
            Self::Core(CoreError::Steps(_)) => "OUT OF TIME".to_owned(),
            other => other.to_string().to_ascii_uppercase(),
        }
    }

    /// The error for a host, when it has arisen in no step.
    pub(crate) fn unplaced(self) -> Error {
        self.report(None, None).error()
    }

    /// Describes the error, which arose in the step with this `label` if it had one, and `at`
    /// some of a command's text.
    pub(crate) fn report(&self, label: Option<&str>, at: Option<(&Excerpt, Span)>) -> Report {
        let location = at.map(|(source, span)| source.locate(span));
        let report = match self {
            Self::Misuse(misuse) => Report::new(ErrorKind::Misuse, misuse).advise(misuse.advice()),
            Self::Undefined(_) => Report::new(ErrorKind::Undefined, self),
            Self::EndOfFile(_) => Report::new(ErrorKind::File, self)
                .advise(Some("`CALL F ON END OF FILE` has a function supply the number")),
            Self::Core(CoreError::NoSuchLine(_)) => {
                Report::new(ErrorKind::Undefined, "there is no such step")
                    .advise(Some("`TYPE ALL STEPS` lists the steps that there are"))
            }
            Self::Core(error @ CoreError::Unset(_)) => {
                Report::from(error).advise(Some("give it a value with SET or DEMAND"))
            }
            Self::Core(error @ CoreError::NoFunction(name)) => {
                let explanation = format!("there is no function named {name}");
                let advice = "DEFINE makes a function, whose name is a letter and perhaps a digit";
                Report { explanation, ..Report::from(error) }.advise(Some(advice))
            }
            Self::Core(error) => Report::from(error),
        };
        let message = match (self, label) {
            (Self::Core(CoreError::InputEnded), _) => String::new(),
            (_, Some(label)) => format!("ERROR IN STEP {label}: {}", self.words()),
            (_, None) => format!("ERROR ABOVE: {}", self.words()),
        };
        Report { message, location, ..report }
    }
}
