//! What can go wrong in FOCAL, and the tape's code for each.

use rubout_core::error::{Fault, FileFault, MathError, Report};
use rubout_core::numbering::Target;
use rubout_core::{ErrorKind, Location};

use crate::syntax::Selection;

/// The code that control-C prints.
pub(crate) const INTERRUPT: &str = "01.00";
/// The code for whatever this FOCAL has not been given, or cannot do.
const UNAVAILABLE: &str = "31.<7";

/// A mistake in a line's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Mistake {
    #[error("a line's number needs a step after its group")]
    NotALine,
    #[error("the group number is above 31")]
    GroupTooLarge,
    #[error("the line number has two points")]
    DoublePoint,
    #[error("the line number has more than two digits after its point")]
    StepTooLong,
    #[error("there is no group 0")]
    GroupZero,
    #[error("this is not a FOCAL command")]
    Command,
    #[error("SET or FOR needs `=` after its variable")]
    Equals,
    #[error("a closing bracket or `=` is out of place")]
    Closer,
    #[error("FOR's second value must be followed by a comma or a semicolon")]
    ForEnding,
    #[error("FOR has no command to repeat")]
    NoBody,
    #[error("FDIS needs two arguments")]
    Display,
    #[error("a variable is needed here")]
    NotAVariable,
    #[error("an operator is missing")]
    NoOperator,
    #[error("an operator is missing before this bracket")]
    BareBracket,
    #[error("a function needs its argument in brackets")]
    NoArgument,
    #[error("a value is missing after the operator")]
    NoOperand,
    #[error("there is no such function")]
    UnknownFunction,
    #[error("the brackets do not match")]
    Brackets,
    #[error("IF needs its test in brackets")]
    BareTest,
    #[error("ERASE takes a line, a group, ALL or nothing")]
    Erase,
    #[error("LIBRARY takes SAVE, CALL or DELETE and a name, or LIST")]
    Library,
}

impl Mistake {
    fn code(self) -> &'static str {
        match self {
            Self::NotALine => "01.40",
            Self::GroupTooLarge => "01.78",
            Self::DoublePoint => "01.96",
            Self::StepTooLong => "01.:5",
            Self::GroupZero => "01.;4",
            Self::Command => "03.28",
            Self::Equals => "04.39",
            Self::Closer => "04.52",
            Self::ForEnding => "04.60",
            Self::Display => "04.:3",
            Self::NotAVariable => "06.06",
            Self::NoOperator => "07.22",
            Self::BareBracket => "07.38",
            Self::NoArgument => "07.:9",
            Self::NoOperand | Self::UnknownFunction => "07.;6",
            Self::Brackets | Self::BareTest => "08.47",
            Self::Erase => "09.11",
            Self::NoBody | Self::Library => UNAVAILABLE,
        }
    }

    /// What to do about it, given the command from the place that is at fault.
    fn advice(self, text: &str) -> &'static str {
        match self {
            Self::NotALine
            | Self::GroupTooLarge
            | Self::DoublePoint
            | Self::StepTooLong
            | Self::GroupZero => "line numbers run from 1.01 to 31.99",
            Self::Command if text.starts_with('P') => {
                "to print, use TYPE, as in `TYPE \"X IS\", X, !`"
            }
            Self::Command | Self::Library if text.contains('=') => {
                "to assign, use SET, as in `SET X=1`"
            }
            Self::Command => {
                "the commands are ASK, COMMENT, DO, ERASE, FOR, GOTO, IF, LIBRARY, MODIFY, QUIT, RETURN, SET, TYPE and WRITE"
            }
            Self::Equals => "write it as `SET X=1`, with a space after the command",
            Self::Closer => {
                "each closing bracket needs an opening one, and only SET and FOR take `=`"
            }
            Self::ForEnding | Self::NoBody => "write it on one line, as in `FOR I=1,10; TYPE I`",
            Self::Display => "write it as `SET Z=FDIS(X,Y)`",
            Self::NotAVariable => "a variable's name starts with a letter other than F",
            Self::NoOperator => {
                "put an operator between two values, and a comma after each value in TYPE"
            }
            Self::BareBracket => "write `*` to multiply, and no space before a subscript",
            Self::NoArgument => "only a function's name may start with F; write it as `FSQT(X)`",
            Self::NoOperand if text.starts_with(['-', '+']) => {
                "put a signed number in brackets, as in `2*(-3)`"
            }
            Self::NoOperand if text.starts_with('*') => "to raise to a power, use `^`",
            Self::NoOperand => "put a number, a variable or a bracket there",
            Self::UnknownFunction => {
                "the functions are FABS, FSGN, FITR, FSQT, FRAN, FEXP, FLOG, FSIN, FCOS, FATN, FDIS and FADC"
            }
            Self::Brackets => {
                "close ( with ), [ with ] and < with >; FOCAL has no comparisons, and only one subscript"
            }
            Self::BareTest => "write it as `IF (X-Y) 1.1, 1.2, 1.3`, with a space after IF",
            Self::Erase => "ERASE by itself clears the variables",
            Self::Library => "to see the program, use WRITE; to keep it, `LIBRARY SAVE NAME`",
        }
    }
}

/// Why a command has failed.
#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum Problem {
    #[error(transparent)]
    Fault(#[from] Fault),
    #[error(transparent)]
    Syntax(#[from] Mistake),
    #[error("there is no line {0} to DO")]
    NoLineToDo(Selection),
    #[error("there is no line {0} to MODIFY")]
    NoLineToModify(Selection),
    /// A host has asked for something that FOCAL cannot name.
    #[error(
        "cannot set {0}: a variable starts with a letter other than F, and has one subscript at most"
    )]
    NoSuchVariable(String),
    /// Memory has run out while a call was being made.
    #[error("{}", Fault::Memory)]
    NoRoomToCall,
    /// Memory has run out while a line was being stored.
    #[error("{}", Fault::Memory)]
    NoRoomForText,
}

impl From<MathError> for Problem {
    fn from(error: MathError) -> Self {
        Self::Fault(error.into())
    }
}

impl From<FileFault> for Problem {
    fn from(fault: FileFault) -> Self {
        Self::Fault(fault.into())
    }
}

impl Problem {
    /// The code of appendix B. Troubles that the PDP-8 did not have take the nearest one.
    fn code(&self) -> Option<&'static str> {
        Some(match self {
            Self::Syntax(mistake) => mistake.code(),
            Self::NoLineToDo(_) => "02.52",
            Self::NoLineToModify(_) => "05.48",
            Self::NoSuchVariable(_) => Mistake::NotAVariable.code(),
            Self::NoRoomToCall => "02.79",
            Self::NoRoomForText => "10.:5",
            Self::Fault(fault) => match fault {
                Fault::Math(MathError::DivisionByZero) => "28.73",
                Fault::Math(MathError::Overflow | MathError::Subscript) => "23.36",
                Fault::Math(MathError::NegativeRoot) => "30.05",
                Fault::Math(MathError::Logarithm) => "20.34",
                Fault::Math(MathError::Power) => "26.99",
                Fault::NoSuchLine(Target::FirstOf(_)) => "02.32",
                Fault::NoSuchLine(_) => "03.05",
                Fault::Depth(_) | Fault::Nesting(_) => "02.79",
                Fault::Memory | Fault::Registers => "06.54",
                Fault::SourceSize(_) | Fault::LineLength(_) => "10.:5",
                Fault::Steps(_) => INTERRUPT,
                Fault::InputOverflow(_) => "11.35",
                Fault::Unset(_) | Fault::File(_) | Fault::NoFunction(_) | Fault::Host { .. } => {
                    UNAVAILABLE
                }
                Fault::InputEnded => return None,
            },
        })
    }

    /// Describes the problem, which arose in `line` if that was numbered.
    pub(crate) fn report(&self, line: Option<Selection>, location: Option<Location>) -> Report {
        let undefined = |explanation: String| {
            Report::new(ErrorKind::Undefined, explanation)
                .advise(Some("WRITE lists the lines that there are"))
        };
        let report = match self {
            Self::Syntax(mistake) => {
                let rest = location.as_ref().and_then(|at| at.text().get(at.span().start..));
                let text = rest.and_then(|rest| rest.split(';').next()).unwrap_or_default();
                Report::new(ErrorKind::Syntax, mistake).advise(Some(mistake.advice(text)))
            }
            Self::NoLineToDo(_) | Self::NoLineToModify(_) => undefined(self.to_string()),
            Self::NoSuchVariable(_) => Report::new(ErrorKind::Undefined, self),
            Self::NoRoomToCall | Self::NoRoomForText => Report::from(&Fault::Memory),
            Self::Fault(Fault::NoSuchLine(Target::FirstOf(group))) => {
                undefined(format!("there is no group {group} to DO"))
            }
            Self::Fault(Fault::NoSuchLine(Target::Exactly(number))) => {
                undefined(format!("there is no line {} to go to", Selection::from(*number)))
            }
            Self::Fault(Fault::Math(MathError::Power)) => {
                Report::new(ErrorKind::Arithmetic, "a power must be from 0 to 2047")
                    .advise(Some("for other powers, write `1/X^2` or `FEXP(Y*FLOG(X))`"))
            }
            Self::Fault(Fault::Math(MathError::Logarithm)) => {
                Report::new(ErrorKind::Arithmetic, "logarithm of zero")
            }
            Self::Fault(fault @ Fault::NoFunction(_)) => {
                Report::from(fault).advise(Some("an overlay supplies it: see --fnew and --fx"))
            }
            Self::Fault(fault) => Report::from(fault),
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
