//! What a DIAL program can ask for beyond the IR. The lowering makes these, and the runtime does them.

use std::sync::Arc;

use rubout_core::ir::Dialect;
use rubout_core::variables::{Reg, Var};
use rubout_core::world::FunctionId;

use crate::arithmetic::Word;
use crate::syntax::{Stroke, Trigger};

/// DIAL's choices for its machine.
#[derive(Clone)]
pub(crate) struct Dial;

impl Dialect for Dial {
    type Number = Word;
    type Service = Service;
    const BINDS: bool = false;
}

#[derive(Clone)]
pub(crate) enum Service {
    Type(Piece),
    Display(Piece),
    Draw(Drawing),
    ScreenSize(Reg),
    /// SCALX or SCALY.
    Scaled {
        axis: usize,
        name: Reg,
        dst: Reg,
    },
    /// Abandons every call, and copies the next `state` to the variable `dst`.
    Enter {
        state: Reg,
        dst: Reg,
    },
    Wait,
    /// Sets `matches` to 1 and takes the event, or else to 0.
    On {
        trigger: Trigger,
        wanted: Option<Reg>,
        matches: Reg,
    },
    SetFlag(Reg),
    Pause(Reg),
    External {
        id: FunctionId,
        routine: Option<Routine>,
        arguments: Arc<[CallArgument]>,
        dst: Reg,
    },
}

impl Service {
    /// The keyword of a service that acts on the program's states or its input.
    pub(crate) fn state_word(&self) -> Option<&'static str> {
        match self {
            Self::Enter { .. } => Some("ENTER"),
            Self::On { .. } => Some("ON"),
            Self::SetFlag(_) => Some("SET FLAG"),
            Self::Pause(_) => Some("PAUSE"),
            _ => None,
        }
    }
}

/// One item of TYPE or DISPLAY.
#[derive(Clone)]
pub(crate) enum Piece {
    Text(Arc<str>),
    Number(Reg),
    Characters(Reg),
}

#[derive(Clone, Copy)]
pub(crate) enum Drawing {
    Stroke(Stroke, Reg, Reg),
    /// Ends the text of one DISPLAY.
    EndText,
    /// Begins a call and sets the register to 1, or sets it to 0 if the call is outside the window.
    Call(PlacementRegisters, Reg),
    Window(PlacementRegisters),
    EndCall,
    Frame,
    /// Shows what has been drawn as the frame with this number.
    EndFrame(usize),
    Delete(usize),
    DeleteAll,
}

/// The registers of `AT x,y SIZE s AS n`, and the procedure's declared size.
#[derive(Clone, Copy)]
pub(crate) struct PlacementRegisters {
    pub(crate) at: Option<(Reg, Reg)>,
    pub(crate) size: Option<Reg>,
    pub(crate) name: Option<Reg>,
    pub(crate) declared: i64,
}

/// An argument of CALL.
#[derive(Clone, Copy)]
pub(crate) enum CallArgument {
    Value(Reg),
    Variable(Reg),
    /// An array, and the register of an index into it.
    Element(Var, Reg),
    /// An array, and its length.
    Array(Var, usize),
}

/// The variables through which input arrives. Their names are in the same order.
#[derive(Clone, Copy)]
pub(crate) enum Reserved {
    Character,
    Symbol,
    Text,
    Value,
    X,
    Y,
    Switch,
    Hit,
    HitX,
    HitY,
    Flag,
    /// The program's state, which has no name that a program could spell.
    State,
}

impl Reserved {
    pub(crate) const NAMES: [&str; 12] = [
        "INCHAR", "INSYM", "INTEXT", "INVAL", "INX", "INY", "INSW", "HITN", "HITX", "HITY",
        "FLAGNO", "(state)",
    ];
    /// How many words INTEXT has.
    pub(crate) const TEXT_WORDS: usize = 200;

    pub(crate) fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Coding {
    Text,
    Binary,
}

/// A file routine of the report's appendix III.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Routine {
    OpenInput(Coding),
    Read(Coding),
    IsAtEnd,
    CloseInput,
    OpenOutput(Coding),
    Write(Coding),
    CloseOutput,
}

impl Routine {
    /// Each routine's name, and how many arguments it takes. The last two are as the scan has them.
    pub(crate) const ALL: [(&str, Self, usize); 13] = [
        ("TXTIN", Self::OpenInput(Coding::Text), 3),
        ("BININ", Self::OpenInput(Coding::Binary), 3),
        ("RDTXT", Self::Read(Coding::Text), 0),
        ("RDBIN", Self::Read(Coding::Binary), 0),
        ("EOF", Self::IsAtEnd, 0),
        ("CLOSEI", Self::CloseInput, 0),
        ("TXTOUT", Self::OpenOutput(Coding::Text), 3),
        ("BINOUT", Self::OpenOutput(Coding::Binary), 3),
        ("WRTTXT", Self::Write(Coding::Text), 1),
        ("WRTBIN", Self::Write(Coding::Binary), 1),
        ("CLOSEO", Self::CloseOutput, 0),
        ("WRRTXT", Self::Write(Coding::Text), 1),
        ("CLOSE0", Self::CloseOutput, 0),
    ];

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().find(|(known, ..)| *known == name).map(|&(_, routine, _)| routine)
    }

    /// Its name, and how many arguments it takes.
    pub(crate) fn signature(self) -> (&'static str, usize) {
        let found = Self::ALL.into_iter().find(|&(_, routine, _)| routine == self);
        found.map_or(("", 0), |(name, _, count)| (name, count))
    }
}
