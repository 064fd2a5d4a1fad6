//! What one cell of a table holds.

use crate::decimal::{Decimal, NumberError};

/// The sign that divides a number's whole part from its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mark {
    Point,
    Comma,
}

/// A number, unless it is too large.
pub(super) type Value = Result<Decimal, NumberError>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cell {
    Empty,
    Text,
    /// A number, and the mark that its spelling shows the table to use, if it does.
    Number(Value, Option<Mark>),
    /// A spelling such as `1,250`, which is one number with a decimal point and another with a
    /// decimal comma.
    Either {
        point: Value,
        comma: Value,
    },
}

/// Currencies that are written in letters. Any symbol will do as well.
const CURRENCIES: [&str; 36] = [
    "USD", "EUR", "GBP", "JPY", "CHF", "CAD", "AUD", "NZD", "CNY", "INR", "RUB", "SEK", "NOK",
    "DKK", "PLN", "CZK", "HUF", "BRL", "MXN", "US$", "CA$", "NZ$", "HK$", "R$", "A$", "C$", "Fr.",
    "kr.", "kr", "zł", "Kč", "Ft", "lei", "руб.", "р.", "грн",
];

fn is_currency(symbol: char) -> bool {
    matches!(symbol, '$' | '¢'..='¥' | '฿' | '₠'..='⃀' | '￥' | '元' | '円')
}

impl Cell {
    pub(super) fn read(text: &str) -> Self {
        let text = text.trim_matches(|c: char| c.is_whitespace() || c == '"');
        if text.is_empty() {
            return Self::Empty;
        }
        // The accounting format writes zero as a currency and a dash.
        if text.contains(is_currency) && text.trim_matches(|c| c == ' ' || is_currency(c)) == "-" {
            return Self::Number(Ok(Decimal::ZERO), None);
        }
        let Some(spelling) = Spelling::of(text) else { return Self::Text };
        match (spelling.value(Mark::Point), spelling.value(Mark::Comma)) {
            (None, None) => Self::Text,
            (Some(value), None) => Self::Number(value, Some(Mark::Point)),
            (None, Some(value)) => Self::Number(value, Some(Mark::Comma)),
            (Some(point), Some(comma)) if point == comma => Self::Number(point, None),
            // Where these signs come first, a comma divides thousands.
            (Some(point), _)
                if text.trim_start_matches(['-', '(']).starts_with(['$', '£', '¥', '₹'])
                    && text.contains(',') =>
            {
                Self::Number(point, None)
            }
            (Some(point), Some(comma)) => Self::Either { point, comma },
        }
    }

    pub(super) fn is_number(self) -> bool {
        matches!(self, Self::Number(..) | Self::Either { .. })
    }
}

/// A cell without what is written round its digits.
struct Spelling<'t> {
    is_negative: bool,
    digits: &'t str,
    power: i64,
}

impl<'t> Spelling<'t> {
    fn of(text: &'t str) -> Option<Self> {
        let is_figure = |c: char| c.is_ascii_digit();
        let first = text.find(is_figure)?;
        let (before, _) = text.split_at(first);
        let (body, after) = text.split_at(text.rfind(is_figure)? + 1);
        // A mark may come before the first digit or after the last, but not a currency's full stop.
        let has_stop = CURRENCIES.iter().any(|name| before.ends_with(name));
        let before = before.strip_suffix(['.', ',']).filter(|_| !has_stop).unwrap_or(before);
        let after = after.strip_prefix('.').unwrap_or(after);
        let mut marks = [before, " ", after].concat();
        if marks.contains(char::is_alphabetic) {
            marks = CURRENCIES.iter().fold(marks, |marks, name| marks.replace(name, ""));
        }
        marks.retain(|c| !c.is_whitespace() && !is_currency(c));
        let (is_negative, power) = match marks.replace('–', "-").as_str() {
            "" | "+" => (false, 0),
            "-" | "()" => (true, 0),
            "%" | "+%" => (false, -2),
            "-%" | "(%)" | "()%" => (true, -2),
            _ => return None,
        };
        let (digits, exponent) = split_exponent(&body[before.len()..])?;
        Some(Self { is_negative, digits, power: power + i64::from(exponent) })
    }

    /// The number, if the spelling is one where `mark` is the decimal mark.
    fn value(&self, mark: Mark) -> Option<Value> {
        let (mark, other) = if mark == Mark::Point { ('.', ',') } else { (',', '.') };
        let (whole, fraction) = self.digits.split_once(mark).unwrap_or((self.digits, ""));
        let divider = whole.chars().find(|c| [other, ' ', '\''].contains(c));
        let groups: Vec<&str> = whole.split(|c| Some(c) == divider).collect();
        let is_grouped = match groups[..] {
            // India divides its thousands into pairs.
            [first, ref middle @ .., last] => {
                let is_even = |size| middle.iter().all(|group| group.len() == size);
                (1..=3).contains(&first.len())
                    && !first.starts_with('0')
                    && last.len() == 3
                    && (is_even(3) || is_even(2) && other == ',')
            }
            _ => true,
        };
        let is_digits = |part: &&str| part.bytes().all(|byte| byte.is_ascii_digit());
        (is_grouped && groups.iter().chain([&fraction]).all(is_digits)).then(|| {
            let sign = if self.is_negative { "-" } else { "" };
            format!("{sign}{}.{fraction}E{}", groups.concat(), self.power).parse()
        })
    }
}

/// Takes off an exponent: after an E, or as the last three characters of `1.23-02` and `1.23 08`.
fn split_exponent(body: &str) -> Option<(&str, i32)> {
    if let Some((digits, exponent)) = body.split_once(['E', 'e']) {
        return Some((digits, exponent.parse().ok()?));
    }
    match body.as_bytes() {
        [_, b'.', .., b'-' | b' ', _, _] => {
            let (digits, exponent) = body.split_at(body.len() - 3);
            Some((digits, exponent.trim_start().parse().ok()?))
        }
        _ => Some((body, 0)),
    }
}
