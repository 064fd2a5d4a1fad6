//! FOCAL's default arithmetic, which is core's decimal.

use rubout_core::Decimal;
use rubout_core::decimal::math;
use rubout_core::error::MathError;
use rubout_core::number::{Number, Ranged};

use super::{Float, FocalNumber, HIGHEST_POWER, MathFunction, Numeral, Printable, Unary};

/// The decimal, in the range of the PDP-8's 12-bit exponent.
pub(crate) type FocalDecimal = Ranged<616>;

/// Keys above this stand for whole numbers that have an exponent, such as most words.
const PLAIN_KEYS: i64 = 1_000_000_000_000;

fn exactly(numeral: &Numeral) -> Result<FocalDecimal, MathError> {
    // Letters are worth more than 9, so the figures are carried from the right.
    let (mut digits, mut carry) = (Vec::new(), 0);
    for value in numeral.mantissa.values.iter().rev() {
        digits.push((carry + value) % 10);
        carry = (carry + value) / 10;
    }
    digits.push(carry);
    let length = digits.iter().rposition(|&digit| digit != 0).map_or(0, |at| at + 1);
    let dropped = length.saturating_sub(18);
    let leading =
        digits[dropped..length].iter().rev().fold(0, |sum, &digit| sum * 10 + i64::from(digit));
    let signed = |negative, magnitude: i64| if negative { -magnitude } else { magnitude };
    let power = signed(numeral.exponent.negative, numeral.exponent.magnitude().min(1 << 30) as i64);
    let exponent = (power + dropped as i64 - numeral.decimals as i64) as i32;
    FocalDecimal::new(math::from_parts(signed(numeral.mantissa.negative, leading), exponent)?)
}

/// What the tape makes of a word that is too large, such as HELLO: its exponent wraps round.
fn wrapped(word: &Numeral) -> Result<FocalDecimal, MathError> {
    let value = Float::<3>::read(word)?.to_decimal();
    // The tape's range ends a little beyond the decimal's.
    let (coefficient, exponent) = math::parts(value);
    FocalDecimal::new(value)
        .or_else(|_| FocalDecimal::new(math::from_parts(coefficient, i32::from(exponent) - 1)?))
}

impl FocalNumber for FocalDecimal {
    type State = fastrand::Rng;
    const NAME: &str = "FOCAL with decimal arithmetic";

    fn initial_state(seed: u64) -> fastrand::Rng {
        fastrand::Rng::with_seed(seed)
    }

    fn read(numeral: &Numeral) -> Result<Self, MathError> {
        match exactly(numeral) {
            Err(_) if numeral.is_word() => wrapped(numeral),
            outcome => outcome,
        }
    }

    fn printable(self) -> Printable {
        let math::Digits { negative, digits, exponent } = math::digits(self.get());
        Printable { negative, digits, exponent, rounds_like_tape: false }
    }

    fn from_decimal(value: Decimal) -> Result<Self, MathError> {
        Self::new(value)
    }

    fn to_decimal(self) -> Decimal {
        self.get()
    }

    fn subscript(self) -> i64 {
        let (coefficient, exponent) = math::parts(math::truncate(self.get()));
        coefficient + coefficient.signum() * i64::from(exponent) * PLAIN_KEYS
    }

    fn host_subscript(key: i64) -> i64 {
        let exponent = (key / PLAIN_KEYS).unsigned_abs() as u32;
        (key % PLAIN_KEYS).saturating_mul(10_i64.saturating_pow(exponent))
    }

    fn show_subscript(key: i64) -> String {
        let value = math::from_parts(key % PLAIN_KEYS, (key / PLAIN_KEYS).abs() as i32);
        format!("{:02}", value.unwrap_or_default())
    }

    fn power(self, exponent: Self) -> Result<Self, MathError> {
        match exponent.subscript() {
            _ if self == Self::ZERO => Ok(self),
            2 => self.multiply(self).ok_or(MathError::Overflow),
            times @ 0..=HIGHEST_POWER => self.map(|base| math::power(base, times.into())),
            _ => Err(MathError::Power),
        }
    }

    fn pure(function: MathFunction) -> Option<Unary<Self>> {
        Some(match function {
            MathFunction::Abs => |x| Self::new(math::abs(x.get())),
            MathFunction::Sign => {
                |x| Ok(Self::from_whole(if x.get() < Decimal::ZERO { -1 } else { 1 }))
            }
            MathFunction::Integer => |x| Self::new(math::truncate(x.get())),
            MathFunction::Root => |x| x.map(math::sqrt),
            MathFunction::Exp => |x| x.map(math::exp),
            MathFunction::Log => |x| x.map(|x| math::ln(math::abs(x))),
            MathFunction::Sin => |x| x.map(math::sin),
            MathFunction::Cos => |x| x.map(math::cos),
            MathFunction::Atan => |x| x.map(math::atan),
            MathFunction::Random => return None,
        })
    }

    fn impure(_: MathFunction, _: Self, random: &mut fastrand::Rng) -> Result<Self, MathError> {
        Self::new(math::from_parts(random.i64(0..1_000_000_000_000), -12)?)
    }
}
