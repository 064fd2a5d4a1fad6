//! Numbers: the decimal in the BK's range, its functions, and how `%` lays it out.
//!
//! The ROM has 23 bits and tends to round up, so `(10/3)*3` is 10 or a little more. Twelve digits
//! make it 9.99999999999, and the BK drops digits where other machines round: in printing, in FITR
//! and in every subscript. Two rules keep a difference that the ROM could not even hold from
//! showing. A result that is all but round is made round, by [`settled`], and digits are dropped
//! only from a value that has been rounded to about what the ROM holds, as by [`held`].

use std::cmp::Ordering;
use std::sync::LazyLock;

use rubout_core::Decimal;
use rubout_core::decimal::math;
use rubout_core::error::MathError;
use rubout_core::number::{Number, Ranged};

/// Wide enough for any product of two reals, so that none is lost before it can be refused.
type Wide = Ranged<99>;

pub(super) type Outcome = Result<Real, MathError>;
pub(super) type Unary = fn(Real) -> Outcome;

/// A number that is zero, or of a size from 2^-129 to just under 2^127. Passing either end is an
/// error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Real(Wide);

impl Real {
    pub(super) fn new(value: Decimal) -> Outcome {
        let wide = Wide::new(value).ok().filter(|wide| wide.get() == value);
        wide.and_then(Self::checked).ok_or(MathError::Overflow)
    }

    #[inline(always)]
    fn checked(value: Wide) -> Option<Self> {
        // A coefficient has at most twelve digits, so these exponents are safe with any.
        let is_plain = (-38..=26).contains(&math::parts(value.get()).1);
        (is_plain || Self::is_in_range(value.get())).then_some(Self(value))
    }

    /// The result of an operation.
    #[inline(always)]
    fn result(value: Wide) -> Option<Self> {
        Self::checked(value.map(|value| Ok(settled(value))).ok()?)
    }

    #[cold]
    fn is_in_range(value: Decimal) -> bool {
        static RANGE: LazyLock<[Decimal; 2]> = LazyLock::new(|| {
            [(146_936_793_853, -50), (170_141_183_460, 27)]
                .map(|(digits, power)| math::from_parts(digits, power).unwrap_or_default())
        });
        (RANGE[0]..RANGE[1]).contains(&math::abs(value))
    }

    pub(super) fn get(self) -> Decimal {
        self.0.get()
    }

    fn map(self, function: impl FnOnce(Decimal) -> math::Outcome) -> Outcome {
        Self::new(settled(function(self.get())?))
    }

    /// The same, for a function that gives zero only when its result is too small.
    fn map_to_nonzero(self, function: impl FnOnce(Decimal) -> math::Outcome) -> Outcome {
        Some(self.map(function)?).filter(|&value| value != Self::ZERO).ok_or(MathError::Overflow)
    }

    /// The whole number that the ROM makes of it: it rounds down, but -1 < x < 0 gives 0.
    pub(super) fn whole(self) -> Self {
        let value = held(self.get());
        if math::truncate(value) == Decimal::ZERO {
            return Self::ZERO;
        }
        Self::new(math::floor(value)).unwrap_or(self)
    }

    /// The low sixteen bits of that number.
    pub(super) fn word(self) -> u16 {
        self.as_index().map_or_else(|| self.whole().0.floor().unwrap_or(0) as u16, |it| it as u16)
    }

    /// The word with this value as its low byte, and another as its high.
    pub(super) fn pair(self, high: Self) -> Outcome {
        Ok(Self::from_whole((self.word() & 0xFF | high.word() << 8).into()))
    }

    /// `^`, which drops the exponent's fraction. The ROM takes an exponent between 0 and 1/2 for a
    /// negative one.
    pub(super) fn power(self, exponent: Self) -> Outcome {
        let size = held(exponent.get()).to_f64();
        if size != 0.0 && !(0.5..32768.0).contains(&size) {
            return Err(MathError::Power);
        }
        match size as i32 {
            0 => Ok(Self::from_whole(1)),
            _ if self == Self::ZERO => Ok(self),
            times => self.map_to_nonzero(|base| math::power(base, times.into())),
        }
    }

    /// FASIN, if the value is a sine.
    pub(super) fn arcsine(self) -> Option<Self> {
        self.map(|sine| math::atan2(sine, other_side(sine)?)).ok()
    }

    /// FACOS, if the value is a cosine.
    pub(super) fn arccosine(self) -> Option<Self> {
        self.map(|cosine| math::atan2(other_side(cosine)?, cosine)).ok()
    }
}

/// The nearest number of seven digits, if `value` differs from that only by what a few roundings
/// lose. Otherwise it is `value`.
#[inline]
fn settled(value: Decimal) -> Decimal {
    /// What the last five of twelve digits count up to.
    const TAIL: u64 = 100_000;
    /// How far out the twelfth digit may be.
    const SLACK: u64 = 50;
    let (coefficient, exponent) = math::parts(value);
    let tail = coefficient.unsigned_abs() % TAIL;
    let is_all_but_round = (1..=SLACK).contains(&tail) || tail >= TAIL - SLACK;
    // Whole numbers stay exact, however long.
    if exponent < 0 && is_all_but_round && math::truncate(value) != value {
        math::round_to_digits(value, 7).unwrap_or(value)
    } else {
        value
    }
}

/// A value with no more digits of fraction than the ROM could hold. It mends what [`settled`]
/// cannot, where a subtraction has magnified the error, as in `(N/3-FITR(N/3))*3`.
fn held(value: Decimal) -> Decimal {
    let has_long_fraction = math::parts(value).1 <= -5;
    if has_long_fraction { math::round_to_digits(value, 8).unwrap_or(value) } else { value }
}

/// The root of `1 - x²`.
fn other_side(x: Decimal) -> math::Outcome {
    let one = Decimal::from(1);
    let square = || one.checked_sub(x)?.checked_mul(one.checked_add(x)?);
    math::sqrt(square().ok_or(MathError::Overflow)?)
}

/// The function with this name, if it only calculates, and can fail only as arithmetic does.
pub(super) fn function(name: &[u8]) -> Option<Unary> {
    Some(match name {
        b"FABS" => |x| Real::new(math::abs(x.get())),
        b"FSGN" => |x| Ok(Real::from_whole(x.compare(Real::ZERO) as i32)),
        b"FITR" => |x| Real::new(math::truncate(held(x.get()))),
        b"FSQT" => |x| x.map(math::sqrt),
        b"FSIN" => |x| x.map(math::sin),
        b"FCOS" => |x| x.map(math::cos),
        b"FTAN" => |x| x.map(math::tan),
        b"FATAN" => |x| x.map(math::atan),
        b"FEXP" => |x| x.map_to_nonzero(math::exp),
        b"FLOG" => |x| x.map(math::ln),
        b"FLOG10" => |x| x.map(math::log10),
        // It counts the interrupts of a clock that the BK-0010 does not have.
        b"FCLK" => |_| Ok(Real::ZERO),
        _ => return None,
    })
}

impl Number for Real {
    const ZERO: Self = Self(Wide::ZERO);

    #[inline]
    fn from_bits(bits: u64) -> Self {
        Self(Wide::from_bits(bits))
    }

    #[inline]
    fn to_bits(self) -> u64 {
        self.0.to_bits()
    }

    #[inline]
    fn from_whole(whole: i32) -> Self {
        Self(Wide::from_whole(whole))
    }

    #[inline]
    fn as_index(self) -> Option<usize> {
        self.0.as_index()
    }

    fn add(self, other: Self) -> Option<Self> {
        Self::result(self.0.add(other.0)?)
    }

    fn subtract(self, other: Self) -> Option<Self> {
        Self::result(self.0.subtract(other.0)?)
    }

    fn multiply(self, other: Self) -> Option<Self> {
        Self::result(self.0.multiply(other.0)?)
    }

    /// The ROM looks at the dividend first, so 0/0 is 0.
    fn divide(self, other: Self) -> Option<Self> {
        self.0.divide(other.0).map_or_else(|| (self == Self::ZERO).then_some(self), Self::result)
    }

    #[inline]
    fn compare(self, other: Self) -> Ordering {
        self.0.compare(other.0)
    }
}

/// How many digits are real. The next is dropped, not rounded.
const SIGNIFICANT: usize = 6;

/// A `%W.DD` format. A width of 0 asks for an exponent.
#[derive(Clone, Copy, Debug)]
pub(super) struct Format {
    width: i32,
    decimals: i32,
}

impl Format {
    pub(super) fn new(width: u8, decimals: u8) -> Self {
        Self { width: width.into(), decimals: i32::from(decimals).min(i32::from(width) - 1) }
    }

    /// A minus sign or a space, and then the number.
    pub(super) fn show(self, value: Decimal) -> String {
        let Self { width, decimals } = self;
        let value = math::round_to_digits(value, SIGNIFICANT as i32 + 1).unwrap_or(value);
        let math::Digits { negative, digits, exponent } = math::digits(value);
        let real = digits[..SIGNIFICANT].iter().fold(0, |sum, &digit| sum * 10 + i64::from(digit));
        let mut size = math::from_parts(real, exponent - SIGNIFICANT as i32);
        if width > 0 && exponent <= width {
            size =
                size.and_then(|size| math::round_to_digits(size, width.min(decimals + exponent)));
        }
        let size = size.unwrap_or_default();
        let sign = if negative { '-' } else { ' ' };
        let math::Digits { digits, exponent, .. } = math::digits(size);
        if width == 0 || exponent > width {
            let digits: String =
                digits[..SIGNIFICANT].iter().map(|&it| char::from(b'0' + it)).collect();
            return format!("{sign}0.{digits}E{exponent:+03}");
        }
        // Decimals give way to whole digits, and the point goes with the last of them.
        let decimals = decimals.min(width - exponent) as usize;
        let width = width as usize + usize::from(decimals > 0);
        format!("{sign}{size:>width$.decimals$}")
    }
}
