//! Everything outside a program that it can touch.

mod disk;
mod files;
mod fuel;
mod functions;
mod keyboard;
mod paper;
mod picture;
pub mod records;
mod script;

pub use disk::Disk;
pub use files::{Files, MemoryFiles};
pub use fuel::Fuel;
pub use functions::{Argument, Call, FunctionId, Functions, HostError};
pub use keyboard::{Console, Keyboard};
pub use paper::Paper;
pub use picture::{Canvas, Item, Picture, Point, Switch};
pub(crate) use script::Cue;
pub use script::Script;

use crate::decimal::Decimal;
use crate::error::Fault;
use crate::limits::Limits;

/// A session's devices and limits, which are the same in every language.
#[derive(Default)]
#[allow(missing_docs)] // each field's type says what it is
pub struct World {
    pub limits: Limits,
    pub console: Console,
    pub fuel: Fuel,
    pub script: Script,
    pub keyboard: Keyboard,
    pub paper: Paper,
    pub canvas: Canvas,
    pub disk: Disk,
    pub functions: Functions,
    /// A line that the program has put up for the host's editor.
    pub draft: Option<String>,
    /// The memory that the language last said it takes.
    held: usize,
    /// The deepest nesting that any earlier limits allowed.
    pub(crate) nesting_allowed: usize,
}

impl World {
    /// This much paper is never refused, so that a full session can still be spoken to.
    const PAPER_GRACE: usize = 1 << 16;

    /// Limits that let through every line that has ever been let through, for lowering it again.
    pub fn loosest_limits(&self) -> Limits {
        let nesting = self.limits.nesting.max(self.nesting_allowed);
        Limits { nesting, line_length: usize::MAX, ..self.limits }
    }

    /// How many bytes the language's own state may take.
    #[inline]
    pub fn room(&self) -> usize {
        let paper = self.paper.bytes().saturating_sub(Self::PAPER_GRACE);
        let used = paper + self.canvas.bytes() + self.script.bytes() + self.functions.bytes();
        self.limits.memory.saturating_sub(used)
    }

    /// Notes how much memory the language's own state takes. A language says so before each
    /// service, so that what the service prints, draws or stores can be weighed against the limit.
    #[inline]
    pub fn hold(&mut self, bytes: usize) {
        self.held = bytes;
    }

    /// Fails unless there is memory for `more` bytes.
    #[inline]
    pub fn afford(&self, more: usize) -> Result<(), Fault> {
        if self.held.saturating_add(more) < self.room() { Ok(()) } else { Err(Fault::Memory) }
    }

    /// Pays fuel and memory for a program's printing.
    #[inline]
    pub fn pay_for_paper(&mut self, length: usize) -> Result<(), Fault> {
        self.fuel.burn(length as u64);
        self.may_print(length)
    }

    /// Fails if there is no memory for `length` more bytes of paper.
    #[inline]
    pub fn may_print(&self, length: usize) -> Result<(), Fault> {
        if self.paper.bytes() + length <= Self::PAPER_GRACE { Ok(()) } else { self.afford(length) }
    }

    /// Prints what a program has to say.
    #[inline]
    pub fn print(&mut self, text: &str) -> Result<(), Fault> {
        self.pay_for_paper(text.len())?;
        self.paper.print(text);
        Ok(())
    }

    /// Calls one of the host's functions, and pays for what it draws.
    pub fn call(&mut self, id: FunctionId, arguments: &mut [Argument]) -> Result<Decimal, Fault> {
        let (value, drawn) = self.functions.call(id, arguments, &mut self.canvas)?;
        self.fuel.burn(drawn);
        if drawn > 0 {
            self.afford(0)?;
        }
        Ok(value)
    }
}
