//! Text as people save it.

mod binary;
mod decoder;
mod line_ends;
mod octal;
mod stream;

use std::ops::Range;

pub use binary::binary_kind;
pub use decoder::{Decoder, decode};
use line_ends::LineEnds;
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

/// Control-Z, with which OS/8, CP/M and DOS end a text. What follows it is left over from before.
const END_MARK: char = '\x1A';

/// Turns text into the keys that programs read, a piece at a time.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Normalizer {
    line_ends: LineEnds,
}

impl Normalizer {
    /// The keys in a piece of typed text.
    pub(crate) fn typed(&mut self, text: &str) -> impl Iterator<Item = char> {
        text.char_indices().filter_map(move |(at, character)| {
            self.translate(character, &text[at + character.len_utf8()..])
        })
    }

    /// The next key in a piece of a file, from byte `at` on, and the bytes that it stands for.
    fn next_saved(&mut self, text: &str, mut at: usize) -> Option<(char, Range<usize>)> {
        loop {
            let character = text[at..].chars().next()?;
            let colour = colour_code(&text[at..]);
            let range = at..at + colour.unwrap_or(character.len_utf8());
            at = range.end;
            if colour.is_none()
                && !matches!(character, '\x0C' | key::RUBOUT)
                && let Some(key) = self.translate(character, &text[at..])
            {
                return Some((key, range));
            }
        }
    }

    /// Adds the keys in a piece of a file to `keys`.
    fn push_saved(&mut self, text: &str, keys: &mut String) {
        let mut at = 0;
        while let Some((key, range)) = self.next_saved(text, at) {
            keys.push(key);
            at = range.end;
            // Once a line has begun, its printing ASCII needs no translating.
            if key != key::RETURN {
                let run = text[at..].bytes().take_while(|byte| matches!(byte, b' '..=b'~')).count();
                keys.push_str(&text[at..at + run]);
                at += run;
            }
        }
    }

    /// Undoes a word processor's improvements too, and drops what has no width.
    fn translate(&mut self, character: char, rest: &str) -> Option<char> {
        match self.line_ends.translate(character, rest)? {
            '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}' => None,
            '\u{A0}' | '\u{2000}'..='\u{200A}' | '\u{202F}' | '\u{3000}' => Some(' '),
            '“' | '”' | '„' => Some('"'),
            '‘' | '’' => Some('\''),
            '−' => Some('-'),
            '\u{2028}' | '\u{2029}' => Some(key::RETURN),
            other => Some(other),
        }
    }
}

/// The length of an `ESC [ digits m` at the start of a text, as a capture of a terminal may have.
fn colour_code(text: &str) -> Option<usize> {
    let code = text.strip_prefix("\x1B[")?;
    let rest = code.trim_start_matches(|c| matches!(c, '0'..='9' | ';')).strip_prefix('m')?;
    Some(text.len() - rest.len())
}

/// Whether a text starts with a `#!` line.
fn is_script(text: &str) -> bool {
    text.trim_start_matches('\u{FEFF}').starts_with("#!")
}

fn before_end_mark(text: &str) -> &str {
    text.split_once(END_MARK).map_or(text, |(before, _)| before)
}

/// Each character of what [`clean`] makes of a text, with the bytes of the text that it stands for.
pub fn kept(text: &str) -> impl Iterator<Item = (char, Range<usize>)> {
    let text = before_end_mark(text);
    let (mut normalizer, mut at) = (Normalizer::default(), 0);
    let is_script = is_script(text);
    let keys = std::iter::from_fn(move || {
        let (key, range) = normalizer.next_saved(text, at)?;
        at = range.end;
        Some((key, range))
    });
    keys.skip_while(move |&(key, _)| is_script && key != key::RETURN)
}

/// Makes a file's text uniform. A line ends in RETURN, a `#!` line is blank, control-Z ends the
/// text, and page breaks, RUBOUTs and a terminal's colours are gone.
pub fn clean(text: &str) -> String {
    let mut clean = String::with_capacity(text.len());
    Normalizer::default().push_saved(before_end_mark(text), &mut clean);
    if is_script(text) {
        clean.drain(..clean.find(key::RETURN).unwrap_or(clean.len()));
    }
    clean
}

/// In a text that has lines that end in CR LF, those that end in a bare LF, counted from 1.
pub(crate) fn bare_feeds(text: &str) -> Vec<usize> {
    if !text.contains("\r\n") {
        return Vec::new();
    }
    let is_bare = |end: Range<usize>| {
        let (end, rest) = (&text[end.clone()], &text[end.end..]);
        end == "\n" && !rest.starts_with('\r')
    };
    let ends = kept(text).filter(|&(key, _)| key == key::RETURN);
    ends.zip(1..).filter_map(|((_, end), line)| is_bare(end).then_some(line)).collect()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn control_z_ends_a_text() {
        assert_eq!(clean("\u{FEFF}A\r\nB\r\n\x1A\r\nSTALE"), "A\nB\n");
    }

    #[test]
    fn a_shebang_keeps_its_line_number() {
        assert_eq!(clean("#!/usr/bin/env focal\nT\u{A0}“A”"), "\nT \"A\"");
    }

    #[test]
    fn each_kept_character_knows_its_bytes() {
        let kept: Vec<_> = kept("\x1B[1m“A\r\r\n\x0CB").collect();
        assert_eq!(kept, [('"', 4..7), ('A', 7..8), ('\n', 8..9), ('B', 12..13)]);
    }

    proptest! {
        #![proptest_config(crate::seeded(500))]
        #[test]
        fn a_clean_text_is_its_kept_characters(text in "(#!)?(A| |“|\r|\n|\0|\x0C|\x1B\\[1m|\x1B|\u{FEFF}){0,20}\x1A?B") {
            prop_assert_eq!(clean(&text), String::from_iter(kept(&text).map(|(key, _)| key)));
        }
    }

    #[test]
    fn a_feed_is_bare_only_with_no_return_beside_it() {
        assert_eq!(bare_feeds("A\r\nB\nC\r\r\nD\r\0\n"), [2]);
        assert_eq!(bare_feeds("A\n\r\n\rB\n\r"), [0; 0]);
    }
}
