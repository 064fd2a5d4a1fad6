//! How far the tape would have read a line, at each point of its code.

use std::sync::Arc;

use rubout_core::parsing::Span;
use rubout_core::variables::Reg;

use crate::dec::service::Echo;

/// A stretch of text that has just been read.
pub(super) enum Stretch {
    /// It has a `?`, so it must be read even while the trace is off.
    Marked(Echo),
    Plain(Echo),
}

pub(super) struct ReadPosition {
    text: Arc<str>,
    /// The first byte that has not been read.
    at: u32,
}

impl ReadPosition {
    pub(super) fn new(text: Arc<str>, at: u32) -> Self {
        Self { text, at }
    }

    /// Reads as far as the character at `at`, which the tape is then looking at.
    pub(super) fn to(&mut self, at: u32) -> Option<Stretch> {
        let span = Span { start: self.at, end: self.through(at) };
        (at >= self.at).then(|| self.advance(Echo::Text(span), span.end))
    }

    /// Reads IF's targets. If it goes on with its own line, it has then read to `last`.
    pub(super) fn either(&mut self, a: Reg, b: Reg, ends: [u32; 3], last: u32) -> Stretch {
        let (start, ends) = (self.at, ends.map(|end| self.through(end)));
        self.advance(Echo::Either { a, b, start, ends }, self.through(last))
    }

    /// The trace is off inside quotes, and stays off for the one character after them.
    pub(super) fn skip_quotes(&mut self, end: u32) {
        self.at = end + width(&self.text[end as usize..]);
    }

    /// The byte after the character at `at`. The tape passes over `?` on its way to a character.
    fn through(&self, at: u32) -> u32 {
        let rest = self.text.get(at as usize..).unwrap_or_default();
        let unmarked = rest.trim_start_matches('?');
        at + (rest.len() - unmarked.len()) as u32 + width(unmarked)
    }

    fn advance(&mut self, echo: Echo, end: u32) -> Stretch {
        let start = std::mem::replace(&mut self.at, end) as usize;
        let text = self.text.get(start..self.text.len().min(end as usize)).unwrap_or_default();
        if text.contains('?') { Stretch::Marked(echo) } else { Stretch::Plain(echo) }
    }
}

/// The bytes in a text's first character, or in the RETURN that ends its line.
fn width(text: &str) -> u32 {
    text.chars().next().map_or(1, char::len_utf8) as u32
}
