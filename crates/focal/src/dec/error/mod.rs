//! What can go wrong in FOCAL, and the tape's code for each.

mod dialects;
pub(crate) mod hints;
mod syntax;

pub(crate) use dialects::Evidence;
use rubout_core::error::{CoreError, FileError, MathError, Report};
use rubout_core::numbering::Target;
use rubout_core::{ErrorKind, Location};
pub(crate) use syntax::SyntaxError;

use crate::common::advice;
use crate::dec::numbering::Selection;

/// The code that control-C prints.
pub(crate) const INTERRUPT: &str = "01.00";
/// The code for whatever this FOCAL has not been given, or cannot do.
const UNAVAILABLE: &str = "31.<7";

/// Why a command has failed.
#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum RuntimeError {
    #[error(transparent)]
    Core(#[from] CoreError),
    #[error(transparent)]
    Syntax(#[from] SyntaxError),
    #[error("there is no line {0} to DO")]
    NoLineToDo(Selection),
    #[error("there is no line {0} to MODIFY")]
    NoLineToModify(Selection),
    /// A host has asked for something that FOCAL cannot name.
    #[error(
        "cannot set {0}: a variable starts with a letter other than F, and has one subscript at most"
    )]
    NoSuchVariable(String),
    #[error("cannot call {0:?}: FOCAL calls a group or a line, such as \"2\" or \"2.1\"")]
    NotCallable(String),
    #[error("a FOCAL group takes no arguments: set its variables before the call")]
    Arguments,
    #[error("the program's lines cannot be changed inside a call from its host")]
    EditInCall,
    /// Memory has run out while a call was being made.
    #[error("{}", CoreError::Memory)]
    NoRoomToCall,
    /// Memory has run out while a line was being stored.
    #[error("{}", CoreError::Memory)]
    NoRoomForText,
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
    /// The code of appendix B. Errors that the PDP-8 did not have take the nearest one.
    fn code(&self) -> Option<&'static str> {
        Some(match self {
            Self::Syntax(error) => error.code(),
            Self::NoLineToDo(_) => "02.52",
            Self::NoLineToModify(_) => "05.48",
            Self::NoSuchVariable(_) => SyntaxError::NotAVariable.code(),
            Self::NotCallable(_) => "02.32",
            Self::Arguments | Self::EditInCall => UNAVAILABLE,
            Self::NoRoomToCall => "02.79",
            Self::NoRoomForText => "10.:5",
            Self::Core(error) => match error {
                CoreError::Math(MathError::DivisionByZero) => "28.73",
                CoreError::Math(MathError::Overflow | MathError::Subscript) => "23.36",
                CoreError::Math(MathError::NegativeRoot) => "30.05",
                CoreError::Math(MathError::Logarithm) => "20.34",
                CoreError::Math(MathError::Power) => "26.99",
                CoreError::NoSuchLine(Target::FirstOf(_)) => "02.32",
                CoreError::NoSuchLine(_) => "03.05",
                CoreError::Depth(_) | CoreError::Nesting(_) => "02.79",
                CoreError::Memory | CoreError::Registers => "06.54",
                CoreError::SourceSize(_) | CoreError::LineLength(_) => "10.:5",
                CoreError::Steps(_) => INTERRUPT,
                CoreError::InputOverflow(_) => "11.35",
                CoreError::Unset(_)
                | CoreError::File(_)
                | CoreError::NoFunction(_)
                | CoreError::Host { .. } => UNAVAILABLE,
                CoreError::InputEnded => return None,
            },
        })
    }

    /// Describes the error, which arose in `line` if that was numbered.
    pub(crate) fn report(&self, line: Option<Selection>, location: Option<Location>) -> Report {
        let undefined = |explanation: String| {
            Report::new(ErrorKind::Undefined, explanation).advise(Some(advice::NO_SUCH_LINE))
        };
        let report = match self {
            Self::Syntax(error) => {
                let (line, at) =
                    location.as_ref().map_or(("", 0), |it| (it.text(), it.span().start));
                let usual = error.advice(line.get(at..).unwrap_or_default());
                let report = Report::new(ErrorKind::Syntax, error).advise(Some(usual));
                match Evidence::in_lines([line]) {
                    Some(evidence) => evidence.advise(report),
                    None => report.advise(hints::hint(*error, line, at)),
                }
            }
            Self::NoLineToDo(_) | Self::NoLineToModify(_) => undefined(self.to_string()),
            Self::NoSuchVariable(_) | Self::NotCallable(_) => {
                Report::new(ErrorKind::Undefined, self)
            }
            Self::Arguments | Self::EditInCall => Report::new(ErrorKind::Misuse, self),
            Self::NoRoomToCall | Self::NoRoomForText => Report::from(&CoreError::Memory),
            Self::Core(CoreError::NoSuchLine(Target::FirstOf(group))) => {
                undefined(format!("there is no group {group} to DO"))
            }
            Self::Core(CoreError::NoSuchLine(Target::Exactly(number))) => {
                undefined(format!("there is no line {} to go to", Selection::from(*number)))
            }
            Self::Core(CoreError::Math(MathError::Power)) => {
                Report::new(ErrorKind::Arithmetic, "a power must be from 0 to 2047")
                    .advise(Some("for other powers, write `1/X^2` or `FEXP(Y*FLOG(X))`"))
            }
            Self::Core(CoreError::Math(MathError::Logarithm)) => {
                Report::new(ErrorKind::Arithmetic, "logarithm of zero")
            }
            Self::Core(error @ CoreError::NoFunction(_)) => {
                Report::from(error).advise(Some("an overlay supplies it"))
            }
            Self::Core(error) => Report::from(error),
        };
        let message = self.code().map(|code| message(code, line)).unwrap_or_default();
        Report { message, location, ..report }
    }
}

/// The period's message for a code.
pub(crate) fn message(code: &str, line: Option<Selection>) -> String {
    match line {
        Some(line) => format!("?{code} @ {line}"),
        None => format!("?{code}"),
    }
}
