//! The floating point of FOCAL on the PDP-8, bit for bit.
//!
//! A number is `mantissa / 2^35 × 2^exponent`. The mantissa is a 36-bit two's-complement integer,
//! and the exponent is a 12-bit one that wraps: nothing overflows. Work is done in all 36 bits, but
//! a three-word number keeps only the top 24, so its results are cut toward minus infinity. A
//! four-word number keeps all 36.
//!
//! A normal mantissa is at least a half in magnitude. Not every value is normal, though, and the
//! results depend on it: see [`Float::normalized`].

mod convert;
mod functions;

use std::cmp::Ordering;
use std::ops::ControlFlow::{self, Break, Continue};

use rubout_core::number::Number;

const WORD: u32 = 12;
/// The bits after the mantissa's binary point.
const POINT: u32 = 35;

/// A float of three or four words, counting the one for its exponent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Float<const WORDS: usize> {
    mantissa: i64,
    exponent: i32,
}

/// The low `bits` of a value, as a signed number.
const fn wrap(value: i64, bits: u32) -> i64 {
    value << (64 - bits) >> (64 - bits)
}

const fn wrap_word(value: i32) -> i32 {
    wrap(value as i64, WORD) as i32
}

impl<const WORDS: usize> Float<WORDS> {
    /// The bits that are kept after the binary point.
    const PRECISION: u32 = WORD * (WORDS as u32 - 1) - 1;

    /// Keeps what the words can hold.
    const fn new(mantissa: i64, exponent: i32) -> Self {
        let dropped = POINT - Self::PRECISION;
        Self {
            mantissa: wrap(mantissa, POINT + 1) >> dropped << dropped,
            exponent: wrap_word(exponent),
        }
    }

    /// The mantissa's first word. Most of the tape's tests of sign and zero look no further.
    const fn high(self) -> i64 {
        self.mantissa >> (2 * WORD)
    }

    const fn negated(self) -> Self {
        Self::new(-self.mantissa, self.exponent)
    }

    /// Shifts a mantissa up until it is at least a half in magnitude.
    ///
    /// A first word of 4000 octal has no positive twin, so the tape halves any mantissa that has
    /// it. Negative numbers just short of a power of two therefore lose a bit, and are not normal.
    const fn normalized(mantissa: i64, exponent: i32) -> Self {
        const LOWEST_WORD: i64 = -(1 << (WORD - 1));
        if mantissa == 0 {
            return Self::ZERO;
        }
        if mantissa == -(1 << POINT) {
            // Minus one is its own negation, so it is halved and then has its sign changed.
            return Self::new(1 << (POINT - 1), exponent + 1);
        }
        let shift = mantissa.abs().leading_zeros() - (64 - POINT);
        let (mantissa, exponent) = (mantissa << shift, exponent - shift as i32);
        match mantissa >> (2 * WORD) {
            LOWEST_WORD => Self::new(mantissa >> 1, exponent + 1),
            _ => Self::new(mantissa, exponent),
        }
    }

    const fn renormalized(self) -> Self {
        Self::normalized(self.mantissa, self.exponent)
    }

    fn plus(self, other: Self) -> Self {
        // A zero operand, or one too small to line up, leaves the other exactly as it is.
        if self.mantissa >> WORD == 0 {
            return other;
        }
        let gap = wrap_word(self.exponent - other.exponent);
        if other.mantissa == 0 || gap.unsigned_abs() > Self::PRECISION {
            return if other.mantissa == 0 || self.exponent > other.exponent {
                self
            } else {
                other
            };
        }
        // Both are halved first, so that the sum cannot overflow.
        let (own_shift, other_shift) = (1 + (-gap).max(0), 1 + gap.max(0));
        let sum = (self.mantissa >> own_shift) + (other.mantissa >> other_shift);
        Self::normalized(sum, self.exponent + own_shift)
    }

    fn minus(self, other: Self) -> Self {
        self.plus(other.negated())
    }

    /// Gives a magnitude the sign of a product or a quotient, and normalizes it in all 36 bits.
    fn with_sign(self, other: Self, magnitude: i64, exponent: i32) -> Float<4> {
        let is_negative = (self.mantissa < 0) != (other.mantissa < 0);
        Float::normalized(
            wrap(if is_negative { -magnitude } else { magnitude }, POINT + 1),
            exponent,
        )
    }

    fn cut(Float { mantissa, exponent }: Float<4>) -> Self {
        Self::new(mantissa, exponent)
    }

    fn times(self, other: Self) -> Self {
        let (Continue(product) | Break(product)) = self.try_times(other);
        product
    }

    /// The tape has a bug here. If the word that a three-word product drops is all ones, which
    /// can happen only when it has been halved, the tape runs on into its division routine. The
    /// product is divided by the multiplier's magnitude, and any power being worked out breaks off.
    fn try_times(self, other: Self) -> ControlFlow<Self, Self> {
        if self.high() == 0 || other.high() == 0 {
            return Continue(Self::ZERO);
        }
        let magnitude =
            (i128::from(self.mantissa.abs()) * i128::from(other.mantissa.abs())) >> (POINT + 1);
        let product = self.with_sign(other, magnitude as i64, self.exponent + other.exponent + 1);
        if WORDS == 3 && product.mantissa & 0o7777 == 0o7777 {
            return Break(
                Self::cut(product).over(Self { mantissa: other.mantissa.abs(), ..other }),
            );
        }
        Continue(Self::cut(product))
    }

    /// Long division, to as many bits as are kept. The divisor must not be zero.
    fn over(self, other: Self) -> Self {
        if self.high() == 0 || other.high() == 0 {
            return Self::ZERO;
        }
        let (mut rest, divisor) = (self.mantissa.abs(), other.mantissa.abs());
        let quotient = if rest < 2 * divisor {
            ((i128::from(rest) << (Self::PRECISION - 1)) / i128::from(divisor)) as i64
        } else {
            // The divisor is not normal, and one subtraction a bit cannot keep up with it.
            (0..Self::PRECISION).fold(0, |quotient, _| {
                let bit = i64::from(rest >= divisor);
                rest = ((rest - bit * divisor) << 1) & ((1 << (POINT + 1)) - 1);
                quotient << 1 | bit
            })
        };
        Self::cut(self.with_sign(
            other,
            quotient << (POINT - Self::PRECISION),
            self.exponent - other.exponent + 1,
        ))
    }

    /// The whole part, not normalized. Its second word is its low twelve bits, if it has no more
    /// than 23. A fraction of 4095/4096 or more counts as one.
    fn fixed(self) -> Self {
        const WHOLE_BITS: i32 = 23;
        if self.exponent <= 0 {
            return Self::ZERO;
        }
        let aligned = self.mantissa.abs() >> (WHOLE_BITS - self.exponent).max(0);
        let whole = (aligned + 1) >> WORD << WORD;
        Self::new(if self.mantissa < 0 { -whole } else { whole }, self.exponent.max(WHOLE_BITS))
    }

    /// The low twelve bits of the whole part.
    fn low_word(self) -> i64 {
        self.fixed().mantissa >> WORD & 0o7777
    }
}

impl<const WORDS: usize> Number for Float<WORDS> {
    const ZERO: Self = Self { mantissa: 0, exponent: 0 };

    fn from_bits(bits: u64) -> Self {
        Self { mantissa: bits as i64 >> 16, exponent: (bits as i16).into() }
    }

    fn to_bits(self) -> u64 {
        (self.mantissa << 16) as u64 | u64::from(self.exponent as u16)
    }

    fn from_whole(whole: i32) -> Self {
        Self::normalized(whole.into(), POINT as i32)
    }

    fn as_index(self) -> Option<usize> {
        Some(self.low_word() as usize)
    }

    fn add(self, other: Self) -> Option<Self> {
        Some(self.plus(other))
    }

    fn subtract(self, other: Self) -> Option<Self> {
        Some(self.minus(other))
    }

    fn multiply(self, other: Self) -> Option<Self> {
        Some(self.times(other))
    }

    fn divide(self, other: Self) -> Option<Self> {
        (other.high() != 0).then(|| self.over(other))
    }

    fn compare(self, other: Self) -> Ordering {
        self.minus(other).high().cmp(&0)
    }
}
