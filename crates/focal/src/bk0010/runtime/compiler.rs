//! The program: its lines going into core's machine, and coming out again as text.

use rubout_core::Limits;
use rubout_core::error::CoreError;
use rubout_core::ir::Address;
use rubout_core::machine::Machine;
use rubout_core::parsing::{Excerpt, Span, Spanned};
use rubout_core::program::Program;
use rubout_core::world::World;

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
#[derive(Clone)]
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
        let comment = Step { read, span: read, action: Action::Read };
        let _ = Lowerer::new(code, self.tracking).line(&[comment]).finish(usize::MAX);
    }

    /// Stores a line, or gives the address of a direct command. Nothing may be running.
    pub(super) fn line(
        &mut self,
        machine: &mut Machine<Bk>,
        line: &Excerpt,
        world: &World,
    ) -> Result<Option<Address>, Spanned<RuntimeError>> {
        let (number, steps) = parser::command(&line.text, &world.limits)?;
        let begins_tracing = self.tracking == Tracking::Off && parser::traces(&line.text, &steps);
        if begins_tracing {
            self.tracking = Tracking::On;
        }
        if begins_tracing || machine.program.is_wasteful() {
            self.relower(machine, &world.loosest_limits());
        }
        // A direct command is always let in, so that a full session can be told to ERASE.
        let room = if number.is_some() { world.room() } else { usize::MAX };
        let mut code = machine.builder(line.clone(), number.map(LineSpec::number));
        if number.is_some() || !line.is_typed() {
            code.begin_line(line.line);
        }
        let error = match Lowerer::new(code, self.tracking).line(&steps).finish(room) {
            Ok(start) => return Ok(number.is_none().then_some(start)),
            Err(CoreError::Memory) => RuntimeError::NoRoomForText,
            Err(error) => error.into(),
        };
        Err(Spanned::new(error, Span::default()))
    }

    fn relower(&self, machine: &mut Machine<Bk>, limits: &Limits) {
        machine.relower(|machine, old| -> Result<(), RuntimeError> {
            self.erase(machine);
            for (number, unit) in old.lines(..).skip(1) {
                let parsed = parser::command(&unit.source.text, limits);
                let (_, steps) = parsed.map_err(|error| error.value)?;
                let mut code = machine.builder(unit.source.clone(), Some(number));
                code.begin_line(unit.source.line);
                Lowerer::new(code, self.tracking).line(&steps).finish(usize::MAX)?;
            }
            Ok(())
        });
    }
}

/// Lowers an answer to ASK or a host's expression, which the trace does not see.
pub(super) fn expression(
    machine: &mut Machine<Bk>,
    text: Excerpt,
    steps: &[Step],
) -> Result<Address, CoreError> {
    Lowerer::new(machine.builder(text, None), Tracking::Off).expression(steps).finish(usize::MAX)
}
