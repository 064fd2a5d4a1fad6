//! The evaluator.
//!
//! It has two gears. [`Machine::sprint`] is a tight loop that knows what each instruction means,
//! and stops short of any that needs more: an error, an unset operand, a link, a service. Then
//! [`Machine::step_with_care`] deals with that one instruction, and the sprint resumes.

use std::hint::cold_path;

use super::program::{Awaits, Deferral};
use super::{
    Address, Dialect, Fault, Machine, MathError, Number, Op, Reg, Scope, Target, Var, World,
};

/// Why the evaluator has handed control back.
pub enum Exit<D: Dialect> {
    /// The outermost call has ended.
    Finished,
    /// There is no more fuel.
    OutOfFuel,
    /// The language is to carry out this service, and then [`Machine::advance`]. If it does not
    /// advance, it is asked again: that is how a service waits.
    Service(D::Service),
    /// The language is to carry out this service of [`super::Builder::once`], and not advance.
    Once(D::Service),
    /// The language is to put an element in `dst`, and advance.
    #[allow(missing_docs)]
    Load { dst: Reg, array: Var, index: D::Number },
    /// The language is to set an element, and advance.
    #[allow(missing_docs)]
    Store { array: Var, index: D::Number, value: D::Number },
}

type Stepped<D> = Result<Option<Exit<D>>, Fault>;

impl<D: Dialect> Machine<D> {
    /// Runs until the language is needed or the world's fuel is gone. Each instruction costs one.
    pub fn run(&mut self, world: &mut World) -> Result<Exit<D>, Fault> {
        self.run_for(u64::MAX, world)
    }

    /// Does the same, but also reports being out of fuel after `most` instructions.
    pub fn run_for(&mut self, most: u64, world: &mut World) -> Result<Exit<D>, Fault> {
        let given = world.fuel.available().min(most);
        let mut fuel = given;
        let outcome = loop {
            fuel = self.sprint(fuel);
            if fuel == 0 {
                break Ok(Exit::OutOfFuel);
            }
            if let Some(outcome) = self.step_with_care(&mut fuel, world).transpose() {
                break outcome;
            }
        };
        world.fuel.burn(given - fuel);
        outcome
    }

    /// Runs instructions for as long as they are straightforward. Returns the fuel that is left.
    #[inline(never)]
    fn sprint(&mut self, mut fuel: u64) -> u64 {
        let mut pc = self.pc;
        while fuel > 0 {
            let Some(next) = self.execute(pc) else {
                cold_path();
                break;
            };
            (pc, fuel) = (next, fuel - 1);
        }
        self.pc = pc;
        fuel
    }

    /// Carries out the instruction at `pc` and gives the next one's address, or else changes
    /// nothing and gives `None`.
    #[inline(always)]
    fn execute(&mut self, pc: Address) -> Option<Address> {
        let mut r = Registers::<D>(&mut self.variables.registers);
        match *self.program.code.get(pc.index())? {
            Op::Move { dst, src } => r.set(dst, r.get(src)?)?,
            Op::Literal { dst, value } => r.set(dst, value)?,
            Op::Add { dst, a, b } => r.set(dst, r.get(a)?.add(r.get(b)?)?)?,
            Op::Subtract { dst, a, b } => r.set(dst, r.get(a)?.subtract(r.get(b)?)?)?,
            Op::Multiply { dst, a, b } => r.set(dst, r.get(a)?.multiply(r.get(b)?)?)?,
            Op::Divide { dst, a, b } => r.set(dst, r.get(a)?.divide(r.get(b)?)?)?,
            Op::Unary { dst, a, function } => r.set(dst, function(r.get(a)?).ok()?)?,
            Op::Binary { dst, a, b, function } => {
                r.set(dst, function(r.get(a)?, r.get(b)?).ok()?)?
            }
            Op::Test { dst, a, b, when } => {
                let holds = when.contains(r.get(a)?.compare(r.get(b)?));
                r.set(dst, Number::from_whole(holds.into()))?;
            }
            Op::Load { dst, array, index } => {
                let dense = &self.variables.slots.get(array.index())?.elements.dense;
                r.set(dst, dense.get(r.get(index)?.as_index()?)?.if_set()?)?;
            }
            Op::Store { array, index, src } => {
                let dense = &mut self.variables.slots.get_mut(array.index())?.elements.dense;
                let element = dense.get_mut(r.get(index)?.as_index()?)?;
                element.if_set()?;
                *element = r.get(src)?;
            }
            Op::Jump { to } => return Some(to),
            Op::JumpIf { a, b, when, to } => {
                if when.contains(r.get(a)?.compare(r.get(b)?)) {
                    return Some(to);
                }
            }
            Op::Count { counter, by, limit, when, to } => {
                let sum = r.get(counter)?.add(r.get(by)?)?;
                r.get(limit)?;
                r.set(counter, sum)?;
                if when.contains(sum.compare(r.get(limit)?)) {
                    return Some(to);
                }
            }
            Op::Mark { dst, to } => r.set(dst, to.stored())?,
            Op::JumpToMark { mark } => return Some(Address::held_in(r.get(mark)?)),
            Op::Call { to, scope, live, arguments } => {
                let live = usize::from(live);
                self.calls.push(pc, scope, &r.0[..live])?;
                for argument in 0..usize::from(arguments) {
                    r.0[argument] = r.0[usize::from((live + argument) as u16)];
                }
                return Some(to);
            }
            Op::Next { to, part, same_part } => {
                let goes_on = match self.calls.scope {
                    Scope::Line => false,
                    Scope::Group(group) => u32::from(group) == part,
                    Scope::Part => same_part,
                    Scope::Program | Scope::Function => true,
                };
                return if goes_on { Some(to) } else { self.return_with(pc.stored()) };
            }
            Op::Leave { only } => {
                if only.is_none_or(|scope| scope == self.calls.scope) {
                    let is_function = self.calls.scope == Scope::Function;
                    return self.return_with(if is_function { Number::ZERO } else { pc.stored() });
                }
            }
            Op::Return { value } => {
                let value = r.get(value)?;
                return self.return_with(value);
            }
            Op::Service { .. } | Op::Deferred { .. } => return None,
        }
        Some(pc.next())
    }

    #[inline(always)]
    fn return_with(&mut self, result: D::Number) -> Option<Address> {
        if D::BINDS && self.calls.scope == Scope::Function {
            self.variables.unbind(self.calls.depth());
        }
        Some(self.calls.pop(&mut self.variables.registers[..], result)?.next())
    }

    /// Deals with the instruction that a sprint stopped at. Work that only readies it is free.
    fn step_with_care(&mut self, fuel: &mut u64, world: &World) -> Stepped<D> {
        let Some(&op) = self.program.code.get(self.pc.index()) else {
            return Ok(Some(Exit::Finished));
        };
        let values = &self.variables;
        let exit = match op {
            Op::Deferred { id } => return self.undefer(id, fuel),
            Op::Call { live, .. } => {
                return self.reserve(live.into(), world.limits.depth, world.room()).map(|()| None);
            }
            Op::Service { id } => Some(Exit::Service(self.program.services[id as usize].clone())),
            Op::Load { dst, array, index } => {
                Some(Exit::Load { dst, array, index: values.get(index)? })
            }
            Op::Store { array, index, src } => {
                Some(Exit::Store { array, value: values.get(src)?, index: values.get(index)? })
            }
            Op::Next { .. } | Op::Leave { .. } => Some(Exit::Finished),
            Op::Return { value } => {
                let caller = self.return_with(values.get(value)?);
                caller.map(|caller| self.pc = caller).is_none().then_some(Exit::Finished)
            }
            _ => self.execute_through_bindings(op).map(|()| None)?,
        };
        *fuel -= 1;
        Ok(exit)
    }

    /// Runs an instruction whose variables may be unset or bound by reference, by putting their
    /// values in their own registers for just that long.
    fn execute_through_bindings(&mut self, op: Op<D::Number>) -> Result<(), Fault> {
        let (reads, written) = op.operands();
        let mut staged = [None; 4];
        staged[0] = written.map(|reg| (reg, Number::ZERO));
        for (stage, reg) in staged[1..].iter_mut().zip(reads.into_iter().flatten()) {
            *stage = Some((reg, self.variables.get(reg)?));
        }
        let mut swap = |variables: &mut super::Variables<D::Number>, at: usize| {
            if let Some((reg, value)) = &mut staged[at] {
                std::mem::swap(variables.register(*reg), value);
            }
        };
        (0..4).for_each(|at| swap(&mut self.variables, at));
        let outcome = if self.sprint(1) == 0 { Ok(()) } else { Err(self.diagnose(op)) };
        let result = written.map(|reg| (reg, *self.variables.register(reg)));
        (0..4).rev().for_each(|at| swap(&mut self.variables, at));
        outcome?;
        if let Some((reg, value)) = result {
            self.variables.set(reg, value);
        }
        Ok(())
    }

    /// Says why an instruction, whose operands are all set, has no result.
    fn diagnose(&self, op: Op<D::Number>) -> MathError {
        let value = |reg| self.variables.value(reg).unwrap_or(Number::ZERO);
        let found = match op {
            Op::Divide { b, .. } if value(b).compare(Number::ZERO).is_eq() => {
                Some(MathError::DivisionByZero)
            }
            Op::Unary { a, function, .. } => function(value(a)).err(),
            Op::Binary { a, b, function, .. } => function(value(a), value(b)).err(),
            _ => None,
        };
        found.unwrap_or(MathError::Overflow)
    }

    /// Replaces a deferred instruction by the one that it stands for.
    fn undefer(&mut self, id: u32, fuel: &mut u64) -> Stepped<D> {
        let Deferral { mut op, awaits } = self.program.deferrals[id as usize];
        let target = match awaits {
            Awaits::Line(target) => target,
            Awaits::Service(service) => {
                self.program.replace(self.pc, id, op);
                return Ok(Some(Exit::Once(self.program.services[service as usize].clone())));
            }
        };
        // A jump that is not taken needs no line to go to, and does not count as entering one.
        if let Op::JumpIf { a, b, when, .. } = op
            && !when.contains(self.variables.get(a)?.compare(self.variables.get(b)?))
            && !(self.program.has_run() && self.program.find(target).is_some())
        {
            self.advance();
            *fuel -= 1;
            return Ok(None);
        }
        match (self.program.enter(target), &mut op) {
            (Some((line, address)), Op::Next { to, part, same_part }) => {
                (*to, *same_part, *part) = (address, *part == line.part, line.part);
            }
            (Some((_, address)), op) => op.target_mut().into_iter().for_each(|to| *to = address),
            (None, op) if matches!(target, Target::After(_)) => *op = Op::Leave { only: None },
            (None, _) => return Err(Fault::NoSuchLine(target)),
        }
        self.program.replace(self.pc, id, op);
        Ok(None)
    }
}

/// The register file, as a sprint sees it: a variable whose register is unset is out of reach.
struct Registers<'r, D: Dialect>(&'r mut [D::Number; super::ir::REGISTERS]);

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
