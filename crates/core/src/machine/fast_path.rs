//! What each instruction means: the evaluator's inner loop.

use std::hint::cold_path;

use super::calls::Calls;
use crate::ir::{Address, Dialect, Op, Scope};
use crate::number::Number;
use crate::variables::{REGISTERS, Reg, Slot};

/// Runs from `pc` until the fuel is gone, or an instruction needs more than [`execute`] can do.
/// Returns the fuel that is left.
///
/// The parts of the machine come as separate arguments because the compiler then knows that they
/// do not overlap, and keeps their addresses in the processor's registers.
#[inline(never)]
pub(super) fn run_fast<D: Dialect>(
    code: &[Op<D::Number>],
    registers: &mut [D::Number; REGISTERS],
    slots: &mut [Slot<D::Number>],
    calls: &mut Calls<D::Number>,
    pc: &mut Address,
    mut fuel: u64,
) -> u64 {
    let (mut here, mut registers) = (*pc, Registers::<D>(registers));
    while fuel > 0 {
        let next =
            code.get(here.index()).and_then(|op| execute(op, here, &mut registers, slots, calls));
        let Some(next) = next else {
            cold_path();
            break;
        };
        (here, fuel) = (next, fuel - 1);
    }
    *pc = here;
    fuel
}

/// Carries out the instruction at `pc` and gives the next one's address, or else changes nothing
/// and gives `None`.
#[inline(always)]
fn execute<D: Dialect>(
    op: &Op<D::Number>,
    pc: Address,
    r: &mut Registers<D>,
    slots: &mut [Slot<D::Number>],
    calls: &mut Calls<D::Number>,
) -> Option<Address> {
    match *op {
        Op::Move { dst, src } => r.set(dst, r.get(src)?)?,
        Op::Literal { dst, value } => r.set(dst, value)?,
        Op::Add { dst, a, b } => r.set(dst, r.get(a)?.add(r.get(b)?)?)?,
        Op::Subtract { dst, a, b } => r.set(dst, r.get(a)?.subtract(r.get(b)?)?)?,
        Op::Multiply { dst, a, b } => r.set(dst, r.get(a)?.multiply(r.get(b)?)?)?,
        Op::Divide { dst, a, b } => r.set(dst, r.get(a)?.divide(r.get(b)?)?)?,
        Op::Unary { dst, a, function } => r.set(dst, function(r.get(a)?).ok()?)?,
        Op::Binary { dst, a, b, function } => r.set(dst, function(r.get(a)?, r.get(b)?).ok()?)?,
        Op::Test { dst, a, b, when } => {
            let holds = r.get(a)?.satisfies(when, r.get(b)?);
            r.set(dst, Number::from_whole(holds.into()))?;
        }
        Op::Load { dst, array, index } => {
            let dense = slots.get_mut(array.index())?.dense();
            r.set(dst, dense.get(r.get(index)?.as_index()?)?.if_set()?)?;
        }
        Op::Store { array, index, src } => {
            let dense = slots.get_mut(array.index())?.dense();
            let element = dense.get_mut(r.get(index)?.as_index()?)?;
            element.if_set()?;
            *element = r.get(src)?;
        }
        Op::Jump { to } => return Some(to),
        Op::JumpIf { a, b, when, to } => {
            return Some(branch(r.get(a)?.satisfies(when, r.get(b)?), to, pc));
        }
        Op::Count { counter, by, limit, when, to } => {
            let (stored, sum) = r.get(counter)?.count(r.get(by)?)?;
            r.get(limit)?;
            r.set(counter, stored)?;
            return Some(branch(sum.satisfies(when, r.get(limit)?), to, pc));
        }
        Op::Mark { dst, to } => r.set(dst, to.stored())?,
        Op::JumpToMark { mark } => return Some(Address::held_in(r.get(mark)?)),
        // The commonest call has nothing to keep, and so its arguments are already in place.
        Op::Call { to, scope, live: 0, .. } => return calls.push(pc, scope, &[]).map(|()| to),
        Op::Call { to, scope, live, arguments } => {
            calls.push(pc, scope, &r.0[..live.into()])?;
            for argument in 0..arguments {
                r.0[usize::from(argument)] = r.0[usize::from(live.wrapping_add(argument))];
            }
            return Some(to);
        }
        Op::Next { to, part, .. } if calls.scope().is_group(part) => return Some(to),
        Op::Next { to, same_part, .. } => {
            let goes_on = match calls.scope() {
                Scope::Line | Scope::Group(_) => false,
                Scope::Part => same_part,
                Scope::Program | Scope::Function => true,
            };
            return if goes_on { Some(to) } else { Some(calls.pop(r.0, pc.stored())?.next()) };
        }
        Op::Leave { only: Some(scope) } if scope != calls.scope() => {}
        Op::Leave { .. } if calls.scope() != Scope::Function => {
            return Some(calls.pop(r.0, pc.stored())?.next());
        }
        Op::Return { value } if !D::BINDS => {
            let value = r.get(value)?;
            return Some(calls.pop(r.0, value)?.next());
        }
        // A function that returns may have locals to unbind.
        Op::Leave { .. } | Op::Return { .. } | Op::Service { .. } | Op::Deferred { .. } => {
            return None;
        }
    }
    Some(pc.next())
}

/// The hint is there only to get a real branch, which the processor can predict and run past. A
/// conditional move would make every later instruction wait for the comparison.
#[inline(always)]
fn branch(is_taken: bool, to: Address, pc: Address) -> Address {
    if is_taken {
        return to;
    }
    cold_path();
    pc.next()
}

/// The register file, as the fast path sees it: a variable whose register is unset is out of reach.
struct Registers<'r, D: Dialect>(&'r mut [D::Number; REGISTERS]);

impl<D: Dialect> Registers<'_, D> {
    #[inline(always)]
    fn get(&self, reg: Reg) -> Option<D::Number> {
        let value = self.0[usize::from(reg.0)];
        if D::BINDS { value.if_set() } else { Some(value) }
    }

    #[inline(always)]
    fn set(&mut self, reg: Reg, value: D::Number) -> Option<()> {
        self.get(reg)?;
        self.0[usize::from(reg.0)] = value;
        Some(())
    }
}
