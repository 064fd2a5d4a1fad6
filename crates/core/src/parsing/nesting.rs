//! The guard that keeps deeply nested text from overflowing the stack.

use std::cell::Cell;

use chumsky::prelude::*;

use super::{Extra, Mismatch, Rule};

/// Counts how deep a parse has gone, and stops it at a limit.
pub struct Nesting {
    left: Cell<usize>,
    exceeded_at: Cell<Option<usize>>,
}

impl Nesting {
    /// The highest limit, which takes a stack of about 1 GiB.
    pub(crate) const DEEPEST: usize = 8000;
    /// This many levels fit on any thread's stack, even in a debug build.
    const SHALLOW: usize = if cfg!(target_family = "wasm") { Self::DEEPEST } else { 12 };
    /// Stack for one level of parsing, lowering and dropping, with a wide margin for debug builds.
    const STACK_PER_LEVEL: usize = 128 << 10;

    /// Runs `work`, which parses under the guard that it is given and then uses the tree.
    ///
    /// The work is first tried with a low limit on the caller's stack. If the text nests deeper
    /// than that, it is done again on a thread whose stack is big enough for `limit` levels, so no
    /// text and no limit can overflow a host's stack. `work` must change nothing if
    /// [`Nesting::exceeded_at`] is set after parsing. WebAssembly has no threads, so there the whole
    /// limit applies at once, and the host must give its module a stack to match.
    pub fn guard<T: Send>(limit: usize, mut work: impl FnMut(&Self) -> T + Send) -> T {
        let new = |levels| Self { left: Cell::new(levels), exceeded_at: Cell::new(None) };
        let shallow = new(limit.min(Self::SHALLOW));
        let outcome = work(&shallow);
        if shallow.exceeded_at().is_none() || limit <= Self::SHALLOW {
            return outcome;
        }
        let levels = limit.min(Self::DEEPEST);
        let stack = (levels + 16) * Self::STACK_PER_LEVEL;
        std::thread::scope(|scope| {
            let thread = std::thread::Builder::new().stack_size(stack);
            match thread.spawn_scoped(scope, || work(&new(levels))) {
                Ok(deep) => deep.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
                Err(_) => outcome,
            }
        })
    }

    /// The index of the token at which the limit was passed, if it was.
    pub fn exceeded_at(&self) -> Option<usize> {
        self.exceeded_at.get()
    }

    /// Does `work`, which begins at a `token`, as one level. Once the limit has been passed, it
    /// does nothing.
    pub fn within<O>(&self, token: usize, work: impl FnOnce() -> O) -> Option<O> {
        let left = self.left.get();
        if left == 0 || self.exceeded_at().is_some() {
            self.exceeded_at.set(self.exceeded_at().or(Some(token)));
            return None;
        }
        self.left.set(left - 1);
        let outcome = work();
        self.left.set(left);
        Some(outcome)
    }

    /// Makes `rule` count as one level. Once the limit has been passed, it always fails.
    pub fn nested<'t, T: 't, O: 't>(
        &'t self,
        rule: impl Parser<'t, &'t [T], O, Extra> + Clone + 't,
    ) -> Rule<'t, T, O> {
        custom(move |input| {
            let here = input.cursor();
            let token = SimpleSpan::<usize>::into_range(input.span_since(&here)).start;
            let outcome = self.within(token, || input.parse(&rule));
            outcome.unwrap_or(Err(Mismatch { token, expected: None }))
        })
        .boxed()
    }
}
