//! Reads a number a character at a time, for literals and for answers alike.

/// A number as it was spelled. E starts the exponent, and any other letter is a figure worth its
/// place in the alphabet. So is a word's second E, at which the tape would stop.
#[derive(Clone, Debug, Default)]
pub(crate) struct Numeral {
    pub(crate) mantissa: Figures,
    /// How many of the mantissa's figures come after the point.
    pub(crate) decimals: usize,
    pub(crate) exponent: Figures,
    stage: Stage,
    is_word: bool,
    /// The characters that have been taken, without the blanks.
    spelling: String,
}

/// A sign and a run of figures, each worth up to 26.
#[derive(Clone, Debug, Default)]
pub(crate) struct Figures {
    pub(crate) negative: bool,
    pub(crate) values: Vec<u8>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Stage {
    #[default]
    Start,
    Signed,
    Whole,
    Fraction,
    ExponentStart,
    ExponentSigned,
    Exponent,
}

/// What a character is worth as a figure.
pub(crate) fn figure(character: char) -> Option<u8> {
    match character.to_ascii_uppercase() {
        'E' => None,
        digit @ '0'..='9' => Some(digit as u8 - b'0'),
        letter @ 'A'..='Z' => Some(letter as u8 - b'A' + 1),
        _ => None,
    }
}

impl Numeral {
    /// Takes the next character. Returns false if it is not part of the number, and so ends it.
    pub(crate) fn push(&mut self, character: char) -> bool {
        let fits = self.advance(character);
        if fits && !character.is_whitespace() {
            self.spelling.push(character);
        }
        fits
    }

    /// Takes back the last character.
    pub(crate) fn pop(&mut self) {
        let mut spelling = std::mem::take(self).spelling;
        spelling.pop();
        for character in spelling.chars() {
            self.push(character);
        }
    }

    fn advance(&mut self, character: char) -> bool {
        use Stage::*;
        let is_word = self.is_word || self.stage == ExponentStart && self.is_blank();
        let in_exponent = matches!(self.stage, ExponentStart | ExponentSigned | Exponent);
        let figures = if in_exponent { &mut self.exponent } else { &mut self.mantissa };
        let is_later_e = in_exponent && is_word && character.eq_ignore_ascii_case(&'E');
        if let Some(value) = figure(character).or(is_later_e.then_some(5)) {
            figures.values.push(value);
            self.is_word |= character.is_ascii_alphabetic();
            self.decimals += usize::from(self.stage == Fraction);
            self.stage = match self.stage {
                Start | Signed | Whole => Whole,
                Fraction => Fraction,
                _ => Exponent,
            };
            return true;
        }
        self.stage = match (self.stage, character.to_ascii_uppercase()) {
            (Start | Signed, ' ' | '\t') => self.stage,
            (ExponentStart | ExponentSigned, ' ') => ExponentSigned,
            (Start | ExponentStart, sign @ ('+' | '-')) => {
                figures.negative = sign == '-';
                if in_exponent { ExponentSigned } else { Signed }
            }
            (Start | Signed | Whole, '.') => Fraction,
            (_, 'E') if !in_exponent => ExponentStart,
            _ => return false,
        };
        true
    }

    /// Whether any figure is a letter. A word stands for itself, so it is never too large.
    pub(crate) fn is_word(&self) -> bool {
        self.is_word
    }

    fn is_blank(&self) -> bool {
        self.mantissa.values.iter().all(|&value| value == 0)
    }

    /// Whether anything but spaces has been taken.
    pub(crate) fn is_begun(&self) -> bool {
        self.stage != Stage::Start
    }

    /// How many figures have been taken.
    pub(crate) fn length(&self) -> usize {
        self.mantissa.values.len() + self.exponent.values.len()
    }
}

impl Figures {
    /// The magnitude, or `u64::MAX` if it is larger.
    pub(crate) fn magnitude(&self) -> u64 {
        let values = self.values.iter();
        values.fold(0, |sum: u64, &value| sum.saturating_mul(10).saturating_add(value.into()))
    }
}
