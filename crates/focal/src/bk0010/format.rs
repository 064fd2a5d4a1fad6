//! Lays a number out as `%` directs.

use rubout_core::Decimal;
use rubout_core::decimal::math;

/// How many digits are real. The next is dropped, not rounded.
const SIGNIFICANT: usize = 6;

/// A `%W.DD` format. A width of 0 asks for an exponent.
#[derive(Clone, Copy, Debug)]
pub(super) struct Format {
    width: i32,
    decimals: i32,
}

impl Format {
    pub(super) fn new(width: u8, decimals: u8) -> Self {
        Self { width: width.into(), decimals: i32::from(decimals).min(i32::from(width) - 1) }
    }

    /// A minus sign or a space, and then the number.
    pub(super) fn show(self, value: Decimal) -> String {
        let Self { width, decimals } = self;
        let math::Digits { negative, digits, exponent } = math::digits(value);
        let real = digits[..SIGNIFICANT].iter().fold(0, |sum, &digit| sum * 10 + i64::from(digit));
        let mut size = math::from_parts(real, exponent - SIGNIFICANT as i32);
        if width > 0 && exponent <= width {
            size =
                size.and_then(|size| math::round_to_digits(size, width.min(decimals + exponent)));
        }
        let size = size.unwrap_or_default();
        let sign = if negative { '-' } else { ' ' };
        let math::Digits { digits, exponent, .. } = math::digits(size);
        if width == 0 || exponent > width {
            let digits: String =
                digits[..SIGNIFICANT].iter().map(|&it| char::from(b'0' + it)).collect();
            return format!("{sign}0.{digits}E{exponent:+03}");
        }
        // Decimals give way to whole digits, and the point goes with the last of them.
        let decimals = decimals.min(width - exponent) as usize;
        let width = width as usize + usize::from(decimals > 0);
        format!("{sign}{size:>width$.decimals$}")
    }
}
