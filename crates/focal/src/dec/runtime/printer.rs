//! How TYPE shows a number, and how ASK asks for one.

use crate::dec::arithmetic::{Digits, Format, Printable};

pub(crate) struct Printer {
    format: Format,
    digits: Digits,
    /// Whether TYPE's `=` and ASK's `:` are left out.
    is_bare: bool,
}

impl Printer {
    pub(crate) fn new(digits: Digits, is_bare: bool) -> Self {
        Self { format: Format::initial(digits), digits, is_bare }
    }

    pub(super) fn set_format(&mut self, format: Format) {
        self.format = format;
    }

    pub(super) fn text(&self, number: Printable) -> String {
        let mut text = String::with_capacity(24);
        text.extend((!self.is_bare).then_some('='));
        self.format.write(number, self.digits, &mut text);
        text
    }

    pub(super) fn prompt(&self) -> &'static str {
        if self.is_bare { "" } else { ":" }
    }
}
