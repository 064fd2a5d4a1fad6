//! The program: its lines going into core's machine, and coming out again as text.

use rubout_core::Limits;
use rubout_core::error::CoreError;
use rubout_core::ir::Address;
use rubout_core::machine::Machine;
use rubout_core::parsing::{Excerpt, Span};
use rubout_core::program::Program;

use crate::bk0010::charset;
use crate::bk0010::error::RuntimeError;
use crate::bk0010::image::{HEADING, Line};
use crate::bk0010::lower::{Lowerer, Tracking};
use crate::bk0010::numbering::LineSpec;
use crate::bk0010::parser;
use crate::bk0010::service::Bk;
use crate::bk0010::syntax::{Action, Step};

/// The lines that `spec` names, the heading among them.
pub(super) fn lines(program: &Program<Bk>, spec: LineSpec) -> impl Iterator<Item = Line> {
    program.lines(spec.range()).map(|(number, unit)| {
        let start = parser::head(&unit.source.text).map_or(0, |(_, start)| start);
        (number.into(), charset::codes(&unit.source.text[start..]).collect())
    })
}

/// Lowers text into a machine.
pub(super) struct Compiler {
    tracking: Tracking,
}

impl Compiler {
    pub(super) fn new(tracking: Tracking) -> Self {
        Self { tracking }
    }

    /// Leaves only the heading, which is line 0: a comment that GO starts with.
    pub(super) fn erase(&self, machine: &mut Machine<Bk>) {
        machine.program = Program::default();
        let code =
            machine.builder(Excerpt::new("<heading>", HEADING), Some(LineSpec::ALL.number()));
        // The ROM's heading has spaces that are not separators, so the trace shows this much of it.
        let read = Span::from(0.."C:  Ф".len());
        let comment = Step { read, span: read, action: Action::End };
        let _ = Lowerer::new(code, self.tracking).line(&[comment]).finish(usize::MAX);
    }

    /// Stores a line in `room` bytes, or gives the address of a direct command. Nothing may be
    /// running. `loosest` must let through every line that has been stored.
    pub(super) fn line(
        &mut self,
        machine: &mut Machine<Bk>,
        line: &Excerpt,
        [limits, loosest]: [&Limits; 2],
        room: usize,
    ) -> Result<Option<Address>, (RuntimeError, Span)> {
        let (spec, steps) = parser::command(&line.text, limits)?;
        let begins_tracing = self.tracking == Tracking::Off && parser::traces(&line.text, &steps);
        if begins_tracing {
            self.tracking = Tracking::On;
        }
        if begins_tracing || machine.program.is_wasteful() {
            self.relower(machine, loosest);
        }
        let code = machine.builder(line.clone(), spec.map(LineSpec::number));
        // A direct command is always let in, so that a full session can be told to ERASE.
        match Lowerer::new(code, self.tracking)
            .line(&steps)
            .finish(spec.map_or(usize::MAX, |_| room))
        {
            Ok(start) => Ok(spec.is_none().then_some(start)),
            Err(CoreError::Memory) => Err((RuntimeError::NoRoomForText, Span::default())),
            Err(error) => Err((error.into(), Span::default())),
        }
    }

    /// If any line cannot be lowered again, the old code stays in use.
    fn relower(&mut self, machine: &mut Machine<Bk>, limits: &Limits) {
        let old = std::mem::take(&mut machine.program);
        self.erase(machine);
        let is_whole = old
            .lines(..)
            .skip(1)
            .all(|(_, unit)| self.line(machine, &unit.source, [limits; 2], usize::MAX).is_ok());
        if !is_whole {
            machine.program = old;
            machine.program.keep_waste();
        }
    }
}

/// Lowers an answer to ASK, which the trace does not see.
pub(super) fn answer(
    machine: &mut Machine<Bk>,
    answer: Excerpt,
    limits: &Limits,
) -> Result<Address, CoreError> {
    let steps = parser::answer(&answer.text, limits.nesting);
    Lowerer::new(machine.builder(answer, None), Tracking::Off).answer(&steps).finish(usize::MAX)
}
