//! Hands each service to the owner of the state that it needs.

use rubout_core::error::CoreError;
use rubout_core::ir::Scope;
use rubout_core::number::Number;
use rubout_core::numbering::Target;
use rubout_core::program::Temporaries;
use rubout_core::session::save_listing;
use rubout_core::world::{Caller, World};
use rubout_core::{Console, Stop};

use super::{Flow, Machine, Runtime, Served, names};
use crate::arithmetic::{self, Value};
use crate::error::{Misuse, RuntimeError};
use crate::review::CalSyntax;
use crate::service::{Named, Outlet, Service, TextService, Transfer};
use crate::source;
use crate::syntax::{Coding, Shown};

impl Runtime {
    pub(super) fn serve(&mut self, service: Service, world: &mut World) -> Served {
        let Self { machine, names, forms, files, pager, subscript_buffer, .. } = self;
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
                let subscripts = names::subscripts(variables, &element, subscript_buffer)?;
                variables.set(dst, names.fetch(variables, element.var, subscripts)?);
            }
            Service::Store(element, src) => {
                let subscripts = names::subscripts(variables, &element, subscript_buffer)?;
                let value = variables.get(src)?;
                names.store(variables, element.var, subscripts, value, world)?;
            }
            Service::Preserve(element) => {
                world.ensure_room(0)?;
                let subscripts = names::subscripts(variables, &element, subscript_buffer)?;
                names.preserve(variables, element.var, subscripts, depth);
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
                if save_listing(&CalSyntax, &name, &self.listing(), world)?.is_pending() {
                    return Ok(Flow::Stop(Stop::Input));
                }
            }
            Service::Load(name) => return self.load(&name, world),
            Service::File(service) => return files.serve(service, names, machine, world),
            Service::Display(service) => self.display.serve(service, machine, world)?,
            Service::Fail(error) => return Err((*error).clone()),
        }
        Ok(Flow::Advance)
    }

    /// LOAD adds to the program, so the user is asked only if unsaved work would be replaced.
    fn load(&mut self, name: &str, world: &mut World) -> Served {
        let lines = world.read_program(name)?;
        if world.edits.is_edited() && self.catalogue().would_lose_to(lines.clone(), &world.limits) {
            let listing = Some(self.listing());
            if world.confirm_load(name, listing, Caller::User, &mut World::say)?.is_pending() {
                return Ok(Flow::Stop(Stop::Input));
            }
        }
        world.queue.read_first(lines);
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
        let Some(value) = value else {
            let heading = position.heading().to_owned();
            return self.write(outlet, &heading, world);
        };
        let mut text = std::mem::take(&mut self.field_text);
        text.clear();
        position.fill(value, &mut text)?;
        let (cursor, next) = position.next_cursor();
        self.write(outlet, &text, world)?;
        self.field_text = text;
        self.machine.variables.set(cursor, next);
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
