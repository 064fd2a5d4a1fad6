//! What can go wrong in DIAL. The report records no messages, so none goes on the paper.

use rubout_core::error::{Fault, FileFault, MathError, Report};
use rubout_core::{ErrorKind, Location};

/// A mistake in a program's text.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Mistake {
    #[error("a program starts with a TITLE line")]
    NoTitle,
    #[error("expected {0}")]
    Expected(&'static str),
    #[error("{0} is not declared")]
    Undeclared(String),
    #[error("{0} is declared twice")]
    Redeclared(String),
    #[error("{0} is a reserved name")]
    Reserved(String),
    #[error("{0} is defined twice")]
    Redefined(String),
    #[error("the display procedure {0} is never defined")]
    Undefined(String),
    #[error("{0} is not {1}")]
    WrongKind(String, &'static str),
    #[error("{0} needs {1} in square brackets")]
    Subscripts(String, String),
    #[error("too many arguments: {0} takes {1}")]
    Arguments(String, usize),
    #[error("this number does not fit in a 36-bit word")]
    Number,
    #[error("a size or a bound must be at least 1")]
    NotPositive,
    #[error("a string that is used as a value can have only five ASCII characters")]
    String,
    #[error("DURING and ENTERING belong in the main program, not inside another statement")]
    Nested,
    #[error("declarations come first, before any statement")]
    LateDeclaration,
}

impl Mistake {
    /// What to do about it, given the line's text before the fault and from it.
    fn advice(&self, before: &str, rest: &str) -> Option<&'static str> {
        let last_word = before
            .trim_end()
            .rsplit(|c: char| !c.is_ascii_alphanumeric())
            .next()
            .unwrap_or_default();
        let is_print =
            |word: &str| ["PRINT", "WRITE"].iter().any(|print| word.eq_ignore_ascii_case(print));
        Some(match self {
            Self::NoTitle => "begin with a line such as `TITLE DEMO`, and then BEGIN",
            Self::Expected(_) if rest.starts_with(":=") => {
                "to assign, use `←` or `_`, as in `X _ 1`"
            }
            Self::Expected(_) if is_print(last_word) => {
                "to print, use TYPE, as in `TYPE \"X IS \", X, NEWLINE`"
            }
            Self::Expected(_) if rest.starts_with('%') => "close the comment with another %",
            Self::Expected(_) if rest.starts_with('"') && !rest[1..].contains('"') => {
                "close the string on the same line"
            }
            Self::Expected(_) if rest.starts_with('(') => {
                "subscripts and arguments go in square brackets"
            }
            Self::Expected(_) if rest.starts_with('.') => "DIAL has only whole numbers",
            Self::Expected(_) if rest.starts_with('=') => {
                "to assign, use `←` or `_`, as in `X _ 1`"
            }
            Self::Expected(_)
                if rest.get(..4).is_some_and(|word| word.eq_ignore_ascii_case("ELSE")) =>
            {
                "ELSE has no semicolon before it"
            }
            Self::Expected(wanted) if wanted.contains("`;`") => {
                "put a semicolon between statements"
            }
            Self::Undeclared(name) if is_print(name) => {
                "to print, use TYPE, as in `TYPE \"X IS \", X, NEWLINE`"
            }
            Self::Undeclared(_) => "add it to a NEW, DISPLAY PROCEDURE or EXTERNAL declaration",
            Self::Undefined(_) => "define it as in `BOX _ 'LINE 10,0; LINE 0,10'`",
            Self::WrongKind(_, COMPARISON) => "to assign, use `←` or `_`, as in `X _ 1`",
            _ => return None,
        })
    }
}

/// What a statement such as `X = 1` is not.
pub(crate) const COMPARISON: &str = "assigned to here: `=` only compares";

/// Something that cannot be done as the program runs.
#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum Misuse {
    #[error(
        "subscript out of bounds: {name} has elements 1 to {bound}, and no element {subscript}"
    )]
    Subscript { name: String, subscript: i64, bound: usize },
    #[error("a window's size must be at least 1")]
    WindowSize,
    #[error("no file is open for {0}")]
    NotOpen(&'static str),
    #[error("{0} takes {1} arguments, none of them an array")]
    Arguments(&'static str, usize),
    #[error("{0} is not an INTERNAL variable, or has no such element")]
    NotInternal(String),
}

/// Why a program has failed.
#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum Problem {
    #[error(transparent)]
    Fault(#[from] Fault),
    #[error(transparent)]
    Syntax(#[from] Mistake),
    #[error(transparent)]
    Misuse(#[from] Misuse),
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
    pub(crate) fn report(&self, location: Option<Location>) -> Report {
        let report = match self {
            Self::Syntax(mistake) => {
                let around =
                    location.as_ref().and_then(|at| at.text().split_at_checked(at.span().start));
                let (before, rest) = around.unwrap_or_default();
                Report::new(ErrorKind::Syntax, mistake).advise(mistake.advice(before, rest))
            }
            Self::Misuse(misuse) => Report::new(ErrorKind::Misuse, misuse),
            Self::Fault(fault @ Fault::NoFunction(_)) => Report::from(fault).advise(Some(
                "only the file routines are built in; a host must supply any other EXTERNAL",
            )),
            Self::Fault(fault) => Report::from(fault),
        };
        Report { location, ..report }
    }
}
