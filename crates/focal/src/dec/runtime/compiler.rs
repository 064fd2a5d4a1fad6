//! Puts lines into the machine's program, and keeps the notes on their code.

use std::mem::take;

use rubout_core::error::CoreError;
use rubout_core::ir::Address;
use rubout_core::machine::Machine;
use rubout_core::parsing::{Excerpt, Span, Spanned, Tree};
use rubout_core::program::Program;
use rubout_core::world::{Functions, World};

use crate::dec::arithmetic::{Digits, FocalNumber};
use crate::dec::error::RuntimeError;
use crate::dec::lower::{self, Notes};
use crate::dec::numbering::Selection;
use crate::dec::parser::{LineError, parse};
use crate::dec::service::Focal;
use crate::dec::syntax::{Action, Command, Expr, Head, Line};
use crate::dec::words::Vocabulary;

#[derive(Clone)]
pub(crate) struct Compiler {
    vocabulary: Vocabulary,
    digits: Digits,
    notes: Notes,
}

impl Compiler {
    pub(crate) fn new(vocabulary: Vocabulary, digits: Digits) -> Self {
        Self { vocabulary, digits, notes: Notes::default() }
    }

    pub(super) fn vocabulary(&self) -> Vocabulary {
        self.vocabulary
    }

    pub(super) fn notes(&self) -> &Notes {
        &self.notes
    }

    /// Leaves only the title, which is line 0: a comment that GO starts with.
    pub(super) fn clear<N: FocalNumber>(&mut self, machine: &mut Machine<Focal<N>>) {
        (machine.program, self.notes) = (Program::default(), Notes::default());
        let title = match self.digits {
            Digits::Six => "C-FOCAL,1969",
            Digits::Ten => "C-4WORD@1969",
        };
        let word = (0..title.find(',').unwrap_or(title.len())).into();
        let line = Line {
            head: Some(Head { number: Selection::default(), body: 0 }),
            commands: Tree::new(vec![Command { word, action: Action::Comment }], 0),
        };
        // A comment needs no registers, so with unlimited room this cannot fail.
        let source = Excerpt::new("<title>", title);
        _ = self.lower(&line, &source, usize::MAX, machine, &mut Functions::default());
    }

    /// Adds a line, if the program then takes at most `room` bytes. Gives a direct command's address.
    pub(super) fn compile<N: FocalNumber>(
        &mut self,
        line: &Line,
        source: &Excerpt,
        room: usize,
        machine: &mut Machine<Focal<N>>,
        functions: &mut Functions,
    ) -> Result<Option<Address>, LineError> {
        // A direct command is always let in, so that a full session can be told to ERASE.
        let room = if line.head.is_some() { room } else { usize::MAX };
        let error = match self.lower(line, source, room, machine, functions) {
            Ok(start) => return Ok(line.head.is_none().then_some(start)),
            Err(CoreError::Memory) => RuntimeError::NoRoomForText,
            Err(error) => error.into(),
        };
        Err(Spanned::new(error, Span::default()))
    }

    /// Adds an expression's code, which is let in as a direct command is, and gives its address.
    pub(super) fn compile_expression<N: FocalNumber>(
        &mut self,
        expr: &Tree<Expr>,
        source: &Excerpt,
        machine: &mut Machine<Focal<N>>,
        functions: &mut Functions,
    ) -> Result<Address, CoreError> {
        let code = machine.builder(source.clone(), None);
        self.notes.truncate(code.here());
        expr.walk(|expr| lower::function(expr, code, &mut self.notes, functions).finish(usize::MAX))
    }

    fn lower<N: FocalNumber>(
        &mut self,
        line: &Line,
        source: &Excerpt,
        room: usize,
        machine: &mut Machine<Focal<N>>,
        functions: &mut Functions,
    ) -> Result<Address, CoreError> {
        let code = machine.builder(source.clone(), line.head.map(|head| head.number.number()));
        self.notes.truncate(code.here());
        let room = room.saturating_sub(self.notes.bytes());
        line.commands.walk(|commands| {
            lower::line(line.head, commands, self.digits, code, &mut self.notes, functions)
                .finish(room)
        })
    }

    /// Lowers the lines afresh, to be rid of the code of those that have been replaced. If any
    /// cannot be lowered, the old code stays in use.
    pub(super) fn compact<N: FocalNumber>(
        &mut self,
        machine: &mut Machine<Focal<N>>,
        world: &mut World,
    ) {
        let old_notes = take(&mut self.notes);
        let limits = world.loosest_limits();
        let outcome = machine.relower(|machine, old| {
            self.clear(machine);
            for (_, unit) in old.lines(..).skip(1) {
                let line = parse(&unit.source.text, self.vocabulary, &limits)?;
                self.compile(&line, &unit.source, usize::MAX, machine, &mut world.functions)?;
            }
            Ok::<_, LineError>(())
        });
        if outcome.is_none() {
            self.notes = old_notes;
        }
    }
}
