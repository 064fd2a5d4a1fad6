//! What can be wrong with a line's text, and the tape's code for each.

use crate::common::{advice, latin_twin};

/// An error in a line's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum SyntaxError {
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
    #[error("SET gives a value to only one variable")]
    SecondAssignment,
    #[error("SET takes only one value")]
    SecondValue,
    #[error("one expression is needed, and no more")]
    NotOneExpression,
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

impl SyntaxError {
    pub(super) fn code(self) -> &'static str {
        match self {
            Self::NotALine => "01.40",
            Self::GroupTooLarge => "01.78",
            Self::DoublePoint => "01.96",
            Self::StepTooLong => "01.:5",
            Self::GroupZero => "01.;4",
            Self::Command => "03.28",
            Self::Equals => "04.39",
            Self::Closer => "04.52",
            Self::ForEnding | Self::SecondAssignment => "04.60",
            Self::Display => "04.:3",
            Self::NotAVariable => "06.06",
            Self::NoOperator | Self::NotOneExpression => "07.22",
            Self::BareBracket => "07.38",
            Self::NoArgument => "07.:9",
            Self::NoOperand | Self::UnknownFunction => "07.;6",
            Self::Brackets | Self::BareTest => "08.47",
            Self::Erase => "09.11",
            Self::NoBody | Self::SecondValue | Self::Library => super::UNAVAILABLE,
        }
    }

    /// What to do about it, given the text from the place of the error.
    pub(super) fn advice(self, text: &str) -> &'static str {
        match self {
            Self::NotALine
            | Self::GroupTooLarge
            | Self::DoublePoint
            | Self::StepTooLong
            | Self::GroupZero => "line numbers run from 1.01 to 31.99",
            Self::Command if text.starts_with(|first| latin_twin(first).is_some()) => {
                "this is a Russian letter: type the Latin one that it looks like"
            }
            Self::Command => {
                "the commands are ASK, COMMENT, DO, ERASE, FOR, GOTO, IF, LIBRARY, MODIFY, QUIT, RETURN, SET, TYPE and WRITE"
            }
            Self::Equals => "write it as `SET X=1`, with a space after the command",
            Self::Closer => {
                "each closing bracket needs an opening one, and only SET and FOR take `=`"
            }
            Self::ForEnding | Self::NoBody => "write it on one line, as in `FOR I=1,10; TYPE I`",
            Self::SecondAssignment => advice::SECOND_ASSIGNMENT,
            Self::SecondValue => super::hints::ONE_VALUE,
            Self::NotOneExpression => "write only a value to work out, such as `FSQT(X)+1`",
            Self::Display => "write it as `SET Z=FDIS(X,Y)`",
            Self::NotAVariable => "a variable's name starts with a letter other than F",
            Self::NoOperator => {
                "put an operator between two values, and a comma after each value in TYPE"
            }
            Self::BareBracket => "write `*` to multiply, and no space before a subscript",
            Self::NoArgument if text.starts_with("FRAN") => "FRAN needs its brackets: `FRAN()`",
            Self::NoArgument => "only a function's name may start with F; write it as `FSQT(X)`",
            Self::NoOperand if text.starts_with(['-', '+']) => advice::SIGNED_OPERAND,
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
