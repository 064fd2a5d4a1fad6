//! What FOCAL remembers about an instruction, beside the code, where it costs a run nothing.
//!
//! Most of it is for the trace, which prints a line's text as the tape reads it. Each stretch of
//! text is noted on the instruction that follows its reading, and while the trace is on the program
//! is run one instruction at a time. Only a stretch with a `?` in it becomes an instruction.

use std::collections::BTreeMap;

use rubout_core::ir::Address;
use rubout_core::parsing::Span;
use rubout_core::variables::Reg;

use super::Lowerer;
use crate::arithmetic::Numbers;
use crate::numbering::Selection;
use crate::service::{Echo, Service};

#[derive(Default)]
pub(crate) struct Note {
    /// Read before the instruction, unless a jump into the middle of its line has led to it.
    pub(crate) on_arrival: Vec<Echo>,
    /// Read before the instruction, however it is reached.
    pub(crate) before: Vec<Echo>,
    /// What the instruction does, if it is a DO and not a GOTO inside a FOR.
    pub(crate) does: Option<Selection>,
    /// Whether the instruction jumps to the end of a pass, which may be the very next one.
    pub(crate) ends_pass: bool,
    /// Whether the instruction jumps to one that has run already, whose text is not read again.
    pub(crate) replays: bool,
    /// From here on, this temporary holds the end of the line that the tape takes itself to be in.
    pub(crate) sequel: Option<Reg>,
}

#[derive(Default)]
pub(crate) struct Notes(pub(crate) BTreeMap<Address, Note>);

impl Notes {
    pub(super) fn at(&mut self, address: Address) -> &mut Note {
        self.0.entry(address).or_default()
    }

    /// Says that what has been noted at `address` so far belongs to the code before it.
    pub(super) fn on_arrival(&mut self, address: Address) {
        if let Some(note) = self.0.get_mut(&address) {
            note.on_arrival.append(&mut note.before);
        }
    }

    /// The memory that the notes take, with their shares of the tree and their lists.
    pub(crate) fn bytes(&self) -> usize {
        self.0.len() * 4 * size_of::<Note>()
    }

    /// Forgets the notes on code that has been dropped.
    pub(crate) fn truncate(&mut self, end: Address) {
        self.0.split_off(&end);
    }
}

impl<N: Numbers> Lowerer<'_, N> {
    /// The byte after the character at `at`. The tape passes over `?` on its way to a character.
    fn through(&self, at: u32) -> u32 {
        let rest = self.code.source().text.get(at as usize..).unwrap_or_default();
        let unmarked = rest.trim_start_matches('?');
        at + (rest.len() - unmarked.len() + unmarked.chars().next().map_or(1, char::len_utf8))
            as u32
    }

    /// Notes that the tape has read as far as the character at `at`, which it is now looking at.
    pub(super) fn read_to(&mut self, at: u32) {
        if at >= self.read {
            let span = Span { start: self.read, end: self.through(at) };
            self.echo(Echo::Text(span), span.end);
        }
    }

    /// Notes what IF reads. If it goes on with its own line, it has then read to `last`.
    pub(super) fn read_either(&mut self, a: Reg, b: Reg, ends: [u32; 3], last: u32) {
        let (start, ends) = (self.read, ends.map(|end| self.through(end)));
        self.echo(Echo::Either { a, b, start, ends }, self.through(last));
    }

    /// The trace is off inside quotes, and stays off for the one character after them.
    pub(super) fn skip_to(&mut self, at: u32) {
        let next = self.code.source().text[at as usize..].chars().next();
        self.read = at + next.map_or(1, char::len_utf8) as u32;
    }

    fn echo(&mut self, echo: Echo, end: u32) {
        let length = self.code.source().text.len() as u32;
        let text = self.code.source().slice(Span { start: self.read, end: end.min(length) });
        if text.contains('?') {
            self.code.service(Service::Echo(echo));
        } else {
            self.notes.at(self.code.here()).before.push(echo);
        }
        self.read = end;
    }
}
