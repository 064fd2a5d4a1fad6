//! What FOCAL needs of an arithmetic beyond the four operations.

mod decimal;
mod format;
mod numeral;
mod pdp8;

use rubout_core::Decimal;
use rubout_core::error::MathError;
use rubout_core::number::Number;

pub(crate) use decimal::FocalDecimal;
pub use format::Digits;
pub(crate) use format::{Format, Printable, Printer};
pub(crate) use numeral::{Figures, Numeral, figure};
pub(crate) use pdp8::Float;

pub(crate) type Unary<N> = fn(N) -> Result<N, MathError>;

/// The highest power that `^` accepts: the tape counts its multiplications in 11 bits.
pub(crate) const HIGHEST_POWER: i64 = 2047;

/// The functions that an arithmetic works out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MathFunction {
    Abs,
    Sign,
    Integer,
    Root,
    Random,
    Exp,
    Log,
    Sin,
    Cos,
    Atan,
}

/// The kind of thing that the tape's reader has last looked at. See [`FocalNumber::scanned`].
#[derive(Clone, Copy, Debug)]
pub(crate) enum Scan {
    DirectCommand,
    Name,
    Numeral,
    /// A line number, with this many digits after its point.
    LineNumber(usize),
}

/// A kind of number that FOCAL can work in.
pub(crate) trait FocalNumber: Number {
    /// What FRAN, and any other function that is not pure, remembers between calls.
    type State: Clone + Send;
    /// What a message calls FOCAL with this arithmetic.
    const NAME: &str;
    /// What closing a bracket does to the value inside, if anything.
    const BRACKETS: Option<Unary<Self>> = None;
    /// Whether [`FocalNumber::scanned`] needs to be called.
    const TRACKS_SCANS: bool = false;

    fn initial_state(seed: u64) -> Self::State;
    fn read(numeral: &Numeral) -> Result<Self, MathError>;
    fn printable(self) -> Printable;
    fn from_decimal(value: Decimal) -> Result<Self, MathError>;
    fn to_decimal(self) -> Decimal;

    /// The key of the element that this value selects.
    fn subscript(self) -> i64;
    /// The subscript that a host would give for a key, or the nearest that it could.
    fn host_subscript(key: i64) -> i64;
    /// How `TYPE $` shows a key.
    fn show_subscript(key: i64) -> String;

    /// `^`
    fn power(self, exponent: Self) -> Result<Self, MathError>;
    /// The code of a function, if it is pure.
    fn pure(function: MathFunction) -> Option<Unary<Self>>;
    /// Works out a function that is not pure.
    fn impure(function: MathFunction, x: Self, state: &mut Self::State) -> Result<Self, MathError>;

    /// Notes what has last been read from the program's text or from an answer.
    fn scanned(_scan: Scan, _state: &mut Self::State) {}

    /// Whether an answer can be seen to be too long before it has been finished.
    fn overflows(_numeral: &Numeral) -> bool {
        false
    }
}
