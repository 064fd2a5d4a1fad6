//! The one scanner of numbers, for DEMAND and READ.
//!
//! It takes numbers as people write them, and as CAL prints them: `1.2300000-02`, `9.8765432 08`.

use rubout_core::error::MathError;

use crate::arithmetic::{self, Value};

/// A number being typed or read.
#[derive(Clone, Default)]
pub(super) struct Answer {
    text: String,
    /// Whether digits have been thrown away, because of what came after them.
    has_dropped_digits: bool,
}

fn ends_number(character: char) -> bool {
    matches!(character, '\n' | ' ' | '\t' | ',' | ';')
}

/// How many decimals a number has, if CAL might have printed it before an exponent.
fn decimals(text: &str) -> Option<usize> {
    match text.strip_prefix('-').unwrap_or(text).as_bytes() {
        [first, b'.', rest @ ..]
            if rest.iter().all(|&d| d == b'0' || d.is_ascii_digit() && *first != b'0') =>
        {
            Some(rest.len())
        }
        _ => None,
    }
}

impl Answer {
    /// More characters than any number needs. Beyond it, the number is spoiled.
    const LONGEST: usize = 4096;
    /// The decimals that TYPE prints before an exponent.
    const AS_TYPED: usize = 7;

    pub(super) fn is_begun(&self) -> bool {
        !self.text.is_empty()
    }

    pub(super) fn has_dropped_digits(&self) -> bool {
        self.has_dropped_digits
    }

    /// Takes back the last character, if there is one.
    pub(super) fn pop(&mut self) -> bool {
        self.text.pop().is_some()
    }

    /// Whether the number so far is just as TYPE prints one before an exponent.
    pub(super) fn is_as_typed(&self) -> bool {
        decimals(&self.text) == Some(Self::AS_TYPED)
    }

    /// Looks at what is `ahead`, and must come before each [`Answer::push`], because a blank may be
    /// the sign of an exponent or may divide two numbers. Returns false if it needs to see more.
    ///
    /// A blank is a sign before two digits that start with a zero, and in the exact layout of TYPE.
    pub(super) fn look_ahead(&mut self, mut ahead: impl Iterator<Item = char>) -> bool {
        if ahead.next() != Some(' ') || decimals(&self.text).is_none() {
            return true;
        }
        let highest = if self.is_as_typed() { '7' } else { '0' };
        let tests: [&dyn Fn(char) -> bool; 3] =
            [&|c| ('0'..=highest).contains(&c), &|c| c.is_ascii_digit(), &ends_number];
        for fits in tests {
            match ahead.next() {
                Some(character) if fits(character) => {}
                other => return other.is_some(),
            }
        }
        self.text.push('E');
        true
    }

    /// Takes a character. When that ends a number, gives it.
    ///
    /// Anything before the number is ignored. So is the number itself, if it is followed by
    /// anything but RETURN, a space, a comma or a semicolon.
    pub(super) fn push(&mut self, character: char) -> Option<Result<Value, MathError>> {
        self.settle_minus(character);
        let has_digit = self.text.contains(|c: char| c.is_ascii_digit());
        let fits = match character.to_ascii_uppercase() {
            '0'..='9' => self.text.len() < Self::LONGEST,
            '.' => !self.text.contains(['.', 'E']),
            'E' => has_digit && !self.text.contains('E'),
            '+' | '-' | ' ' if self.text.ends_with('E') => true,
            '+' | '-' if !has_digit => {
                self.text.clear();
                true
            }
            '-' => decimals(&self.text).is_some(),
            _ => false,
        };
        if fits {
            self.text.push(character.to_ascii_uppercase());
            return None;
        }
        let text = std::mem::take(&mut self.text);
        let is_whole = has_digit && !text.ends_with(['E', '+', '-', ' ']);
        if is_whole && ends_number(character) {
            return Some(arithmetic::read(&text).ok_or(MathError::Overflow));
        }
        self.has_dropped_digits |= has_digit;
        None
    }

    /// A minus with no E is an exponent's sign if just two digits follow it. If not, it has spoiled
    /// the number, as any other character would.
    fn settle_minus(&mut self, next: char) {
        let minus = self.text.rfind('-').filter(|&at| decimals(&self.text[..at]).is_some());
        match minus.filter(|_| !next.is_ascii_digit()) {
            Some(at) if self.text.len() == at + 3 && ends_number(next) => self.text.insert(at, 'E'),
            Some(at) => {
                self.text.drain(..=at);
                self.has_dropped_digits = true;
            }
            None => {}
        }
    }
}
