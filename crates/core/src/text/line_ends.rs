//! Turns each system's line ends into RETURN.
//!
//! LF, CR, CR LF, CR CR LF, CR NUL LF and LF CR each end one line. But if the first line ends in a
//! lone CR, the text is from a Teletype, and LF is its LINE FEED key.
//!
//! Text may come a key at a time, and then a RETURN cannot wait to see what follows it. So the
//! first character of a line end is always the RETURN, and the others are dropped. Where a piece of
//! text stops in the middle of a line end, the ends of the earlier lines say what to expect.

use super::key;

/// What is known of a text's line ends so far.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct LineEnds {
    style: Style,
    /// How the last character began a line end that may have more to it.
    begun: Option<Begun>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Style {
    #[default]
    Unknown,
    Teletype,
    /// The last line ended in LF, CR LF or CR.
    Usual,
    /// It ended in CR CR LF.
    Doubled,
    /// It ended in LF CR.
    Reversed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Begun {
    WithReturn,
    WithFeed,
}

impl LineEnds {
    /// The key that a character stands for, if any. `rest` is as much of what follows as has come.
    pub(crate) fn translate(&mut self, character: char, rest: &str) -> Option<char> {
        match (self.begun, character) {
            (_, '\0') => None,
            (Some(Begun::WithReturn), '\n') => {
                self.begun = None;
                if self.style == Style::Unknown {
                    self.style = Style::Usual;
                }
                None
            }
            (Some(Begun::WithReturn), '\r') if self.is_feed_coming(rest) => {
                self.style = Style::Doubled;
                None
            }
            (Some(Begun::WithFeed), '\r') => {
                self.begun = None;
                self.style = Style::Reversed;
                None
            }
            _ => Some(self.begin(character, rest)),
        }
    }

    /// Translates a character that is no part of an earlier line end.
    fn begin(&mut self, character: char, rest: &str) -> char {
        if let Some(begun) = self.begun.take() {
            let was_lone_return = self.style == Style::Unknown && begun == Begun::WithReturn;
            self.style = if was_lone_return { Style::Teletype } else { Style::Usual };
        }
        match (self.style, character) {
            (Style::Teletype, '\r') => key::RETURN,
            (Style::Teletype, '\n') => key::LINE_FEED,
            (_, '\r') => {
                self.begun = Some(Begun::WithReturn);
                key::RETURN
            }
            (style, '\n') => {
                if rest.starts_with('\r') || rest.is_empty() && style == Style::Reversed {
                    self.begun = Some(Begun::WithFeed);
                } else {
                    self.style = Style::Usual;
                }
                key::RETURN
            }
            (_, other) => other,
        }
    }

    /// Whether an LF comes after nothing but a few more CRs and NULs.
    fn is_feed_coming(&self, rest: &str) -> bool {
        const MOST_PADDING: usize = 16;
        match rest.bytes().take(MOST_PADDING).find(|byte| !matches!(byte, b'\r' | 0)) {
            Some(next) => next == b'\n',
            None => self.style == Style::Doubled,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn translate(pieces: &[&str]) -> String {
        let (mut line_ends, mut keys) = (LineEnds::default(), String::new());
        for piece in pieces {
            for (at, character) in piece.char_indices() {
                keys.extend(line_ends.translate(character, &piece[at + 1..]));
            }
        }
        keys
    }

    #[test]
    fn every_line_end_is_one_return_wherever_later_lines_are_cut() {
        for end in ["\n", "\r", "\r\n", "\r\r\n", "\r\r\r\n", "\r\0\n", "\r\0", "\n\r", "\r\n\0"] {
            let text = ["A", "B", "", "C", ""].join(end);
            for cut in 1 + end.len()..=text.len() {
                let (first, second) = text.split_at(cut);
                assert_eq!(translate(&[first, second]), "A\nB\n\nC\n", "{first:?} {second:?}");
            }
        }
    }

    #[test]
    fn line_ends_may_be_mixed() {
        assert_eq!(translate(&["A\nB\r\nC\n\r\nD\r\r\nE\rF"]), "A\nB\nC\n\nD\nE\nF");
    }

    #[test]
    fn each_press_of_return_counts() {
        assert_eq!(translate(&["A\n", "\r", "\r", "\n", "\n"]), "A\n\n\n\n");
    }

    #[test]
    fn line_feed_is_a_key_after_a_lone_return() {
        assert_eq!(translate(&["A\rB\nC\r\n"]), "A\nB\x0EC\n\x0E");
    }
}
