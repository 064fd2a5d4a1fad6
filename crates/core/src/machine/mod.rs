//! The state of a running program. All of it is here, and none on Rust's stack.

mod calls;
mod evaluator;
mod fast_path;
mod host_call;
mod relowering;
mod retry;

use std::mem::{replace, take};

use calls::Calls;
pub use evaluator::Exit;
pub use host_call::HostCall;

use crate::error::{CoreError, Location};
use crate::ir::{Address, Dialect, Op, Scope};
use crate::number::Number;
use crate::numbering::LineNumber;
use crate::parsing::Excerpt;
use crate::program::{Builder, Program, Temporaries, Unit};
use crate::variables::{FIRST_VARIABLE, Passed, Var, Variables};
use crate::world::World;

/// A program, its variables, and how far it has got.
#[derive(Clone)]
pub struct Machine<D: Dialect> {
    /// The code.
    pub program: Program<D>,
    /// The values.
    pub variables: Variables<D::Number>,
    /// The next instruction. After an error or a service, it is still the one responsible.
    pc: Address,
    calls: Calls<D::Number>,
    /// The instruction that a debugger has stopped before, or that the language has been asked to
    /// carry out. While that is still the next, a debugger does not stop there.
    reached: Option<Address>,
    /// What the last [`Machine::resume`] had finished with, so that a host's next call need not
    /// allocate.
    buffers: Option<Buffers<D::Number>>,
}

/// An empty stack of calls, and room for the temporaries.
type Buffers<N> = (Calls<N>, Vec<N>);

/// A run that has been set aside. Its locals stay bound.
#[derive(Clone)]
pub struct Suspended<N> {
    pc: Address,
    calls: Calls<N>,
    reached: Option<Address>,
    temporaries: Vec<N>,
}

impl<N: Number> Suspended<N> {
    /// The instruction that the run stopped at, then each caller's, going outward.
    pub fn addresses(&self) -> impl Iterator<Item = Address> {
        self.calls.addresses(self.pc)
    }
}

impl<D: Dialect> Default for Machine<D> {
    fn default() -> Self {
        let blank = if D::BINDS { D::Number::unset() } else { D::Number::ZERO };
        let (program, variables) = (Program::default(), Variables::new(blank));
        Self {
            program,
            variables,
            pc: Address::default(),
            calls: Calls::new(0),
            reached: None,
            buffers: None,
        }
    }
}

impl<D: Dialect> Machine<D> {
    /// Starts the code for `source`, which is a line if it has a `number`.
    pub fn builder(&mut self, source: Excerpt, number: Option<LineNumber>) -> Builder<'_, D> {
        Builder::new(&mut self.program, &mut self.variables, source, number)
    }

    /// The next instruction's address.
    pub fn pc(&self) -> Address {
        self.pc
    }

    /// Makes `address` the next instruction.
    pub fn jump(&mut self, address: Address) {
        (self.pc, self.reached) = (address, None);
    }

    /// Moves past an instruction that the language has carried out.
    pub fn advance(&mut self) {
        self.pc = self.pc.next();
    }

    /// The innermost call's scope.
    pub fn scope(&self) -> Scope {
        self.calls.scope()
    }

    /// How many calls are in progress.
    pub fn depth(&self) -> usize {
        self.calls.depth()
    }

    /// The next instruction's address, then each caller's, going outward.
    pub fn addresses(&self) -> impl Iterator<Item = Address> {
        self.calls.addresses(self.pc)
    }

    /// The unit that holds the next instruction.
    pub fn unit(&self) -> Option<&Unit> {
        self.program.unit_at(self.pc)
    }

    /// The text that the next instruction came from.
    pub fn location(&self) -> Option<Location> {
        Some(self.unit()?.source.locate(self.program.span_at(self.pc)))
    }

    /// Whether the next instruction only transfers control, so that no assignment is half done.
    pub fn is_at_transfer(&self) -> bool {
        use Op::{Call, Count, Jump, JumpIf, JumpToMark, Leave, Next};
        matches!(
            self.program.awaited(self.pc),
            Some(Jump { .. } | JumpIf { .. } | Count { .. } | JumpToMark { .. })
                | Some(Call { .. } | Next { .. } | Leave { .. })
        )
    }

    /// The memory that the program, its variables and its calls take.
    pub fn bytes(&self) -> usize {
        self.program.bytes() + self.variables.bytes() + self.calls.bytes()
    }

    /// Makes room for one more call that keeps `live` temporaries.
    fn reserve(&mut self, live: usize, world: &World) -> Result<(), CoreError> {
        let room = world.room().saturating_sub(self.program.bytes() + self.variables.bytes());
        self.calls.reserve(live, world.limits.depth, room)
    }

    /// Carries out a service by calling `to`, as [`Op::Call`] would, within the world's limits.
    pub fn call(
        &mut self,
        world: &World,
        to: Address,
        scope: Scope,
        live: Temporaries,
    ) -> Result<(), CoreError> {
        self.call_from(world, self.pc, to, scope, live.count().into())
    }

    /// Carries out a service by calling the function at `to`. The first of its `locals` are bound
    /// to the `arguments`, and any others are left unset.
    pub fn call_with_locals(
        &mut self,
        world: &World,
        to: Address,
        live: Temporaries,
        locals: &[Var],
        arguments: &[Passed],
    ) -> Result<(), CoreError> {
        for argument in arguments {
            if let Passed::Value(reg) = *argument {
                self.variables.get(reg)?;
            }
        }
        self.call(world, to, Scope::Function, live)?;
        self.variables.bind(locals, arguments, self.calls.depth());
        Ok(())
    }

    /// Calls `to` between two instructions, and afterwards goes on as if nothing had happened.
    pub fn interpose(&mut self, world: &World, to: Address, scope: Scope) -> Result<(), CoreError> {
        // A call returns to the instruction after its caller.
        let before = Address(self.pc.0.wrapping_sub(1));
        self.call_from(world, before, to, scope, usize::from(FIRST_VARIABLE - 1))
    }

    fn call_from(
        &mut self,
        world: &World,
        caller: Address,
        to: Address,
        scope: Scope,
        live: usize,
    ) -> Result<(), CoreError> {
        self.reserve(live, world)?;
        self.calls
            .push(caller, scope, &self.variables.temporaries()[..live])
            .ok_or(CoreError::Memory)?;
        self.jump(to);
        Ok(())
    }

    /// Goes back to the instruction that made the innermost call, if there is one.
    pub fn abandon_call(&mut self) -> bool {
        self.variables.unbind(self.depth());
        let Some(caller) = self.calls.pop(self.variables.temporaries(), Number::ZERO) else {
            return false;
        };
        self.pc = caller;
        true
    }

    /// Sets the run aside, so that another can be made on top of it.
    pub fn suspend(&mut self) -> Suspended<D::Number> {
        let (mut above, mut temporaries) =
            self.buffers.take().unwrap_or_else(|| (Calls::new(0), Vec::new()));
        above.reset(self.depth() + 1);
        self.variables.used_temporaries().clone_into(&mut temporaries);
        let calls = replace(&mut self.calls, above);
        Suspended { pc: take(&mut self.pc), calls, reached: self.reached.take(), temporaries }
    }

    /// Abandons the present run and takes up one that was set aside.
    pub fn resume(&mut self, run: Suspended<D::Number>) {
        self.variables.unbind(run.calls.depth() + 1);
        self.variables.temporaries()[..run.temporaries.len()].copy_from_slice(&run.temporaries);
        (self.pc, self.reached) = (run.pc, run.reached);
        let mut abandoned = replace(&mut self.calls, run.calls);
        abandoned.reset(0);
        self.buffers = Some((abandoned, run.temporaries));
    }

    /// Abandons every call, in this run and in any that was set aside, and unbinds their locals.
    pub fn unwind(&mut self) {
        self.variables.unbind(0);
        self.calls = Calls::new(0);
    }
}
