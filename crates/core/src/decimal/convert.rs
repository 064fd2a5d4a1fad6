//! Conversions between the decimal and text, doubles and `rust_decimal`.

use std::fmt;
use std::str::FromStr;

use super::arithmetic::{is_below, nearest};
use super::{BEYOND, DIGITS, Decimal, FULL_RANGE, Normal, POWERS, ZERO_EXPONENT};
use crate::error::{Error, ErrorKind, Report};

/// The powers of ten that a double holds exactly.
const EXACT: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
];

/// How far each way [`TENS`] reaches.
const REACH: i32 = 32;

/// The powers of ten from `-REACH`, each to within a bit.
const TENS: [f64; 2 * REACH as usize] = {
    let (mut table, mut at) = ([1.0; 2 * REACH as usize], 0);
    while at < table.len() {
        let power = 10_u128.pow((at as i32 - REACH).unsigned_abs()) as f64;
        table[at] = if (at as i32) < REACH { 1.0 / power } else { power };
        at += 1;
    }
    table
};

/// `10^power`, if it is within reach.
#[inline(always)]
pub(super) fn ten_to(power: i32) -> Option<f64> {
    TENS.get((power + REACH) as usize).copied()
}

/// Why a number could not be converted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum NumberError {
    /// The text does not spell a number, or the double is NaN.
    #[error("not a number")]
    Invalid,
    /// The value is outside the range of the type that was asked for.
    #[error("the number is too large")]
    TooLarge,
    /// An integer was asked for, and the value has a fraction.
    #[error("not a whole number")]
    NotWhole,
}

impl From<NumberError> for Error {
    fn from(error: NumberError) -> Self {
        Report::new(ErrorKind::Arithmetic, error).error()
    }
}

/// `x × 10^power`, rounded once if the power is small.
#[inline(always)]
pub(super) fn scale(mut x: f64, mut power: i32) -> f64 {
    const STRIDE: i32 = EXACT.len() as i32 - 1;
    while power.abs() > STRIDE {
        std::hint::cold_path();
        x = if power > 0 { x * 1e22 } else { x / 1e22 };
        power -= STRIDE * power.signum();
    }
    if power >= 0 { x * EXACT[power as usize] } else { x / EXACT[-power as usize] }
}

/// The whole part of the logarithm of a double's magnitude, or one less.
#[inline(always)]
fn least_log10(x: f64) -> i32 {
    // 78913/2^18 is log10(2).
    ((((x.to_bits() >> 52) & 0x7FF) as i32 - 1023) * 78913) >> 18
}

impl Decimal {
    /// The nearest double, or within a few bits of it for large exponents. Values beyond a
    /// double's range give an infinity, or zero.
    ///
    /// ```
    /// let quarter: rubout_core::Decimal = "25E-2".parse().unwrap();
    /// assert_eq!(quarter.to_f64(), 0.25);
    /// ```
    #[inline]
    pub fn to_f64(self) -> f64 {
        scale(self.coefficient() as f64, self.exponent())
    }

    /// The same to within two bits, without a division.
    #[inline(always)]
    pub(super) fn to_rough_f64(self) -> f64 {
        let Some(unit) = ten_to(self.exponent()) else {
            std::hint::cold_path();
            return self.to_f64();
        };
        self.coefficient() as f64 * unit
    }

    /// Rounds a function's result, which is not exact to begin with, without a division.
    #[inline(always)]
    pub(super) fn from_rough_f64(x: f64) -> Option<Self> {
        let places = DIGITS - 1 - least_log10(x);
        let Some(unit) = ten_to(places) else { return Self::from_scaled(x, 0) };
        let digits = nearest(x * unit);
        if is_below(digits, BEYOND) {
            return Some(Self::pack(digits, -places));
        }
        std::hint::cold_path();
        Some(Self::pack(nearest(x * unit * 0.1), 1 - places))
    }

    /// Rounds `x × 10^power`, where `x` is finite.
    #[inline(never)]
    pub(super) fn from_scaled(x: f64, power: i32) -> Option<Self> {
        if !x.is_normal() {
            return if x == 0.0 { Some(Self::ZERO) } else { Self::from_subnormal(x, power) };
        }
        let mut places = DIGITS - 1 - least_log10(x);
        let mut digits = nearest(scale(x, places));
        if digits.unsigned_abs() > BEYOND {
            places -= 1;
            digits = nearest(scale(x, places));
        }
        Self::carried(digits, power.clamp(ZERO_EXPONENT, -ZERO_EXPONENT) - places)
            .within(FULL_RANGE)
    }

    #[cold]
    fn from_subnormal(x: f64, power: i32) -> Option<Self> {
        if x.is_subnormal() { Self::from_scaled(x * 1e22, power - 22) } else { None }
    }
}

/// Rounds to twelve digits.
impl From<rust_decimal::Decimal> for Decimal {
    fn from(value: rust_decimal::Decimal) -> Self {
        Self::exact(value.mantissa(), -(value.scale() as i32)).unwrap_or_default()
    }
}

/// Rounds to twelve digits.
impl TryFrom<f64> for Decimal {
    type Error = NumberError;

    fn try_from(x: f64) -> Result<Self, NumberError> {
        // Hosts mostly pass small whole numbers, which need no rounding.
        let whole = x as i32;
        if f64::from(whole) == x {
            return Ok(whole.into());
        }
        let error = if x.is_nan() { NumberError::Invalid } else { NumberError::TooLarge };
        Self::from_scaled(x, 0).map(Self::tidy).ok_or(error)
    }
}

/// Fails for a value beyond a double's range, where [`Decimal::to_f64`] gives an infinity.
impl TryFrom<Decimal> for f64 {
    type Error = NumberError;

    fn try_from(value: Decimal) -> Result<Self, NumberError> {
        Some(value.to_f64()).filter(|x| x.is_finite()).ok_or(NumberError::TooLarge)
    }
}

/// Digits after the 28th decimal place are dropped.
impl TryFrom<Decimal> for rust_decimal::Decimal {
    type Error = NumberError;

    fn try_from(value: Decimal) -> Result<Self, NumberError> {
        let places = (-value.exponent()).clamp(0, Self::MAX_SCALE as i32);
        let shift = value.exponent() + places;
        let unit = 10_i128.checked_pow(shift.unsigned_abs());
        let coefficient = i128::from(value.coefficient());
        let mantissa = if shift >= 0 {
            unit.and_then(|unit| coefficient.checked_mul(unit)).ok_or(NumberError::TooLarge)?
        } else {
            unit.map_or(0, |unit| coefficient / unit)
        };
        let converted = Self::try_from_i128_with_scale(mantissa, places as u32);
        converted.map(|number| number.normalize()).map_err(|_| NumberError::TooLarge)
    }
}

/// Reads an optional sign, digits with an optional point, and an optional exponent: `-1.5E3`.
impl FromStr for Decimal {
    type Err = NumberError;

    fn from_str(text: &str) -> Result<Self, NumberError> {
        let (mantissa, power) = text.split_once(['E', 'e']).unwrap_or((text, "0"));
        let (sign, mantissa) = split_sign(mantissa);
        let (power_sign, power) = split_sign(power);
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = || whole.bytes().chain(fraction.bytes());
        if digits().next().is_none()
            || power.is_empty()
            || !digits().chain(power.bytes()).all(|byte| byte.is_ascii_digit())
        {
            return Err(NumberError::Invalid);
        }
        let power = power_sign * power.parse::<i32>().map_or(i64::from(i32::MAX), i64::from);
        let (mut coefficient, mut exponent) = (0, power - fraction.len() as i64);
        for digit in digits() {
            if coefficient < POWERS[17] as i64 {
                coefficient = coefficient * 10 + i64::from(digit - b'0');
            } else {
                exponent += 1;
            }
        }
        let exponent = exponent.clamp(i32::MIN.into(), i32::MAX.into()) as i32;
        Self::exact((sign * coefficient).into(), exponent).ok_or(NumberError::TooLarge)
    }
}

fn split_sign(text: &str) -> (i64, &str) {
    match text.strip_prefix('-') {
        Some(rest) => (-1, rest),
        None => (1, text.strip_prefix('+').unwrap_or(text)),
    }
}

/// Writes every significant digit, with an exponent only for very large or small values. Given a
/// precision, as in `{:.2}`, it writes just that many decimals.
impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Normal { coefficient, exponent } = self.normal();
        if let Some(decimals) = f.precision() {
            let text = fixed(coefficient.unsigned_abs(), exponent, decimals);
            return f.pad_integral(coefficient >= 0, "", &text);
        }
        let digits = coefficient.unsigned_abs().to_string();
        let digits = digits.trim_end_matches('0');
        let before_point = exponent + DIGITS;
        let text = match (digits.split_at_checked(1), usize::try_from(before_point)) {
            (None, _) => "0".to_owned(),
            (_, Ok(width @ 1..=21)) if digits.len() <= width => format!("{digits:0<width$}"),
            (_, Ok(width @ 1..=21)) => format!("{}.{}", &digits[..width], &digits[width..]),
            _ if (-6..=0).contains(&before_point) => {
                format!("0.{}{digits}", "0".repeat(-before_point as usize))
            }
            (Some((first, "")), _) => format!("{first}E{}", before_point - 1),
            (Some((first, rest)), _) => format!("{first}.{rest}E{}", before_point - 1),
        };
        f.pad_integral(coefficient >= 0, "", &text)
    }
}

/// Spells `coefficient × 10^exponent`, rounded to `decimals` places.
fn fixed(coefficient: u64, exponent: i32, decimals: usize) -> String {
    let shift = i64::from(exponent) + decimals as i64;
    let unit = POWERS[(-shift).clamp(0, i64::from(DIGITS) + 1) as usize];
    let zeros = if coefficient == 0 { 0 } else { shift.max(0) as usize };
    let digits = ((coefficient + unit / 2) / unit).to_string() + &"0".repeat(zeros);
    let digits = "0".repeat((decimals + 1).saturating_sub(digits.len())) + &digits;
    let (whole, fraction) = digits.split_at(digits.len() - decimals);
    if decimals == 0 { digits } else { format!("{whole}.{fraction}") }
}

impl fmt::Debug for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
