//! The four operations, correctly rounded.
//!
//! Each has three ways to its result. Two whole numbers are worked as integers. Others get a quick
//! estimate, which a test then proves right. The few that fail the test are worked out exactly.
//!
//! Each takes the caller's `range` and returns `None` for a result above it.

use std::hint::{cold_path, select_unpredictable};
use std::ops::Range;

use super::{BEYOND, DIGITS, Decimal, EXPONENT_BITS, LEAST, POWERS};

/// The bits of a word that hold its coefficient.
const COEFFICIENT: i64 = -1 << EXPONENT_BITS;
/// Half of the last digit, in a word.
const HALF: i64 = 1 << (EXPONENT_BITS - 1);
/// The bits at the top of a word that only repeat its sign.
const SPARE_BITS: u32 = 7;

/// Estimates are made this much too large, which is more than their error. So an exact half always
/// rounds away from zero, and the test need only see that the remainder is at most a half.
const OUTWARD: f64 = 1.0 + 4.0 * f64::EPSILON;

/// An addend more places than this below the other cannot change the rounded sum.
const WIDEST_GAP: usize = DIGITS as usize + 1;

/// For each gap, a multiplier and a shift that together divide a word by `10^gap`.
///
/// The multiplier has over 60 bits and the word 56, so the product is accurate enough to tell which
/// side of a half the quotient is on.
const RECIPROCALS: ([i64; WIDEST_GAP + 1], [u8; WIDEST_GAP + 1]) = {
    let (mut multipliers, mut shifts, mut gap) = ([0; WIDEST_GAP + 1], [0; WIDEST_GAP + 1], 0);
    while gap <= WIDEST_GAP {
        let shift = POWERS[gap].ilog2() + SPARE_BITS - 2;
        multipliers[gap] = ((1_u128 << (64 - SPARE_BITS + shift)) / POWERS[gap] as u128) as i64;
        shifts[gap] = shift as u8;
        gap += 1;
    }
    (multipliers, shifts)
};

impl Decimal {
    #[inline(always)]
    fn both_whole(self, other: Self) -> bool {
        (self.0 | other.0) as u16 == 0
    }

    /// A word that whole-number arithmetic made, if it still has at most twelve digits.
    #[inline(always)]
    fn fitting(word: i64) -> Option<Self> {
        is_below(word, BEYOND << EXPONENT_BITS).then_some(Self(word))
    }

    #[inline(always)]
    fn both_widened(self, other: Self) -> (Self, Self) {
        // One test finds that both exponents are negative, and so that neither is whole.
        if ((self.0 & other.0) as i16) < 0 {
            return (self, other);
        }
        cold_path();
        (self.widened(), other.widened())
    }

    #[inline(always)]
    pub(crate) fn sum(self, other: Self, range: i32) -> Option<Self> {
        if self.both_whole(other)
            && let Some(sum) = Self::fitting(self.0 + other.0)
        {
            return Some(sum);
        }
        let (a, b) = self.both_widened(other);
        add(a, b, range)
    }

    #[inline(always)]
    pub(crate) fn difference(self, other: Self, range: i32) -> Option<Self> {
        if self.both_whole(other)
            && let Some(difference) = Self::fitting(self.0 - other.0)
        {
            return Some(difference);
        }
        let (a, b) = self.both_widened(other);
        add(a, -b, range)
    }

    #[inline(always)]
    pub(crate) fn product(self, other: Self, range: i32) -> Option<Self> {
        if self.both_whole(other)
            && let Some(product) = self.coefficient().checked_mul(other.0).and_then(Self::fitting)
        {
            return Some(product);
        }
        let (a, b) = self.both_widened(other);
        let (x, y, exponent) = (a.coefficient(), b.coefficient(), a.exponent() + b.exponent());
        // The product has 23 or 24 digits, and 80 bits. This leaves out the lowest 18.
        let top = high_half(x << 23, y << 23);
        let is_long = !is_below(top, (10_i128.pow(23) >> 18) as u64);
        let (unit, reciprocal) =
            select_unpredictable(is_long, const { divisor(BEYOND) }, const { divisor(LEAST) });
        let digits = (high_half(top, reciprocal) + HALF) >> EXPONENT_BITS;
        let remainder = x.wrapping_mul(y).wrapping_sub(digits.wrapping_mul(unit));
        if is_within_half(remainder, unit) && is_below(digits, BEYOND) {
            return Self::pack(digits, exponent + DIGITS - 1 + i32::from(is_long)).within(range);
        }
        multiply_exactly(x, y, exponent).within(range)
    }

    #[inline(always)]
    pub(crate) fn quotient(self, other: Self, range: i32) -> Option<Self> {
        if other.0 == 0 {
            return None;
        }
        let (a, b) = self.both_widened(other);
        let (x, y, exponent) = (a.coefficient(), b.coefficient(), a.exponent() - b.exponent());
        let is_long = x.abs() >= y.abs();
        let scale = if is_long { LEAST } else { BEYOND } as i64;
        let digits = nearest(x as f64 / y as f64 * (scale as f64 * OUTWARD));
        let remainder = x.wrapping_mul(scale).wrapping_sub(digits.wrapping_mul(y));
        if !is_within_half(remainder, y.abs()) {
            return divide_exactly(x, y, exponent).within(range);
        }
        let quotient = Self::pack(digits, exponent - DIGITS + i32::from(is_long)).within(range)?;
        Some(if remainder == 0 { quotient.tidy() } else { quotient })
    }
}

/// A unit, and the multiplier that makes the top of a product into a word of that many units.
const fn divisor(unit: u64) -> (i64, i64) {
    let reciprocal = ((1_u128 << (64 + 18 + EXPONENT_BITS)) / unit as u128) as i64;
    (unit as i64, reciprocal + (reciprocal as f64 * (OUTWARD - 1.0)) as i64)
}

/// Whether the magnitude of `x` is below `bound`.
#[inline(always)]
pub(super) fn is_below(x: i64, bound: u64) -> bool {
    (x as u64).wrapping_add(bound - 1) < 2 * bound - 1
}

/// Whether `remainder` is at most half of `unit`, either way.
#[inline(always)]
fn is_within_half(remainder: i64, unit: i64) -> bool {
    (2 * remainder + unit) as u64 <= 2 * unit as u64
}

/// The integer nearest to `x`, whose magnitude is below 2^51.
#[inline(always)]
pub(super) fn nearest(x: f64) -> i64 {
    // Around this number, doubles are the consecutive integers, and so are their bits.
    const MIDDLE: f64 = (3_u64 << 51) as f64;
    (x + MIDDLE).to_bits().wrapping_sub(MIDDLE.to_bits()) as i64
}

#[inline(always)]
fn high_half(a: i64, b: i64) -> i64 {
    ((i128::from(a) * i128::from(b)) >> 64) as i64
}

/// Most sums keep the larger addend's exponent, so it is enough to round the smaller to fit it.
#[inline(always)]
fn add(a: Decimal, b: Decimal, range: i32) -> Option<Decimal> {
    let (large, small) = if a.exponent() >= b.exponent() { (a, b) } else { (b, a) };
    let gap = usize::from((large.0 - small.0) as u16);
    if gap > WIDEST_GAP {
        cold_path();
        return Some(large);
    }
    // A nudge of under a quarter, toward the sum's sign, sends an exact half away from zero.
    let nudged = (small.0 & COEFFICIENT) + (large.0 >> 42);
    let aligned = high_half(nudged << SPARE_BITS, RECIPROCALS.0[gap]) >> RECIPROCALS.1[gap];
    let sum = Decimal(large.0 + ((aligned + HALF) & COEFFICIENT));
    // The margins allow for the exponent's bits, and for a sum that has rounded up to `LEAST`.
    const UNCHANGED: Range<u64> = (LEAST + 1) << EXPONENT_BITS..(BEYOND - 1) << EXPONENT_BITS;
    if UNCHANGED.contains(&sum.0.unsigned_abs()) {
        return Some(sum);
    }
    cold_path();
    add_exactly(large, small, gap).within(range)
}

/// The sums that carry or cancel, and so change their exponent.
#[inline(never)]
fn add_exactly(large: Decimal, small: Decimal, gap: usize) -> Decimal {
    let (x, y, unit) = (large.coefficient(), small.coefficient(), POWERS[gap] as i64);
    if gap <= 6 {
        return Decimal::rounded(x * unit + y, small.exponent());
    }
    Decimal::rounded_long(i128::from(x) * i128::from(unit) + i128::from(y), small.exponent())
}

#[cold]
#[inline(never)]
fn multiply_exactly(x: i64, y: i64, exponent: i32) -> Decimal {
    Decimal::rounded_long(i128::from(x) * i128::from(y), exponent)
}

#[cold]
#[inline(never)]
fn divide_exactly(x: i64, y: i64, exponent: i32) -> Decimal {
    // Halves round away from zero, so the digits after the thirteenth cannot matter.
    Decimal::rounded_long(i128::from(x) * i128::from(POWERS[13]) / i128::from(y), exponent - 13)
}
