//! What only CAL does while a program runs: lowering asks for these, and the runtime does them.

use std::sync::Arc;

use rubout_core::ir::{Dialect, Scope};
use rubout_core::numbering::Target;
use rubout_core::program::Temporaries;
use rubout_core::variables::{Passed, Reg, Var};
use rubout_core::world::FunctionId;

use crate::arithmetic::{self, Value};
use crate::error::RuntimeError;
use crate::syntax::{Axis, Coding, Direction, Kind, Numbered, Pen, Shown, Side};

/// CAL's choices for core's machine.
#[derive(Clone)]
pub(crate) struct Sds940;

impl Dialect for Sds940 {
    type Number = Value;
    type Service = Service;
    const BINDS: bool = true;
    const ENDS_INSIDE_FUNCTIONS: bool = true;
}

#[derive(Clone)]
pub(crate) enum Service {
    Text(Outlet, TextService),
    Demand(Element, Option<FormUse>),
    Page,
    Line,
    /// `$`
    LineOnPage(Reg),
    Fetch(Element, Reg),
    Store(Element, Reg),
    Preserve(Element),
    Restore,
    /// Fails if the variable cannot have a plain value.
    MaySet(Var),
    /// Fails if the step with this number is a TO step.
    MayDo(Reg),
    /// Fails unless the innermost call is of a function.
    MayReturn,
    /// Follows a DONE that had no part to end. Fails if the innermost call is of a function.
    MayPassDone,
    /// A TO or a DO whose step is not known ahead of time.
    Transfer {
        transfer: Transfer,
        number: Reg,
        live: Temporaries,
    },
    Call {
        callee: Callee,
        arguments: Arc<[Passed]>,
        dst: Reg,
        live: Temporaries,
    },
    Pause,
    Delete(Named),
    Edit(Named, Shown),
    Dump(Arc<str>),
    Load(Arc<str>),
    File(FileService),
    Display(DisplayService),
    Fail(Arc<RuntimeError>),
}

impl Service {
    /// The registers that it reads and the one that it sets, if that is all it does.
    pub(crate) fn calculation(&self) -> Option<(Vec<Reg>, Reg)> {
        match self {
            Self::Fetch(element, dst) => Some((element.subscripts.to_vec(), *dst)),
            Self::LineOnPage(dst) => Some((Vec::new(), *dst)),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Transfer {
    To,
    DoStep,
    DoPart,
}

impl Transfer {
    pub(crate) fn target(self, number: Value) -> Target {
        match self {
            Self::DoStep => Target::Exactly(arithmetic::step_number(number)),
            Self::To | Self::DoPart => Target::From(arithmetic::step_number(number)),
        }
    }

    /// How far it runs, if it is a call.
    pub(crate) fn scope(self) -> Option<Scope> {
        match self {
            Self::To => None,
            Self::DoStep => Some(Scope::Line),
            Self::DoPart => Some(Scope::Part),
        }
    }
}

/// A function's name: CAL's own function if there is one, and otherwise the host's.
#[derive(Clone, Copy)]
pub(crate) struct Callee {
    pub(crate) var: Option<Var>,
    pub(crate) host: FunctionId,
}

/// A variable, and the registers that hold its subscripts.
#[derive(Clone)]
pub(crate) struct Element {
    pub(crate) var: Var,
    pub(crate) subscripts: Arc<[Reg]>,
}

/// One thing to list, delete or edit.
#[derive(Clone, Copy)]
pub(crate) enum Named {
    /// A step, a part or a form, whose number is in this register.
    Numbered(Numbered, Reg),
    /// A variable or a function.
    Variable(Var),
    All(Option<Kind>),
}

/// Where text goes.
#[derive(Clone, Copy)]
pub(crate) enum Outlet {
    Paper,
    /// The file whose number is in this register.
    File(Reg),
    Display,
}

#[derive(Clone)]
pub(crate) enum TextService {
    Item(TextItem),
    /// The next field of a form, and its value. With none, the form's text up to its first field.
    InForm(FormUse, Option<Reg>),
}

#[derive(Clone)]
pub(crate) enum TextItem {
    Line(Arc<str>),
    /// An expression's text, and its value.
    Value(Arc<str>, Reg),
    Element(Element),
    List(Named),
}

/// The temporaries that hold the form that a step is in, and its next field. Being temporaries,
/// they survive a pause, or a function that uses a form of its own.
#[derive(Clone, Copy)]
pub(crate) struct Cursor {
    pub(crate) form: Reg,
    pub(crate) field: Reg,
}

#[derive(Clone, Copy)]
pub(crate) struct FormUse {
    pub(crate) number: Reg,
    pub(crate) cursor: Cursor,
}

#[derive(Clone)]
pub(crate) enum FileService {
    Open(Arc<str>, Direction, Reg),
    OpenDrum(Arc<str>),
    Close(Reg),
    Read {
        coding: Coding,
        file: Reg,
        dst: Reg,
        live: Temporaries,
    },
    /// A file's number, and a value to add to it in binary.
    Output(Reg, Reg),
    AtEnd(Callee),
    Drum(Arc<[Var]>),
}

#[derive(Clone, Copy)]
pub(crate) enum DisplayService {
    Open(Reg),
    Close,
    Clear,
    Show,
    Range(Side, Axis, Reg, Reg),
    WriteAt(Reg, Reg),
    Plot { curve: Option<Reg>, pen: Option<Pen>, x: Reg, y: Reg },
}

impl DisplayService {
    /// Whether points that are plotted after it belong to another picture or scale.
    pub(crate) fn changes_scales(self) -> bool {
        matches!(self, Self::Open(_) | Self::Close | Self::Clear | Self::Range(..))
    }
}
