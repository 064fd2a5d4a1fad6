//! Changes to the program: storing and deleting steps, forms and functions.
//!
//! A change to anything that a paused run is in the middle of has that run forgotten.

use std::ops::RangeBounds;

use rubout_core::error::CoreError;
use rubout_core::ir::Address;
use rubout_core::numbering::Target;
use rubout_core::parsing::Excerpt;
use rubout_core::variables::Var;
use rubout_core::world::{Edits, World};

use super::Machine;
use super::catalogue::{ALL_STEPS, Steps, steps};
use super::forms::Forms;
use super::names::{Function, Names};
use super::runs::Runs;
use crate::arithmetic;
use crate::error::RuntimeError;
use crate::lower::lower;
use crate::parser::parse;
use crate::service::Named;
use crate::syntax::{Action, Command, Kind, Numbered};

pub(super) struct Store<'r> {
    machine: &'r mut Machine,
    names: &'r mut Names,
    forms: &'r mut Forms,
    runs: &'r mut Runs,
}

impl<'r> Store<'r> {
    pub(super) fn new(
        machine: &'r mut Machine,
        names: &'r mut Names,
        forms: &'r mut Forms,
        runs: &'r mut Runs,
    ) -> Self {
        Self { machine, names, forms, runs }
    }

    /// Stores a command in the `room` that is left, or readies it to run.
    pub(super) fn take(
        &mut self,
        command: Command,
        source: &Excerpt,
        room: usize,
        world: &mut World,
    ) -> Result<(), RuntimeError> {
        let mut code_room = room.saturating_add(self.machine.bytes());
        if !self.runs.is_paused() {
            self.forms.forget_uses();
            if self.machine.program.is_wasteful() {
                self.compact(world);
            }
        }
        if let Command::Direct(step) = &command {
            // A direct step is always let in, so that a full session can be told to DELETE.
            code_room = usize::MAX;
            if matches!(step.action, Action::To(_) | Action::DoStep(_) | Action::DoPart(_)) {
                self.runs.cancel(self.machine);
            }
        }
        let mut code = |machine: &mut Machine| {
            lower(&command, source, machine, &mut world.functions).finish(code_room)
        };
        match &command {
            Command::Indirect(number, _) => {
                let mut replaced = None;
                if self.runs.is_paused() {
                    replaced = self
                        .machine
                        .program
                        .find(Target::Exactly(*number))
                        .map(|(_, unit)| unit.start);
                }
                code(self.machine)?;
                if let Some(start) = replaced {
                    self.runs.cancel_if_within(self.machine, |unit| unit.start == start);
                }
            }
            Command::Direct(_) => self.runs.begin(code(self.machine)?, self.machine),
            Command::Define(definition) => {
                let mut declare = |&name| self.machine.variables.declare(source.slice(name));
                let name = declare(&definition.name)?;
                let locals = definition.locals.iter().map(declare).collect::<Result<_, _>>()?;
                let start = code(self.machine)?;
                self.delete_name(name);
                self.names.define(name, Function { locals, start, source: source.clone() });
            }
            Command::Form(number, text) => {
                self.forms.define(*number, text, source, room)?;
                self.cancel_if_using_form(Some(*number));
            }
            Command::Go => self.runs.resume(self.machine, false)?,
            Command::Step => self.runs.resume(self.machine, true)?,
            Command::Cancel => self.runs.cancel(self.machine),
        }
        Ok(())
    }

    /// Lowers the steps and functions afresh, to be rid of the code of those that have gone.
    fn compact(&mut self, world: &mut World) {
        let limits = world.loosest_limits();
        let starts = self.machine.relower(|machine, old| {
            let steps = old.lines(..).map(|(_, unit)| &unit.source);
            let lowered = self.names.sources().chain(steps).map(|source| {
                let tree = parse(&source.text, &limits).map_err(drop)?;
                let code = tree
                    .walk(|it| lower(it, source, machine, &mut world.functions).finish(usize::MAX));
                code.map_err(drop)
            });
            lowered.collect::<Result<Vec<Address>, ()>>()
        });
        if let Some(starts) = starts {
            self.names.relocate(&starts);
        }
    }

    pub(super) fn delete(&mut self, named: Named, edits: &mut Edits) -> Result<(), CoreError> {
        match named {
            Named::Variable(var) if self.names.function(var).is_none() => {}
            Named::All(Some(Kind::Values)) => {}
            _ => edits.mark_edited(),
        }
        match named {
            Named::Numbered(Numbered::Form, number) => {
                self.delete_forms(Some(arithmetic::whole(self.machine.variables.get(number)?)));
            }
            Named::Numbered(what, number) => {
                self.delete_steps(steps(what, self.machine.variables.get(number)?))
            }
            Named::Variable(var) => self.delete_name(var),
            Named::All(Some(Kind::Steps)) => self.delete_steps(ALL_STEPS),
            Named::All(Some(Kind::Forms)) => self.delete_forms(None),
            Named::All(kind) => {
                for var in self.machine.variables.all() {
                    if self.names.function(var).is_some() == (kind == Some(Kind::Functions)) {
                        self.delete_name(var);
                    }
                }
            }
        }
        Ok(())
    }

    fn delete_steps(&mut self, steps: Steps) {
        self.runs.cancel_if_within(self.machine, |unit| {
            unit.number.is_some_and(|it| steps.contains(&it))
        });
        self.machine.program.remove(steps);
    }

    /// Deletes one form, or else all.
    fn delete_forms(&mut self, only: Option<i64>) {
        self.forms.delete(only);
        self.cancel_if_using_form(only);
    }

    fn cancel_if_using_form(&mut self, only: Option<i64>) {
        self.runs.cancel_if_within(self.machine, |unit| self.forms.is_used_in(unit, only));
    }

    /// Forgets a variable's values, or the function of that name, or that it is on the drum.
    fn delete_name(&mut self, var: Var) {
        if let Some(function) = self.names.forget(var) {
            self.runs.cancel_if_within(self.machine, |unit| unit.start == function.start);
            self.machine.program.abandon(function.start);
        }
        self.machine.variables.clear(var);
        // Each assignment has to check afresh that its variable can be set.
        self.machine.program.rearm();
    }
}
