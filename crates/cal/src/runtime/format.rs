//! How numbers are typed, by themselves and in forms.

use rubout_core::decimal::math::{self, Digits};

use crate::arithmetic::Value;

/// How many significant digits are printed, except in a `%` field, which may show them all.
const DIGITS: i32 = 8;

fn rounded(value: Value, keep: i32) -> Digits {
    math::digits(math::round_to_digits(value.get(), keep).unwrap_or_default())
}

/// The digits from the one worth `10^(from - 1)` down to the one worth `10^to`.
fn places(number: &Digits, from: i32, to: i32) -> String {
    let digit = |place: i32| {
        usize::try_from(number.exponent - 1 - place).ok().and_then(|at| number.digits.get(at))
    };
    (to..from).rev().map(|place| char::from(b'0' + digit(place).unwrap_or(&0))).collect()
}

fn minus(number: &Digits) -> &'static str {
    if number.negative { "-" } else { "" }
}

/// One digit, a point, `decimals` more digits, and an exponent whose sign is a blank or a minus.
fn scientific(number: &Digits, decimals: i32) -> String {
    let power = if number.digits[0] == 0 { 0 } else { number.exponent - 1 };
    let (first, rest) = (places(number, power + 1, power), places(number, power, power - decimals));
    format!(
        "{}{first}.{rest}{}{:02}",
        minus(number),
        if power < 0 { '-' } else { ' ' },
        power.abs()
    )
}

/// A number as TYPE shows it.
pub(super) fn plain(value: Value) -> String {
    let number = rounded(value, DIGITS);
    if !(0..=DIGITS).contains(&number.exponent) {
        return scientific(&number, DIGITS - 1);
    }
    let (whole, fraction) =
        (places(&number, number.exponent.max(1), 0), places(&number, 0, number.exponent - DIGITS));
    match fraction.trim_matches('0') {
        "" => format!("{}{whole}", minus(&number)),
        _ => format!("{}{whole}.{fraction}", minus(&number)),
    }
}

/// A place in a form for a number.
#[derive(Clone, Copy)]
pub(super) enum Field {
    /// `%` signs: how many come before the point, and how many after it if there is one.
    Fixed(usize, Option<usize>),
    /// So many `#` signs.
    Scientific(usize),
}

impl Field {
    /// The characters of a `#` field that are not decimals: sign, digit, point and exponent.
    const OVERHEAD: usize = 6;

    /// The number as the field shows it, if it fits.
    pub(super) fn fill(self, value: Value) -> Option<String> {
        let (text, width) = match self {
            Self::Scientific(width) => {
                let decimals = width.checked_sub(Self::OVERHEAD)? as i32;
                (scientific(&rounded(value, DIGITS.min(decimals + 1)), decimals), width)
            }
            Self::Fixed(before, after) => {
                let decimals = after.unwrap_or(0) as i32;
                let number = rounded(value, math::digits(value.get()).exponent + decimals);
                let whole = places(&number, number.exponent.max((decimals == 0).into()), 0);
                let fraction = after
                    .map(|_| format!(".{}", places(&number, 0, -decimals)))
                    .unwrap_or_default();
                (format!("{}{whole}{fraction}", minus(&number)), before + fraction.len())
            }
        };
        (text.len() <= width).then(|| format!("{text:>width$}"))
    }
}
