//! The stack of calls in progress.

use std::mem::replace;

use crate::error::CoreError;
use crate::ir::{Address, Scope};
use crate::number::Number;

/// The calls in progress.
pub(super) struct Calls<N> {
    /// The innermost call's scope.
    scope: Scope,
    frames: Vec<Activation>,
    /// The temporaries that the callers will need again.
    kept: Vec<N>,
    /// How many frames there may be before the limits are looked at again.
    allowed: usize,
    /// The depth of the outermost call. It is above zero while another run is suspended.
    base: usize,
}

#[derive(Clone, Copy)]
struct Activation {
    /// The instruction that made the call.
    caller: Address,
    outer_scope: Scope,
    live: u16,
}

/// A copy may be run under other limits, and so looks at them afresh.
impl<N: Clone> Clone for Calls<N> {
    fn clone(&self) -> Self {
        Self { frames: self.frames.clone(), kept: self.kept.clone(), allowed: 0, ..*self }
    }
}

impl<N: Number> Calls<N> {
    pub(super) fn new(base: usize) -> Self {
        Self { scope: Scope::Program, frames: Vec::new(), kept: Vec::new(), allowed: 0, base }
    }

    /// Does as [`Calls::new`], but keeps the room for a few calls.
    pub(super) fn reset(&mut self, base: usize) {
        const FEW: usize = 16;
        self.frames.clear();
        self.frames.shrink_to(FEW);
        self.kept.clear();
        self.kept.shrink_to(FEW);
        (self.scope, self.allowed, self.base) = (Scope::Program, 0, base);
    }

    /// Begins a call, unless the stacks must grow first.
    #[inline(always)]
    pub(super) fn push(&mut self, caller: Address, scope: Scope, live: &[N]) -> Option<()> {
        if self.frames.len() >= self.allowed {
            return None;
        }
        if !live.is_empty() {
            self.keep(live)?;
        }
        let outer_scope = replace(&mut self.scope, scope);
        self.frames.push(Activation { caller, outer_scope, live: live.len() as u16 });
        Some(())
    }

    #[inline(always)]
    fn keep(&mut self, live: &[N]) -> Option<()> {
        if live.len() > self.kept.capacity() - self.kept.len() {
            return None;
        }
        // These are so few that a loop beats a call of `memcpy`.
        for &value in live {
            self.kept.push(value);
        }
        Some(())
    }

    /// Ends the innermost call with `result`, and gives the instruction that made it.
    #[inline(always)]
    pub(super) fn pop(&mut self, registers: &mut [N], result: N) -> Option<Address> {
        let frame = self.frames.pop()?;
        self.scope = frame.outer_scope;
        let live = usize::from(frame.live);
        for register in registers[..live].iter_mut().rev() {
            *register = self.kept.pop()?;
        }
        registers[live] = result;
        Some(frame.caller)
    }

    /// Makes room for one more call that keeps `live` temporaries. There may be `depth` calls, in
    /// `room` bytes.
    pub(super) fn reserve(
        &mut self,
        live: usize,
        depth: usize,
        room: usize,
    ) -> Result<(), CoreError> {
        if self.frames.len() >= depth {
            return Err(CoreError::Depth(depth));
        }
        self.frames.reserve(1);
        self.kept.reserve(live);
        if self.bytes() > room {
            return Err(CoreError::Memory);
        }
        self.allowed = self.frames.capacity().min(depth);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn scope(&self) -> Scope {
        self.scope
    }

    pub(super) fn depth(&self) -> usize {
        self.base + self.frames.len()
    }

    pub(super) fn addresses(&self, pc: Address) -> impl Iterator<Item = Address> {
        std::iter::once(pc).chain(self.frames.iter().rev().map(|frame| frame.caller))
    }

    pub(super) fn bytes(&self) -> usize {
        self.frames.capacity() * size_of::<Activation>() + self.kept.capacity() * size_of::<N>()
    }
}
