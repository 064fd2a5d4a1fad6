//! Runs a program: the state of a session, and the loop that goes from one service to the next.

mod answer;
mod catalogue;
mod demand;
mod display;
mod drum;
mod extent;
mod files;
mod format;
mod forms;
mod host;
mod names;
mod pager;
mod runs;
mod services;
mod store;

use catalogue::Catalogue;
use demand::Demand;
use display::Display;
use files::Files;
use forms::Forms;
pub(crate) use host::START;
use names::Names;
pub(crate) use pager::Pager;
use rubout_core::error::{CoreError, Report};
use rubout_core::ir::Scope;
use rubout_core::machine::Exit;
use rubout_core::parsing::Excerpt;
use rubout_core::world::World;
use rubout_core::{Error, Stop};
use runs::Runs;
use store::Store;

use crate::arithmetic::{self, Value};
use crate::error::{RuntimeError, Warning};
use crate::review::overrun;
use crate::service::Sds940;
use crate::source;
use crate::syntax::Command;

type Machine = rubout_core::machine::Machine<Sds940>;
type Variables = rubout_core::variables::Variables<Value>;

/// What is to happen after a service.
enum Flow {
    Advance,
    /// The service has sent control somewhere itself.
    Continue,
    /// The interrupt key has come in place of an answer.
    Interrupt,
    Stop(Stop),
}

type Served = Result<Flow, RuntimeError>;

#[derive(Default)]
pub(crate) struct Runtime {
    machine: Machine,
    runs: Runs,
    names: Names,
    forms: Forms,
    files: Files,
    display: Display,
    pager: Pager,
    demand: Demand,
    /// The text that EDIT has named, until the console takes it.
    recalled: Option<String>,
    /// Room to fill a field in, kept so that each need not allocate.
    field_text: String,
    /// Room for an element's subscripts, kept for the same reason.
    subscript_buffer: Vec<i64>,
}

impl Runtime {
    pub(crate) fn new(pager: Pager) -> Self {
        Self { pager, ..Self::default() }
    }

    /// A copy with no file open.
    pub(crate) fn duplicate(&self) -> Self {
        Self {
            names: self.names.duplicate(),
            files: self.files.duplicate(),
            machine: self.machine.clone(),
            runs: self.runs.clone(),
            forms: self.forms.clone(),
            display: self.display.clone(),
            pager: self.pager.clone(),
            demand: self.demand.clone(),
            recalled: self.recalled.clone(),
            field_text: String::new(),
            subscript_buffer: Vec::new(),
        }
    }

    pub(crate) fn pager(&mut self) -> &mut Pager {
        &mut self.pager
    }

    pub(crate) fn take_recalled(&mut self) -> Option<String> {
        self.recalled.take()
    }

    pub(crate) fn is_running(&self) -> bool {
        self.runs.is_running()
    }

    pub(crate) fn has_steps(&self) -> bool {
        self.machine.program.lines(..).next().is_some()
    }

    /// Warns if the program, started from its first step, would go further than was meant.
    pub(crate) fn warn_of_overrun(&self, world: &mut World) {
        let steps = self.machine.program.lines(..).map(|(number, unit)| (number, &unit.source));
        let (steps, limits) = (Vec::from_iter(steps), world.loosest_limits());
        if let Some((warning, location)) = overrun(&steps, self.names.sources(), &limits) {
            warning.give(Some(location), world);
        }
    }

    pub(crate) fn take_has_run(&mut self) -> bool {
        self.machine.program.take_has_run()
    }

    /// The steps, forms and functions as they were typed.
    pub(crate) fn listing(&self) -> String {
        self.catalogue().program()
    }

    pub(crate) fn bytes(&self) -> usize {
        self.machine.bytes() + self.names.bytes() + self.forms.bytes() + self.files.bytes()
    }

    fn catalogue(&self) -> Catalogue<'_> {
        Catalogue::new(&self.machine, &self.names, &self.forms)
    }

    fn store(&mut self) -> Store<'_> {
        Store::new(&mut self.machine, &mut self.names, &mut self.forms, &mut self.runs)
    }

    /// Stores a command, or readies it to run.
    pub(crate) fn take(
        &mut self,
        command: Command,
        source: &Excerpt,
        world: &mut World,
    ) -> Result<(), RuntimeError> {
        self.demand = Demand::default();
        self.display.begin_command();
        let room = world.room().saturating_sub(self.bytes());
        self.store().take(command, source, room, world)
    }

    /// Runs until there is a reason to stop.
    pub(crate) fn proceed(&mut self, world: &mut World) -> Stop {
        let stop = self.run(world).unwrap_or_else(|error| {
            let reported = self.report(&error, world);
            self.runs.fail(&mut self.machine, &error);
            Stop::Failed(reported)
        });
        if !matches!(stop, Stop::OutOfFuel | Stop::Breakpoint) {
            self.display.flush(&mut world.canvas);
        }
        if !matches!(stop, Stop::OutOfFuel | Stop::Breakpoint | Stop::Input) {
            self.display.warn_of_scale(world);
        }
        stop
    }

    /// Reports an error that has come from outside, between two instructions.
    pub(crate) fn break_off(&mut self, error: CoreError, world: &mut World) -> Error {
        let error = self.report(&error.into(), world);
        self.runs.break_off(&mut self.machine);
        error
    }

    /// Describes an error that has arisen at the machine's next instruction.
    fn locate(&self, error: &RuntimeError) -> Report {
        let machine = &self.machine;
        let at = machine.unit().map(|unit| (&unit.source, machine.program.span_at(machine.pc())));
        let place = at.and_then(|(command, _)| source::title(&command.text));
        let depth = machine.addresses().skip(1).filter(|&at| machine.program.unit_at(at).is_some());
        Report { place, ..error.report(runs::step_label(machine), at) }
            .in_calls(self.frames_at(machine.addresses()), depth.count())
    }

    /// Prints an error's message, and gives the rest to the host.
    fn report(&mut self, error: &RuntimeError, world: &mut World) -> Error {
        let report = if self.is_running() { self.locate(error) } else { error.report(None, None) };
        self.pager.announce(&report.message, &mut world.paper);
        report.error()
    }

    /// Drops any run, even a paused one.
    pub(crate) fn cancel(&mut self, world: &mut World) {
        self.runs.cancel(&mut self.machine);
        self.runs.end(&mut self.machine);
        self.demand = Demand::default();
        self.display.flush(&mut world.canvas);
    }

    pub(crate) fn close_files(&mut self) {
        self.files.close_all();
        self.names.close_drum();
    }

    /// Pauses any run, for the `reason` that is printed.
    pub(crate) fn halt(&mut self, reason: &str, world: &mut World) {
        if self.is_running() {
            let message = match runs::step_label(&self.machine) {
                Some(label) => format!("{reason} IN STEP {label}:"),
                None => format!("{reason} ABOVE:"),
            };
            self.pager.announce(&message, &mut world.paper);
            self.runs.pause(&mut self.machine);
        }
    }

    fn run(&mut self, world: &mut World) -> Result<Stop, RuntimeError> {
        while world.fuel.available() > 0 {
            let is_stepping = self.runs.is_stepping();
            if is_stepping && self.runs.pause_if_stepped(&mut self.machine) {
                self.pager.end_line(&mut world.paper);
                return Ok(Stop::Paused);
            }
            let exit = self.next_exit(if is_stepping { 1 } else { u64::MAX }, world)?;
            let is_check = matches!(exit, Exit::Once(_));
            match self.carry_out(exit, world)? {
                Flow::Advance => self.machine.advance(),
                Flow::Continue => {}
                Flow::Interrupt => {
                    self.halt("INTERRUPTED", world);
                    return Ok(Stop::Interrupted);
                }
                Flow::Stop(stop) => return Ok(stop),
            }
            if !is_check {
                self.runs.note_progress();
            }
        }
        Ok(Stop::OutOfFuel)
    }

    /// Runs at most so many instructions, until the machine needs the language.
    fn next_exit(&mut self, most: u64, world: &mut World) -> Result<Exit<Sds940>, RuntimeError> {
        let exit = self.machine.run_for(most, world);
        world.set_memory_used(self.bytes());
        exit.map_err(|error| self.names.explain_unset(&self.machine.variables, error))
    }

    fn carry_out(&mut self, exit: Exit<Sds940>, world: &mut World) -> Served {
        let (names, variables) = (&mut self.names, &mut self.machine.variables);
        match exit {
            Exit::OutOfFuel => Ok(Flow::Continue),
            Exit::Breakpoint => Ok(Flow::Stop(Stop::Breakpoint)),
            Exit::Finished => {
                self.finish(world);
                Ok(Flow::Stop(Stop::Finished))
            }
            Exit::Once(id) => self.serve(self.machine.service(id), world).map(|_| Flow::Continue),
            Exit::Service(id) => self.serve(self.machine.service(id), world),
            Exit::Load { dst, array, index } => {
                let value = names.fetch(variables, array, &[arithmetic::subscript(index)])?;
                variables.set(dst, value);
                Ok(Flow::Advance)
            }
            Exit::Store { array, index, value } => {
                names.store(variables, array, &[arithmetic::subscript(index)], value, world)?;
                Ok(Flow::Advance)
            }
        }
    }

    /// Ends a run that has come to the end of its direct step, or of the program.
    fn finish(&mut self, world: &mut World) {
        // The function for the end of a file is often only a way to jump to the last part.
        if self.machine.scope() == Scope::Function && !self.files.has_end_function() {
            Warning::EndedInFunction.give(self.machine.location(), world);
        }
        while self.machine.abandon_call() {}
        self.pager.end_line(&mut world.paper);
        self.runs.end(&mut self.machine);
    }
}
