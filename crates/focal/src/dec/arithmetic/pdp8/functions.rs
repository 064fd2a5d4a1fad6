//! The tape's approximations to the functions. The order of the operations is part of the result.
//!
//! Most constants are three words long. The 4WORD overlay reads a fourth all the same, and gets
//! whatever is next in memory, so that word is given here as part of each constant.

use rubout_core::error::MathError;
use rubout_core::number::Number;

use super::{Float, WORD, wrap};
use crate::dec::arithmetic::{MathFunction, Scan, Unary};

/// What the functions carry over from one call to the next.
#[derive(Clone)]
pub(crate) struct State<const WORDS: usize> {
    random: Float<WORDS>,
    /// Whether FATN's last argument was below one. The flag lies just after the constant ln 2, and
    /// so is that constant's last bit under 4WORD.
    was_small: bool,
}

impl<const WORDS: usize> Default for State<WORDS> {
    fn default() -> Self {
        Self { random: Float::new(0o2000_0000_0000, 0), was_small: false }
    }
}

impl<const WORDS: usize> State<WORDS> {
    pub(super) fn apply(
        &mut self,
        function: MathFunction,
        x: Float<WORDS>,
    ) -> Result<Float<WORDS>, MathError> {
        let result = match function {
            MathFunction::Log => x.log(self.was_small)?,
            MathFunction::Atan => {
                self.was_small = x.magnitude().is_below(Float::ONE);
                x.atan()
            }
            _ => {
                // The argument is added to the last result, and only the mantissa is kept.
                let product = x.plus(self.random).times(Float::new(0o2333_5733_4407, -24));
                self.random = Float { exponent: 0, ..product };
                self.random
            }
        };
        Ok(result.renormalized())
    }

    /// Under 4WORD, FRAN's last word shares its place with the return address of the routine that
    /// tests for digits. These are the addresses that it returns to.
    pub(super) fn scanned(&mut self, scan: Scan) {
        let address = match scan {
            Scan::DirectCommand => 0o242,
            Scan::LineNumber(0) => 0o327,
            Scan::LineNumber(1) => 0o341,
            Scan::LineNumber(_) => 0o350,
            Scan::Name => 0o714,
            Scan::Numeral => 0o5636,
        };
        self.random = Float::new(self.random.mantissa >> WORD << WORD | address, 0);
    }
}

pub(super) fn pure<const WORDS: usize>(function: MathFunction) -> Option<Unary<Float<WORDS>>> {
    Some(match function {
        MathFunction::Abs => |x| Ok(x.magnitude().renormalized()),
        MathFunction::Sign => |x| Ok(Float::from_whole(1).with_sign_of(x).renormalized()),
        MathFunction::Integer => |x| Ok(x.fixed().renormalized()),
        MathFunction::Root => |x| Ok(x.root()?.renormalized()),
        MathFunction::Exp => |x| Ok(x.exp()?.renormalized()),
        MathFunction::Sin => |x| Ok(x.sin().renormalized()),
        MathFunction::Cos => |x| Ok(Float::HALF_PI.minus(x).sin().renormalized()),
        MathFunction::Log | MathFunction::Atan | MathFunction::Random => return None,
    })
}

impl<const WORDS: usize> Float<WORDS> {
    const ONE: Self = Self::new(0o2000_0000_0002, 1);
    const PI: Self = Self::new(if WORDS == 3 { 0o3110_3756_0000 } else { 0o3110_3755_3235 }, 2);
    const HALF_PI: Self = Self { exponent: 1, ..Self::PI };
    const TWO_PI: Self = Self { exponent: 3, ..Self::PI };

    fn with_sign_of(self, other: Self) -> Self {
        if other.mantissa < 0 { self.negated() } else { self }
    }

    fn magnitude(self) -> Self {
        self.with_sign_of(self)
    }

    fn is_below(self, other: Self) -> bool {
        self.compare(other).is_lt()
    }

    /// A polynomial by Horner's rule, from its highest coefficient down.
    fn polynomial(self, coefficients: &[(i64, i32)]) -> Self {
        let coefficients =
            coefficients.iter().map(|&(mantissa, exponent)| Self::new(mantissa, exponent));
        coefficients
            .reduce(|sum, coefficient| sum.times(self).plus(coefficient))
            .unwrap_or(Self::ZERO)
    }

    /// The whole part, and what is left.
    fn split(self) -> (Self, Self) {
        let whole = self.fixed();
        (whole, self.minus(whole.renormalized()))
    }

    /// Newton's method, until the first two words settle to within one bit.
    fn root(self) -> Result<Self, MathError> {
        /// Far more rounds than any argument takes.
        const MOST_ROUNDS: usize = 100;
        if self.mantissa < 0 {
            return Err(MathError::NegativeRoot);
        }
        if self.mantissa >> WORD == 0 {
            return Ok(Self::ZERO);
        }
        let mut guess = Self::new(0o3015_0000_0000, (self.exponent + 1) >> 1);
        for _ in 0..MOST_ROUNDS {
            let sum = self.over(guess).plus(guess);
            let better = Self::new(sum.mantissa, sum.exponent - 1);
            let change = wrap((guess.mantissa >> WORD) - (better.mantissa >> WORD), WORD);
            let is_settled = (better.exponent, better.high()) == (guess.exponent, guess.high())
                && change.abs() <= 1;
            guess = better;
            if is_settled {
                break;
            }
        }
        Ok(guess)
    }

    /// With |x| log₂e = n + f, this is 2ⁿ × (1 + 2f / (A − f + Bf² + C / (f² + D))).
    fn exp(self) -> Result<Self, MathError> {
        let a = Self::new(0o2372_1402_7774, 4);
        let b = Self::new(0o2157_5157_0012, -4);
        let c = Self::new(0o5454_0343_0007, 10);
        let d = Self::new(0o2566_5341_0001, 7);
        let (log2_e, two) = (Self::new(0o2705_2435_0001, 1), Self::new(0o2000_0000_5163, 2));

        let (whole, f) = self.magnitude().times(log2_e).split();
        let square = f.times(f);
        let divisor = b.times(square).plus(c.over(square.plus(d)).minus(f).plus(a));
        let power = f.divide(divisor).ok_or(MathError::DivisionByZero)?.times(two).plus(Self::ONE);
        let power =
            Self::new(power.mantissa, power.exponent + wrap(whole.mantissa >> WORD, WORD) as i32);
        if self.mantissa < 0 {
            Self::ONE.divide(power).ok_or(MathError::DivisionByZero)
        } else {
            Ok(power)
        }
    }

    /// With the magnitude, or its reciprocal, as 2ⁿ(1 + f), this is n ln 2 and eight terms in f.
    fn log(self, was_small: bool) -> Result<Self, MathError> {
        const TERMS: [(i64, i32); 8] = [
            (0o4544_1735_4726, -7),
            (0o2236_4304_7771, -4),
            (0o4746_0771_7774, -3),
            (0o2535_3301_7775, -2),
            (0o4113_7211_7776, -2),
            (0o2517_0307_7776, -1),
            (0o4000_4100_7777, -1),
            (0o3777_7742_7777, 0),
        ];
        if self.high() == 0 {
            return Err(MathError::Logarithm);
        }
        let x = self.magnitude();
        let (x, is_reciprocal) = match x.compare(Self::ONE) {
            std::cmp::Ordering::Equal => return Ok(Self::ZERO),
            std::cmp::Ordering::Less => (Self::ONE.over(x), true),
            std::cmp::Ordering::Greater => (x, false),
        };
        let twos = Self::new(i64::from(x.exponent - 1) << (2 * WORD), 11);
        let f = Self { exponent: 1, ..x }.minus(Self::ONE);
        let ln_2 = Self::new(0o2613_4414_0000 + i64::from(was_small), 0);
        let log = f.polynomial(&TERMS).times(f).plus(twos.times(ln_2));
        Ok(if is_reciprocal { log.negated() } else { log })
    }

    /// The angle is brought into the first quadrant, and five odd terms give its sine.
    fn sin(self) -> Self {
        let terms = [
            (0o2401_7015_1042, -12),
            (0o5464_5514_6150, -7),
            (0o2431_5361_4736, -3),
            (0o5325_0414_3167, 0),
            (Self::HALF_PI.mantissa, 1),
        ];
        if self.high() == 0 {
            return self;
        }
        let mut angle = self.magnitude().over(Self::TWO_PI).split().1.times(Self::TWO_PI);
        let mut is_negative = self.mantissa < 0;
        if !angle.is_below(Self::PI) {
            (angle, is_negative) = (angle.minus(Self::PI), !is_negative);
        }
        if !angle.is_below(Self::HALF_PI) {
            angle = Self::PI.minus(angle);
        }
        let x = angle.over(Self::HALF_PI);
        let sine = x.times(x).polynomial(&terms).times(x);
        if is_negative { sine.negated() } else { sine }
    }

    /// A ratio of polynomials below one, and π/2 less the reciprocal's angle above.
    fn atan(self) -> Self {
        const ABOVE: [(i64, i32); 3] =
            [(0o3306_5454_0000, -5), (0o3304_4434_7773, -1), (0o2437_1643_7777, 0)];
        const BELOW: [(i64, i32); 3] =
            [(0o3427_7052_0000, -3), (0o2427_2323_7775, 0), (0o2437_1646_0000, 0)];
        let is_small = self.magnitude().is_below(Self::ONE);
        let x = if is_small { self.magnitude() } else { Self::ONE.over(self.magnitude()) };
        let square = x.times(x);
        let angle = square.polynomial(&ABOVE).times(x).over(square.polynomial(&BELOW));
        (if is_small { angle } else { Self::HALF_PI.minus(angle) }).with_sign_of(self)
    }
}
