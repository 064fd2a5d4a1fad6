//! The PDP-10's 36-bit word.
//!
//! A word is two's complement, and wraps. It is held sign-extended in an `i64`. As a string it is
//! five 7-bit characters from the left, with the last bit unused.
//!
//! Keys are read as capitals, so two strings compare without regard to case, and yet a string must
//! print as it was written. Its 36 bits cannot tell it from a number, so a word that is made of
//! characters also has [`STRING`] added to it. That mark goes wherever the word is copied, and any
//! arithmetic wraps it away.

use std::cmp::Ordering;

use rubout_core::Decimal;
use rubout_core::decimal::math;
use rubout_core::error::MathError;
use rubout_core::number::Number;

const BITS: u32 = 36;
const CHARACTER_BITS: u32 = 7;
pub(crate) const CHARACTERS: usize = 5;
/// The mark of a string, which is far above any number or any sum of two.
const STRING: i64 = 1 << 48;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Word(i64);

impl Word {
    /// What a relation that holds is worth.
    pub(crate) const TRUE: Self = Self(-1);

    #[inline(always)]
    pub(crate) const fn wrapping(value: i64) -> Self {
        Self(value << (64 - BITS) >> (64 - BITS))
    }

    /// The word as a number.
    #[inline(always)]
    pub(crate) const fn get(self) -> i64 {
        if self.is_string() { self.0 - STRING } else { self.0 }
    }

    #[inline(always)]
    const fn is_string(self) -> bool {
        self.0 > STRING / 2
    }

    /// The same string in capitals, as a number.
    #[cold]
    pub(crate) fn in_capitals(self) -> i64 {
        Self::pack(self.characters().map(|code| code.to_ascii_uppercase())).get()
    }

    /// The word of a whole number that fits in one, with or without a sign.
    pub(crate) fn fitting(value: i64) -> Option<Self> {
        (-(1 << (BITS - 1))..1 << BITS).contains(&value).then(|| Self::wrapping(value))
    }

    /// The word of a host's number, without its fraction.
    pub(crate) fn from_decimal(value: Decimal) -> Result<Self, MathError> {
        i64::try_from(math::truncate(value)).ok().and_then(Self::fitting).ok_or(MathError::Overflow)
    }

    /// The word of a host's number, if nothing is dropped and nothing wraps round.
    pub(crate) fn exactly(value: Decimal) -> Option<Self> {
        Self::from_decimal(value).ok().filter(|word| Decimal::from(word.get()) == value)
    }

    /// The string of the first five characters.
    pub(crate) fn pack(characters: impl IntoIterator<Item = u8>) -> Self {
        let places = (1..=CHARACTERS as u32).map(|place| BITS - place * CHARACTER_BITS);
        let codes = characters.into_iter().zip(places);
        let bits = codes.map(|(code, shift)| i64::from(code & 0x7F) << shift).sum();
        Self(Self::wrapping(bits).0 + STRING)
    }

    /// The characters that are not null.
    pub(crate) fn characters(self) -> impl Iterator<Item = u8> {
        let places = (1..=CHARACTERS as u32).map(|place| BITS - place * CHARACTER_BITS);
        places.map(move |shift| (self.0 >> shift) as u8 & 0x7F).filter(|&code| code != 0)
    }

    /// The characters as text, in which CR, or CR and LF together, is a new line.
    pub(crate) fn text(self) -> String {
        self.characters()
            .map(char::from)
            .collect::<String>()
            .replace("\r\n", "\n")
            .replace('\r', "\n")
    }
}

/// A character's code. The Teletype had arrows where ASCII now has `^` and `_`.
pub(crate) fn code(character: char) -> Option<u8> {
    match character {
        '\n' => Some(b'\r'),
        '↑' => Some(b'^'),
        '←' => Some(b'_'),
        other => u8::try_from(other).ok().filter(u8::is_ascii),
    }
}

/// `subscript`, if it is from 1 to `bound`.
pub(crate) fn checked_subscript(subscript: Word, bound: Word) -> Result<Word, MathError> {
    if (1..=bound.0).contains(&subscript.0) { Ok(subscript) } else { Err(MathError::Subscript) }
}

impl Number for Word {
    const ZERO: Self = Self(0);
    const WRAPS: bool = true;

    #[inline(always)]
    fn from_bits(bits: u64) -> Self {
        Self(bits as i64)
    }

    #[inline(always)]
    fn to_bits(self) -> u64 {
        self.0 as u64
    }

    #[inline(always)]
    fn from_whole(whole: i32) -> Self {
        Self(whole.into())
    }

    #[inline(always)]
    fn as_index(self) -> Option<usize> {
        self.0.try_into().ok()
    }

    #[inline(always)]
    fn add(self, other: Self) -> Option<Self> {
        Some(Self::wrapping(self.0 + other.0))
    }

    #[inline(always)]
    fn count(self, by: Self) -> Option<(Self, Self)> {
        let sum = self.get() + by.get();
        Some((Self::wrapping(sum), Self(sum)))
    }

    #[inline(always)]
    fn subtract(self, other: Self) -> Option<Self> {
        Some(Self::wrapping(self.0 - other.0))
    }

    #[inline(always)]
    fn multiply(self, other: Self) -> Option<Self> {
        Some(Self::wrapping(self.0.wrapping_mul(other.0)))
    }

    #[inline(always)]
    fn divide(self, other: Self) -> Option<Self> {
        self.get().checked_div(other.get()).map(Self::wrapping)
    }

    #[inline(always)]
    fn compare(self, other: Self) -> Ordering {
        if self.is_string() && other.is_string() {
            self.in_capitals().cmp(&other.in_capitals())
        } else {
            self.get().cmp(&other.get())
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    const HALF: i64 = 1 << 35;

    fn words() -> impl Strategy<Value = Word> {
        prop_oneof![-HALF..HALF, -9..9_i64, HALF - 3..HALF, -HALF..3 - HALF].prop_map(Word)
    }

    /// The one value in a word's range that is congruent to `exact`.
    fn reduced(exact: i128) -> Option<Word> {
        Some(Word(((exact + i128::from(HALF)).rem_euclid(1 << 36)) as i64 - HALF))
    }

    proptest! {
        #![proptest_config(crate::seeded(4000))]

        #[test]
        fn arithmetic_is_exact_modulo_two_to_the_36(a in words(), b in words()) {
            let (x, y) = (i128::from(a.0), i128::from(b.0));
            prop_assert_eq!(a.add(b), reduced(x + y));
            prop_assert_eq!(a.subtract(b), reduced(x - y));
            prop_assert_eq!(a.multiply(b), reduced(x * y));
            prop_assert_eq!(a.divide(b), x.checked_div(y).and_then(reduced));
            prop_assert_eq!(Word::from_decimal(a.0.into()), Ok(a));
        }

        #[test]
        fn a_string_is_its_number_to_all_but_another_string(text in "[ -~]{0,5}", other in words()) {
            let (string, capitals) = (Word::pack(text.bytes()), Word::pack(text.to_uppercase().bytes()));
            let number = Word::wrapping(string.get());
            for operation in [Word::add, Word::subtract, Word::multiply, Word::divide] {
                prop_assert_eq!(operation(string, other), operation(number, other));
                prop_assert_eq!(operation(other, string), operation(other, number));
            }
            prop_assert_eq!(string.count(other), number.count(other));
            prop_assert_eq!(string.compare(other), number.compare(other));
            prop_assert_eq!(string.compare(capitals), Ordering::Equal);
        }

        #[test]
        fn strings_unpack_as_they_were_packed(text in "[ -~]{0,5}") {
            let word = Word::pack(text.bytes());
            prop_assert_eq!(word.text(), text);
            prop_assert_eq!(word.0 & 1, 0);
        }
    }
}
