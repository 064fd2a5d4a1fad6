//! Where to go on from after an error, so that nothing that was finished is done again.
//!
//! To try only the instruction that failed would use stale temporaries: `1/(X - 1)` would fail
//! whatever X had been changed to. So control backs up over the calculation before it, as far as
//! the last thing that had an effect.

use super::Machine;
use crate::ir::{Address, Dialect, Op};
use crate::variables::{FIRST_VARIABLE, Reg};

/// The registers that a service reads and the one that it sets, if that is all it does.
type Calculation<S> = fn(&S) -> Option<(Vec<Reg>, Reg)>;

impl<D: Dialect> Machine<D> {
    /// Goes back to the start of the operand that the next instruction has refused, if it was
    /// noted by [`Builder::retry_from`](crate::program::Builder::retry_from).
    pub fn back_to_operand(&mut self) {
        self.pc = self.program.retry_of(self.pc).unwrap_or(self.pc);
    }

    /// Goes back over the instructions that only worked out temporaries for the next one.
    pub fn back_up(&mut self, calculation: Calculation<D::Service>) {
        let Some(unit) = self.unit() else { return };
        let op = |at: u32| self.program.awaited(Address(at));
        let joins = (unit.start.0..unit.end.0).filter_map(|at| op(at)?.target_mut().copied());
        let earliest = joins.filter(|&join| join <= self.pc).fold(unit.start, Address::max);
        // The temporaries that have been set since `at`, and those that must still be as they were.
        let (mut set, mut needed, mut start) = (Vec::new(), Vec::new(), self.pc);
        for at in (earliest.0..self.pc.0).rev() {
            let operands = op(at).and_then(|mut op| match op {
                Op::Service { id } => calculation(self.program.service(id)),
                _ => Some((op.operands().0.into_iter().flatten().collect(), *op.result_mut()?)),
            });
            let Some((reads, result)) = operands.filter(|(_, result)| result.0 < FIRST_VARIABLE)
            else {
                break;
            };
            needed.retain(|&reg| reg != result);
            needed.extend(reads.into_iter().filter(|reg| reg.0 < FIRST_VARIABLE));
            if !set.contains(&result) {
                set.push(result);
            }
            if !needed.iter().any(|reg| set.contains(reg)) {
                start = Address(at);
            }
        }
        self.pc = start;
    }
}
