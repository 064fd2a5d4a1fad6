//! Reading and printing the PDP-8's floats, and the rest of what FOCAL needs of them.

use std::ops::ControlFlow::{Break, Continue};

use rubout_core::Decimal;
use rubout_core::decimal::math;
use rubout_core::error::MathError;
use rubout_core::number::Number;

use super::functions::{self, State};
use super::{Float, POINT, WORD, wrap, wrap_word};
use crate::dec::arithmetic::{
    Figures, FocalNumber, HIGHEST_POWER, MathFunction, Numeral, Printable, Scan, Unary,
};

/// A run of figures as a 36-bit integer. One that fills all 36 bits comes out negative.
fn integer(figures: &Figures) -> i64 {
    let append = |sum: i64, &value: &u8| wrap(sum * 10 + i64::from(value), POINT + 1);
    let magnitude = figures.values.iter().fold(0, append);
    wrap(if figures.negative { -magnitude } else { magnitude }, POINT + 1)
}

impl<const WORDS: usize> Float<WORDS> {
    const TEN: Self = Self::new(0o2400_0000_0000, 4);
    const TENTH: Self = Self::new(if WORDS == 3 { 0o3146_3147_0000 } else { 0o3146_3146_3150 }, -3);
}

impl<const WORDS: usize> FocalNumber for Float<WORDS> {
    type State = State<WORDS>;
    const NAME: &str = match WORDS {
        3 => "FOCAL with the PDP-8's 6-digit arithmetic",
        _ => "FOCAL with the PDP-8's 10-digit arithmetic",
    };
    const BRACKETS: Option<Unary<Self>> = Some(|x| Ok(x.renormalized()));
    const TRACKS_SCANS: bool = WORDS == 4;

    fn initial_state(_seed: u64) -> State<WORDS> {
        State::default()
    }

    /// The figures are read as an integer, which is then multiplied by ten or by a tenth once for
    /// each place.
    fn read(numeral: &Numeral) -> Result<Self, MathError> {
        if Self::overflows(numeral) {
            return Err(MathError::Overflow);
        }
        let whole = Self::normalized(integer(&numeral.mantissa), POINT as i32);
        let places = wrap(integer(&numeral.exponent) - numeral.decimals as i64, WORD);
        let factor = if places < 0 { Self::TENTH } else { Self::TEN };
        Ok((0..places.abs()).fold(whole, |value, _| value.times(factor)))
    }

    fn overflows(numeral: &Numeral) -> bool {
        let is_long = |figures: &Figures| figures.magnitude() >> (POINT + 1) != 0;
        !numeral.is_word() && (is_long(&numeral.mantissa) || is_long(&numeral.exponent))
    }

    /// The number is multiplied by ten or by a tenth until it is below 16 and about a half or more.
    /// Its digits are then exact.
    fn printable(self) -> Printable {
        let negative = self.mantissa < 0;
        let (mut value, mut exponent) = (if negative { self.negated() } else { self }, 0);
        while !(0..=4).contains(&value.exponent) {
            let (factor, places) =
                if value.exponent < 0 { (Self::TEN, -1) } else { (Self::TENTH, 1) };
            (value, exponent) = (value.times(factor), exponent + places);
        }
        let scaled = value.mantissa.abs() << value.exponent;
        let (whole, mut fraction) = ((scaled >> POINT) as u8, scaled % (1 << POINT));
        let leading: &[u8] = match whole {
            0 => &[],
            1..10 => &[whole],
            _ => &[whole / 10, whole % 10],
        };
        let mut digits = [0; 12];
        digits[..leading.len()].copy_from_slice(leading);
        for digit in &mut digits[leading.len()..] {
            fraction *= 10;
            *digit = (fraction >> POINT) as u8;
            fraction %= 1 << POINT;
        }
        Printable {
            negative,
            digits,
            exponent: exponent + leading.len() as i32,
            rounds_like_tape: true,
        }
    }

    /// The nearest float, so that a value comes back from a host unchanged.
    fn from_decimal(value: Decimal) -> Result<Self, MathError> {
        let (mut fraction, tens) = math::split(value);
        // A quarter of the scale at a time stays within a double's range.
        let mut twos = 0;
        for part in 0..4 {
            let (scaled, more) =
                libm::frexp(fraction * libm::exp10(f64::from((tens + part).div_euclid(4))));
            (fraction, twos) = (scaled, twos + more);
        }
        let rounded = libm::round(libm::ldexp(fraction, Self::PRECISION as i32)) as i64;
        let carry = u32::from(rounded.abs() >> Self::PRECISION != 0);
        let exponent = twos + carry as i32;
        match exponent {
            _ if exponent == wrap_word(exponent) => {
                Ok(Self::new(rounded << (POINT - Self::PRECISION) >> carry, exponent))
            }
            ..0 => Ok(Self::ZERO),
            _ => Err(MathError::Overflow),
        }
    }

    fn to_decimal(self) -> Decimal {
        let twos = self.exponent - POINT as i32;
        let tens = (f64::from(twos) * std::f64::consts::LOG10_2 / 4.0) as i32;
        let quarter = |value: f64, part: i32| {
            libm::ldexp(value, (twos + part).div_euclid(4)) / libm::exp10(tens.into())
        };
        math::join((0..4).fold(self.mantissa as f64, quarter), 4 * tens).unwrap_or_default()
    }

    fn subscript(self) -> i64 {
        self.low_word()
    }

    fn host_subscript(key: i64) -> i64 {
        key
    }

    /// The tape prints seven bits as two digits, and its tens run on past 9 into punctuation.
    fn show_subscript(key: i64) -> String {
        let shown = key as u8 & 0o177;
        [shown / 10, shown % 10].iter().map(|digit| char::from(b'0' + digit)).collect()
    }

    fn power(self, exponent: Self) -> Result<Self, MathError> {
        match exponent.fixed().mantissa >> WORD {
            _ if self.high() == 0 => Ok(Self::ZERO),
            times @ 0..=HIGHEST_POWER => {
                let (Continue(power) | Break(power)) =
                    (0..times).try_fold(Self::from_whole(1), |power, _| power.try_times(self));
                Ok(power)
            }
            _ => Err(MathError::Power),
        }
    }

    fn pure(function: MathFunction) -> Option<Unary<Self>> {
        functions::pure(function)
    }

    fn impure(
        function: MathFunction,
        x: Self,
        state: &mut State<WORDS>,
    ) -> Result<Self, MathError> {
        state.apply(function, x)
    }

    fn scanned(scan: Scan, state: &mut State<WORDS>) {
        state.scanned(scan);
    }
}
