//! Fuel, which measures work.

/// How much more work may be done, in this call of `run` and in this command.
#[derive(Default)]
pub struct Fuel {
    slice: u64,
    steps: u64,
    /// All that has ever been consumed.
    used: u64,
}

/// What a run has left, kept while a host makes a call.
pub(crate) struct Allowance {
    slice: u64,
    steps: u64,
}

impl Fuel {
    /// Begins a call of `run`.
    pub(crate) fn fill(&mut self, slice: u64) {
        self.slice = slice;
    }

    /// Lets this call of `run` do `amount` more, until that is [repaid](Fuel::repay).
    pub(crate) fn lend(&mut self, amount: u64) {
        self.slice = self.slice.saturating_add(amount);
    }

    pub(crate) fn repay(&mut self, amount: u64) {
        self.slice = self.slice.saturating_sub(amount);
    }

    /// Begins a command.
    pub(crate) fn allow_steps(&mut self, steps: Option<u64>) {
        self.steps = steps.unwrap_or(u64::MAX);
    }

    /// Begins a host's call, which may take all its `steps` at once.
    pub(crate) fn begin_call(&mut self, steps: Option<u64>) -> Allowance {
        let allowance = Allowance { slice: self.slice, steps: self.steps };
        self.fill(u64::MAX);
        self.allow_steps(steps);
        allowance
    }

    pub(crate) fn end_call(&mut self, allowance: Allowance) {
        (self.slice, self.steps) = (allowance.slice, allowance.steps);
    }

    pub(crate) fn used(&self) -> u64 {
        self.used
    }

    pub(crate) fn is_out_of_steps(&self) -> bool {
        self.steps == 0
    }

    pub(crate) fn is_slice_over(&self) -> bool {
        self.slice == 0
    }

    /// The lesser of the two allowances.
    #[inline]
    pub fn available(&self) -> u64 {
        self.slice.min(self.steps)
    }

    /// Pays for work, which is allowed to finish even if it costs more than is left.
    #[inline]
    pub fn consume(&mut self, amount: u64) {
        self.slice = self.slice.saturating_sub(amount);
        self.steps = self.steps.saturating_sub(amount);
        self.used = self.used.saturating_add(amount);
    }
}
