//! How numbers are typed, by themselves and in forms.

use rubout_core::decimal::math::{self, Digits};

use crate::arithmetic::Value;

/// How many significant digits are printed, except in a form, whose fields may show them all.
const DIGITS: i32 = 8;

fn rounded(value: Value, keep: i32) -> Digits {
    math::rounded_digits(value.get(), keep)
}

/// Adds the digits from the one worth `10^(from - 1)` down to the one worth `10^to`.
fn push_places(text: &mut String, number: &Digits, from: i32, to: i32) {
    for index in number.exponent - from..number.exponent - to {
        let digit = usize::try_from(index).ok().and_then(|index| number.digits.get(index));
        text.push(digit.and_then(|&digit| char::from_digit(digit.into(), 10)).unwrap_or('0'));
    }
}

fn push_sign(text: &mut String, number: &Digits) {
    if number.negative {
        text.push('-');
    }
}

/// Adds one digit, a point, `decimals` more digits, and an exponent whose sign is a blank or a minus.
fn push_scientific(text: &mut String, number: &Digits, decimals: i32) {
    let power = if number.digits[0] == 0 { 0 } else { number.exponent - 1 };
    push_sign(text, number);
    push_places(text, number, power + 1, power);
    text.push('.');
    push_places(text, number, power, power - decimals);
    *text += &format!("{}{:02}", if power < 0 { '-' } else { ' ' }, power.abs());
}

/// A number as TYPE shows it.
pub(super) fn plain(value: Value) -> String {
    let number = rounded(value, DIGITS);
    let mut text = String::with_capacity(16);
    if !(0..=DIGITS).contains(&number.exponent) {
        push_scientific(&mut text, &number, DIGITS - 1);
        return text;
    }
    push_sign(&mut text, &number);
    push_places(&mut text, &number, number.exponent.max(1), 0);
    if number.digits[number.exponent as usize..].iter().any(|&digit| digit != 0) {
        text.push('.');
        push_places(&mut text, &number, 0, number.exponent - DIGITS);
    }
    text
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

    /// Adds the number as the field shows it, if it fits.
    pub(super) fn fill(self, value: Value, text: &mut String) -> Option<()> {
        match self {
            Self::Scientific(width) => {
                let decimals = width.checked_sub(Self::OVERHEAD)? as i32;
                let number = rounded(value, decimals + 1);
                if !number.negative {
                    text.push(' ');
                }
                push_scientific(text, &number, decimals);
            }
            Self::Fixed(before, after) => {
                let decimals = after.unwrap_or(0) as i32;
                let number = math::digits_to_places(value.get(), decimals);
                let whole_digits = number.exponent.max((decimals == 0).into());
                let blanks =
                    before.checked_sub(whole_digits as usize + usize::from(number.negative))?;
                text.extend(std::iter::repeat_n(' ', blanks));
                push_sign(text, &number);
                push_places(text, &number, whole_digits, 0);
                if after.is_some() {
                    text.push('.');
                    push_places(text, &number, 0, -decimals);
                }
            }
        }
        Some(())
    }
}
