//! What the language crates are built from. None of it is part of the promise to hosts.
//!
//! A front end parses with [`syntax`], lowers through a [`Builder`] and [`control`] to [`Op`]s, and
//! runs them on a [`Machine`]. It meets its host by implementing [`Language`] over a [`World`].

mod builder;
pub mod control;
mod disk;
mod elements;
mod evaluator;
mod excerpt;
mod fault;
mod ir;
mod keyboard;
mod language;
mod machine;
mod number;
mod program;
pub mod records;
mod script;
mod sprint;
pub mod syntax;
mod variables;
mod world;

pub use builder::{Builder, Destination, Label, Temporaries};
pub use disk::{Disk, FileFault};
pub use evaluator::Exit;
pub use excerpt::{Excerpt, Span};
pub use fault::{Fault, MathError};
pub use ir::{Address, Dialect, Op, Operator, Orderings, Reg, Scope, Var};
pub use keyboard::Keyboard;
pub use language::Language;
pub use machine::{Machine, Suspended};
pub use number::{Number, Ranged};
pub use program::{LineNumber, Program, Target, Unit};
pub(crate) use script::Cue;
pub use script::{Lines, Script};
pub use variables::{Passed, Variables};
pub use world::{Fuel, Paper, World};

pub use crate::error::Report;
pub use crate::host::{Argument, FunctionId, Functions};
pub use crate::loading::MOST_ERRORS;
pub use crate::picture::Canvas;

/// The decimal's functions.
pub mod math {
    pub use crate::decimal::functions::*;
    pub use crate::decimal::trigonometry::*;
}

/// The Teletype's keys that are not printing characters.
pub mod key {
    /// RETURN, however the host's system spells it.
    pub const RETURN: char = '\n';
    /// LINE FEED. It has the code of control-N, because its own code means RETURN.
    pub const LINE_FEED: char = '\x0E';
    /// RUBOUT.
    pub const RUBOUT: char = '\x7F';
    /// Backspace, which the Teletype did not have.
    pub const BACKSPACE: char = '\x08';
    /// ESC, or ALT MODE.
    pub const ESCAPE: char = '\x1B';
    /// BELL, or control-G.
    pub const BELL: char = '\x07';

    /// The key made by holding down CONTROL with a capital letter.
    pub const fn control(letter: char) -> char {
        (letter as u8 & 0x1F) as char
    }
}
