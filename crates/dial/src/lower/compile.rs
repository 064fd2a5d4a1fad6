//! From a text to its code, or to its errors.

use rubout_core::error::{CoreError, Report};
use rubout_core::ir::Address;
use rubout_core::machine::Machine;
use rubout_core::parsing::{Excerpt, Span, Spanned};
use rubout_core::program::Builder;
use rubout_core::world::Functions;
use rubout_core::{Error, Limits};

use super::source_map::SourceMap;
use super::unit::Unit;
use super::workspace::{ProcedureText, Workspace};
use super::{Lowered, Lowerer};
use crate::arithmetic::Word;
use crate::error::{Diagnostic, SyntaxError};
use crate::lexer::normalize;
use crate::parser::{Mode, parse};
use crate::service::Dial;
use crate::source;
use crate::syntax::Program;

/// This much code is never refused, so that a full session can still be spoken to.
const GRACE: usize = 1 << 12;

/// All that comes of compiling a text.
pub(crate) struct Compiled {
    pub(crate) unit: Unit,
    /// What it declares and defines.
    pub(crate) added: Workspace,
    pub(crate) warnings: Vec<Report>,
    pub(crate) draws: bool,
}

/// What a text is compiled into, and within.
pub(crate) struct Compiler<'c> {
    pub(crate) machine: &'c mut Machine<Dial>,
    pub(crate) workspace: &'c Workspace,
    pub(crate) functions: &'c mut Functions,
    pub(crate) limits: &'c Limits,
    /// How many more bytes the machine and the workspace may take.
    pub(crate) room: usize,
}

impl Compiler<'_> {
    /// Adds the code of a program or an entry to the machine. If it has errors, nothing is changed.
    pub(crate) fn command(self, source: &Excerpt) -> Result<Compiled, Vec<Error>> {
        self.compile(source, if source::is_entry(source) { Mode::Entry } else { Mode::Program })
    }

    /// The same for one expression, whose code returns its value as a procedure's does.
    pub(crate) fn expression(self, source: &Excerpt) -> Result<Compiled, Vec<Error>> {
        self.compile(source, Mode::Expression)
    }

    fn compile(self, source: &Excerpt, mode: Mode) -> Result<Compiled, Vec<Error>> {
        let Self { machine, workspace, functions, limits, room } = self;
        let unplaced = |error: CoreError| vec![error.report(None).error()];
        if source.text.len() > limits.source_bytes {
            return Err(unplaced(CoreError::SourceSize(limits.source_bytes)));
        }
        // Spans are 32-bit offsets, and the source may take a quarter of that.
        let mut source_map = SourceMap::new(source, workspace, limits.memory.min(1 << 30))
            .ok_or_else(|| unplaced(CoreError::Memory))?;
        let (text, offset) = (source_map.text().clone(), source_map.start());
        let held = machine.bytes();

        let outcome = parse(&text.text, offset, mode, limits, |program, mut errors| {
            source_map.note_procedures(program);
            let code = machine.builder(text.clone(), None);
            let lowerer = Lowerer::new(code, functions, workspace, mode, limits.memory);
            let (code, mut lowered) = lowerer.lower(program, offset);
            errors.append(&mut lowered.errors);
            if !errors.is_empty() {
                return Err(errors);
            }
            keep_texts(&mut lowered.added, program, &source_map);
            if mode == Mode::Program {
                lowered.added.keep_program(source.clone(), program.declarations_span);
            }
            match finish(code, &lowered.added, room, held) {
                Ok(start) => Ok((start, lowered)),
                Err(error) => {
                    let span = largest_array(&lowered.added, program, &text);
                    let span = span.unwrap_or(Span { start: offset, end: offset });
                    Err(vec![Spanned::new(SyntaxError::Limit(error), span)])
                }
            }
        });

        match outcome.unwrap_or_else(|error| Err(vec![error])) {
            Ok((start, Lowered { layout, added, draws, warnings, .. })) => {
                let warnings = source_map.reports(warnings);
                Ok(Compiled { unit: Unit { start, source_map, layout }, added, warnings, draws })
            }
            Err(errors) => Err(source_map.reports(errors).into_iter().map(Report::error).collect()),
        }
    }
}

/// Keeps the text of each procedure, for the entries that will call it.
fn keep_texts(added: &mut Workspace, program: &Program, source_map: &SourceMap) {
    for definition in &program.definitions {
        let name = normalize(source_map.text().slice(definition.name));
        let (source, span) = source_map.origin(definition.span);
        let bytes = source.text.len() / program.definitions.len();
        added.keep_text(name, ProcedureText { source: source.clone(), span, bytes });
    }
}

/// Adds the code to a machine that `held` some bytes before, if there is `room` for it and for all
/// that has been `added`.
fn finish(
    code: Builder<Dial>,
    added: &Workspace,
    room: usize,
    held: usize,
) -> Result<Address, CoreError> {
    let arrays = added.arrays().map(|(_, array)| array.length().saturating_mul(size_of::<Word>()));
    let needed = arrays.fold(added.bytes(), usize::saturating_add);
    let left = room.checked_sub(needed).ok_or(CoreError::Memory)?;
    code.finish(left.saturating_add(held + GRACE))
}

/// The declaration that is most likely to blame for a lack of room.
fn largest_array(added: &Workspace, program: &Program, text: &Excerpt) -> Option<Span> {
    let (_, largest) = added.arrays().map(|(name, array)| (array.length(), name)).max()?;
    let mut names = program.declarations.iter().map(|declaration| declaration.name);
    names.find(|&name| normalize(text.slice(name)) == largest)
}
