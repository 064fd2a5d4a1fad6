//! The instructions that every language lowers to.
//!
//! The IR is flat code for a register machine, and every operand is read straight from its register.

use crate::error::MathError;
use crate::number::{Number, Orderings};
use crate::variables::{Reg, Var};

/// The choices that a language makes for its machine.
pub trait Dialect: 'static {
    /// Its arithmetic.
    type Number: Number;
    /// What only this language does, reached through [`Op::Service`].
    type Service: Clone + Send;
    /// Whether variables start unset and can be bound by reference. If not, they start at zero,
    /// and the evaluator is spared a test of each operand.
    const BINDS: bool;
    /// Whether the end of the program ends the whole run even inside a function, with its calls
    /// still in progress. If not, the function returns zero.
    const ENDS_INSIDE_FUNCTIONS: bool = false;
}

/// Where an instruction is in the program.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Address(pub(crate) u32);

impl Address {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    /// The address of the following instruction.
    pub fn next(self) -> Self {
        Self(self.0.wrapping_add(1))
    }

    /// The address as a temporary holds it. It is not a number to calculate with.
    pub(crate) fn stored<N: Number>(self) -> N {
        N::from_bits(self.0.into())
    }

    /// The address that [`Op::Mark`] or a finished call left in a temporary.
    pub fn held_in(value: impl Number) -> Self {
        Self(value.to_bits() as u32)
    }
}

/// Where a service is kept in its program. See [`Machine::service`](crate::machine::Machine::service).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ServiceId(pub(crate) u32);

/// How far a call runs before it returns by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// To the end of any line.
    Line,
    /// Until the line that would come next is outside this group.
    Group(u16),
    /// To the end of whichever part it is in.
    Part,
    /// To the end of the program.
    Program,
    /// Until [`Op::Return`] gives it a value. See [`Dialect::ENDS_INSIDE_FUNCTIONS`].
    Function,
}

impl Scope {
    /// Whether this is the scope of the group whose number is `part`.
    #[inline(always)]
    pub(crate) fn is_group(self, part: u32) -> bool {
        matches!(self, Self::Group(group) if u32::from(group) == part)
    }
}

/// One of the four operations that have an instruction of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
}

impl Operator {
    /// The instruction for `dst ← a operator b`.
    pub fn op<N>(self, dst: Reg, a: Reg, b: Reg) -> Op<N> {
        match self {
            Self::Add => Op::Add { dst, a, b },
            Self::Subtract => Op::Subtract { dst, a, b },
            Self::Multiply => Op::Multiply { dst, a, b },
            Self::Divide => Op::Divide { dst, a, b },
        }
    }
}

/// An instruction. Each takes 16 bytes.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)] // each variant's own line names its fields
pub enum Op<N> {
    /// `dst ← src`
    Move { dst: Reg, src: Reg },
    /// `dst ← value`, for a constant that has no register.
    Literal { dst: Reg, value: N },
    /// `dst ← a + b`
    Add { dst: Reg, a: Reg, b: Reg },
    /// `dst ← a - b`
    Subtract { dst: Reg, a: Reg, b: Reg },
    /// `dst ← a × b`
    Multiply { dst: Reg, a: Reg, b: Reg },
    /// `dst ← a / b`
    Divide { dst: Reg, a: Reg, b: Reg },
    /// `dst ← function(a)`
    Unary { dst: Reg, a: Reg, function: fn(N) -> Result<N, MathError> },
    /// `dst ← function(a, b)`
    Binary { dst: Reg, a: Reg, b: Reg, function: fn(N, N) -> Result<N, MathError> },
    /// `dst ← 1` if `a` stands to `b` in a way that `when` holds, and otherwise `dst ← 0`.
    Test { dst: Reg, a: Reg, b: Reg, when: Orderings },
    /// `dst ← array(index)`. The language is asked for any element that is not dense and set.
    Load { dst: Reg, array: Var, index: Reg },
    /// `array(index) ← src`, on the same terms.
    Store { array: Var, index: Reg, src: Reg },

    /// Goes `to` an address.
    Jump { to: Address },
    /// Goes `to` an address if `a` stands to `b` in a way that `when` holds.
    JumpIf { a: Reg, b: Reg, when: Orderings, to: Address },
    /// Adds `by` to `counter`, then does as `JumpIf` with the sum, unwrapped, and `limit`.
    Count { counter: Reg, by: Reg, limit: Reg, when: Orderings, to: Address },
    /// Puts the address `to` in the temporary `dst`.
    Mark { dst: Reg, to: Address },
    /// Goes to the address in the temporary `mark`.
    JumpToMark { mark: Reg },

    /// Calls the code at `to`, keeping the first `live` temporaries. The `arguments` temporaries
    /// after those become the callee's first. The call's result arrives in the temporary after
    /// the live ones: a function's value, or else the address of the instruction that returned.
    Call { to: Address, scope: Scope, live: u16, arguments: u16 },
    /// Ends a line. Goes `to` the next line, which is in `part`, unless the scope ends here.
    Next { to: Address, part: u32, same_part: bool },
    /// Returns from the innermost call, or finishes the run. With `only`, does nothing unless that
    /// is the call's scope.
    Leave { only: Option<Scope> },
    /// Returns `value` from the innermost call, which is a function.
    Return { value: Reg },

    /// Hands one of the language's own services to it.
    Service { id: ServiceId },
    /// Stands for an instruction until control first reaches it. See [`crate::program`].
    Deferred { id: u32 },
}

impl<N> Op<N> {
    /// The registers of variables that the instruction may read, and the one it writes.
    pub(crate) fn operands(mut self) -> ([Option<Reg>; 3], Option<Reg>) {
        let reads = match self {
            Self::Move { src: a, .. }
            | Self::Unary { a, .. }
            | Self::Load { index: a, .. }
            | Self::Return { value: a } => [Some(a), None, None],
            Self::Add { a, b, .. }
            | Self::Subtract { a, b, .. }
            | Self::Multiply { a, b, .. }
            | Self::Divide { a, b, .. }
            | Self::Binary { a, b, .. }
            | Self::Test { a, b, .. }
            | Self::JumpIf { a, b, .. }
            | Self::Store { index: a, src: b, .. } => [Some(a), Some(b), None],
            Self::Count { counter, by, limit, .. } => {
                return ([Some(counter), Some(by), Some(limit)], Some(counter));
            }
            _ => [None; 3],
        };
        (reads, self.result_mut().copied())
    }

    /// The register that takes the result, if any other would do as well.
    pub(crate) fn result_mut(&mut self) -> Option<&mut Reg> {
        match self {
            Self::Move { dst, .. }
            | Self::Literal { dst, .. }
            | Self::Add { dst, .. }
            | Self::Subtract { dst, .. }
            | Self::Multiply { dst, .. }
            | Self::Divide { dst, .. }
            | Self::Unary { dst, .. }
            | Self::Binary { dst, .. }
            | Self::Test { dst, .. }
            | Self::Load { dst, .. } => Some(dst),
            _ => None,
        }
    }

    /// The address that the instruction refers to.
    pub(crate) fn target_mut(&mut self) -> Option<&mut Address> {
        match self {
            Self::Jump { to }
            | Self::JumpIf { to, .. }
            | Self::Count { to, .. }
            | Self::Mark { to, .. }
            | Self::Call { to, .. }
            | Self::Next { to, .. } => Some(to),
            _ => None,
        }
    }
}
