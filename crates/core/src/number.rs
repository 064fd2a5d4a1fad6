//! What the evaluator needs of an arithmetic, and the decimal's answer to it.

use std::cmp::Ordering;
use std::ops::BitOr;

use crate::decimal::Decimal;
use crate::decimal::functions::{Outcome, floor};
use crate::error::MathError;

/// The bits of a register or an element that holds no value. No arithmetic uses them.
const UNSET: u64 = 1 << 63;

/// A set of the outcomes of a comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Orderings(u8);

impl Orderings {
    /// `<`
    pub const LESS: Self = Self(1);
    /// `=`
    pub const EQUAL: Self = Self(2);
    /// `>`
    pub const GREATER: Self = Self(4);

    /// The other outcomes.
    pub const fn opposite(self) -> Self {
        Self(self.0 ^ 7)
    }

    /// These outcomes if `wanted`, and otherwise the others.
    pub const fn being(self, wanted: bool) -> Self {
        if wanted { self } else { self.opposite() }
    }

    #[inline(always)]
    fn contains(self, ordering: Ordering) -> bool {
        self.0 >> (ordering as i8 + 1) & 1 != 0
    }
}

impl BitOr for Orderings {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// An arithmetic whose values fit in a register.
///
/// The operations return `None` when there is no result: the evaluator reports division by zero
/// if the divisor was zero, and overflow otherwise.
pub trait Number: Copy + Send + 'static {
    /// Zero.
    const ZERO: Self;
    /// Whether a sum that is too large wraps round, and does not fail.
    const WRAPS: bool = false;

    /// Takes a value back from [`Number::to_bits`].
    fn from_bits(bits: u64) -> Self;
    /// The value's representation.
    fn to_bits(self) -> u64;
    /// A small whole number.
    fn from_whole(whole: i32) -> Self;
    /// The value as a subscript, if it plainly is a whole number. `None` is always safe: the
    /// language is then asked.
    fn as_index(self) -> Option<usize>;

    /// The sum.
    fn add(self, other: Self) -> Option<Self>;
    /// The difference.
    fn subtract(self, other: Self) -> Option<Self>;
    /// The product.
    fn multiply(self, other: Self) -> Option<Self>;
    /// The quotient.
    fn divide(self, other: Self) -> Option<Self>;
    /// How the value stands to another.
    fn compare(self, other: Self) -> Ordering;

    /// A loop's next value: as it is stored, and as it is compared, which is before it wraps.
    #[inline(always)]
    fn count(self, by: Self) -> Option<(Self, Self)> {
        self.add(by).map(|sum| (sum, sum))
    }

    /// Whether the value stands to another in one of these ways.
    #[inline(always)]
    fn satisfies(self, ways: Orderings, other: Self) -> bool {
        ways.contains(self.compare(other))
    }

    /// The mark of a place that holds no value.
    #[inline(always)]
    fn unset() -> Self {
        Self::from_bits(UNSET)
    }

    /// The value, unless it is that mark.
    #[inline(always)]
    fn if_set(self) -> Option<Self> {
        (self.to_bits() != UNSET).then_some(self)
    }
}

/// The decimal in one language's range: its exponent is at most `RANGE` either way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ranged<const RANGE: i32>(Decimal);

impl<const RANGE: i32> Ranged<RANGE> {
    /// Brings a decimal into the range. A value that is too small becomes zero.
    #[inline]
    pub fn new(value: Decimal) -> Result<Self, MathError> {
        value.within(RANGE).map(Self).ok_or(MathError::Overflow)
    }

    /// The decimal.
    #[inline]
    pub fn get(self) -> Decimal {
        self.0
    }

    /// Applies one of the decimal's functions.
    #[inline(always)]
    pub fn map(self, function: impl FnOnce(Decimal) -> Outcome) -> Result<Self, MathError> {
        Self::new(function(self.0)?)
    }

    /// The largest integer that is not above the value, if an `i64` holds it.
    #[inline]
    pub fn floor(self) -> Option<i64> {
        self.0.as_whole().or_else(|| floor(self.0).try_into().ok())
    }
}

impl<const RANGE: i32> Number for Ranged<RANGE> {
    const ZERO: Self = Self(Decimal::ZERO);

    #[inline(always)]
    fn from_bits(bits: u64) -> Self {
        Self(Decimal::from_bits(bits))
    }

    #[inline(always)]
    fn to_bits(self) -> u64 {
        self.0.to_bits()
    }

    #[inline(always)]
    fn from_whole(whole: i32) -> Self {
        Self(whole.into())
    }

    #[inline(always)]
    fn as_index(self) -> Option<usize> {
        self.0.as_whole()?.try_into().ok()
    }

    #[inline(always)]
    fn add(self, other: Self) -> Option<Self> {
        self.0.sum(other.0, RANGE).map(Self)
    }

    #[inline(always)]
    fn subtract(self, other: Self) -> Option<Self> {
        self.0.difference(other.0, RANGE).map(Self)
    }

    #[inline(always)]
    fn multiply(self, other: Self) -> Option<Self> {
        self.0.product(other.0, RANGE).map(Self)
    }

    #[inline(always)]
    fn divide(self, other: Self) -> Option<Self> {
        self.0.quotient(other.0, RANGE).map(Self)
    }

    #[inline(always)]
    fn compare(self, other: Self) -> Ordering {
        self.0.cmp(&other.0)
    }
}
