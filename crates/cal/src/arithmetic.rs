//! CAL's numbers, and its functions of them.

use rubout_core::Decimal;
use rubout_core::decimal::math;
use rubout_core::error::MathError;
use rubout_core::number::Ranged;
use rubout_core::numbering::LineNumber;

/// The decimal, in the range of the SDS 940's floating point.
pub(crate) type Value = Ranged<77>;

type Outcome = Result<Value, MathError>;

/// Subscripts are taken modulo this, and keep their sign.
const SUBSCRIPTS: i64 = 1 << 23;

/// A function of one number.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Special {
    Abs,
    Atan,
    Cos,
    Exp,
    Fraction,
    Integer,
    Log,
    Log10,
    Root,
    Sin,
    Tan,
}

pub(crate) fn special(function: Special) -> fn(Value) -> Outcome {
    match function {
        Special::Abs => |x| Value::new(math::abs(x.get())),
        Special::Atan => |x| x.map(math::atan),
        Special::Cos => |x| x.map(math::cos),
        Special::Exp => |x| x.map(math::exp),
        Special::Fraction => |x| x.map(|x| math::modulo(x, 1.into())),
        Special::Integer => |x| Value::new(math::floor(x.get())),
        Special::Log => |x| x.map(math::ln),
        Special::Log10 => |x| x.map(math::log10),
        Special::Root => |x| x.map(math::sqrt),
        Special::Sin => |x| x.map(math::sin),
        Special::Tan => |x| x.map(math::tan),
    }
}

pub(crate) fn power(base: Value, exponent: Value) -> Outcome {
    base.map(|base| math::power(base, exponent.get()))
}

pub(crate) fn modulo(x: Value, divisor: Value) -> Outcome {
    x.map(|x| math::modulo(x, divisor.get()))
}

pub(crate) fn angle(rise: Value, run: Value) -> Outcome {
    rise.map(|rise| math::atan2(rise, run.get()))
}

/// Reads a number, whose exponent may have a blank for its sign.
pub(crate) fn read(text: &str) -> Option<Value> {
    let decimal = match text.parse::<i32>() {
        Ok(whole) => whole.into(),
        Err(_) => text.replace(' ', "+").parse().ok()?,
    };
    Value::new(decimal).ok()
}

pub(crate) fn subscript(value: Value) -> i64 {
    wrapped(value.floor().unwrap_or_else(|| {
        let rest = math::modulo(math::abs(value.get()), SUBSCRIPTS.into());
        let rest = rest.ok().and_then(|rest| i64::try_from(rest).ok()).unwrap_or(0);
        if value.get() < Decimal::ZERO { -rest } else { rest }
    }))
}

pub(crate) fn wrapped(subscript: i64) -> i64 {
    subscript % SUBSCRIPTS
}

/// The number of a form, a file or a curve. Whatever is too large to be one gives one that is not.
pub(crate) fn whole(value: Value) -> i64 {
    value.floor().unwrap_or(i64::MIN)
}

/// The step that a value names. Whatever is too large or too small gives a step that cannot exist.
pub(crate) fn step_number(value: Value) -> LineNumber {
    const MILLION: i64 = 1_000_000;
    let millionths = value
        .get()
        .checked_mul(MILLION.into())
        .and_then(|scaled| math::floor(scaled).try_into().ok());
    let millionths: i64 =
        millionths.filter(|n| (0..MILLION * MILLION).contains(n)).unwrap_or(MILLION * MILLION);
    LineNumber { part: (millionths / MILLION) as u32, millionths: (millionths % MILLION) as u32 }
}

/// A value as a file holds it: a 48-bit coefficient, then a 16-bit power of ten.
pub(crate) fn to_bytes(value: Value) -> [u8; 8] {
    let (coefficient, exponent) = math::parts(value.get());
    (coefficient << 16 | i64::from(exponent as u16)).rotate_right(16).to_le_bytes()
}

/// The inverse of [`to_bytes`].
pub(crate) fn from_bytes(bytes: &[u8; 8]) -> Option<Value> {
    let word = i64::from_le_bytes(*bytes);
    math::from_parts(word << 16 >> 16, (word >> 48) as i32).and_then(Value::new).ok()
}
