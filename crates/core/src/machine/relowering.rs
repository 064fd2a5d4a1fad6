//! Lowering a whole program again, as after many edits.

use std::mem::take;

use super::Machine;
use crate::ir::Dialect;
use crate::program::Program;

impl<D: Dialect> Machine<D> {
    /// Replaces all the code, to be rid of that of lines that have gone. Nothing may be running.
    ///
    /// `lower` is given this machine with no program in it, and the old program to take the text
    /// from. If it fails, the old code stays in use, and is not found
    /// [wasteful](Program::is_wasteful) again until more has been replaced.
    pub fn relower<T, E>(
        &mut self,
        lower: impl FnOnce(&mut Self, &Program<D>) -> Result<T, E>,
    ) -> Option<T> {
        let old = take(&mut self.program);
        let outcome = lower(self, &old);
        if outcome.is_err() {
            self.program = old;
            self.program.keep_waste();
        }
        outcome.ok()
    }
}
