//! The four operations, correctly rounded, with no 128-bit division on any common path.
//!
//! Each takes the caller's `range` and returns `None` for a result above it.

use std::hint::cold_path;

use super::{BEYOND, DIGITS, Decimal, EXPONENT_BITS, LEAST, Normal, POWERS};

/// An addend more places than this below the other cannot change the rounded sum.
const WIDEST_GAP: usize = DIGITS as usize + 1;

/// For each gap, a multiplier and a shift that together divide by `10^gap`.
///
/// The multiplier has 57 bits and the dividend 48, so the product is accurate enough to tell
/// which side of a half the quotient is on.
const RECIPROCALS: [(i64, u32); WIDEST_GAP + 1] = {
    let mut table = [(0, 0); WIDEST_GAP + 1];
    let mut gap = 0;
    while gap < table.len() {
        let shift = POWERS[gap].ilog2() + 2;
        table[gap] = (((1_u128 << (56 + shift)) / POWERS[gap] as u128) as i64, shift);
        gap += 1;
    }
    table
};

impl Decimal {
    #[inline(always)]
    fn both_whole(self, other: Self) -> bool {
        (self.0 | other.0) as u16 == 0
    }

    /// A word that whole-number arithmetic made, if it still has at most twelve digits.
    #[inline(always)]
    fn fitting(word: i64) -> Option<Self> {
        const MOST: i64 = (BEYOND as i64 - 1) << EXPONENT_BITS;
        (-MOST..=MOST).contains(&word).then_some(Self(word))
    }

    #[inline(always)]
    pub(crate) fn sum(self, other: Self, range: i32) -> Option<Self> {
        if self.both_whole(other)
            && let Some(sum) = Self::fitting(self.0 + other.0)
        {
            return Some(sum);
        }
        add(self.normal(), other.normal(), range)
    }

    #[inline(always)]
    pub(crate) fn difference(self, other: Self, range: i32) -> Option<Self> {
        if self.both_whole(other)
            && let Some(difference) = Self::fitting(self.0 - other.0)
        {
            return Some(difference);
        }
        let other = other.normal();
        add(self.normal(), Normal { coefficient: -other.coefficient, ..other }, range)
    }

    #[inline(always)]
    pub(crate) fn product(self, other: Self, range: i32) -> Option<Self> {
        if self.both_whole(other)
            && let Some(product) = self.coefficient().checked_mul(other.0).and_then(Self::fitting)
        {
            return Some(product);
        }
        let (a, b) = (self.normal(), other.normal());
        let (x, y) = (a.coefficient.unsigned_abs(), b.coefficient.unsigned_abs());
        // The product has 23 or 24 digits, and 80 bits. These are its top 64.
        let top = high_half(x << 24, y << 24);
        let long = top >= (10_u128.pow(23) >> 16) as u64;
        let (unit, reciprocal) = if long {
            (BEYOND, ((1_u128 << 100) / BEYOND as u128) as u64)
        } else {
            (LEAST, ((1_u128 << 100) / LEAST as u128) as u64)
        };
        // The estimate is right, or very rarely one too low. The remainder tells, and is so small
        // that its low 64 bits are all of it.
        let mut digits = high_half(top + (unit >> 17), reciprocal) >> 20;
        if x.wrapping_mul(y).wrapping_add(unit / 2).wrapping_sub(digits.wrapping_mul(unit)) >= unit
        {
            cold_path();
            digits += 1;
        }
        let exponent = a.exponent + b.exponent + DIGITS - 1 + i32::from(long);
        Self::signed(a.coefficient ^ b.coefficient, digits, exponent, range)
    }

    #[inline(always)]
    pub(crate) fn quotient(self, other: Self, range: i32) -> Option<Self> {
        if other.0 == 0 {
            return None;
        }
        let (a, b) = (self.normal(), other.normal());
        let (x, y) = (a.coefficient.abs(), b.coefficient.abs());
        let places = DIGITS - i32::from(x >= y);
        let scale = if x >= y { LEAST } else { BEYOND } as i64;
        // The hardware's quotient is within a thousandth of the last digit. The exact remainder
        // settles the cases that are closer than that to a half.
        let mut digits = nearest(x as f64 * scale as f64 / y as f64);
        let remainder = x.wrapping_mul(scale).wrapping_sub(digits.wrapping_mul(y));
        if !(-y..y).contains(&(2 * remainder)) {
            cold_path();
            digits += remainder.signum();
        }
        let exponent = a.exponent - b.exponent - places;
        let quotient = Self::signed(a.coefficient ^ b.coefficient, digits as u64, exponent, range)?;
        Some(if remainder == 0 { quotient.tidy() } else { quotient })
    }
}

/// The integer nearest to `x`, which is positive and below 2^52.
#[inline(always)]
pub(super) fn nearest(x: f64) -> i64 {
    // From 2^52 up, doubles are the consecutive integers, and so are their bits.
    const FIRST: f64 = (1_u64 << 52) as f64;
    (x + FIRST).to_bits().wrapping_sub(FIRST.to_bits()) as i64
}

#[inline(always)]
fn high_half(a: u64, b: u64) -> u64 {
    ((u128::from(a) * u128::from(b)) >> 64) as u64
}

/// Most sums keep the larger addend's exponent, so it is enough to round the smaller to fit it.
#[inline(always)]
fn add(a: Normal, b: Normal, range: i32) -> Option<Decimal> {
    let (large, small) = if a.exponent >= b.exponent { (a, b) } else { (b, a) };
    let gap = (large.exponent - small.exponent) as usize;
    if let Some(&(reciprocal, shift)) = RECIPROCALS.get(gap) {
        // A nudge of 1/256 toward the sum's sign sends an exact half away from zero.
        let nudged = (small.coefficient << 8) + (large.coefficient >> 63 | 1);
        let scaled = ((i128::from(nudged) * i128::from(reciprocal)) >> 64) as i64;
        let sum = large.coefficient + ((scaled + (1 << (shift - 1))) >> shift);
        if (LEAST + 1..BEYOND).contains(&sum.unsigned_abs()) {
            return Some(Decimal::pack(sum, large.exponent));
        }
    }
    add_exactly(large.coefficient, small.coefficient, large.exponent, gap, range)
}

/// The sums that carry or cancel, and so change their exponent.
#[inline(never)]
fn add_exactly(large: i64, small: i64, exponent: i32, gap: usize, range: i32) -> Option<Decimal> {
    let low = exponent - gap as i32;
    match gap {
        0..=6 => Decimal::rounded(large * POWERS[gap] as i64 + small, low, range),
        7..=WIDEST_GAP => {
            let sum = i128::from(large) * i128::from(POWERS[gap]) + i128::from(small);
            Decimal::exact(sum, low)?.within(range)
        }
        _ => Some(Decimal::pack(large, exponent)),
    }
}
