//! The evaluator.
//!
//! [`run_fast`] is a tight loop that knows what each instruction means,
//! and stops short of any that needs more: an error, an unset operand, a link, a service. Then
//! [`Machine::step_slow`] deals with that one instruction, and the fast path resumes.

use super::Machine;
use super::fast_path::run_fast;
use crate::error::{CoreError, MathError};
use crate::ir::{Dialect, Op, Scope, ServiceId};
use crate::number::Number;
use crate::numbering::Target;
use crate::program::{Awaits, Deferral};
use crate::variables::{Reg, Var, Variables};
use crate::world::World;

/// Why the evaluator has handed control back.
pub enum Exit<D: Dialect> {
    /// The outermost call has ended.
    Finished,
    /// There is no more fuel.
    OutOfFuel,
    /// A line is about to begin, and the host wants to stop before it. Nothing has been done.
    Breakpoint,
    /// The language is to carry out this [service](Machine::service), and then [`Machine::advance`]. If it does not
    /// advance, it is asked again: that is how a service waits.
    Service(ServiceId),
    /// The language is to carry out this service of [`crate::program::Builder::once`], and not advance.
    Once(ServiceId),
    /// The language is to put an element in `dst`, and advance.
    #[allow(missing_docs)]
    Load { dst: Reg, array: Var, index: D::Number },
    /// The language is to set an element, and advance.
    #[allow(missing_docs)]
    Store { array: Var, index: D::Number, value: D::Number },
}

type Stepped<D> = Result<Option<Exit<D>>, CoreError>;

impl<D: Dialect> Machine<D> {
    /// Runs until the language is needed or the world's fuel is gone. Each instruction costs one.
    pub fn run(&mut self, world: &mut World) -> Result<Exit<D>, CoreError> {
        self.run_for(u64::MAX, world)
    }

    /// Does the same, but also reports being out of fuel after `most` instructions.
    pub fn run_for(&mut self, most: u64, world: &mut World) -> Result<Exit<D>, CoreError> {
        if world.debugger.is_active() {
            self.debug(most, world)
        } else {
            self.evaluate(most, world)
        }
    }

    /// The service that an [`Exit`] names. It is not in the exit itself, which is handed up through
    /// several calls for every item that is printed.
    #[inline(always)]
    pub fn service(&self, id: ServiceId) -> D::Service {
        self.program.service(id).clone()
    }

    /// Runs an instruction at a time, and looks before each for a line to stop at.
    #[cold]
    fn debug(&mut self, most: u64, world: &mut World) -> Result<Exit<D>, CoreError> {
        for _ in 0..world.fuel.available().min(most) {
            if self.reached != Some(self.pc)
                && let Some((file, line)) = self.program.line_starting_at(self.pc)
                && world.debugger.stops_at(file, line)
            {
                self.reached = Some(self.pc);
                return Ok(Exit::Breakpoint);
            }
            match self.evaluate(1, world)? {
                Exit::OutOfFuel => {}
                exit => return Ok(exit),
            }
        }
        Ok(Exit::OutOfFuel)
    }

    fn evaluate(&mut self, most: u64, world: &mut World) -> Result<Exit<D>, CoreError> {
        let given = world.fuel.available().min(most);
        if given == 0 {
            return Ok(Exit::OutOfFuel);
        }
        let mut fuel = given;
        let outcome = loop {
            fuel = self.run_fast(fuel);
            if fuel == 0 {
                break Ok(Exit::OutOfFuel);
            }
            // Printing and reading come here for every item, so a service takes the shortest way out.
            if let Some(&Op::Service { id }) = self.program.code().get(self.pc.index()) {
                world.fuel.consume(given - fuel + 1);
                self.reached = Some(self.pc);
                return Ok(Exit::Service(id));
            }
            if let Some(outcome) = self.step_slow(&mut fuel, world).transpose() {
                break outcome;
            }
        };
        world.fuel.consume(given - fuel);
        self.reached = (!matches!(outcome, Ok(Exit::OutOfFuel))).then_some(self.pc);
        outcome
    }

    /// Runs instructions for as long as they are straightforward. Returns the fuel that is left.
    fn run_fast(&mut self, fuel: u64) -> u64 {
        let (registers, slots) = self.variables.storage();
        run_fast::<D>(self.program.code(), registers, slots, &mut self.calls, &mut self.pc, fuel)
    }

    /// Returns from the innermost call, unbinding its locals if it is a function's.
    fn return_with(&mut self, result: D::Number) -> Option<Exit<D>> {
        if self.calls.scope() == Scope::Function {
            self.variables.unbind(self.calls.depth());
        }
        let Some(caller) = self.calls.pop(self.variables.temporaries(), result) else {
            return Some(Exit::Finished);
        };
        self.pc = caller.next();
        None
    }

    /// Deals with the instruction that the fast path stopped at. Work that only readies it is free.
    fn step_slow(&mut self, fuel: &mut u64, world: &World) -> Stepped<D> {
        let Some(&op) = self.program.code().get(self.pc.index()) else {
            return Ok(Some(Exit::Finished));
        };
        let values = &self.variables;
        let exit = match op {
            Op::Deferred { id } => return self.undefer(id, fuel),
            Op::Call { live, .. } => {
                return self.reserve(live.into(), world).map(|()| None);
            }
            Op::Load { dst, array, index } => {
                Some(Exit::Load { dst, array, index: values.get(index)? })
            }
            Op::Store { array, index, src } => {
                Some(Exit::Store { array, value: values.get(src)?, index: values.get(index)? })
            }
            Op::Leave { only: None }
                if D::ENDS_INSIDE_FUNCTIONS && self.scope() == Scope::Function =>
            {
                Some(Exit::Finished)
            }
            Op::Next { .. } | Op::Leave { .. } => self.return_with(Number::ZERO),
            Op::Return { value } => self.return_with(values.get(value)?),
            _ => self.execute_through_bindings(op).map(|()| None)?,
        };
        *fuel -= 1;
        Ok(exit)
    }

    /// Runs an instruction whose variables may be unset or bound by reference, by putting their
    /// values in their own registers for just that long.
    fn execute_through_bindings(&mut self, op: Op<D::Number>) -> Result<(), CoreError> {
        let (reads, written) = op.operands();
        let mut staged = [None; 4];
        staged[0] = written.map(|reg| (reg, Number::ZERO));
        for (stage, reg) in staged[1..].iter_mut().zip(reads.into_iter().flatten()) {
            *stage = Some((reg, self.variables.get(reg)?));
        }
        let mut swap = |variables: &mut Variables<D::Number>, at: usize| {
            if let Some((reg, value)) = &mut staged[at] {
                std::mem::swap(variables.register(*reg), value);
            }
        };
        for at in 0..4 {
            swap(&mut self.variables, at);
        }
        let outcome = if self.run_fast(1) == 0 { Ok(()) } else { Err(self.diagnose(op)) };
        let result = written.map(|reg| (reg, *self.variables.register(reg)));
        for at in (0..4).rev() {
            swap(&mut self.variables, at);
        }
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
        let Deferral { mut op, awaits } = self.program.deferral(id);
        let target = match awaits {
            Awaits::Line(target) => target,
            Awaits::Service(service) => {
                self.program.replace(self.pc, id, op);
                return Ok(Some(Exit::Once(service)));
            }
        };
        // A jump that is not taken needs no line to go to, and does not count as entering one.
        if let Op::JumpIf { a, b, when, .. } = op
            && !self.variables.get(a)?.satisfies(when, self.variables.get(b)?)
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
            (Some((_, address)), op) => {
                if let Some(to) = op.target_mut() {
                    *to = address;
                }
            }
            (None, op) if matches!(target, Target::After(_)) => *op = Op::Leave { only: None },
            (None, _) => return Err(CoreError::NoSuchLine(target)),
        }
        self.program.replace(self.pc, id, op);
        Ok(None)
    }
}
