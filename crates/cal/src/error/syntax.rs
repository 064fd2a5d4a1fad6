//! What can be wrong with a command's text.

use std::fmt;

use rubout_core::ErrorKind;
use rubout_core::error::{CoreError, Report};
use rubout_core::parsing::{Excerpt, Span};

use super::{RuntimeError, hints};

/// What the grammar wanted, where it could not go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Expected {
    Value,
    Variable,
    MoreAfterComma,
    EndOfStep,
    EndOfExpression,
    Body,
    Limit,
    Deleted,
    Edited,
    FileName,
    Purpose,
    Direction,
    Axis,
    OpenRound,
    CloseRound,
    OpenSquare,
    CloseSquare,
    Colon,
    Comma,
    Equals,
    Slash,
    AsFile,
    OnEndOfFile,
    Curve,
    Display,
    Drum,
    Form,
    From,
    On,
    Then,
    To,
}

impl fmt::Display for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Value => "a value",
            Self::Variable => "a variable",
            Self::MoreAfterComma => "more after the comma",
            Self::EndOfStep => "the end of the step",
            Self::EndOfExpression => "the end of the expression",
            Self::Body => "`=` and a value, or `:` and a step",
            Self::Limit => "TO, WHILE or UNTIL",
            Self::Deleted => "a step's number, a name, or PART, FORM or ALL",
            Self::Edited => "a step's number, a function's name, or FORM",
            Self::FileName => "a file's name, in quotes or between slashes",
            Self::Purpose => "FOR INPUT, FOR OUTPUT or AS DRUM",
            Self::Direction => "INPUT or OUTPUT",
            Self::Axis => "X or Y",
            Self::OpenRound => "`(`",
            Self::CloseRound => "`)`",
            Self::OpenSquare => "`[`",
            Self::CloseSquare => "`]`",
            Self::Colon => "`:`",
            Self::Comma => "`,`",
            Self::Equals => "`=`",
            Self::Slash => "`/`",
            Self::AsFile => "AS FILE",
            Self::OnEndOfFile => "ON END OF FILE",
            Self::Curve => "CURVE",
            Self::Display => "DISPLAY",
            Self::Drum => "DRUM",
            Self::Form => "FORM",
            Self::From => "FROM",
            Self::On => "ON",
            Self::Then => "THEN",
            Self::To => "TO",
        })
    }
}

/// What is wrong with a command's text.
#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum SyntaxError {
    #[error("this is not a CAL step")]
    Command,
    #[error("expected {0}")]
    Expected(Expected),
    #[error("a step's number has at most six digits on each side of its point")]
    StepNumber,
    #[error("a form needs a whole number, a colon, and its text on the next line")]
    Form,
    #[error("this can only be typed directly, with no step number")]
    DirectOnly,
    #[error("this can only be part of the program, with a step number")]
    IndirectOnly,
    #[error("a TO step cannot have FOR, WHILE or UNTIL")]
    RepeatedTransfer,
    #[error("a function's locals must all differ, from each other and from its name")]
    Locals,
    /// The text is too long, or nested too deep.
    #[error(transparent)]
    Limit(#[from] CoreError),
}

impl SyntaxError {
    /// Describes the error, which is in this `span` of a `command`.
    pub(crate) fn report(&self, command: &Excerpt, span: Span) -> Report {
        let message = match self {
            Self::Limit(limit) => {
                return RuntimeError::from(limit.clone()).report(None, Some((command, span)));
            }
            Self::Expected(Expected::EndOfStep | Expected::EndOfExpression) => "JUNK ON END",
            Self::Expected(Expected::CloseRound | Expected::CloseSquare) => "CHECK ()",
            Self::Command | Self::Expected(_) | Self::StepNumber | Self::Form => "?",
            Self::DirectOnly => "ERROR ABOVE: DIRECT ONLY",
            Self::IndirectOnly => "ERROR ABOVE: INDIRECT ONLY",
            Self::RepeatedTransfer => "ERROR ABOVE: TO CANNOT BE REPEATED",
            Self::Locals => "ERROR ABOVE: CHECK LOCAL VARIABLES",
        };
        let location = command.locate(span);
        let (before, rest) =
            location.text().split_at_checked(location.span().start).unwrap_or_default();
        let report = Report::new(ErrorKind::Syntax, self)
            .advise(hints::for_syntax_error(self, before, rest));
        Report { message: message.to_owned(), location: Some(location), ..report }
    }
}
