//! The one file of 65,536 registers. A 16-bit operand needs no bounds check.
//!
//! | Registers | Hold |
//! |---|---|
//! | the first 4,096 | temporaries, used as a stack; a call keeps the live ones and restores them |
//! | the next 45,056 | the plain values of variables |
//! | the last 16,384 | constants |

pub(crate) const REGISTERS: usize = 1 << 16;
pub(crate) const FIRST_VARIABLE: u16 = 4096;
pub(crate) const FIRST_CONSTANT: u16 = 49_152;

/// A register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reg(pub(crate) u16);

/// A variable: a name with a plain value and elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub(crate) u16);

impl Var {
    /// The register that holds the plain value.
    pub fn reg(self) -> Reg {
        Reg(FIRST_VARIABLE + self.0)
    }

    /// The variable's place in the order of declaration, from zero.
    pub fn index(self) -> usize {
        self.0.into()
    }
}

impl Reg {
    /// The temporary that holds an argument of a host's call.
    pub const fn argument(index: u8) -> Self {
        Self(index as u16)
    }

    pub(crate) fn variable(self) -> Option<Var> {
        (FIRST_VARIABLE..FIRST_CONSTANT).contains(&self.0).then(|| Var(self.0 - FIRST_VARIABLE))
    }
}
