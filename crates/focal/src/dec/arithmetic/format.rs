//! Lays a number out as `%` directs.

use std::iter::repeat_n;

use crate::dec::numbering::Selection;

/// How many significant digits are printed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Digits {
    /// As the standard tape prints.
    #[default]
    Six,
    /// As the 4WORD overlay prints.
    Ten,
}

/// A number as `±0.DDD… × 10^exponent`, with its digits cut off and not yet rounded.
pub(crate) struct Printable {
    pub(crate) negative: bool,
    pub(crate) digits: [u8; 12],
    pub(crate) exponent: i32,
    /// Whether to round as the tape does. It adds 1 to the first digit that it drops and then asks
    /// whether 5 more would carry. So it rounds up from 4, and a wide field shows the extra 1.
    pub(crate) rounds_like_tape: bool,
}

/// A `%W.DD` format. A width of 0 asks for an exponent.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Format {
    width: i32,
    decimals: i32,
}

impl From<Selection> for Format {
    /// The tape reads a format as a line number, and keeps six bits of the step.
    fn from(Selection { group, step }: Selection) -> Self {
        let width = i32::from(group);
        Self { width, decimals: i32::from(step % 64).min(width - 1) }
    }
}

impl Digits {
    pub(crate) fn count(self) -> usize {
        match self {
            Self::Six => 6,
            Self::Ten => 10,
        }
    }
}

impl Format {
    pub(crate) fn initial(digits: Digits) -> Self {
        match digits {
            Digits::Six => Selection { group: 8, step: 4 },
            Digits::Ten => Selection::default(),
        }
        .into()
    }

    /// Appends a sign or a space, and then the number.
    pub(crate) fn write(self, mut number: Printable, digits: Digits, text: &mut String) {
        let significant = digits.count();
        let wanted = if self.width == 0 {
            i32::MAX
        } else {
            self.width.min(self.decimals + number.exponent)
        };
        if let Ok(kept) = usize::try_from(wanted) {
            number.round(kept.min(significant));
        }
        text.push(if number.negative { '-' } else { ' ' });
        if self.width == 0 || number.exponent > self.width {
            let count = if self.width == 0 { significant } else { self.width as usize };
            text.push_str("0.");
            push_digits(text, &number.digits[..=significant], count);
            let sign = if number.exponent < 0 { '-' } else { '+' };
            text.push_str(&format!("E{sign}{:02}", number.exponent.abs()));
            return;
        }
        // Decimals give way to whole digits.
        let whole_places = number.exponent.max(self.width - self.decimals) as usize;
        let decimals = self.width as usize - whole_places;
        let whole_digits = number.exponent.max(0) as usize;
        let (whole, fraction) =
            number.digits[..significant].split_at(whole_digits.min(significant));
        text.extend(repeat_n(' ', whole_places - whole_digits.max(1)));
        push_digits(text, whole, whole_digits.max(1));
        if decimals > 0 {
            let zeros = decimals.min((-number.exponent).max(0) as usize);
            text.push('.');
            text.extend(repeat_n('0', zeros));
            push_digits(text, fraction, decimals - zeros);
        }
    }
}

/// Appends `count` digits. Any that `digits` lacks are zeros.
fn push_digits(text: &mut String, digits: &[u8], count: usize) {
    for at in 0..count {
        text.push(digits.get(at).map_or('0', |&digit| char::from(b'0' + digit)));
    }
}

impl Printable {
    fn round(&mut self, kept: usize) {
        let dropped = self.digits[kept] + u8::from(self.rounds_like_tape);
        self.digits[kept] = if self.rounds_like_tape && dropped < 5 { dropped } else { 0 };
        if dropped < 5 {
            return;
        }
        for digit in self.digits[..kept].iter_mut().rev() {
            *digit = (*digit + 1) % 10;
            if *digit != 0 {
                return;
            }
        }
        self.digits[0] = 1;
        self.exponent += 1;
    }
}

/// How TYPE shows a number, and how ASK asks for one.
#[derive(Clone)]
pub(crate) struct Printer {
    format: Format,
    digits: Digits,
    /// Whether TYPE's `=` and ASK's `:` are left out.
    is_bare: bool,
    /// The last number that was shown, whose room is used again.
    text: String,
}

impl Printer {
    pub(crate) fn new(digits: Digits, is_bare: bool) -> Self {
        Self { format: Format::initial(digits), digits, is_bare, text: String::new() }
    }

    pub(crate) fn format(&self) -> Format {
        self.format
    }

    pub(crate) fn set_format(&mut self, format: Format) {
        self.format = format;
    }

    pub(crate) fn text(&mut self, number: Printable) -> &str {
        self.text.clear();
        if !self.is_bare {
            self.text.push('=');
        }
        self.format.write(number, self.digits, &mut self.text);
        &self.text
    }

    pub(crate) fn prompt(&self) -> &'static str {
        if self.is_bare { "" } else { ":" }
    }
}
