//! The decimal's whole parts, digits, roots, logarithms and powers.
//!
//! A double has almost sixteen digits, so it gives twelve good ones so long as the argument
//! loses nothing on its way in. Each function first takes out, exactly, whatever would be lost.

use std::f64::consts::{LN_10, LOG10_E};

use super::arithmetic::{is_below, nearest};
use super::convert::scale;
use super::kernels;
use super::{BEYOND, DIGITS, Decimal, LEAST, Normal, POWERS};
use crate::error::MathError;

/// A result, or why there is none.
pub type Outcome = Result<Decimal, MathError>;

const ONE: Decimal = Decimal::pack(1, 0);

#[inline(always)]
pub(super) fn from_double(x: f64, power: i32) -> Outcome {
    Decimal::from_scaled(x, power).ok_or(MathError::Overflow)
}

#[inline(always)]
pub(super) fn from_rough(x: f64) -> Outcome {
    Decimal::from_rough_f64(x).ok_or(MathError::Overflow)
}

/// A number as `±0.DDDDDDDDDDDD × 10^exponent`, for printing. Zero has exponent 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Digits {
    /// Whether the number is below zero.
    pub negative: bool,
    /// The digits' values, the most significant first.
    pub digits: [u8; DIGITS as usize],
    /// How many digits come before the point.
    pub exponent: i32,
}

/// The two digits of each number below 100.
const PAIRS: [[u8; 2]; 100] = {
    let (mut pairs, mut n) = ([[0; 2]; 100], 0);
    while n < 100 {
        pairs[n as usize] = [n / 10, n % 10];
        n += 1;
    }
    pairs
};

/// Spells out a number's digits.
#[inline]
pub fn digits(x: Decimal) -> Digits {
    spell(x.normal())
}

/// Spells out a number that has been rounded to `keep` significant digits.
#[inline]
pub fn rounded_digits(x: Decimal, keep: i32) -> Digits {
    let Normal { coefficient, exponent } = x.normal();
    let unit = POWERS[(DIGITS - keep).clamp(0, DIGITS + 1) as usize];
    let (magnitude, exponent) = match (coefficient.unsigned_abs() + unit / 2) / unit * unit {
        BEYOND => (LEAST, exponent + 1),
        magnitude => (magnitude, exponent),
    };
    spell(Normal { coefficient: magnitude as i64 * coefficient.signum(), exponent })
}

/// Spells out a number that has been rounded to so many `places` after the point.
#[inline]
pub fn digits_to_places(x: Decimal, places: i32) -> Digits {
    rounded_digits(x, x.normal().exponent + DIGITS + places)
}

#[inline]
fn spell(Normal { coefficient, exponent }: Normal) -> Digits {
    let mut digits = [0; DIGITS as usize];
    let mut rest = coefficient.unsigned_abs();
    for pair in digits.as_chunks_mut().0.iter_mut().rev() {
        (*pair, rest) = (PAIRS[(rest % 100) as usize], rest / 100);
    }
    let exponent = if coefficient == 0 { 0 } else { exponent + DIGITS };
    Digits { negative: coefficient < 0, digits, exponent }
}

/// Rounds to `keep` significant digits. With none kept, the result is zero or a power of ten.
pub fn round_to_digits(x: Decimal, keep: i32) -> Outcome {
    let Normal { coefficient, exponent } = x.normal();
    let dropped = (DIGITS - keep).clamp(0, DIGITS + 1);
    let unit = POWERS[dropped as usize] as i64;
    let kept = (coefficient + coefficient.signum() * (unit / 2)) / unit;
    Decimal::exact(kept.into(), exponent + dropped).ok_or(MathError::Overflow)
}

/// Splits a number into a double of magnitude 1 to 10, or zero, and a power of ten.
pub fn split(x: Decimal) -> (f64, i32) {
    match x.normal() {
        Normal { coefficient: 0, .. } => (0.0, 0),
        Normal { coefficient, exponent } => {
            (coefficient as f64 / LEAST as f64, exponent + DIGITS - 1)
        }
    }
}

/// Rounds `x × 10^power`: the inverse of [`split`].
pub fn join(x: f64, power: i32) -> Outcome {
    from_double(x, power).map(Decimal::tidy)
}

/// The magnitude.
#[inline]
pub fn abs(x: Decimal) -> Decimal {
    if x.0 < 0 { -x } else { x }
}

/// Drops the fraction.
#[inline]
pub fn truncate(x: Decimal) -> Decimal {
    whole_part(x, |coefficient, unit| coefficient / unit)
}

/// The largest whole number that is not above `x`.
#[inline]
pub fn floor(x: Decimal) -> Decimal {
    whole_part(x, i64::div_euclid)
}

fn whole_part(x: Decimal, divide: impl Fn(i64, i64) -> i64) -> Decimal {
    if x.exponent() >= 0 {
        return x;
    }
    let unit = POWERS[(-x.exponent()).min(DIGITS) as usize];
    Decimal::pack(divide(x.coefficient(), unit as i64), 0)
}

/// The exact remainder, with the divisor's sign.
pub fn modulo(x: Decimal, divisor: Decimal) -> Outcome {
    if divisor.0 == 0 {
        return Err(MathError::DivisionByZero);
    }
    let remainder = if let (Some(x), Some(divisor)) = (x.as_whole(), divisor.as_whole()) {
        Decimal::pack(x % divisor, 0)
    } else if abs(x) < abs(divisor) {
        x
    } else {
        let (a, b) = (x.normal(), divisor.normal());
        let (mut rest, mut gap) = (a.coefficient % b.coefficient, a.exponent - b.exponent);
        while gap > 0 {
            let places = gap.min(6); // twelve digits and six more fit in 63 bits
            rest = rest * POWERS[places as usize] as i64 % b.coefficient;
            gap -= places;
        }
        Decimal::exact(rest.into(), b.exponent).ok_or(MathError::Overflow)?
    };
    if remainder.0 != 0 && (remainder.0 < 0) != (divisor.0 < 0) {
        return remainder.checked_add(divisor).ok_or(MathError::Overflow);
    }
    Ok(remainder)
}

/// The square root, correctly rounded.
#[inline(always)]
pub fn sqrt(x: Decimal) -> Outcome {
    let Normal { coefficient, exponent } = x.normal();
    if coefficient <= 0 {
        return if coefficient == 0 { Ok(x) } else { Err(MathError::NegativeRoot) };
    }
    // Widen to 23 or 24 digits, whichever leaves the exponent even.
    let (places, widen) = if exponent & 1 == 0 { (DIGITS, BEYOND) } else { (DIGITS - 1, LEAST) };
    let mut root = nearest((coefficient as f64 * widen as f64).sqrt());
    let excess = coefficient.wrapping_mul(widen as i64).wrapping_sub(root.wrapping_mul(root));
    if !is_below(excess, root as u64) {
        std::hint::cold_path();
        root += i64::from(excess > root) - i64::from(excess <= -root);
    }
    let root = Decimal::pack(root, (exponent - places) >> 1);
    Ok(if excess == 0 { root.tidy() } else { root })
}

/// A positive number as `coefficient / unit × 10^power`, where the ratio is within √10 of 1. A
/// number close to 1 therefore has power 0, and its distance from 1 can be had exactly.
struct NearOne {
    coefficient: i64,
    unit: i64,
    power: i32,
}

impl NearOne {
    #[inline]
    fn new(x: Decimal) -> Result<Self, MathError> {
        const ROOT_TEN: i64 = 316_227_766_017;
        let Normal { coefficient, exponent } = x.normal();
        match coefficient {
            ..=0 => Err(MathError::Logarithm),
            1..ROOT_TEN => Ok(Self { coefficient, unit: LEAST as i64, power: exponent + 11 }),
            _ => Ok(Self { coefficient, unit: BEYOND as i64, power: exponent + 12 }),
        }
    }

    /// The natural logarithm of the ratio.
    #[inline]
    fn ln(&self) -> f64 {
        let distance = (self.coefficient - self.unit) as f64 / self.unit as f64;
        // Adding 1 loses as many digits as the distance has zeros, and two can be spared.
        if distance.abs() < 0.01 { libm::log1p(distance) } else { libm::log(1.0 + distance) }
    }
}

/// The natural logarithm.
#[inline(always)]
pub fn ln(x: Decimal) -> Outcome {
    let rough = x.to_rough_f64();
    // Close to 1, the double's own error would show.
    if (1e-300..1e300).contains(&rough) && (rough - 1.0).abs() > 0.01 {
        return from_rough(kernels::logarithm(rough));
    }
    careful_ln(x)
}

#[inline(never)]
fn careful_ln(x: Decimal) -> Outcome {
    let x = NearOne::new(x)?;
    from_double(x.ln() + f64::from(x.power) * LN_10, 0)
}

/// The logarithm to base ten.
pub fn log10(x: Decimal) -> Outcome {
    let x = NearOne::new(x)?;
    join(x.ln() * LOG10_E + f64::from(x.power), 0)
}

/// The exponential.
#[inline(always)]
pub fn exp(x: Decimal) -> Outcome {
    let rough = x.to_rough_f64();
    if rough.abs() > 100.0 {
        return large_exp(x);
    }
    let (leading, tens) = kernels::exponential(rough);
    if leading < 1.0 {
        std::hint::cold_path();
        return from_double(leading, tens);
    }
    Ok(Decimal::pack(nearest(leading * LEAST as f64), tens - (DIGITS - 1)))
}

#[inline(never)]
fn large_exp(x: Decimal) -> Outcome {
    // ln 10 in two parts. The first has 32 bits, so its small multiples are exact.
    const LN_10_HIGH: f64 = 2_472_381_917.0 / (1_u64 << 30) as f64;
    const LN_10_LOW: f64 = 6.208533736847395e-10;
    let rough = x.to_f64();
    if rough.abs() > 3000.0 {
        return if rough > 0.0 { Err(MathError::Overflow) } else { Ok(Decimal::ZERO) };
    }
    let whole = truncate(x);
    let fraction = x.checked_sub(whole).unwrap_or_default().to_f64();
    let tens = libm::round(rough * LOG10_E);
    let rest = (whole.to_f64() - tens * LN_10_HIGH) + fraction - tens * LN_10_LOW;
    from_double(libm::exp(rest), tens as i32)
}

/// `base` to the power `exponent`. Zero to the zero is 1.
pub fn power(base: Decimal, exponent: Decimal) -> Outcome {
    let exponent = exponent.tidy();
    match (exponent.as_whole(), base.0) {
        (Some(0), _) => return Ok(ONE),
        (Some(2), _) => return base.checked_mul(base).ok_or(MathError::Overflow),
        (_, 0) if exponent.0 < 0 => return Err(MathError::DivisionByZero),
        (_, 0) => return Ok(Decimal::ZERO),
        _ => {}
    }
    if let Some(exact) = exact_power(base, exponent) {
        return exact;
    }
    if base.0 < 0 && exponent.exponent() < 0 {
        return Err(MathError::Power);
    }
    let magnitude = inexact_power(abs(base), exponent)?;
    let odd = exponent.as_whole().is_some_and(|whole| whole % 2 != 0);
    Ok(if base.0 < 0 && odd { -magnitude } else { magnitude })
}

/// The power by integer arithmetic, if its digits fit in 127 bits.
fn exact_power(base: Decimal, exponent: Decimal) -> Option<Outcome> {
    let times = u16::try_from(exponent.as_whole()?).ok()?;
    let (mut coefficient, mut tens) = (base.coefficient(), base.exponent());
    while coefficient % 10 == 0 {
        (coefficient, tens) = (coefficient / 10, tens + 1);
    }
    let digits = i128::from(coefficient).checked_pow(times.into())?;
    Some(Decimal::exact(digits, tens * i32::from(times)).ok_or(MathError::Overflow))
}

/// For `base = ratio × 10^power`, this is `ratio^y × 10^(power × y)`. A large `y` magnifies the
/// error of rounding `ratio` and `y` to doubles, so both errors are found and put back.
fn inexact_power(base: Decimal, exponent: Decimal) -> Outcome {
    let base = NearOne::new(base)?;
    let y = exponent.to_f64().clamp(-1e30, 1e30);
    let size = y * (base.ln() * LOG10_E + f64::from(base.power));
    if size.abs() > 1100.0 {
        return if size > 0.0 { Err(MathError::Overflow) } else { Ok(Decimal::ZERO) };
    }
    let (digits, unit) = (base.coefficient as f64, base.unit as f64);
    let ratio = digits / unit;
    let ratio_error = libm::fma(-ratio, unit, digits) / digits;
    let y_unit = scale(1.0, (-exponent.exponent()).clamp(0, 22));
    let y_error = match exponent.exponent() {
        -22..0 => libm::fma(-y, y_unit, exponent.coefficient() as f64) / y_unit,
        _ => 0.0,
    };
    // An eighth of the power is within a double's range. Its own tens come out before squaring.
    let eighth = libm::pow(ratio, y / 8.0);
    let eighth_tens = libm::floor(libm::log10(eighth)) as i32;
    let from_ratio = libm::pow(scale(eighth, -eighth_tens), 8.0);
    let correction = libm::exp(y * ratio_error + y_error * base.ln());
    let (tens, fraction) = times_whole(exponent, base.power);
    join(from_ratio * correction * libm::exp10(fraction), 8 * eighth_tens + tens)
}

/// The whole part and the fraction of `x × n`, which is at most a few thousand.
fn times_whole(x: Decimal, n: i32) -> (i32, f64) {
    let product = x.coefficient() * i64::from(n);
    match usize::try_from(-x.exponent()) {
        Ok(places @ ..=18) => {
            let unit = POWERS[places] as i64;
            ((product / unit) as i32, (product % unit) as f64 / unit as f64)
        }
        _ => (0, scale(product as f64, x.exponent())),
    }
}

/// A coefficient and a power of ten whose product is `x`.
pub fn parts(x: Decimal) -> (i64, i16) {
    (x.coefficient(), x.exponent() as i16)
}

/// Rounds `coefficient × 10^exponent`.
pub fn from_parts(coefficient: i64, exponent: i32) -> Outcome {
    Decimal::exact(coefficient.into(), exponent).ok_or(MathError::Overflow)
}
