//! The trace, which prints a line's text as the tape would read it.

use rubout_core::ir::Address;
use rubout_core::parsing::{Excerpt, Span};

use crate::dec::lower::{Note, Notes};
use crate::dec::service::Echo;

/// An instruction, and the depth of calls at which it is run.
pub(super) type Position = (Address, usize);

#[derive(Clone, Default)]
pub(super) struct Trace {
    is_on: bool,
    last: Option<Position>,
    /// Whether the next instruction's text has been printed already.
    is_announced: bool,
}

impl Trace {
    pub(super) fn is_on(&self) -> bool {
        self.is_on
    }

    /// The text that leads up to an instruction, unless it has been printed already.
    pub(super) fn due(
        &mut self,
        (pc, depth): Position,
        starts_line: bool,
        notes: &Notes,
    ) -> Vec<Echo> {
        let mut echoes = Vec::new();
        if !self.is_on || std::mem::replace(&mut self.is_announced, true) {
            return echoes;
        }
        let leaps = |from: Address| {
            from.next() != pc || notes.at(from).any(|note| matches!(note, Note::EndsPass))
        };
        let jumped =
            !starts_line && self.last.is_some_and(|(last, was)| was == depth && leaps(last));
        for note in notes.at(pc) {
            match note {
                Note::Reads(echo) => echoes.push(echo),
                Note::Joins if jumped => echoes.clear(),
                _ => {}
            }
        }
        echoes
    }

    /// Notes that the runtime has carried out an instruction.
    pub(super) fn note_served(&mut self, position: Position) {
        (self.last, self.is_announced) = (Some(position), false);
    }

    /// Notes that the machine has.
    pub(super) fn note_stepped(&mut self, position: Position, notes: &Notes) {
        self.last = Some(position);
        self.is_announced = notes.at(position.0).any(|note| matches!(note, Note::Replays));
    }

    /// Reads a stretch of a line, and gives what shows. Each `?` turns the trace on or off.
    pub(super) fn read(&mut self, line: &Excerpt, span: Span) -> String {
        let text = line.slice(Span { end: span.end.min(line.text.len() as u32), ..span });
        let line_end = span.range().contains(&line.text.len()).then_some('\n');
        let mut shown = String::new();
        for character in text.chars().chain(line_end) {
            if character == '?' {
                self.is_on = !self.is_on;
            } else if self.is_on {
                shown.push(character);
            }
        }
        shown
    }

    /// What is printed for text that the tape both prints and reads.
    pub(super) fn doubled(&self, text: &str) -> String {
        text.chars().flat_map(|c| std::iter::repeat_n(c, 1 + usize::from(self.is_on))).collect()
    }
}
