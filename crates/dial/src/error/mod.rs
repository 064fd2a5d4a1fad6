//! What can go wrong in DIAL. The report records no messages, so none goes on the paper.

mod hints;
mod syntax;

use std::fmt::Display;

use rubout_core::error::{CoreError, FileError, MathError, Report};
use rubout_core::{Decimal, ErrorKind, Location};

pub(crate) use syntax::{Expected, NameKind, SyntaxError};

use crate::syntax::Trigger;

/// An error or a warning that can be told to the user.
pub(crate) trait Diagnostic: Display {
    /// Its explanation and advice, given where it is.
    fn report(&self, location: Option<Location>) -> Report;
}

/// Something that is allowed, but is unlikely to be meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Warning {
    #[error("no DURING can reach this ON, so it never sees any input")]
    UnreachableOn,
    #[error("an ON {} always takes the input that this ON is waiting for", .0.word())]
    Starved(Trigger),
    #[error("this number is too large for a word, and wraps round to {0}")]
    WrappedConstant(i64),
    #[error("the number that was typed is too large for a word, and wraps round to {0}")]
    WrappedInput(i64),
    #[error("this `=` only compares, and no call of the procedure uses its value")]
    Comparison,
    #[error("this value is worked out, and nothing is done with it")]
    UnusedValue,
    #[error("passed over this line {0} the program, as no part of it")]
    Foreign(Side),
}

/// Where a line is that is no part of the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Side {
    #[error("above")]
    Above,
    #[error("below")]
    Below,
}

impl Warning {
    fn advice(self) -> &'static str {
        match self {
            Self::UnreachableOn => "put it in a DURING, as in `DURING 1 DO ON CHAR DO ...`",
            Self::Starved(Trigger::Character) => {
                "ON CHAR takes each key as it comes: have it name one key that no other ON needs, \
                 as in `ON CHAR \"Q\"`, or give it a state of its own"
            }
            Self::Starved(_) => "the first ON that matches takes the input, so put this one first",
            Self::WrappedConstant(_) | Self::WrappedInput(_) => WORD_RANGE,
            Self::Comparison => hints::ASSIGN,
            Self::Foreign(_) => "to keep it as a comment, put it between two % signs",
            Self::UnusedValue => "to see it, put TYPE before it, as in `TYPE 2+2`",
        }
    }
}

impl Diagnostic for Warning {
    fn report(&self, location: Option<Location>) -> Report {
        Report::warning(self, location).advise(Some(self.advice()))
    }
}

/// Why a running program has failed.
#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum RuntimeError {
    #[error(
        "subscript out of bounds: {name} has elements 1 to {bound}, and no element {subscript}"
    )]
    Subscript { name: String, subscript: i64, bound: usize },
    #[error("a window's size must be at least 1")]
    WindowSize,
    #[error("no file is open for {0}")]
    NotOpen(Direction),
    #[error("{0} takes {1} arguments, none of them an array")]
    Arguments(&'static str, usize),
    #[error("{0} is not an INTERNAL variable, or has no such element")]
    NotInternal(String),
    #[error("there is no procedure {0} to call")]
    NoProcedure(String),
    #[error("too many arguments: {0} takes {1}")]
    TooManyArguments(String, usize),
    #[error("{0} is not a whole number that fits in a word")]
    Inexact(Decimal),
    #[error("{0} cannot be used while the host is calling")]
    InHostCall(&'static str),
    #[error(transparent)]
    Core(#[from] CoreError),
}

/// What a file is open for.
#[derive(Clone, Copy, Debug, thiserror::Error)]
pub(crate) enum Direction {
    #[error("input")]
    Input,
    #[error("output")]
    Output,
}

impl RuntimeError {
    fn advice(&self) -> &'static str {
        match self {
            Self::Subscript { .. } => SUBSCRIPT,
            Self::WindowSize => "give WINDOW a SIZE of 1 or more, which is half its width",
            Self::NotOpen(Direction::Input) => "open one first, with CALL TXTIN or CALL BININ",
            Self::NotOpen(Direction::Output) => "open one first, with CALL TXTOUT or CALL BINOUT",
            Self::Arguments(..) => {
                "opening takes a device, a name and an extension; writing, a word"
            }
            Self::NotInternal(_) => {
                "declare it in both NEW and INTERNAL, and keep within its bounds"
            }
            Self::NoProcedure(_) => "declare it with NEW, and define it as in `P _ 'NEW N; N*N'`",
            Self::TooManyArguments(..) => PASS_FEWER,
            Self::Inexact(_) => "pass whole numbers from -34359738368 to 34359738367",
            Self::InHostCall(_) => {
                "return a value for the host to act on, and leave states to the program's own run"
            }
            Self::Core(error) => core_advice(error),
        }
    }
}

impl Diagnostic for RuntimeError {
    fn report(&self, location: Option<Location>) -> Report {
        let kind = match self {
            Self::Core(error) => return error.report(location),
            Self::NoProcedure(_) => ErrorKind::Undefined,
            Self::Inexact(_) => ErrorKind::Arithmetic,
            _ => ErrorKind::Misuse,
        };
        Report { location, ..Report::new(kind, self) }.advise(Some(self.advice()))
    }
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

impl Diagnostic for CoreError {
    fn report(&self, location: Option<Location>) -> Report {
        let report = Report { location, ..Report::from(self) };
        if report.advice.is_some() { report } else { report.advise(Some(core_advice(self))) }
    }
}

const WORD_RANGE: &str = "keep numbers from -34359738368 to 34359738367";
const PASS_FEWER: &str = "pass fewer, or add formals to the NEW that opens the procedure";
const SUBSCRIPT: &str = "keep each subscript from 1 to its bound, or declare a larger array";

/// What to do about one of core's errors, in DIAL's terms.
fn core_advice(error: &CoreError) -> &'static str {
    match error {
        CoreError::Math(MathError::DivisionByZero) => {
            "test the divisor first, as in `IF N # 0 THEN ...`"
        }
        CoreError::Math(MathError::Subscript) => SUBSCRIPT,
        CoreError::Math(_) => "give DIAL only numbers that fit in 36 bits",
        CoreError::NoFunction(_) => {
            "only the file routines are built in; a host must supply any other EXTERNAL"
        }
        CoreError::Host { .. } => "check the arguments of the CALL against what the host wants",
        CoreError::Nesting(_) => "move some of the inner statements into a procedure",
        CoreError::Registers => "use arrays in place of many variables, and split long statements",
        CoreError::InputOverflow(_) => "send the input in smaller pieces",
        CoreError::File(FileError::Missing(_) | FileError::BadName(_)) => {
            "check the name and the extension: up to five characters each, in the program's folder"
        }
        CoreError::File(FileError::NoFiles(_)) => "give the session a folder for its files",
        CoreError::File(FileError::Newer { .. }) => "read it with the release that wrote it",
        CoreError::File(FileError::Damaged { .. }) => "write the file again, or use a good copy",
        CoreError::File(_) => {
            "see that the file is free and may be used, and that the disk has room"
        }
        _ => "make the program smaller, or raise the limit",
    }
}
