//! From a text to its code, or to its errors.

use rubout_core::error::{CoreError, Report};
use rubout_core::ir::Address;
use rubout_core::machine::Machine;
use rubout_core::parsing::{Excerpt, Span, Spanned};
use rubout_core::world::Functions;
use rubout_core::{Error, Limits};

use super::Lowerer;
use super::source_map::SourceMap;
use super::workspace::{ProcedureText, Workspace};
use crate::arithmetic::Word;
use crate::error::Diagnostic;
use crate::lexer::normalize;
use crate::parser::{Mode, parse};
use crate::service::Dial;
use crate::source;

/// This much code is never refused, so that a full session can still be spoken to.
const GRACE: usize = 1 << 12;

/// A program or an entry whose code is in a machine.
pub(crate) struct Compiled {
    pub(crate) start: Address,
    pub(crate) source_map: SourceMap,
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
    /// Adds a text's code to the machine. If it has errors, nothing is changed.
    pub(crate) fn compile(self, source: &Excerpt) -> Result<Compiled, Vec<Error>> {
        let Self { machine, workspace, functions, limits, room } = self;
        let unplaced = |error: CoreError| vec![error.report(None).error()];
        if source.text.len() > limits.source_bytes {
            return Err(unplaced(CoreError::SourceSize(limits.source_bytes)));
        }
        // Spans are 32-bit offsets, and the source may take a quarter of that.
        let source_map = SourceMap::new(source, workspace, limits.memory.min(1 << 30));
        let mut source_map = source_map.ok_or_else(|| unplaced(CoreError::Memory))?;
        let mode =
            if source::is_entry(source) { Mode::Entry(source_map.start()) } else { Mode::Program };
        let (text, held) = (source_map.text().clone(), machine.bytes());

        let lowered = parse(&text.text, mode, limits, |program, mut errors| {
            source_map.note_procedures(program);
            let code = machine.builder(text.clone(), None);
            let mut lowered =
                Lowerer::new(code, functions, workspace, limits.memory).lower(program, mode);
            errors.append(&mut lowered.errors);
            if !errors.is_empty() {
                return Err(errors);
            }
            for definition in &program.definitions {
                let (bytes, (_, span)) = (
                    source.text.len() / program.definitions.len(),
                    source_map.origin(definition.span),
                );
                let name = normalize(text.slice(definition.name));
                lowered
                    .added
                    .keep_text(name, ProcedureText { source: source.clone(), span, bytes });
            }
            let arrays = || lowered.added.arrays().map(|(name, array)| (array.length(), name));
            let sizes = arrays().map(|(length, _)| length.saturating_mul(size_of::<Word>()));
            let left = room.checked_sub(sizes.fold(lowered.added.bytes(), usize::saturating_add));
            let start = left
                .ok_or(CoreError::Memory)
                .and_then(|left| lowered.code.finish(left.saturating_add(held + GRACE)));
            let start = start.map_err(|error| {
                // The largest array is most likely to blame.
                let largest = arrays().max().map(|(_, name)| name);
                let mut names = program.declarations.iter().map(|declaration| declaration.name);
                let span = names.find(|&name| Some(&normalize(text.slice(name))[..]) == largest);
                vec![Spanned::new(
                    error.into(),
                    span.unwrap_or(Span { start: source_map.start(), end: source_map.start() }),
                )]
            })?;
            Ok((start, lowered.added, lowered.warnings, lowered.draws))
        });

        match lowered.unwrap_or_else(|error| Err(vec![error])) {
            Ok((start, added, warnings, draws)) => Ok(Compiled {
                warnings: source_map.reports(warnings),
                start,
                source_map,
                added,
                draws,
            }),
            Err(errors) => Err(source_map.reports(errors).into_iter().map(Report::error).collect()),
        }
    }
}
