//! What only the BK's FOCAL does while a program runs.

use std::sync::Arc;

use rubout_core::ir::Dialect;
use rubout_core::parsing::Span;
use rubout_core::program::Temporaries;
use rubout_core::variables::{Reg, Var};

use super::arithmetic::Real;
use super::error::RuntimeError;
use super::hardware::Cost;
use super::numbering::LineSpec;
use super::syntax::{FileAction, Function, Statement, ValueStatement};

/// The dialect's choices for core's machine.
#[derive(Clone)]
pub(super) struct Bk;

impl Dialect for Bk {
    type Number = Real;
    type Service = Service;
    const BINDS: bool = false;
}

#[derive(Clone, Debug)]
pub(super) enum Service {
    /// Follows the ROM through a stretch of the line, for the trace and for the pace.
    Track(Span, Cost),
    /// Enters a plain variable among those that `$` lists.
    Declare(Var),
    /// Fails unless there is something to DO.
    Require(LineSpec),
    /// Goes to a line whose number has been worked out.
    Transfer {
        to: Reg,
        kind: Transfer,
        live: Temporaries,
    },
    /// A function. It has as many of the arguments as it needs.
    Call {
        function: Function,
        dst: Reg,
        arguments: [Reg; 3],
    },
    CallHost {
        name: &'static str,
        dst: Reg,
        arguments: Arc<[Reg]>,
    },
    /// Reads an answer and calls it. Its value replaces the temporary after the `live` ones.
    Ask {
        live: Temporaries,
    },
    /// Is rid of the code of the answer that has just been worked out.
    Answered,
    ValueStatement(ValueStatement, Reg),
    Statement(Statement),
    Fail(RuntimeError),
}

impl Service {
    /// Whether it changes the program's text or leaves FOCAL, after which no run could go on.
    pub(super) fn edits_or_leaves(&self) -> bool {
        use Statement::{EraseAll, EraseText, Library, Pass};
        matches!(
            self,
            Self::ValueStatement(ValueStatement::Erase | ValueStatement::Modify, _)
                | Self::Statement(EraseText | EraseAll | Library(FileAction::Get, ..) | Pass)
        )
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Transfer {
    Goto,
    /// A GOTO inside a FOR, which comes back at the end of a line.
    GotoInLoop,
    Do,
    /// A DO that goes on from a line to the end of its group.
    DoRestOfGroup,
}
