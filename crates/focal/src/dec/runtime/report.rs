//! Works out where a run has gone wrong, and what to tell the user.

use rubout_core::error::{CoreError, Report};
use rubout_core::ir::Address;
use rubout_core::machine::Machine;
use rubout_core::number::Number;
use rubout_core::numbering::Target;
use rubout_core::program::Program;

use crate::dec::error::{Evidence, RuntimeError};
use crate::dec::lower::Notes;
use crate::dec::numbering::Selection;
use crate::dec::service::Focal;

/// How many of a program's lines are searched for the marks of another dialect.
const SAMPLE: usize = 500;

/// Describes an error with the instruction that the machine is at.
pub(super) fn report<N: Number>(
    error: RuntimeError,
    machine: &mut Machine<Focal<N>>,
    notes: &Notes,
) -> Report {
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
    let mut report = error.report(current_line(machine, notes), location);
    report.place = line.map(|line| format!("line {}", Selection::from(line)));
    if line.is_some()
        && matches!(error, RuntimeError::Syntax(_) | RuntimeError::Core(CoreError::NoFunction(_)))
    {
        report = report.advise(other_dialect(&machine.program, None));
    }
    report
}

/// Any sign that the program is in another dialect, taken with a line that it has `rejected`.
pub(super) fn other_dialect<N: Number>(
    program: &Program<Focal<N>>,
    rejected: Option<&str>,
) -> Option<Evidence> {
    let stored = program.lines(..).take(SAMPLE).map(|(_, unit)| &*unit.source.text);
    Evidence::in_lines(&Vec::from_iter(stored.chain(rejected)))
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
