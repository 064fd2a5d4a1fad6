//! What can be wrong with a program's text, and what to do about it.

use rubout_core::error::{CoreError, Report};
use rubout_core::{ErrorKind, Location};

use super::{Diagnostic, PASS_FEWER, WORD_RANGE, core_advice, hints};

const ONE_EXPRESSION: &str = "give one expression, such as `2*F[X]`; put statements in a procedure";

/// What is wrong with a program's text.
#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum SyntaxError {
    #[error("a program starts with a TITLE line")]
    NoTitle,
    #[error("expected {0}")]
    Expected(Expected),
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
    #[error("relations do not chain")]
    ChainedRelation,
    #[error("a procedure's formal cannot be an array")]
    ArrayFormal,
    #[error("this is a statement, and only an expression is wanted")]
    NotExpression,
    /// The text is too long or too deep, or its code would not fit.
    #[error(transparent)]
    Limit(#[from] CoreError),
}

impl SyntaxError {
    /// Whether defining a procedure could mend it.
    pub(crate) fn is_missing_procedure(&self) -> bool {
        matches!(
            self,
            Self::Undefined(_) | Self::WrongKind(_, NameKind::Bracketed | NameKind::Procedure)
        )
    }

    /// What to do about it, if the text around it suggests nothing better.
    fn advice(&self) -> &'static str {
        match self {
            Self::NoTitle => {
                "start with a line such as `TITLE DEMO`, and put the rest between BEGIN and END"
            }
            Self::Expected(expected) => expected.advice(),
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
            Self::Arguments(..) => PASS_FEWER,
            Self::Number => WORD_RANGE,
            Self::NotPositive => "use 1 or more: subscripts start at 1",
            Self::String => "keep five characters in each element of an array, or TYPE it directly",
            Self::Nested => "move it to the main program, and reach it with ENTER",
            Self::LateDeclaration => {
                "move it to just after the first BEGIN; a procedure's own NEW follows its quote"
            }
            Self::ChainedRelation => "join two with AND, as in `IF 1 < X AND X < 9 THEN ...`",
            Self::ArrayFormal => {
                "declare the array in the program's own NEW, where every procedure can use it"
            }
            Self::NotExpression => ONE_EXPRESSION,
            Self::Limit(error) => core_advice(error),
        }
    }
}

impl Diagnostic for SyntaxError {
    fn report(&self, location: Option<Location>) -> Report {
        if let Self::Limit(error) = self {
            return error.report(location);
        }
        let hint = location.as_ref().and_then(|at| hints::hint(self, at));
        let report = Report { location, ..Report::new(ErrorKind::Syntax, self) };
        report.advise(hint.or(Some(self.advice())))
    }
}

/// What the grammar wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Expected {
    #[error("`;`")]
    Semicolon,
    #[error("`,`")]
    Comma,
    #[error("`)`")]
    CloseRound,
    #[error("`]`")]
    CloseSquare,
    #[error("`:`")]
    Colon,
    #[error("`←`")]
    Arrow,
    #[error("STEP")]
    Step,
    #[error("UNTIL")]
    Until,
    #[error("THEN")]
    Then,
    #[error("DO")]
    Do,
    #[error("AT")]
    At,
    #[error("BEGIN")]
    Begin,
    #[error("END")]
    End,
    #[error("FLAG")]
    Flag,
    #[error("a name")]
    Name,
    #[error("a number")]
    Bound,
    #[error("`,` or `]` after a bound")]
    EndOfBound,
    #[error("the procedure's closing `'`")]
    ClosingQuote,
    #[error("CHAR, SYM, NUM, SW, HIT or PFLAG")]
    Trigger,
    #[error("nothing after the last END")]
    NothingMore,
    #[error("nothing after the expression")]
    EndOfExpression,
    #[error("a value or a statement")]
    Value,
    #[error("a statement")]
    Statement,
}

impl Expected {
    fn advice(self) -> &'static str {
        match self {
            Self::Semicolon => "put a semicolon between statements",
            Self::Comma => "give both x and y, as in `LINE 10, 0`",
            Self::CloseRound | Self::CloseSquare => "close each bracket that is opened",
            Self::Colon => "a size is written as in `DISPLAY PROCEDURE 16: P`",
            Self::Arrow | Self::Step | Self::Until => hints::FOR,
            Self::Then => "write `IF X > 0 THEN ...`",
            Self::Do => "put DO before the statement, as in `WHILE X > 0 DO ...`",
            Self::At => "write `WINDOW P AT 0, 0 SIZE 512`",
            Self::Begin => "put BEGIN on the line after the title, and END at the end",
            Self::End => "give each BEGIN its END",
            Self::Flag => "SET is only for flags, as in `SET FLAG 1`; to assign, write `X _ 1`",
            Self::Name => "a name is a letter, then letters and digits, and is not a keyword",
            Self::Bound | Self::EndOfBound => {
                "a bound is one plain number, as in `NEW A[10]`: subscripts always start at 1"
            }
            Self::ClosingQuote => {
                "end the procedure with a quote, after the END of each BEGIN in it"
            }
            Self::Trigger => "write `ON CHAR DO ...`, or `ON CHAR \"Q\" DO ...` for one key",
            Self::NothingMore => {
                "look above for an END that has no BEGIN, or move this before the last END"
            }
            Self::EndOfExpression => ONE_EXPRESSION,
            Self::Value | Self::Statement => {
                "put a number, a name or a statement here, or take out what is here"
            }
        }
    }
}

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
