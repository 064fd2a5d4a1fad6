//! FRAN.

use rubout_core::Decimal;
use rubout_core::error::MathError;
use rubout_core::number::Number;

use crate::bk0010::arithmetic::{Outcome, Real};

/// What the ROM's shift register starts with.
const FIRST: u16 = 0o107_654;

pub(super) struct Random {
    /// What a series that is not the ROM's starts from.
    seed: Option<u64>,
    register: u16,
    seeded: Option<fastrand::Rng>,
}

impl Random {
    pub(super) fn new(seed: Option<u64>) -> Self {
        Self { seed, register: FIRST, seeded: seed.map(fastrand::Rng::with_seed) }
    }

    /// The next number. An argument other than zero starts the series again.
    ///
    /// The ROM replaces only the argument's mantissa, so FRAN(1) is twice what FRAN() would be.
    pub(super) fn next(&mut self, argument: Real) -> Outcome {
        if argument != Real::ZERO {
            *self = Self::new(self.seed);
        }
        for _ in 0..12 {
            self.register = self.register << 1 | !(self.register >> 14 ^ self.register >> 13) & 1;
        }
        let mantissa = self.seeded.as_mut().map_or(self.register as i16, |random| random.i16(..));
        // The lowest prints as -1, but its whole part is 0.
        let mantissa = f64::from(mantissa).max(-32_767.999);
        let value = libm::ldexp(mantissa, libm::frexp(argument.get().to_f64()).1 - 15);
        Real::new(Decimal::try_from(value).map_err(|_| MathError::Overflow)?)
    }
}
