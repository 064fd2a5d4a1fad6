//! What can go wrong in DIAL. The report records no messages, so none goes on the paper.

mod hints;

use rubout_core::error::{CoreError, FileError, MathError, Report};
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
    WrongKind(String, NameKind),
    #[error("{0} is not assigned to here: `=` only compares")]
    Comparison(String),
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
    /// What to do about it, if the text around it suggests nothing better.
    fn advice(&self) -> &'static str {
        match self {
            Self::NoTitle => "begin with a line such as `TITLE DEMO`, and then BEGIN",
            Self::Expected(wanted) => wanted_advice(wanted),
            Self::Undeclared(_) => {
                "declare it at the start, as in `NEW X;`, `DISPLAY PROCEDURE P;` or `EXTERNAL E;`"
            }
            Self::Redeclared(_) => "take out one of the two, or give it another name",
            Self::Reserved(_) => "choose another name",
            Self::Redefined(_) => "keep one definition, or give the other a name of its own",
            Self::Undefined(_) => "define it as in `BOX _ 'LINE 10,0; LINE 0,10'`",
            Self::WrongKind(_, kind) => kind.advice(),
            Self::Comparison(_) => hints::ASSIGN,
            Self::Subscripts(..) => "write it as in `A[I]`, `B[I, J]` or `SCALX[1]`",
            Self::Arguments(..) => "pass fewer, or add formals to the NEW that opens the procedure",
            Self::Number => "keep numbers from -34359738368 to 34359738367",
            Self::NotPositive => "use 1 or more: subscripts start at 1",
            Self::String => "keep five characters in each element of an array, or TYPE it directly",
            Self::Nested => "move it to the main program, and reach it with ENTER",
            Self::LateDeclaration => {
                "move it to just after the first BEGIN; a procedure's own NEW follows its quote"
            }
        }
    }
}

/// What to do about a missing piece of syntax.
fn wanted_advice(wanted: &str) -> &'static str {
    match wanted {
        "`;`" => "put a semicolon between statements",
        "`,`" => "give both x and y, as in `LINE 10, 0`",
        "`)`" | "`]`" => "close each bracket that is opened",
        "`:`" => "a size is written as in `DISPLAY PROCEDURE 16: P`",
        "`←`" | "STEP" | "UNTIL" => hints::FOR,
        "THEN" => "write `IF X > 0 THEN ...`",
        "DO" => "put DO before the statement, as in `WHILE X > 0 DO ...`",
        "AT" => "write `WINDOW P AT 0, 0 SIZE 512`",
        "BEGIN" => "put BEGIN on the line after the title, and END at the end",
        "END" => "give each BEGIN its END",
        "FLAG" => "SET is only for flags, as in `SET FLAG 1`; to assign, write `X _ 1`",
        "a name" => "a name is a letter, then letters and digits, and is not a keyword",
        "a number" => "a bound is a plain number, as in `NEW A[10]`",
        CLOSING_QUOTE => "end the procedure with a quote, after the END of each BEGIN in it",
        INPUT => "write `ON CHAR DO ...`, or `ON CHAR \"Q\" DO ...` for one key",
        NO_MORE => "look above for an END that has no BEGIN, or move this before the last END",
        _ => "put a number, a name or a statement here, or take out what is here",
    }
}

pub(crate) const CLOSING_QUOTE: &str = "the procedure's closing `'`";
pub(crate) const INPUT: &str = "CHAR, SYM, NUM, SW, HIT or PFLAG";
pub(crate) const NO_MORE: &str = "nothing after the last END";

/// What a name has to be, for the use that is made of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum NameKind {
    #[error("a variable")]
    Variable,
    #[error("an array")]
    Array,
    #[error("a variable or an array")]
    Data,
    #[error("an array or a procedure")]
    Bracketed,
    #[error("a procedure")]
    Procedure,
    #[error("a display procedure")]
    Display,
    #[error("a name that a procedure can have")]
    Definable,
    #[error("declared EXTERNAL")]
    External,
    #[error("usable without CALL")]
    Uncalled,
}

impl NameKind {
    fn advice(self) -> &'static str {
        match self {
            Self::Variable => {
                "assign to a NEW variable; a procedure's value is its last statement's"
            }
            Self::Array => "declare it with its bounds, as in `NEW A[10]`",
            Self::Data => "name only NEW variables and arrays in INTERNAL",
            Self::Bracketed => {
                "declare it as in `NEW A[10]`, or define it as in `P _ 'NEW N; N*N'`"
            }
            Self::Procedure => "define it as in `F _ 'WINDOW P AT 0, 0 SIZE 512'`",
            Self::Display => "declare it with DISPLAY PROCEDURE, and not with NEW",
            Self::Definable => "use a name from NEW, with no bounds, or from DISPLAY PROCEDURE",
            Self::External => "leave out CALL for a procedure of your own, or declare it EXTERNAL",
            Self::Uncalled => "put CALL before it, as in `W _ CALL RDBIN`",
        }
    }
}

/// Something that is allowed, but is unlikely to be meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Slip {
    #[error("no DURING can reach this ON, so it never sees any input")]
    Deaf,
    #[error("this `=` only compares, and no call of the procedure uses its value")]
    Comparison,
    #[error("this value is worked out, and nothing is done with it")]
    Unused,
    #[error("passed over this line {0} the program, as no part of it")]
    Foreign(&'static str),
}

impl Slip {
    fn advice(self) -> &'static str {
        match self {
            Self::Deaf => "put it in a DURING, as in `DURING 1 DO ON CHAR DO ...`",
            Self::Comparison => hints::ASSIGN,
            Self::Foreign(_) => "to keep it as a comment, put it between two % signs",
            Self::Unused => "to see it, put TYPE before it, as in `TYPE 2+2`",
        }
    }
}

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

impl Misuse {
    fn advice(&self) -> &'static str {
        match self {
            Self::Subscript { .. } => SUBSCRIPT,
            Self::WindowSize => "give WINDOW a SIZE of 1 or more, which is half its width",
            Self::NotOpen("input") => "open one first, with CALL TXTIN or CALL BININ",
            Self::NotOpen(_) => "open one first, with CALL TXTOUT or CALL BINOUT",
            Self::Arguments(..) => {
                "opening takes a device, a name and an extension; writing, a word"
            }
            Self::NotInternal(_) => {
                "declare it in both NEW and INTERNAL, and keep within its bounds"
            }
        }
    }
}

const SUBSCRIPT: &str = "keep each subscript from 1 to its bound, or declare a larger array";

/// What to do about a fault, in DIAL's terms.
fn fault_advice(fault: &CoreError) -> &'static str {
    match fault {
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

/// Why a program has failed, or is warned.
#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum Problem {
    #[error(transparent)]
    Core(#[from] CoreError),
    #[error(transparent)]
    Syntax(#[from] Mistake),
    #[error(transparent)]
    Misuse(#[from] Misuse),
    #[error(transparent)]
    Slip(Slip),
}

impl From<MathError> for Problem {
    fn from(error: MathError) -> Self {
        Self::Core(error.into())
    }
}

impl From<FileError> for Problem {
    fn from(fault: FileError) -> Self {
        Self::Core(fault.into())
    }
}

impl Problem {
    pub(crate) fn report(&self, location: Option<Location>) -> Report {
        let report = match self {
            Self::Syntax(mistake) => {
                let hint = location.as_ref().and_then(|at| hints::hint(mistake, at));
                Report::new(ErrorKind::Syntax, mistake).advise(hint.or(Some(mistake.advice())))
            }
            Self::Misuse(misuse) => {
                Report::new(ErrorKind::Misuse, misuse).advise(Some(misuse.advice()))
            }
            Self::Slip(slip) => Report::warning(slip, None).advise(Some(slip.advice())),
            Self::Core(fault) => {
                let report = Report::from(fault);
                let advice = report.advice.is_none().then(|| fault_advice(fault));
                report.advise(advice)
            }
        };
        Report { location, ..report }
    }
}
