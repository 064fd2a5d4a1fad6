//! Everything outside a program that it can touch.

mod debugger;
mod edits;
mod fuel;
mod functions;
mod programs;
mod queue;
mod state;

use std::collections::BTreeSet;

use debugger::Debugger;
pub(crate) use edits::Checksum;
pub use edits::Edits;
pub use fuel::Fuel;
pub use functions::{Argument, Call, FunctionId, Functions};
pub use programs::{Caller, Contents, Say};
pub use queue::Queue;
pub(crate) use queue::Task;
pub(crate) use state::WorldState;

use crate::decimal::Decimal;
use crate::error::{CoreError, Error, FileError, Report};
use crate::files::records::{Format, Records};
use crate::files::{Disk, Input};
use crate::limits::Limits;
use crate::picture::Canvas;
use crate::teletype::{Console, Keyboard, Paper};

/// A session's devices and limits, which are the same in every language.
#[derive(Default)]
#[allow(missing_docs)] // each field's type says what it is
pub struct World {
    pub limits: Limits,
    pub console: Console,
    pub fuel: Fuel,
    pub queue: Queue,
    pub keyboard: Keyboard,
    pub paper: Paper,
    pub canvas: Canvas,
    pub disk: Disk,
    pub functions: Functions,
    /// A line that the program has put up for the host's editor.
    pub draft: Option<String>,
    /// Whether the program is known, before it runs, to draw.
    pub will_draw: bool,
    /// See [`crate::Session::set_helpful`].
    pub is_helpful: bool,
    pub edits: Edits,
    /// What HELP prints after its summary.
    pub help_footer: String,
    pub(crate) debugger: Debugger,
    warnings: Vec<Error>,
    /// The warnings about files that have been given.
    warned: BTreeSet<String>,
    /// The memory that the language last said it takes.
    memory_used: usize,
    /// The deepest nesting that any earlier limits allowed.
    nesting_allowed: usize,
}

impl World {
    pub(crate) fn set_limits(&mut self, limits: Limits) {
        self.nesting_allowed = self.loosest_limits().nesting;
        self.limits = limits;
        self.fuel.allow_steps(limits.steps);
        self.paper.limit_to(limits.memory);
    }

    /// Limits that let through every line that has ever been let through, for lowering it again.
    pub fn loosest_limits(&self) -> Limits {
        let nesting = self.limits.nesting.max(self.nesting_allowed);
        Limits { nesting, line_length: usize::MAX, ..self.limits }
    }

    /// The most bytes of a typed line that are worth keeping: any more is too many characters.
    pub fn longest_line(&self) -> usize {
        self.limits.line_length.saturating_mul(4)
    }

    /// The error for a command or a host's call that has used all its steps.
    pub fn out_of_steps(&self) -> CoreError {
        CoreError::Steps(self.limits.steps.unwrap_or(u64::MAX))
    }

    /// The memory that is not the language's own state.
    #[inline]
    pub(crate) fn bytes(&self) -> usize {
        self.paper.bytes() + self.canvas.bytes() + self.queue.bytes() + self.functions.bytes()
    }

    /// How many bytes the language's own state may take.
    #[inline]
    pub fn room(&self) -> usize {
        let used = self.bytes() - self.paper.bytes().min(Paper::GRACE);
        self.limits.memory.saturating_sub(used)
    }

    /// Notes how much memory the language's own state takes. A language says so before each
    /// service, so that what the service prints, draws or stores can be weighed against the limit.
    #[inline]
    pub fn set_memory_used(&mut self, bytes: usize) {
        self.memory_used = bytes;
    }

    /// Fails unless there is memory for `more` bytes.
    #[inline]
    pub fn ensure_room(&self, more: usize) -> Result<(), CoreError> {
        if self.memory_used.saturating_add(more) < self.room() {
            Ok(())
        } else {
            Err(CoreError::Memory)
        }
    }

    /// Pays fuel and memory for a program's printing.
    #[inline]
    pub fn pay_for_paper(&mut self, length: usize) -> Result<(), CoreError> {
        self.fuel.consume(length as u64);
        self.may_print(length)
    }

    /// Fails if there is no memory for `length` more bytes of paper.
    #[inline]
    pub fn may_print(&self, length: usize) -> Result<(), CoreError> {
        if self.paper.bytes() + length <= Paper::GRACE {
            Ok(())
        } else if self.paper.has_room(length) {
            self.ensure_room(length)
        } else {
            Err(CoreError::Memory)
        }
    }

    /// Prints what a program has to say.
    #[inline]
    pub fn print(&mut self, text: &str) -> Result<(), CoreError> {
        self.pay_for_paper(text.len())?;
        self.paper.print(text);
        Ok(())
    }

    /// Tells the user of something that stops nothing.
    pub fn warn(&mut self, warning: Report) {
        /// A host that never looks loses the rest.
        const MOST: usize = 100;
        if self.warnings.len() < MOST {
            self.warnings.push(warning.error());
        }
    }

    /// Does the same, unless it has been said already, as it has if a file is opened again.
    pub fn warn_once(&mut self, warning: Report) {
        const MOST_REMEMBERED: usize = 100;
        if self.warned.contains(&warning.explanation) {
            return;
        }
        if self.warned.len() == MOST_REMEMBERED {
            self.warned.clear();
        }
        self.warned.insert(warning.explanation.clone());
        self.warn(warning);
    }

    pub(crate) fn take_warnings(&mut self) -> Vec<Error> {
        std::mem::take(&mut self.warnings)
    }

    /// Checks a binary file, pays for that, and warns if its end is torn.
    pub fn open_records<const SIZE: usize>(
        &mut self,
        format: Format<SIZE>,
        input: Input,
    ) -> Result<Records<SIZE>, FileError> {
        self.fuel.consume(input.length());
        let records = format.open(input)?;
        if let Some(warning) = records.warning() {
            self.warn_once(warning);
        }
        Ok(records)
    }

    /// Calls one of the host's functions, and pays for what it draws.
    pub fn call(
        &mut self,
        id: FunctionId,
        arguments: &mut [Argument],
    ) -> Result<Decimal, CoreError> {
        let outcome = self.functions.call(id, arguments, &mut self.canvas);
        for explanation in std::mem::take(&mut self.functions.warnings) {
            self.warn(Report::warning(explanation, None));
        }
        let (value, drawn) = outcome?;
        self.fuel.consume(drawn);
        if drawn > 0 {
            self.ensure_room(0)?;
        }
        Ok(value)
    }
}
