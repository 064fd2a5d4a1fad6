//! Fuel, which measures work.

/// How much more work may be done, in this call of `run` and in this command.
#[derive(Default)]
pub struct Fuel {
    pub(crate) slice: u64,
    pub(crate) steps: u64,
}

impl Fuel {
    /// The lesser of the two allowances.
    #[inline]
    pub fn available(&self) -> u64 {
        self.slice.min(self.steps)
    }

    /// Pays for work, which is allowed to finish even if it costs more than is left.
    #[inline]
    pub fn burn(&mut self, amount: u64) {
        self.slice = self.slice.saturating_sub(amount);
        self.steps = self.steps.saturating_sub(amount);
    }
}
