//! The numbers of lines, which the BK holds in 256ths.

use std::fmt;
use std::ops::RangeInclusive;

use rubout_core::Decimal;
use rubout_core::decimal::math;
use rubout_core::ir::Scope;
use rubout_core::number::Number;
use rubout_core::numbering::{LineNumber, Target};

use super::arithmetic::{Format, Real};
use crate::common::numbering;

/// A line; or a group, if it has no fraction; or, if it is zero, the whole program and its heading.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct LineSpec {
    group: u8,
    fraction: u8,
}

impl LineSpec {
    pub(super) const ALL: Self = Self { group: 0, fraction: 0 };

    /// The lines that a word of a stored line names, if any.
    pub(super) fn from_word(word: u16) -> Option<Self> {
        let [fraction, group] = word.to_le_bytes();
        (matches!(group, 1..=127) || word == 0).then_some(Self { group, fraction })
    }

    pub(super) fn word(self) -> u16 {
        u16::from_le_bytes([self.fraction, self.group])
    }

    /// The lines that a value names, if any.
    pub(super) fn from_value(value: Real) -> Option<Self> {
        Self::from_word(value.multiply(Real::from_whole(256))?.word())
    }

    /// The group or the line that a host names, as in `2` or `2.1`.
    pub(super) fn from_name(name: &str) -> Option<Self> {
        let is_plain = name.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
        let value: Decimal = name.parse().ok()?;
        if !is_plain || value < 1.into() || value >= 128.into() {
            return None;
        }
        Self::from_value(Real::new(value).ok()?)
    }

    pub(super) fn is_line(self) -> bool {
        self.fraction != 0
    }

    /// The highest value that names it, near enough. This is what the ROM prints.
    fn value(self) -> Decimal {
        Decimal::try_from((f64::from(self.word()) + 255.0 / 256.0) / 256.0).unwrap_or_default()
    }

    /// The format that `%` makes of it.
    pub(super) fn format(self) -> Format {
        Format::new(self.group, ((u32::from(self.fraction) * 256 + 255) * 100 / 65536) as u8)
    }

    /// As WRITE and error messages show it, which from group 100 is with one decimal.
    pub(super) fn listed(self) -> String {
        Format::new(4, 2).show(self.value())
    }

    pub(super) fn number(self) -> LineNumber {
        LineNumber { part: self.group.into(), millionths: u32::from(self.fraction) * 15_625 / 4 }
    }

    /// The lines that it names.
    pub(super) fn range(self) -> RangeInclusive<LineNumber> {
        numbering::range(self.number())
    }

    /// Where a DO of it starts, and how far that runs.
    pub(super) fn routine(self) -> (Target, Scope) {
        numbering::routine(self.number())
    }
}

impl From<LineNumber> for LineSpec {
    fn from(number: LineNumber) -> Self {
        Self { group: number.part as u8, fraction: (number.millionths * 4).div_ceil(15_625) as u8 }
    }
}

/// Writes what names it when typed. A line that lies between two steps needs a third decimal.
impl fmt::Display for LineSpec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rounded_up = |unit: u32| (u32::from(self.word()) * unit).div_ceil(256);
        let spelt = |unit: u32, places: i32| {
            math::from_parts(rounded_up(unit).into(), -places).unwrap_or_default()
        };
        if !self.is_line() {
            write!(f, "{}", self.group)
        } else if rounded_up(100) * 256 / 100 == u32::from(self.word()) {
            write!(f, "{:.2}", spelt(100, 2))
        } else {
            write!(f, "{:.3}", spelt(1000, 3))
        }
    }
}
