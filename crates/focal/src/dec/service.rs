//! What lowered code can ask of FOCAL's runtime.

use std::marker::PhantomData;
use std::sync::Arc;

use rubout_core::error::MathError;
use rubout_core::ir::Dialect;
use rubout_core::number::Number;
use rubout_core::parsing::Span;
use rubout_core::variables::Reg;
use rubout_core::world::FunctionId;

use crate::common::Place;
use crate::dec::arithmetic::{Format, MathFunction, Scan};
use crate::dec::error::SyntaxError;
use crate::dec::numbering::Selection;
use crate::dec::syntax::LibraryCommand;

/// FOCAL's choices for its machine, in the arithmetic `N`.
#[derive(Clone)]
pub(crate) struct Focal<N>(PhantomData<N>);

impl<N: Number> Dialect for Focal<N> {
    type Number = N;
    type Service = Service;
    const BINDS: bool = false;
}

#[derive(Clone, Debug)]
pub(crate) enum Service {
    Text(Arc<str>),
    /// `!` or `#`, as the text to print.
    Control(&'static str),
    Type(Reg),
    Format(Format),
    /// `TYPE $`
    Table,
    /// `out_of_tape` is set to 1 if the reader has run out, which ends the line.
    Ask {
        place: Place,
        out_of_tape: Reg,
    },
    Write(Selection),
    Modify(Selection),
    EraseLines(Selection),
    EraseVariables,
    /// What to do, and where the program's name is in the line.
    Library(LibraryCommand, Span),
    Quit,
    SwitchTape,
    SyntaxError(SyntaxError),
    /// A numeral that the arithmetic cannot hold.
    BadNumeral(MathError),
    /// Enters a variable in the symbol table.
    Make(Place),
    Echo(Echo),
    Scanned(Scan),
    /// Outside any DO, the tape tests the next line for a number, as it does a direct command.
    EndOfLine,
    Impure {
        function: MathFunction,
        dst: Reg,
        a: Reg,
    },
    Display {
        dst: Reg,
        x: Reg,
        y: Reg,
    },
    /// Fails unless the host has supplied this function.
    Installed(FunctionId, &'static str),
    Host {
        id: FunctionId,
        dst: Reg,
        arguments: Arc<[Reg]>,
    },
}

/// Text that the tape reads. The byte after the line's last is its RETURN.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Echo {
    Text(Span),
    /// IF reads from `start` to one of three ends, as `a` is below, at or above `b`.
    Either {
        a: Reg,
        b: Reg,
        start: u32,
        ends: [u32; 3],
    },
}
