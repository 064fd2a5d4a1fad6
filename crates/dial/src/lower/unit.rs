//! A text whose code is in the machine, and where each part of that code is.

use rubout_core::error::{Frame, Report, frame};
use rubout_core::ir::Address;
use rubout_core::machine::Machine;
use rubout_core::parsing::{Excerpt, Span};
use rubout_core::variables::Reg;

use super::source_map::SourceMap;
use crate::error::{Diagnostic, RuntimeError};
use crate::service::Dial;

/// A program, an entry or an expression. It holds every procedure that it can call.
pub(crate) struct Unit {
    pub(crate) start: Address,
    pub(super) source_map: SourceMap,
    pub(super) layout: Layout,
}

/// What is at which address. Each list is in the order of the code.
#[derive(Default)]
pub(super) struct Layout {
    /// They come after all the other code.
    pub(super) procedures: Vec<ProcedureCode>,
    /// The statements that a debugger can stop before.
    pub(super) statements: Vec<(Address, Span)>,
}

pub(crate) struct ProcedureCode {
    pub(super) name: String,
    pub(crate) start: Address,
    /// Each formal's name, and its register while the procedure is the innermost.
    pub(crate) formals: Vec<(String, Reg)>,
}

impl Unit {
    pub(crate) fn source(&self) -> &Excerpt {
        self.source_map.source()
    }

    pub(crate) fn procedure(&self, name: &str) -> Option<&ProcedureCode> {
        self.layout.procedures.iter().find(|procedure| procedure.name == name)
    }

    /// The procedure that holds an instruction of this unit, if one does.
    pub(crate) fn procedure_at(&self, address: Address) -> Option<&ProcedureCode> {
        let procedures = &self.layout.procedures;
        procedures[..procedures.partition_point(|it| it.start <= address)].last()
    }

    /// The statement that begins a line at `address`, if one does.
    fn statement_at(&self, address: Address) -> Option<Span> {
        let statements = &self.layout.statements;
        let &(at, span) = statements[..statements.partition_point(|it| it.0 <= address)].last()?;
        (at == address).then_some(span)
    }

    /// The instruction that a machine has reached in this unit, and then each caller's. A host that
    /// has called is not among them.
    fn addresses(machine: &Machine<Dial>) -> impl Iterator<Item = Address> {
        machine.addresses().take_while(|&address| machine.program.unit_at(address).is_some())
    }

    /// The calls in progress in a machine that is running this unit, the innermost first.
    pub(crate) fn frames(&self, machine: &Machine<Dial>) -> impl Iterator<Item = Frame> {
        let find = self.source_map.finder();
        Self::addresses(machine).map(move |address| {
            let span = self.statement_at(address).unwrap_or(machine.program.span_at(address));
            let name = self.procedure_at(address).map_or("the main program", |it| &it.name);
            frame(name, find(span).location)
        })
    }

    /// The report of an error in a machine that is running this unit. It names the procedures that
    /// were running.
    pub(crate) fn report(&self, error: &RuntimeError, machine: &Machine<Dial>) -> Report {
        if machine.unit().is_none() {
            return error.report(None);
        }
        let find = self.source_map.finder();
        let position = |address| find(machine.program.span_at(address));
        let mut report = position(machine.pc()).report(error);
        report = report.in_calls(self.frames(machine), Self::addresses(machine).count() - 1);
        // A typed procedure has no file and line to go by, so DIAL has its own words for a caller.
        let calls = Self::addresses(machine).zip(Self::addresses(machine).skip(1));
        let listed = report.frames.len() - 1;
        for (line, (inside, caller)) in report.callers.iter_mut().zip(calls).take(listed) {
            let name = self.procedure_at(inside).map_or("", |it| &it.name);
            *line = format!("in {name}, {}", position(caller).as_caller());
        }
        report
    }
}
