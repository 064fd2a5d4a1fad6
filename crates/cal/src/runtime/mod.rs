//! Runs a program, and hands each service to the owner of the state that it needs.

mod answer;
mod catalogue;
mod demand;
mod display;
mod drum;
mod extent;
mod files;
mod format;
mod forms;
mod names;
mod pager;
mod runs;
mod store;

use catalogue::Catalogue;
use demand::Demand;
use display::Display;
use files::Files;
use forms::Forms;
use names::Names;
pub(crate) use pager::Pager;
use rubout_core::error::{CoreError, Report};
use rubout_core::ir::Scope;
use rubout_core::machine::Exit;
use rubout_core::number::Number;
use rubout_core::numbering::Target;
use rubout_core::parsing::Excerpt;
use rubout_core::program::Temporaries;
use rubout_core::session::save_listing;
use rubout_core::world::World;
use rubout_core::{Console, Decimal, Error, Stop};
use runs::Runs;
use store::Store;

use crate::arithmetic::{self, Value};
use crate::error::{Misuse, RuntimeError, Warning};
use crate::service::{Named, Outlet, Sds940, Service, TextService, Transfer};
use crate::syntax::{Coding, Command, Shown};
use crate::{flow, source};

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
}

impl Runtime {
    pub(crate) fn new(pager: Pager) -> Self {
        Self { pager, ..Self::default() }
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
        if let Some((warning, location)) = flow::overrun(&steps, self.names.sources(), &limits) {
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

    pub(crate) fn get(&self, name: &str, subscripts: &[i64]) -> Option<Decimal> {
        let variables = &self.machine.variables;
        self.names.look_up(variables, variables.find(name)?, subscripts).ok()?.map(Value::get)
    }

    pub(crate) fn set(
        &mut self,
        name: &str,
        subscripts: &[i64],
        value: Value,
        world: &mut World,
    ) -> Result<(), RuntimeError> {
        world.set_memory_used(self.bytes());
        let var = self.machine.variables.declare(name)?;
        self.names.store(&mut self.machine.variables, var, subscripts, value, world)?;
        Ok(world.disk.flush()?)
    }

    fn bytes(&self) -> usize {
        self.machine.bytes() + self.names.bytes() + self.forms.bytes() + self.files.bytes()
    }

    fn catalogue(&self) -> Catalogue<'_> {
        Catalogue::of(&self.machine, &self.names, &self.forms)
    }

    fn store(&mut self) -> Store<'_> {
        Store::of(&mut self.machine, &mut self.names, &mut self.forms, &mut self.runs)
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
        if stop != Stop::OutOfFuel {
            self.display.flush(&mut world.canvas);
        }
        if !matches!(stop, Stop::OutOfFuel | Stop::Input) {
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

    fn report(&mut self, error: &RuntimeError, world: &mut World) -> Error {
        let machine = Some(&self.machine).filter(|_| self.is_running());
        let at = machine.and_then(|it| Some((&it.unit()?.source, it.program.span_at(it.pc()))));
        let report = error.report(machine.and_then(runs::step_label), at);
        self.pager.announce(&report.message, &mut world.paper);
        Report { place: at.and_then(|(command, _)| source::title(&command.text)), ..report }.error()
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
            let exit = self.machine.run_for(if is_stepping { 1 } else { u64::MAX }, world);
            world.set_memory_used(self.bytes());
            let (names, variables) = (&mut self.names, &mut self.machine.variables);
            let flow = match exit.map_err(|error| names.explain_unset(variables, error))? {
                Exit::OutOfFuel => Flow::Continue,
                Exit::Breakpoint => return Ok(Stop::Breakpoint),
                Exit::Finished => {
                    self.finish(world);
                    Flow::Stop(Stop::Finished)
                }
                Exit::Once(service) => {
                    self.serve(service, world)?;
                    continue;
                }
                Exit::Service(service) => self.serve(service, world)?,
                Exit::Load { dst, array, index } => {
                    variables
                        .set(dst, names.fetch(variables, array, &[arithmetic::subscript(index)])?);
                    Flow::Advance
                }
                Exit::Store { array, index, value } => {
                    names.store(variables, array, &[arithmetic::subscript(index)], value, world)?;
                    Flow::Advance
                }
            };
            match flow {
                Flow::Advance => self.machine.advance(),
                Flow::Continue => {}
                Flow::Interrupt => {
                    self.halt("INTERRUPTED", world);
                    return Ok(Stop::Interrupted);
                }
                Flow::Stop(stop) => return Ok(stop),
            }
            self.runs.note_progress();
        }
        Ok(Stop::OutOfFuel)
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

    fn serve(&mut self, service: Service, world: &mut World) -> Served {
        let Self { machine, names, forms, files, pager, .. } = self;
        let (depth, scope, variables) = (machine.depth(), machine.scope(), &mut machine.variables);
        match service {
            Service::Text(outlet, text) => self.type_text(outlet, text, world)?,
            Service::Demand(element, used) => {
                let position = used.map(|used| forms.enter(used, machine)).transpose()?;
                return self.demand.serve(&element, position, names, machine, pager, world);
            }
            Service::Page => pager.write(&pager.rest_of_page(), world)?,
            Service::Line => pager.write("\n", world)?,
            Service::LineOnPage(dst) => variables.set(dst, Value::from_whole(pager.line() as i32)),
            Service::Fetch(element, dst) => {
                let subscripts = names::subscripts(variables, &element)?;
                variables.set(dst, names.fetch(variables, element.var, &subscripts)?);
            }
            Service::Store(element, src) => {
                let (subscripts, value) =
                    (names::subscripts(variables, &element)?, variables.get(src)?);
                names.store(variables, element.var, &subscripts, value, world)?;
            }
            Service::Preserve(element) => {
                world.ensure_room(0)?;
                variables.preserve(element.var, &names::subscripts(variables, &element)?, depth);
            }
            Service::Restore => variables.restore(),
            Service::MaySet(var) => {
                names.may_set(variables, var, &[])?;
            }
            Service::MayDo(number) => may_do(variables.get(number)?, machine)?,
            Service::MayReturn if scope == Scope::Function => {}
            Service::MayReturn => return Err(Misuse::Return.into()),
            Service::MayPassDone if scope == Scope::Function => return Err(Misuse::Done.into()),
            Service::MayPassDone => {}
            Service::Transfer { transfer, number, live } => {
                return go_to(transfer, variables.get(number)?, live, machine, world);
            }
            Service::Call { callee, arguments, dst, live } => {
                return names.call(machine, callee, &arguments, (dst, live), world);
            }
            Service::Pause => {
                machine.advance();
                self.halt("PAUSE", world);
                return Ok(Flow::Stop(Stop::Paused));
            }
            Service::Delete(Named::All(None)) => {
                pager.end_line(&mut world.paper);
                *self = Self::new(std::mem::take(pager));
                world.canvas.clear();
                return Ok(Flow::Stop(Stop::Finished));
            }
            Service::Delete(named) => self.store().delete(named, &mut world.edits)?,
            Service::Edit(named, shown) => self.edit(named, shown, world)?,
            Service::Dump(name) => {
                if save_listing(&crate::language::CalSyntax, &name, &self.listing(), world)?
                    .is_pending()
                {
                    return Ok(Flow::Stop(Stop::Input));
                }
            }
            Service::Load(name) => {
                let lines = world.read_program(&name)?;
                world.queue.read_first(lines);
            }
            Service::File(service) => return files.serve(service, names, machine, world),
            Service::Display(service) => self.display.serve(service, machine, world)?,
            Service::Fail(error) => return Err((*error).clone()),
        }
        Ok(Flow::Advance)
    }

    fn type_text(
        &mut self,
        outlet: Outlet,
        service: TextService,
        world: &mut World,
    ) -> Result<(), RuntimeError> {
        let (used, value) = match service {
            TextService::Item(item) => {
                return self.write(outlet, &self.catalogue().item(item, world)?, world);
            }
            TextService::InForm(used, value) => {
                (used, value.map(|reg| self.machine.variables.get(reg)).transpose()?)
            }
        };
        let position = self.forms.enter(used, &mut self.machine)?;
        let Some(value) = value else { return self.write(outlet, &position.heading(), world) };
        self.write(outlet, &position.filled(value)?, world)?;
        position.pass(&mut self.machine.variables);
        Ok(())
    }

    fn write(&mut self, outlet: Outlet, text: &str, world: &mut World) -> Result<(), RuntimeError> {
        match outlet {
            Outlet::Paper => Ok(self.pager.write(text, world)?),
            Outlet::Display => self.display.write(text, world),
            Outlet::File(number) => {
                let number = arithmetic::whole(self.machine.variables.get(number)?);
                self.files.write(number, Coding::Text, text.as_bytes(), world)
            }
        }
    }

    fn edit(&mut self, named: Named, shown: Shown, world: &mut World) -> Result<(), RuntimeError> {
        let listing = self.catalogue().editable(named, world)?;
        let text = self.recalled.insert(listing.strip_suffix('\n').unwrap_or(&listing).to_owned());
        match (world.console, shown) {
            (Console::Editor, _) => world.draft = Some(text.clone()),
            (_, Shown::Typed) => self.pager.write(&listing, world)?,
            (_, Shown::Silent) => {}
        }
        Ok(())
    }
}

/// Fails if the step with this number is a TO step.
fn may_do(number: Value, machine: &Machine) -> Result<(), Misuse> {
    match machine.program.find(Target::Exactly(arithmetic::step_number(number))) {
        Some((_, step)) if source::is_transfer(&step.source.text) => Err(Misuse::DoOfTransfer),
        _ => Ok(()),
    }
}

fn go_to(
    transfer: Transfer,
    number: Value,
    live: Temporaries,
    machine: &mut Machine,
    world: &World,
) -> Served {
    if transfer == Transfer::DoStep {
        may_do(number, machine)?;
    }
    let target = transfer.target(number);
    let (_, start) = machine.program.enter(target).ok_or(CoreError::NoSuchLine(target))?;
    match transfer.scope() {
        Some(scope) => machine.call(world, start, scope, live)?,
        None => machine.jump(start),
    }
    Ok(Flow::Continue)
}
