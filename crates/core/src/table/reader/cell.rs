//! What one cell of a table holds.

use crate::decimal::{Decimal, NumberError};

/// The sign that divides a number's whole part from its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mark {
    Point,
    Comma,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cell {
    Empty,
    Text,
    /// A number, and the mark that its spelling shows the table to use, if it does.
    Number(Decimal, Option<Mark>),
    /// A spelling such as `1,250`, which is this number with a decimal point, and another with a
    /// decimal comma.
    Either(Decimal),
    TooLarge,
}

/// Currencies that are written in letters. Any symbol will do as well.
const CURRENCIES: [&str; 40] = [
    "USD", "EUR", "GBP", "JPY", "CHF", "CAD", "AUD", "NZD", "CNY", "INR", "RUB", "SEK", "NOK",
    "DKK", "PLN", "CZK", "HUF", "BRL", "MXN", "US$", "CA$", "NZ$", "HK$", "R$", "A$", "C$", "Fr.",
    "Rs.", "kr.", "kr", "zł", "Kč", "Ft", "lei", "руб.", "руб", "р.", "грн.", "грн", "лв.",
];

fn is_currency(symbol: char) -> bool {
    matches!(symbol, '$' | '¢'..='¥' | '฿' | '₠'..='⃀' | '￥' | '元' | '円')
}

impl Cell {
    pub(super) fn read(text: &str) -> Self {
        let text = bare(text);
        if text.is_empty() {
            return Self::Empty;
        }
        if let Some(cell) = Self::plain(text) {
            return cell;
        }
        let Some(spelling) = Spelling::of(text) else {
            // The accounting format writes zero as a currency and a dash.
            let is_zero = text != "-" && text.trim_matches(|c| c == ' ' || is_currency(c)) == "-";
            return if is_zero { Self::Number(Decimal::ZERO, None) } else { Self::Text };
        };
        // Where these signs come first, a comma divides thousands.
        let is_english = text.trim_start_matches(['-', '(']).starts_with(['$', '£', '¥', '₹']);
        match (spelling.value(Mark::Point), spelling.value(Mark::Comma)) {
            (None, None) => Self::Text,
            (Some(Err(_)), _) | (_, Some(Err(_))) => Self::TooLarge,
            (Some(Ok(point)), None) => Self::Number(point, Some(Mark::Point)),
            (None, Some(Ok(comma))) => Self::Number(comma, Some(Mark::Comma)),
            (Some(Ok(point)), Some(Ok(comma))) => {
                if point == comma || is_english && text.contains(',') {
                    Self::Number(point, None)
                } else {
                    Self::Either(point)
                }
            }
        }
    }

    /// Reads the commonest spellings, such as `7` and `-12.5`, more quickly than [`Spelling`] does.
    fn plain(text: &str) -> Option<Self> {
        /// So many digits need no rounding.
        const MOST_DIGITS: usize = 12;
        let digits = text.strip_prefix('-').unwrap_or(text);
        let (whole, rest) = digits.split_at(digits.bytes().take_while(u8::is_ascii_digit).count());
        let fraction = if rest.is_empty() { rest } else { rest.strip_prefix('.')? };
        if whole.is_empty() || whole.len() + fraction.len() > MOST_DIGITS {
            return None;
        }
        let mut units = 0;
        for digit in whole.bytes().chain(fraction.bytes()) {
            units = 10 * units + i64::from(char::from(digit).to_digit(10)?);
        }
        let units = Decimal::from(if text.starts_with('-') { -units } else { units });
        if rest.is_empty() {
            return Some(Self::Number(units, None));
        }
        let value = units.checked_div(10_i64.pow(fraction.len() as u32).into())?;
        if is_first_group(whole) && fraction.len() == 3 {
            Some(Self::Either(value))
        } else {
            Some(Self::Number(value, Some(Mark::Point)))
        }
    }

    /// The number that a text is if its decimal mark is a comma.
    pub(super) fn with_decimal_comma(text: &str) -> Option<Decimal> {
        Spelling::of(bare(text))?.value(Mark::Comma)?.ok()
    }

    pub(super) fn is_number(self) -> bool {
        !matches!(self, Self::Empty | Self::Text)
    }

    /// Its number, if it has one, and taking any doubtful mark for a point.
    pub(super) fn likely_value(self) -> Option<Decimal> {
        match self {
            Self::Number(value, _) | Self::Either(value) => Some(value),
            Self::Empty | Self::Text | Self::TooLarge => None,
        }
    }

    /// The year that it could be.
    pub(super) fn year(self) -> Option<i64> {
        let Self::Number(value, None) = self else { return None };
        i64::try_from(value).ok().filter(|year| (1800..=2100).contains(year))
    }
}

/// As much of a cell as a message shows.
pub(super) fn shortened(text: &str) -> String {
    text.chars().take(40).collect()
}

fn bare(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || c == '"')
}

/// Whether some digits could come before a number's first thousands separator.
fn is_first_group(digits: &str) -> bool {
    (1..=3).contains(&digits.len()) && !digits.starts_with('0')
}

/// Whether a cell of text might be meant as a number, as `<0.5`, `12 kg`, `5±1` and `1/2` might.
/// Dates, times, and names such as `Q1` or `2nd floor` are not.
pub(super) fn is_like_number(text: &str) -> bool {
    const MONTHS: [&str; 12] =
        ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
    const NO_UNITS: [&str; 6] = ["st", "nd", "rd", "th", "am", "pm"];
    const LONGEST_UNIT: usize = 8;
    if let Some((measure, _)) = text.split_once('±').or(text.split_once("+/-"))
        && Cell::read(measure).is_number()
    {
        return true;
    }
    let Some((before, digits, after)) = split_at_digits(text, char::is_numeric) else {
        return false;
    };
    let count = |mark: char| digits.matches(mark).count();
    let is_one_number = digits.chars().all(|c| c.is_numeric() || ".,' /٫٬DEe+-".contains(c))
        && count('/') <= 1
        && digits.match_indices('-').all(|(at, _)| digits[..at].ends_with(['D', 'E', 'e']))
        && (count('.') + count(',') <= 1 || Cell::read(digits).is_number());
    if !is_one_number || before.contains('#') {
        return false;
    }
    let (name, unit) = (before.trim(), after.trim().to_lowercase());
    if name.contains(char::is_alphabetic) {
        // It may be a currency that is not known.
        let is_short = name.chars().count() <= 4 && !name.contains([',', ';', '\t']);
        return is_short && digits.contains(['.', ',']) && unit.is_empty();
    }
    let is_date = MONTHS.iter().any(|month| unit.trim_start_matches('-').starts_with(month))
        || NO_UNITS.contains(&unit.as_str())
        || digits.len() > 5 && count('/') == 1;
    !is_date && !unit.contains([' ', ',', ';', '\t']) && unit.chars().count() <= LONGEST_UNIT
}

/// What is before the first digit, from there to the last digit, and what is after that.
fn split_at_digits(text: &str, is_digit: impl Fn(char) -> bool) -> Option<(&str, &str, &str)> {
    let (before, rest) = text.split_at(text.find(&is_digit)?);
    let (digits, after) = rest.split_at(rest.trim_end_matches(|c| !is_digit(c)).len());
    Some((before, digits, after))
}

/// A cell without what is written round its digits.
struct Spelling<'t> {
    is_negative: bool,
    digits: &'t str,
    power: i64,
}

impl<'t> Spelling<'t> {
    fn of(text: &'t str) -> Option<Self> {
        let (before, _, after) = split_at_digits(text, |c| c.is_ascii_digit())?;
        let end = text.len() - after.len();
        // A mark may come before the first digit or after the last, but not a currency's full stop.
        let before = match before.strip_suffix(['.', ',']) {
            Some(shorter) if !CURRENCIES.iter().any(|name| before.ends_with(name)) => shorter,
            _ => before,
        };
        let after = after.strip_prefix('.').unwrap_or(after);
        let (is_negative, power) = match [signs(before)?, signs(after)?].concat().as_str() {
            "" | "+" => (false, 0),
            "-" | "()" => (true, 0),
            "%" | "+%" => (false, -2),
            "-%" | "(%)" | "()%" => (true, -2),
            _ => return None,
        };
        let (digits, exponent) = split_exponent(&text[before.len()..end])?;
        Some(Self { is_negative, digits, power: power + i64::from(exponent) })
    }

    /// The number, if the spelling is one where `mark` is the decimal mark.
    fn value(&self, mark: Mark) -> Option<Result<Decimal, NumberError>> {
        let (mark, other) = if mark == Mark::Point { ('.', ',') } else { (',', '.') };
        let (whole, fraction) = self.digits.split_once(mark).unwrap_or((self.digits, ""));
        let divider = whole.chars().find(|c| [other, ' ', '\''].contains(c));
        let mut groups = whole.split(|c| Some(c) == divider);
        let mut parts = groups.clone().chain([fraction]);
        if !parts.all(|part| part.bytes().all(|byte| byte.is_ascii_digit())) {
            return None;
        }
        if let (Some(first), Some(last)) = (groups.next(), groups.next_back()) {
            let is_even = |size| groups.clone().all(|group| group.len() == size);
            // India divides its thousands into pairs.
            let is_regular = is_even(3) || is_even(2) && other == ',';
            if !(is_first_group(first) && is_regular && last.len() == 3) {
                return None;
            }
        }
        let sign = if self.is_negative { "-" } else { "" };
        let whole = whole.replace(|c| Some(c) == divider, "");
        Some(format!("{sign}{whole}.{fraction}E{}", self.power).parse())
    }
}

/// The signs, brackets and percent signs on one side of a number, unless there is anything else
/// there but blanks and currencies.
fn signs(mut side: &str) -> Option<String> {
    let mut signs = String::new();
    while let Some(next) = side.chars().next() {
        let mut length = next.len_utf8();
        match next {
            '+' | '-' | '(' | ')' | '%' => signs.push(next),
            '–' => signs.push('-'),
            _ if next.is_whitespace() || is_currency(next) => {}
            _ => length = CURRENCIES.iter().find(|&&name| side.starts_with(name))?.len(),
        }
        side = &side[length..];
    }
    Some(signs)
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
