//! Reads numbers.

use rubout_core::Decimal;
use rubout_core::decimal::math;
use rubout_core::error::MathError;

use super::cursor::{Cursor, Parsed};
use crate::bk0010::arithmetic::Real;

/// What may be a digit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Figures {
    /// Only 0 to 9, as in a line number.
    Decimal,
    /// Anything but a separator, a point or E. It is worth its code modulo 32.
    Any,
}

/// numeral = figures ["." figures] ["E" [sign] figures]
pub(super) fn numeral(cursor: &mut Cursor, allowed: Figures) -> Parsed<Real> {
    let start = cursor.at();
    let figures_of =
        |cursor: &mut Cursor| Vec::from_iter(std::iter::from_fn(|| figure(cursor, allowed)));
    let whole = figures_of(cursor);
    let fraction = if cursor.eat(b'.') { figures_of(cursor) } else { Vec::new() };
    let (digits, dropped) = leading(&[&whole[..], &fraction].concat());
    let mut power = dropped - fraction.len() as i32;
    if allowed == Figures::Any && cursor.eat(b'E') {
        let sign = if !cursor.eat(b'+') && cursor.eat(b'-') { -1 } else { 1 };
        power += sign * leading(&figures_of(cursor)).0.min(1 << 20) as i32;
    }
    let value =
        math::from_parts(digits, power).ok().filter(|&it| digits == 0 || it != Decimal::ZERO);
    value.ok_or(MathError::Overflow).and_then(Real::new).or_else(|error| cursor.fail(start, error))
}

fn figure(cursor: &mut Cursor, allowed: Figures) -> Option<u8> {
    let worth = match cursor.current() {
        digit @ b'0'..=b'9' => digit - b'0',
        b'.' | b'E' => return None,
        other if allowed == Figures::Any && cursor.rank().is_none() => other % 32,
        _ => return None,
    };
    cursor.advance();
    Some(worth)
}

/// The worth of as many figures as can matter, and how many come after those.
fn leading(figures: &[u8]) -> (i64, i32) {
    figures.iter().fold((0, 0), |(sum, dropped), &worth| match sum < 10_i64.pow(16) {
        true => (sum * 10 + i64::from(worth), 0),
        false => (sum, dropped + 1),
    })
}
