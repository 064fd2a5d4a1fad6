//! The trace, which prints a line's text as the tape would read it.

use rubout_core::devices::World;
use rubout_core::error::Fault;
use rubout_core::ir::Address;
use rubout_core::machine::Exit;
use rubout_core::parsing::Span;

use crate::arithmetic::Numbers;
use crate::language::Interpreter;
use crate::lower::Note;
use crate::service::{Echo, Focal};

#[derive(Default)]
pub(crate) struct Trace {
    pub(super) is_on: bool,
    /// The last instruction that was done, and the depth of calls at the time.
    last: Option<(Address, usize)>,
    /// Whether the next instruction's text has been printed already.
    is_announced: bool,
}

impl Trace {
    pub(super) fn has_done(&mut self, instruction: Address, depth: usize) {
        (self.last, self.is_announced) = (Some((instruction, depth)), false);
    }
}

impl<N: Numbers> Interpreter<N> {
    /// Runs one instruction, after printing the text that leads up to it.
    pub(super) fn step(&mut self, world: &mut World) -> Result<Exit<Focal<N>>, Fault> {
        let (pc, depth) = (self.machine.pc(), self.machine.depth());
        if self.trace.is_on && !std::mem::replace(&mut self.trace.is_announced, true) {
            let leaps = |from: Address| {
                from.next() != pc || self.notes.at(from).any(|note| matches!(note, Note::EndsPass))
            };
            let jumped = self.trace.last.is_some_and(|(last, was)| was == depth && leaps(last))
                && self.machine.unit().is_some_and(|unit| unit.start != pc);
            let mut echoes = Vec::new();
            for note in self.notes.at(pc) {
                match note {
                    Note::Reads(echo) => echoes.push(echo),
                    Note::Joins if jumped => echoes.clear(),
                    _ => {}
                }
            }
            echoes.into_iter().try_for_each(|echo| self.echo(echo, world))?;
        }
        let has_fuel = world.fuel.available() > 0;
        let exit = self.machine.run_for(1, world)?;
        if has_fuel && matches!(exit, Exit::OutOfFuel) {
            self.trace.has_done(pc, depth);
            self.trace.is_announced = self.notes.at(pc).any(|note| matches!(note, Note::Replays));
        }
        Ok(exit)
    }

    /// Reads a stretch of the current line. Each `?` turns the trace on or off.
    pub(super) fn echo(&mut self, echo: Echo, world: &mut World) -> Result<(), Fault> {
        let span = match echo {
            Echo::Text(span) => span,
            Echo::Either { a, b, start, ends } => {
                Span { start, end: ends[(self.value(a).compare(self.value(b)) as i8 + 1) as usize] }
            }
        };
        let Some(source) = self.machine.unit().map(|unit| &unit.source) else { return Ok(()) };
        let length = source.text.len() as u32;
        let text = source.slice(Span { end: span.end.min(length), ..span });
        let line_end = span.range().contains(&(length as usize)).then_some('\n');
        let shown = text.chars().chain(line_end).filter(|&character| {
            self.trace.is_on ^= character == '?';
            self.trace.is_on && character != '?'
        });
        let shown: String = shown.collect();
        world.print(&shown)
    }
}
