//! Text as people save it.

mod decoder;
mod octal;
mod stream;

pub use decoder::{Decoder, decode};
pub use octal::transcribed;
pub use stream::TextStream;

/// The Teletype's keys that are not printing characters.
pub mod key {
    /// RETURN, however the host's system spells it.
    pub const RETURN: char = '\n';
    /// LINE FEED. It has the code of control-N, because its own code means RETURN.
    pub const LINE_FEED: char = '\x0E';
    /// RUBOUT.
    pub const RUBOUT: char = '\x7F';
    /// Backspace, which the Teletype did not have.
    pub const BACKSPACE: char = '\x08';
    /// ESC, or ALT MODE.
    pub const ESCAPE: char = '\x1B';
    /// BELL, or control-G.
    pub const BELL: char = '\x07';

    /// The key made by holding down CONTROL with a capital letter.
    pub const fn control(letter: char) -> char {
        (letter as u8 & 0x1F) as char
    }
}

/// Turns each system's line ends into RETURN, one character at a time.
///
/// If the first line ends in a lone CR, the text is from a Teletype, and LF is its LINE FEED key.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum LineEnds {
    #[default]
    Unknown,
    /// The first line has just ended in CR.
    Deciding,
    Modern,
    /// Modern text, just after a CR.
    AfterReturn,
    Teletype,
}

impl LineEnds {
    /// The key that a character stands for, if any.
    pub(crate) fn translate(&mut self, character: char) -> Option<char> {
        let (state, key) = match (*self, character) {
            (Self::Unknown, '\r') => (Self::Deciding, Some(key::RETURN)),
            (Self::Deciding | Self::AfterReturn, '\n') => (Self::Modern, None),
            (Self::Deciding | Self::Teletype, '\r') => (Self::Teletype, Some(key::RETURN)),
            (Self::Teletype, '\n') => (Self::Teletype, Some(key::LINE_FEED)),
            (_, '\r') => (Self::AfterReturn, Some(key::RETURN)),
            (_, '\n') => (Self::Modern, Some(key::RETURN)),
            (Self::Deciding, other) => (Self::Teletype, plain(other)),
            (Self::AfterReturn, other) => (Self::Modern, plain(other)),
            (state, other) => (state, plain(other)),
        };
        *self = state;
        key
    }
}

/// Undoes a word processor's improvements, and drops what has no width.
fn plain(character: char) -> Option<char> {
    match character {
        '\0' | '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}' => None,
        '\u{A0}' | '\u{2000}'..='\u{200A}' | '\u{202F}' | '\u{3000}' => Some(' '),
        '“' | '”' | '„' => Some('"'),
        '‘' | '’' => Some('\''),
        '−' => Some('-'),
        '\u{2028}' | '\u{2029}' => Some(key::RETURN),
        other => Some(other),
    }
}

fn is_noise(character: &char) -> bool {
    matches!(character, '\x0C' | '\x1A' | &key::RUBOUT)
}

/// Leaves out each `ESC [ digits m`, which a listing captured from a terminal may have.
fn uncoloured(text: &str) -> impl Iterator<Item = char> {
    let mut rest = text.chars();
    std::iter::from_fn(move || {
        while let Some(code) = rest.as_str().strip_prefix("\x1B[")
            && let Some(after) =
                code.trim_start_matches(|c| matches!(c, '0'..='9' | ';')).strip_prefix('m')
        {
            rest = after.chars();
        }
        rest.next()
    })
}

/// Makes a file's text uniform. A line ends in RETURN, a `#!` line is blank, and page breaks,
/// RUBOUTs, a terminal's colours and the end-of-file mark of DOS are gone.
pub fn clean(text: &str) -> String {
    let mut line_ends = LineEnds::default();
    let keys = uncoloured(text).filter(|c| !is_noise(c)).filter_map(|c| line_ends.translate(c));
    let is_plain = text.bytes().all(|byte| matches!(byte, b' '..=b'~' | b'\n' | b'\t'));
    let mut clean: String = if is_plain { text.to_owned() } else { keys.collect() };
    if clean.starts_with("#!") {
        clean.drain(..clean.find('\n').unwrap_or(clean.len()));
    }
    clean
}

/// In a text that has lines that end in CR LF, those that end in a bare LF, counted from 1.
pub(crate) fn bare_feeds(text: &str) -> Vec<usize> {
    let mut line_ends = LineEnds::default();
    let text = if text.contains("\r\n") { text } else { "" };
    let ends = text.chars().filter(|&c| line_ends.translate(c) == Some(key::RETURN));
    ends.zip(1..).filter_map(|(end, line)| (end == '\n').then_some(line)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_end_is_return() {
        for text in ["A\nB\n", "A\r\nB\r\n", "A\rB\r", "A\r\nB\n", "A\nB\r", "\u{FEFF}A\nB\n\x1A"] {
            assert_eq!(clean(text), "A\nB\n", "{text:?}");
        }
    }

    #[test]
    fn line_feed_is_a_key_after_a_lone_return() {
        assert_eq!(clean("A\rB\nC\r"), "A\nB\x0EC\n");
    }

    #[test]
    fn a_shebang_keeps_its_line_number() {
        assert_eq!(clean("#!/usr/bin/env focal\nT\u{A0}“A”"), "\nT \"A\"");
    }
}
