//! The 12-digit decimal float.
//!
//! A value is `coefficient × 10^exponent`, packed into one `i64`: the coefficient in the high 48
//! bits and the exponent in the low 16, both in two's complement. It is in one of two forms:
//!
//! - **whole**: the exponent is 0. Two such words add and compare as plain integers.
//! - **normal**: the coefficient has exactly twelve digits, so no operation need count them.
//!
//! A small whole number may be in either form (`0.5 + 0.5` stays normal), so equality compares
//! values and not words. Halves always round away from zero.

mod arithmetic;
mod convert;
pub(crate) mod functions;
mod kernels;
#[cfg(test)]
mod tests;
pub(crate) mod trigonometry;

use std::cmp::Ordering;

pub use convert::NumberError;

/// The decimal's functions.
pub mod math {
    pub use super::functions::*;
    pub use super::trigonometry::*;
}

const DIGITS: i32 = 12;
/// The smallest coefficient with twelve digits.
const LEAST: u64 = 100_000_000_000;
/// The smallest coefficient with thirteen.
const BEYOND: u64 = 1_000_000_000_000;
const EXPONENT_BITS: u32 = 16;
/// The widest range that a language or a host can have, as a power of ten.
const FULL_RANGE: i32 = 999;
/// Zero's exponent when unpacked. It is so low that zero loses every alignment and makes every
/// product underflow, which spares the operations a test for it.
const ZERO_EXPONENT: i32 = -10_000;

const POWERS: [u64; 20] = {
    let mut powers = [1; 20];
    let mut n = 1;
    while n < powers.len() {
        powers[n] = powers[n - 1] * 10;
        n += 1;
    }
    powers
};

/// A decimal number of twelve significant digits, from 1E-999 to just under 1E1000.
///
/// Hosts exchange these with programs in every language. To calculate at length, convert to and
/// from [`rust_decimal::Decimal`] or `f64`.
///
/// ```
/// use rubout_core::Decimal;
///
/// let third = Decimal::from(1).checked_div(Decimal::from(3)).unwrap();
/// assert_eq!(third.to_string(), "0.333333333333");
/// assert_eq!("2.50".parse(), Decimal::try_from(2.5));
/// ```
#[derive(Clone, Copy, Default)]
pub struct Decimal(i64);

/// A value unpacked, with twelve digits in its coefficient unless it is zero.
#[derive(Clone, Copy)]
struct Normal {
    coefficient: i64,
    exponent: i32,
}

impl Decimal {
    /// Zero.
    pub const ZERO: Self = Self(0);

    /// The sum, correctly rounded, or `None` if it is too large.
    pub fn checked_add(self, other: Self) -> Option<Self> {
        self.sum(other, FULL_RANGE)
    }

    /// The difference, correctly rounded, or `None` if it is too large.
    pub fn checked_sub(self, other: Self) -> Option<Self> {
        self.sum(-other, FULL_RANGE)
    }

    /// The product, correctly rounded, or `None` if it is too large.
    pub fn checked_mul(self, other: Self) -> Option<Self> {
        self.product(other, FULL_RANGE)
    }

    /// The quotient, correctly rounded, or `None` if it is too large or `other` is zero.
    pub fn checked_div(self, other: Self) -> Option<Self> {
        self.quotient(other, FULL_RANGE)
    }

    const fn pack(coefficient: i64, exponent: i32) -> Self {
        Self(coefficient << EXPONENT_BITS | exponent as u16 as i64)
    }

    #[inline]
    pub(crate) const fn from_bits(bits: u64) -> Self {
        Self(bits as i64)
    }

    #[inline]
    pub(crate) const fn to_bits(self) -> u64 {
        self.0 as u64
    }

    const fn coefficient(self) -> i64 {
        self.0 >> EXPONENT_BITS
    }

    const fn exponent(self) -> i32 {
        self.0 as i16 as i32
    }

    /// The value, if it is in whole form.
    #[inline]
    pub(crate) fn as_whole(self) -> Option<i64> {
        (self.exponent() == 0).then_some(self.coefficient())
    }

    #[inline(always)]
    fn normal(self) -> Normal {
        let (coefficient, exponent) = (self.coefficient(), self.exponent());
        if exponent != 0 {
            return Normal { coefficient, exponent };
        }
        let Some(log) = coefficient.unsigned_abs().checked_ilog2() else {
            return Normal { coefficient, exponent: ZERO_EXPONENT };
        };
        // 1233/4096 is just under log10(2), so `digits` is the count of digits or one less.
        let digits = (((log + 1) * 1233) >> 12) as usize & 15;
        let digits = digits + usize::from(coefficient.unsigned_abs() >= POWERS[digits]);
        let short = (DIGITS as usize).wrapping_sub(digits) & 15;
        Normal { coefficient: coefficient * POWERS[short] as i64, exponent: -(short as i32) }
    }

    /// Packs twelve digits. Beyond `10^±range` the result is `None`, or zero.
    #[inline(always)]
    fn in_range(coefficient: i64, exponent: i32, range: i32) -> Option<Self> {
        let scientific = exponent + DIGITS - 1;
        if (-range..=range).contains(&scientific) {
            return Some(Self::pack(coefficient, exponent));
        }
        std::hint::cold_path();
        (scientific < 0).then_some(Self::ZERO)
    }

    /// The same value in a narrower range.
    #[inline]
    pub(crate) fn within(self, range: i32) -> Option<Self> {
        Self::in_range(self.coefficient(), self.exponent(), range)
    }

    /// The same value, in whole form if it can be.
    fn tidy(self) -> Self {
        if !(1 - DIGITS..0).contains(&self.exponent()) {
            return self;
        }
        // The double is too rough to be the quotient, but if that is whole it rounds to it.
        let whole = arithmetic::nearest(self.to_rough_f64().abs()) * self.coefficient().signum();
        let unit = POWERS[-self.exponent() as usize] as i64;
        if whole * unit == self.coefficient() { Self::pack(whole, 0) } else { self }
    }

    /// Rounds `coefficient × 10^exponent` to twelve digits.
    fn rounded(coefficient: i64, exponent: i32, range: i32) -> Option<Self> {
        let magnitude = coefficient.unsigned_abs();
        let Some(log) = magnitude.checked_ilog10() else { return Some(Self::ZERO) };
        let excess = log as i32 + 1 - DIGITS;
        let unit = POWERS[excess.unsigned_abs() as usize];
        let digits = if excess > 0 { (magnitude + unit / 2) / unit } else { magnitude * unit };
        Self::signed(coefficient, digits, exponent + excess, range)
    }

    /// Rounds a coefficient of any length, and gives whole form where it can.
    fn exact(coefficient: i128, exponent: i32) -> Option<Self> {
        // Halves round away from zero, so digits after the thirteenth cannot matter.
        let excess = coefficient.unsigned_abs().checked_ilog10().unwrap_or(0).saturating_sub(17);
        let leading = (coefficient / 10_i128.pow(excess)) as i64;
        let exponent = exponent.clamp(ZERO_EXPONENT, -ZERO_EXPONENT) + excess as i32;
        Self::rounded(leading, exponent, FULL_RANGE).map(Self::tidy)
    }

    /// Packs twelve digits, which rounding may have carried into a thirteenth, with `sign`'s sign.
    #[inline(always)]
    fn signed(sign: i64, mut digits: u64, mut exponent: i32, range: i32) -> Option<Self> {
        if digits == BEYOND {
            std::hint::cold_path();
            (digits, exponent) = (LEAST, exponent + 1);
        }
        let mask = sign >> 63;
        Self::in_range((digits as i64 ^ mask) - mask, exponent, range)
    }

    /// An integer that sorts as the value does.
    #[inline]
    fn rank(self) -> i64 {
        let Normal { coefficient, exponent } = self.normal();
        let scale = i64::from(exponent - ZERO_EXPONENT) << 40; // 2^40 is above every coefficient
        if coefficient < 0 { coefficient - scale } else { coefficient + scale }
    }
}

impl std::ops::Neg for Decimal {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self::pack(-self.coefficient(), self.exponent())
    }
}

impl Ord for Decimal {
    #[inline(always)]
    fn cmp(&self, other: &Self) -> Ordering {
        if self.exponent() == other.exponent() {
            self.0.cmp(&other.0)
        } else {
            self.rank().cmp(&other.rank())
        }
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Decimal {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Decimal {}
