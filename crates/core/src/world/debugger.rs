//! Where a host wants a run to stop.

use std::collections::{BTreeMap, BTreeSet};

/// The breakpoints, and whether the host is stepping.
#[derive(Default)]
pub(crate) struct Debugger {
    /// The lines of each file that has any.
    breakpoints: BTreeMap<Box<str>, BTreeSet<usize>>,
    pub(crate) is_stepping: bool,
    /// Whether a host's call is running, which nothing stops.
    pub(crate) is_disabled: bool,
}

impl Debugger {
    pub(crate) fn set_breakpoints(&mut self, file: &str, lines: &[usize]) {
        if lines.is_empty() {
            self.breakpoints.remove(file);
        } else {
            self.breakpoints.insert(file.into(), lines.iter().copied().collect());
        }
    }

    /// Whether there is any line to stop at.
    #[inline]
    pub(crate) fn is_active(&self) -> bool {
        (self.is_stepping || !self.breakpoints.is_empty()) && !self.is_disabled
    }

    pub(crate) fn stops_at(&self, file: &str, line: usize) -> bool {
        self.is_stepping || self.breakpoints.get(file).is_some_and(|lines| lines.contains(&line))
    }
}
