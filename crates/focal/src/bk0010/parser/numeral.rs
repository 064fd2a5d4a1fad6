//! Reads numbers.

use rubout_core::Decimal;
use rubout_core::decimal::math;
use rubout_core::error::MathError;

use super::cursor::{Cursor, Parsed};
use crate::bk0010::arithmetic::Real;

/// What may be a digit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Digits {
    /// Only 0 to 9, as in a line number.
    Decimal,
    /// Anything but a separator, a point or E. It is worth its code modulo 32.
    Any,
}

/// numeral = digits ["." digits] ["E" [sign] digits]
pub(super) fn numeral(cursor: &mut Cursor, allowed: Digits) -> Parsed<Real> {
    let start = cursor.at();
    let digits_of =
        |cursor: &mut Cursor| Vec::from_iter(std::iter::from_fn(|| digit(cursor, allowed)));
    let whole = digits_of(cursor);
    let fraction = if cursor.eat(b'.') { digits_of(cursor) } else { Vec::new() };
    let (digits, dropped) = leading(&[&whole[..], &fraction].concat());
    let mut power = dropped - fraction.len() as i32;
    if allowed == Digits::Any && cursor.eat(b'E') {
        let sign = if !cursor.eat(b'+') && cursor.eat(b'-') { -1 } else { 1 };
        power += sign * leading(&digits_of(cursor)).0.min(1 << 20) as i32;
    }
    let value = match math::from_parts(digits, power) {
        // A number that is too small is as wrong as one that is too large.
        Ok(value) if digits == 0 || value != Decimal::ZERO => Real::new(value),
        _ => Err(MathError::Overflow),
    };
    value.or_else(|error| cursor.fail(start, error))
}

fn digit(cursor: &mut Cursor, allowed: Digits) -> Option<u8> {
    let worth = match cursor.current() {
        digit @ b'0'..=b'9' => digit - b'0',
        b'.' | b'E' => return None,
        other if allowed == Digits::Any && cursor.rank().is_none() => other % 32,
        _ => return None,
    };
    cursor.advance();
    Some(worth)
}

/// The worth of as many digits as can matter, and how many come after those.
fn leading(digits: &[u8]) -> (i64, i32) {
    let (mut sum, mut dropped) = (0, 0);
    for &worth in digits {
        if sum < 10_i64.pow(16) {
            sum = sum * 10 + i64::from(worth);
        } else {
            dropped += 1;
        }
    }
    (sum, dropped)
}
