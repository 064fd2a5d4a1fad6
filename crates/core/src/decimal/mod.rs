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
mod integers;
mod kernels;
#[cfg(test)]
mod tests;
pub(crate) mod trigonometry;

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use arithmetic::is_below;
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

/// For each place of a whole word's highest bit: the word of the next power of ten, and how many
/// digits a number below that lacks of twelve.
const WIDENINGS: [(u64, u16); 64] = {
    let (mut table, mut bit) = ([(u64::MAX, 0); 64], 0);
    while 1 << bit < BEYOND {
        let digits = (1_u64 << bit).ilog10() + 1;
        let bound = POWERS[digits as usize] << EXPONENT_BITS;
        table[bit + EXPONENT_BITS as usize] = (bound, DIGITS as u16 - digits as u16);
        bit += 1;
    }
    table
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
    ///
    /// ```
    /// use rubout::Decimal;
    ///
    /// assert_eq!(Decimal::from(2).checked_add(3.into()), Some(5.into()));
    /// ```
    pub fn checked_add(self, other: Self) -> Option<Self> {
        self.sum(other, FULL_RANGE)
    }

    /// The difference, correctly rounded, or `None` if it is too large.
    ///
    /// ```
    /// use rubout::Decimal;
    ///
    /// assert_eq!(Decimal::from(2).checked_sub(3.into()), Some((-1).into()));
    /// ```
    pub fn checked_sub(self, other: Self) -> Option<Self> {
        self.sum(-other, FULL_RANGE)
    }

    /// The product, correctly rounded, or `None` if it is too large.
    ///
    /// ```
    /// use rubout::Decimal;
    ///
    /// let huge: Decimal = "1E600".parse().unwrap();
    /// assert_eq!(huge.checked_mul(huge), None);
    /// ```
    pub fn checked_mul(self, other: Self) -> Option<Self> {
        self.product(other, FULL_RANGE)
    }

    /// The quotient, correctly rounded, or `None` if it is too large or `other` is zero.
    ///
    /// ```
    /// use rubout::Decimal;
    ///
    /// assert_eq!(Decimal::from(1).checked_div(Decimal::ZERO), None);
    /// ```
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

    /// The same value in normal form. Zero gets [`ZERO_EXPONENT`], and must not escape so.
    #[inline(always)]
    fn widened(self) -> Self {
        if self.exponent() != 0 {
            return self;
        }
        let Some(log) = self.0.unsigned_abs().checked_ilog2() else {
            return Self::pack(0, ZERO_EXPONENT);
        };
        let (bound, short) = WIDENINGS[log as usize];
        // The mask changes nothing, but spares a bounds check.
        let short = (short - u16::from(self.0.unsigned_abs() >= bound)) & 15;
        Self(self.0 * POWERS[usize::from(short)] as i64 + i64::from(short.wrapping_neg()))
    }

    #[inline(always)]
    fn normal(self) -> Normal {
        let wide = self.widened();
        Normal { coefficient: wide.coefficient(), exponent: wide.exponent() }
    }

    /// The same value, unless it is beyond `10^±range`. Then it is `None`, or zero.
    #[inline(always)]
    pub(crate) fn within(self, range: i32) -> Option<Self> {
        if (-range..=range).contains(&(self.exponent() + DIGITS - 1)) {
            return Some(self);
        }
        std::hint::cold_path();
        (self.exponent() < 0).then_some(Self::ZERO)
    }

    /// The same value, in whole form if it can be.
    #[inline(always)]
    fn tidy(self) -> Self {
        // A multiple of 10^places is one of 2^places, which is quicker to rule out.
        let places = -self.exponent() as u32;
        if places > self.coefficient().trailing_zeros() || places >= DIGITS as u32 {
            return self;
        }
        // The double is too rough to be the quotient, but if that is whole it rounds to it.
        let whole = arithmetic::nearest(self.to_rough_f64());
        let unit = POWERS[places as usize] as i64;
        if whole * unit == self.coefficient() { Self::pack(whole, 0) } else { self }
    }

    /// Rounds `coefficient × 10^exponent` to twelve digits, in no particular range.
    fn rounded(coefficient: i64, exponent: i32) -> Self {
        let magnitude = coefficient.unsigned_abs();
        let Some(log) = magnitude.checked_ilog10() else { return Self::ZERO };
        let excess = log as i32 + 1 - DIGITS;
        let unit = POWERS[excess.unsigned_abs() as usize];
        let digits = if excess > 0 { (magnitude + unit / 2) / unit } else { magnitude * unit };
        Self::carried(digits as i64 * coefficient.signum(), exponent + excess)
    }

    /// Does the same for a coefficient and an exponent of any size.
    fn rounded_long(coefficient: i128, exponent: i32) -> Self {
        let exponent = exponent.clamp(ZERO_EXPONENT, -ZERO_EXPONENT);
        if let Ok(short) = i64::try_from(coefficient) {
            return Self::rounded(short, exponent);
        }
        // Halves round away from zero, so digits after the thirteenth cannot matter.
        let excess = coefficient.unsigned_abs().ilog10() - 17;
        let leading = (coefficient / 10_i128.pow(excess)) as i64;
        Self::rounded(leading, exponent + excess as i32)
    }

    /// Rounds into the full range, and gives whole form where it can.
    fn exact(coefficient: i128, exponent: i32) -> Option<Self> {
        Self::rounded_long(coefficient, exponent).within(FULL_RANGE).map(Self::tidy)
    }

    /// Packs twelve digits, which rounding may have carried into a thirteenth.
    #[inline(always)]
    fn carried(digits: i64, exponent: i32) -> Self {
        if is_below(digits, BEYOND) {
            return Self::pack(digits, exponent);
        }
        std::hint::cold_path();
        Self::pack(digits.signum() * LEAST as i64, exponent + 1)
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
        // Negating the word negates the exponent's bits too, so they are put back.
        Self(2 * i64::from(self.0 as u16) - self.0)
    }
}

impl Ord for Decimal {
    #[inline(always)]
    fn cmp(&self, other: &Self) -> Ordering {
        if self.exponent() == other.exponent() {
            return self.0.cmp(&other.0);
        }
        std::hint::cold_path();
        self.rank().cmp(&other.rank())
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

impl Hash for Decimal {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.rank().hash(state);
    }
}
