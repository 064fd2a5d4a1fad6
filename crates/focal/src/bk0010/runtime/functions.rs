//! The functions that reach outside arithmetic.

use rubout_core::Decimal;
use rubout_core::error::MathError;
use rubout_core::number::Number;
use rubout_core::variables::Reg;
use rubout_core::world::{Argument, World};

use super::Runtime;
use crate::bk0010::arithmetic::{Outcome, Real};
use crate::bk0010::error::{RuntimeError, SyntaxError};
use crate::bk0010::hardware::screen::Mark;
use crate::bk0010::syntax::Function;
use crate::bk0010::timing;

fn signed(word: u16) -> Real {
    Real::from_whole((word as i16).into())
}

impl Runtime {
    /// A function's value, or nothing if it must wait for a key.
    pub(super) fn call(
        &mut self,
        function: Function,
        arguments: [Real; 3],
        world: &mut World,
    ) -> Result<Option<Real>, RuntimeError> {
        let [a, b, c] = arguments.map(Real::word);
        let (first, last) = (arguments[0], arguments[function.arity() - 1]);
        let mark = if a as u8 == 0 { Mark::Clear } else { Mark::Light };
        let hardware = &mut self.hardware;
        hardware.clock.spend(timing::CALL);
        match function {
            Function::Arcsine => return first.arcsine().map(Some).ok_or(RuntimeError::NotASine),
            Function::Arccosine => {
                return first.arccosine().map(Some).ok_or(RuntimeError::NotASine);
            }
            Function::Random => return Ok(Some(self.random.next(first)?)),
            Function::Character if (a as i16) < 0 => {
                let key = hardware.keys.wait(false, &mut world.keyboard)?;
                return Ok(key.map(|key| signed(key.into())));
            }
            Function::Character => hardware.print(&[a as u8], world)?,
            Function::Cursor => hardware.screen.move_cursor(a, b),
            Function::Dot => hardware.screen.dot(mark, [b, c]),
            Function::Vector => {
                let length = hardware.screen.line(mark, [b, c]);
                hardware.pay_for_dots(length, world);
            }
            Function::Bus if (a as i16) < 0 => self.bus.write(b, c, hardware)?,
            Function::Bus => {
                let word = self.bus.read(b, hardware, &mut world.keyboard)?;
                return Ok(word.map(|word| signed(if a == 0 { word & c } else { word })));
            }
            Function::Port => return Ok(Some(signed(self.bus.port(a, b)?))),
        }
        Ok(Some(last.whole()))
    }

    /// Calls a host's function. If the host has none of that name, this is the ROM's error.
    pub(super) fn call_host(
        &self,
        name: &str,
        arguments: &[Reg],
        world: &mut World,
    ) -> Result<Real, RuntimeError> {
        let id = world.functions.id(name);
        if !world.functions.is_defined(id) {
            return Err(SyntaxError::Function.into());
        }
        let mut arguments: Vec<_> =
            arguments.iter().map(|&reg| Argument::Value(self.value(reg).get())).collect();
        Ok(Real::new(world.call(id, &mut arguments)?)?)
    }
}

/// What the ROM's shift register starts with.
const FIRST_RANDOM: u16 = 0o107_654;

/// FRAN.
#[derive(Clone)]
pub(super) struct Random {
    /// What a series that is not the ROM's starts from.
    seed: Option<u64>,
    register: u16,
    seeded: Option<fastrand::Rng>,
}

impl Random {
    pub(super) fn new(seed: Option<u64>) -> Self {
        Self { seed, register: FIRST_RANDOM, seeded: seed.map(fastrand::Rng::with_seed) }
    }

    /// The next number. An argument other than zero starts the series again.
    ///
    /// The ROM replaces only the argument's mantissa, so FRAN(1) is twice what FRAN() would be.
    fn next(&mut self, argument: Real) -> Outcome {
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
