//! What FOCAL remembers about its instructions, beside the code, where it costs a run nothing.
//!
//! Most of it is for the trace, which prints a line's text as the tape reads it. Each stretch of
//! text is noted on the instruction that follows its reading, and while the trace is on the program
//! is run one instruction at a time. Only a stretch with a `?` in it becomes an instruction.

use std::ops::Range;
use std::sync::Arc;

use rubout_core::ir::Address;
use rubout_core::parsing::Span;
use rubout_core::variables::Reg;

use crate::dec::numbering::Selection;
use crate::dec::service::Echo;

#[derive(Clone, Copy)]
pub(crate) enum Note {
    /// The tape reads this before the instruction.
    Reads(Echo),
    /// Jumps from the same line arrive here, and have not read what is noted before this.
    Joins,
    /// The instruction jumps to the end of a pass, which may be the very next one.
    EndsPass,
    /// The instruction jumps to one that has run already, whose text is not read again.
    Replays,
    /// The instruction is a DO of these lines, and not a GOTO inside a FOR.
    Does(Selection),
    /// From here on, this temporary holds the end of the line that the tape takes itself to be in.
    Continuation(Reg),
}

/// The notes on a program, in the order of its code.
#[derive(Clone, Default)]
pub(crate) struct Notes(Vec<(Address, Note)>);

impl Notes {
    pub(super) fn add(&mut self, address: Address, note: Note) {
        self.0.push((address, note));
    }

    fn position(&self, address: Address) -> usize {
        self.0.partition_point(|&(noted, _)| noted < address)
    }

    fn within(&self, code: Range<Address>) -> impl Iterator<Item = Note> {
        let notes = self.0[self.position(code.start)..].iter();
        notes.take_while(move |(address, _)| *address < code.end).map(|&(_, note)| note)
    }

    pub(crate) fn at(&self, address: Address) -> impl Iterator<Item = Note> {
        self.within(address..address.next())
    }

    /// The lines that an instruction does, if it is a DO.
    pub(crate) fn does(&self, address: Address) -> Option<Selection> {
        self.at(address)
            .find_map(|note| if let Note::Does(lines) = note { Some(lines) } else { None })
    }

    /// The [`Note::Continuation`] in a stretch of code.
    pub(crate) fn continuation(&self, code: Range<Address>) -> Option<Reg> {
        self.within(code)
            .find_map(|note| if let Note::Continuation(reg) = note { Some(reg) } else { None })
    }

    /// The memory that the notes take, with room to grow.
    pub(crate) fn bytes(&self) -> usize {
        2 * size_of_val(&self.0[..])
    }

    /// Forgets the notes on code that has been dropped.
    pub(crate) fn truncate(&mut self, end: Address) {
        self.0.truncate(self.position(end));
    }
}

/// A stretch of text that has just been read.
pub(super) enum Stretch {
    /// It has a `?`, so it must be read even while the trace is off.
    Marked(Echo),
    Plain(Echo),
}

/// How far the tape would have read a line, at this point of its code.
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
