//! Works out where a run has gone wrong, and what to tell the user.

use rubout_core::error::{CoreError, Frame, Report, frame};
use rubout_core::ir::Address;
use rubout_core::machine::Machine;
use rubout_core::number::Number;
use rubout_core::numbering::Target;
use rubout_core::parsing::Excerpt;
use rubout_core::program::{Program, Unit};

use super::compiler::Compiler;
use crate::dec::error::{Evidence, RuntimeError};
use crate::dec::lower::Notes;
use crate::dec::numbering::Selection;
use crate::dec::parser::LineError;
use crate::dec::service::Focal;
use crate::dec::words::Vocabulary;

/// More calls than any report lists.
const MOST_FRAMES: usize = 32;

/// Describes why a text is not taken at all.
pub(crate) fn rejection(source: &Excerpt, error: LineError) -> Report {
    error.value.report(None, Some(source.locate(error.span)))
}

/// Describes an error with the instruction that the machine is at.
pub(super) fn report<N: Number>(
    error: RuntimeError,
    machine: &mut Machine<Focal<N>>,
    compiler: &Compiler,
) -> Report {
    let notes = compiler.notes();
    let is_do = notes.does(machine.pc()).is_some();
    let error = match error {
        RuntimeError::Core(CoreError::NoSuchLine(Target::Exactly(line))) if is_do => {
            RuntimeError::NoLineToDo(line.into())
        }
        RuntimeError::Core(CoreError::Memory) if machine.is_at_transfer() => {
            RuntimeError::NoRoomToCall
        }
        other => other,
    };
    let (location, line) = (machine.location(), machine.unit().and_then(|unit| unit.number));
    let depth = units(machine, compiler.vocabulary()).count().saturating_sub(1);
    // They are listed first, since finding the line may abandon some of them.
    let calls: Vec<_> = frames(machine, compiler.vocabulary()).take(MOST_FRAMES).collect();
    let mut report =
        error.report(current_line(machine, notes), location).in_calls(calls.into_iter(), depth);
    report.place = line.map(|line| format!("line {}", Selection::from(line)));
    if line.is_some()
        && matches!(error, RuntimeError::Syntax(_) | RuntimeError::Core(CoreError::NoFunction(_)))
        && let Some(evidence) = other_dialect(&machine.program, None)
    {
        report = evidence.advise(report);
    }
    report
}

/// Where the machine is, and then each of its callers.
pub(super) fn frames<N: Number>(
    machine: &Machine<Focal<N>>,
    vocabulary: Vocabulary,
) -> impl Iterator<Item = Frame> {
    units(machine, vocabulary).map(|(address, unit)| {
        let name = match unit.number {
            Some(line) => format!("line {}", Selection::from(line)),
            None => "a direct command".to_owned(),
        };
        frame(name, unit.source.locate(machine.program.span_at(address)))
    })
}

/// The lines and commands in progress, but for the GO and the title by which a program is started.
fn units<N: Number>(
    machine: &Machine<Focal<N>>,
    vocabulary: Vocabulary,
) -> impl Iterator<Item = (Address, &Unit)> {
    machine.addresses().filter_map(move |address| {
        let unit = machine.program.unit_at(address)?;
        let is_start = match unit.number {
            Some(line) => line.part == 0,
            None => unit.source.is_typed() && &*unit.source.text == vocabulary.go(),
        };
        (!is_start).then_some((address, unit))
    })
}

/// Any sign that the program is in another dialect, taken with a line that it has `rejected`.
pub(super) fn other_dialect<N: Number>(
    program: &Program<Focal<N>>,
    rejected: Option<&str>,
) -> Option<Evidence> {
    let stored = program.lines(..).map(|(_, unit)| &*unit.source.text);
    Evidence::in_lines(rejected.into_iter().chain(stored))
}

/// The line that an error message names. Finding it may abandon calls.
///
/// It is the line that was last gone to, which is not always the one that is running. A DO of
/// one line does not count as going to it; a GOTO in a FOR does, even for later passes; and
/// after a RETURN in a FOR there is none.
pub(super) fn current_line<N: Number>(
    machine: &mut Machine<Focal<N>>,
    notes: &Notes,
) -> Option<Selection> {
    loop {
        let unit = machine.unit()?;
        if let Some(continuation) = notes.continuation(unit.start..machine.pc()) {
            let end = Address::held_in(machine.variables.value(continuation)?);
            if end.next() != unit.end {
                let other = machine.program.unit_at(end).filter(|unit| end.next() == unit.end);
                return other?.number.map(Selection::from);
            }
        }
        let line = unit.number.map(Selection::from).filter(|line| line.group != 0);
        let caller = machine.addresses().nth(1);
        if line.is_none() || caller.and_then(|caller| notes.does(caller)) != line {
            return line;
        }
        machine.abandon_call();
    }
}
