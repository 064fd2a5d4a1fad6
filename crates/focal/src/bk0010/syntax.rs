//! What a line says, as the steps that the ROM would take while reading it.
//!
//! The ROM obeys a line as it reads it, so whatever comes before a syntax error is done. The
//! steps are therefore in postfix order, and may end anywhere with [`Action::Fail`].

use std::sync::Arc;

use rubout_core::ir::Operator;
use rubout_core::parsing::Span;

use super::arithmetic::{self, Real, Unary};
use super::charset::Code;
use super::error::RuntimeError;

/// The variable that FSBR passes and gives back.
pub(super) const PARAMETER: &str = "&";

#[derive(Debug)]
pub(super) struct Step {
    /// The text that has been read since the step before. The byte after a line is its end.
    pub(super) read: Span,
    /// The text that an error in it should point to.
    pub(super) span: Span,
    pub(super) action: Action,
}

/// Some steps, with those of each IF's jumps after that IF.
pub(super) fn flatten(steps: &[Step]) -> impl Iterator<Item = &Step> {
    steps.iter().flat_map(|step| {
        let jumps = if let Action::If(jumps) = &step.action { &jumps[..] } else { &[] };
        std::iter::once(step).chain(jumps.iter().flatten().flatten())
    })
}

/// A variable. If it has a subscript, that is on the stack, beneath any other operands.
#[derive(Clone, Debug)]
pub(super) struct Variable {
    pub(super) name: String,
    pub(super) has_subscript: bool,
}

/// What a step does. Its operands are the values that earlier steps have left.
#[derive(Debug)]
pub(super) enum Action {
    Number(Real),
    /// A number that the ROM need not convert: an octal address, or the zero of a missing value.
    Word(u16),
    Load(Variable),
    /// Makes one subscript of two.
    Pair,
    Operate(Operator),
    Power,
    Apply(Unary),
    Call(Function),
    /// Calls a host's function with this many values.
    CallHost(&'static str, usize),
    /// FSBR. If `&` has a constant in it, a call of a line goes on to the end of the group.
    Subroutine {
        runs_rest_of_group: bool,
    },
    Drop,
    Set(Variable),
    Ask(Variable),
    /// Gives a FOR's variable its first value, and leaves its subscript.
    Begin(Variable),
    /// Repeats the rest of the line, by any step and to a limit.
    Loop {
        variable: Variable,
        has_step: bool,
    },
    /// The jumps for a value below, at and above zero.
    If([Option<Vec<Step>>; 3]),
    Goto,
    Do,
    Return,
    ValueStatement(ValueStatement),
    Statement(Statement),
    Fail(RuntimeError),
    /// Does nothing but read, which the trace shows and the pace counts.
    Read,
}

/// The names that a host may give its functions, as in FOCAL,1969. The ROM has its own FX.
const HOST_FUNCTIONS: [&str; 3] = ["FNEW", "FCOM", "FADC"];

/// What a function's name means.
#[derive(Clone, Copy)]
pub(super) enum Callee {
    Arithmetic(Unary),
    Function(Function),
    /// FSBR
    Subroutine,
    Host(&'static str),
}

impl Callee {
    pub(super) fn named(name: &[Code]) -> Option<Self> {
        if let Some(host) = HOST_FUNCTIONS.into_iter().find(|host| host.as_bytes() == name) {
            return Some(Self::Host(host));
        }
        Some(Self::Function(match name {
            b"FASIN" => Function::Arcsine,
            b"FACOS" => Function::Arccosine,
            b"FCHR" => Function::Character,
            b"FRAN" => Function::Random,
            b"FK" => Function::Cursor,
            b"FT" => Function::Dot,
            b"FV" => Function::Vector,
            b"FX" => Function::Bus,
            b"FP" => Function::Port,
            b"FSBR" => return Some(Self::Subroutine),
            _ => return arithmetic::function(name).map(Self::Arithmetic),
        }))
    }
}

/// A function that needs more than arithmetic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Function {
    Arcsine,
    Arccosine,
    /// FCHR, for one of its arguments.
    Character,
    Random,
    /// FK
    Cursor,
    /// FT
    Dot,
    /// FV
    Vector,
    /// FX
    Bus,
    /// FP
    Port,
}

impl Function {
    pub(super) fn arity(self) -> usize {
        match self {
            Self::Arcsine | Self::Arccosine | Self::Character | Self::Random => 1,
            Self::Cursor | Self::Port => 2,
            Self::Dot | Self::Vector | Self::Bus => 3,
        }
    }
}

/// A statement, or an item of TYPE, that takes one value.
#[derive(Clone, Copy, Debug)]
pub(super) enum ValueStatement {
    Type,
    Format,
    Write,
    Modify,
    Erase,
}

/// A statement, or an item of TYPE, that takes none.
#[derive(Clone, Debug)]
pub(super) enum Statement {
    Text(Arc<[Code]>),
    /// `$`
    Table,
    EraseVariables,
    EraseText,
    EraseAll,
    /// What to do, the file's name, and the rest of the line.
    Library(FileAction, Arc<str>, Arc<str>),
    /// HELP, and its subject.
    Help(Arc<str>),
    Kill,
    Vacant,
    Pass,
    Quit,
}

/// What LIBRARY can do with a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FileAction {
    Save,
    Get,
    Find,
    Output,
    Input,
}
