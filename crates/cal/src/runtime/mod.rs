//! What only CAL does while a program runs.

pub(crate) mod answer;
mod catalogue;
mod demand;
mod display;
mod drum;
mod files;
pub(crate) mod format;
mod names;
pub(crate) mod pager;
pub(crate) mod runs;

use std::sync::Arc;

use rubout_core::Stop;
use rubout_core::devices::{Argument, FunctionId, World};
use rubout_core::error::Fault;
use rubout_core::ir::Scope;
use rubout_core::machine::Exit;
use rubout_core::number::Number;
use rubout_core::numbering::Target;
use rubout_core::program::Temporaries;
use rubout_core::variables::{Passed, Reg, Var};

pub(crate) use catalogue::Named;
pub(crate) use demand::{Cursor, FormUse, Outlet, TextService};
pub(crate) use display::{Display, DisplayService};
pub(crate) use files::{FileService, Files};
pub(crate) use names::{Element, is_variable_name};

use crate::arithmetic::{self, Value};
use crate::error::{Misuse, Problem};
use crate::language::Cal;
use crate::syntax::Shown;

#[derive(Clone, Debug)]
pub(crate) enum Service {
    Text(Outlet, TextService),
    Demand(Element, Option<FormUse>),
    Page,
    Line,
    /// `$`
    LineOnPage(Reg),
    Fetch(Element, Reg),
    Store(Element, Reg),
    Preserve(Element),
    Restore,
    /// Fails if the variable cannot have a plain value.
    MaySet(Var),
    /// Fails if the step with this number is a TO step.
    MayDo(Reg),
    /// Fails unless the innermost call is of a function.
    MayReturn,
    /// A TO or a DO whose step is not known ahead of time.
    Transfer {
        transfer: Transfer,
        number: Reg,
        live: Temporaries,
    },
    Call {
        callee: Callee,
        arguments: Arc<[Passed]>,
        dst: Reg,
        live: Temporaries,
    },
    Pause,
    Delete(Named),
    Edit(Named, Shown),
    Dump(Arc<str>),
    Load(Arc<str>),
    File(FileService),
    Display(DisplayService),
    Fail(Arc<Problem>),
}

impl Service {
    /// The registers that it reads and the one that it sets, if that is all it does.
    pub(crate) fn calculation(&self) -> Option<(Vec<Reg>, Reg)> {
        match self {
            Self::Fetch(element, dst) => Some((element.subscripts.to_vec(), *dst)),
            Self::LineOnPage(dst) => Some((Vec::new(), *dst)),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Transfer {
    To,
    DoStep,
    DoPart,
}

impl Transfer {
    pub(crate) fn target(self, number: Value) -> Target {
        match self {
            Self::DoStep => Target::Exactly(arithmetic::step_number(number)),
            Self::To | Self::DoPart => Target::From(arithmetic::step_number(number)),
        }
    }

    /// How far it runs, if it is a call.
    pub(crate) fn scope(self) -> Option<Scope> {
        match self {
            Self::To => None,
            Self::DoStep => Some(Scope::Line),
            Self::DoPart => Some(Scope::Part),
        }
    }
}

/// A function's name: CAL's own function if there is one, and otherwise the host's.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Callee {
    pub(crate) var: Option<Var>,
    pub(crate) host: FunctionId,
}

/// What is to happen after a service.
pub(crate) enum Then {
    Advance,
    /// The service has sent control somewhere itself.
    Continue,
    Stop(Stop),
}

pub(crate) type Served = Result<Then, Problem>;

impl Cal {
    /// Runs the program until there is a reason to stop.
    pub(crate) fn run(&mut self, world: &mut World) -> Result<Stop, Problem> {
        loop {
            if world.fuel.available() == 0 {
                return Ok(Stop::OutOfFuel);
            }
            let is_stepping = self.run.as_ref().is_some_and(|run| run.stepping.is_some());
            if is_stepping && self.has_stepped(world) {
                return Ok(Stop::Paused);
            }
            let exit = self.machine.run_for(if is_stepping { 1 } else { u64::MAX }, world);
            world.hold(self.bytes());
            let then = match exit.map_err(|fault| self.in_other_words(fault))? {
                Exit::OutOfFuel => Then::Continue,
                Exit::Finished => {
                    self.finish(world);
                    Then::Stop(Stop::Finished)
                }
                Exit::Once(service) => {
                    self.serve(service, world)?;
                    continue;
                }
                Exit::Service(service) => self.serve(service, world)?,
                Exit::Load { dst, array, index } => {
                    let value = self.fetch(array, &[arithmetic::subscript(index)])?;
                    self.machine.variables.set(dst, value);
                    Then::Advance
                }
                Exit::Store { array, index, value } => {
                    self.store(array, &[arithmetic::subscript(index)], value, world)?;
                    Then::Advance
                }
            };
            match then {
                Then::Advance => self.machine.advance(),
                Then::Continue => {}
                Then::Stop(stop) => return Ok(stop),
            }
            if let Some(stepping) = self.run.as_mut().and_then(|run| run.stepping.as_mut()) {
                stepping.has_moved = true;
            }
        }
    }

    fn value(&self, reg: Reg) -> Result<Value, Fault> {
        self.machine.variables.get(reg)
    }

    fn serve(&mut self, service: Service, world: &mut World) -> Served {
        match service {
            Service::Text(outlet, text) => self.type_text(outlet, text, world)?,
            Service::Demand(element, form) => return self.demand(&element, form, world),
            Service::Page => self.write(Outlet::Paper, &self.pager.rest_of_page(), world)?,
            Service::Line => self.write(Outlet::Paper, "\n", world)?,
            Service::LineOnPage(dst) => {
                self.machine.variables.set(dst, Value::from_whole(self.pager.line() as i32))
            }
            Service::Fetch(element, dst) => {
                let value = self.fetch(element.var, &self.subscripts(&element)?)?;
                self.machine.variables.set(dst, value);
            }
            Service::Store(element, src) => {
                self.store(element.var, &self.subscripts(&element)?, self.value(src)?, world)?
            }
            Service::Preserve(element) => {
                world.afford(0)?;
                let (subscripts, depth) = (self.subscripts(&element)?, self.machine.depth());
                self.machine.variables.preserve(element.var, &subscripts, depth);
            }
            Service::Restore => self.machine.variables.restore(),
            Service::MaySet(var) => _ = self.drum_key(self.not_a_function(var)?, &[])?,
            Service::MayDo(number) => self.may_do(self.value(number)?)?,
            Service::MayReturn if self.machine.scope() == Scope::Function => {}
            Service::MayReturn => return Err(Misuse::Return.into()),
            Service::Transfer { transfer, number, live } => {
                return self.transfer(transfer, self.value(number)?, live, world);
            }
            Service::Call { callee, arguments, dst, live } => {
                return self.call(callee, &arguments, dst, live, world);
            }
            Service::Pause => {
                self.machine.advance();
                self.halt("PAUSE", world);
                return Ok(Then::Stop(Stop::Paused));
            }
            Service::Delete(named) => return self.delete(named, world),
            Service::Edit(named, shown) => self.edit(named, shown, world)?,
            Service::Dump(name) => return self.dump(&name, world),
            Service::Load(name) => self.load(&name, world)?,
            Service::File(service) => return self.use_file(service, world),
            Service::Display(service) => self.use_display(service, world)?,
            Service::Fail(problem) => return Err((*problem).clone()),
        }
        Ok(Then::Advance)
    }

    fn may_do(&self, step: Value) -> Result<(), Misuse> {
        let number = arithmetic::step_number(step);
        let is_transfer = self.transfers.contains(&number)
            && self.machine.program.find(Target::Exactly(number)).is_some();
        if is_transfer { Err(Misuse::DoOfTransfer) } else { Ok(()) }
    }

    fn transfer(
        &mut self,
        transfer: Transfer,
        number: Value,
        live: Temporaries,
        world: &World,
    ) -> Served {
        if transfer == Transfer::DoStep {
            self.may_do(number)?;
        }
        let target = transfer.target(number);
        let (_, start) = self.machine.program.enter(target).ok_or(Fault::NoSuchLine(target))?;
        match transfer.scope() {
            Some(scope) => self.machine.call(world, start, scope, live)?,
            None => self.machine.jump(start),
        }
        Ok(Then::Continue)
    }

    /// Calls a function. Its value arrives in `dst`, the temporary after the `live` ones.
    fn call(
        &mut self,
        callee: Callee,
        arguments: &[Passed],
        dst: Reg,
        live: Temporaries,
        world: &mut World,
    ) -> Served {
        let variables = &self.machine.variables;
        // A function can be passed by name, and a local does not hide one.
        let own = callee.var.and_then(|var| {
            let passed =
                variables.global(var).and_then(|global| self.functions.get_key_value(&global));
            passed.or_else(|| self.functions.get_key_value(&var))
        });
        let Some((&name, function)) = own else {
            return self.call_host(callee.host, arguments, dst, world);
        };
        if arguments.len() > function.locals.len() {
            return Err(Misuse::Arguments(variables.name(name).to_owned()).into());
        }
        world.afford(0)?;
        world.fuel.burn(function.locals.len() as u64);
        self.machine.call_with_locals(world, function.start, live, &function.locals, arguments)?;
        Ok(Then::Continue)
    }

    fn call_host(
        &mut self,
        id: FunctionId,
        arguments: &[Passed],
        dst: Reg,
        world: &mut World,
    ) -> Served {
        let values = arguments.iter().filter(|_| world.functions.is_defined(id)).map(|argument| {
            let reg = match *argument {
                Passed::Value(reg) => reg,
                Passed::Name(var) => var.reg(),
            };
            self.value(reg).map(|value| Argument::Value(value.get()))
        });
        let mut values = values.collect::<Result<Vec<_>, _>>()?;
        let value = Value::new(world.call(id, &mut values)?)?;
        self.machine.variables.set(dst, value);
        Ok(Then::Advance)
    }
}
