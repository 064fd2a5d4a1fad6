//! What a host can do from outside a run: call, evaluate, and look at or set what there is.

use rubout_core::error::{CoreError, Frame, frame};
use rubout_core::ir::{Address, Scope};
use rubout_core::machine::Exit;
use rubout_core::parsing::Excerpt;
use rubout_core::program::Temporaries;
use rubout_core::session::{Variable, variable};
use rubout_core::variables::Passed;
use rubout_core::world::World;
use rubout_core::{Decimal, Error};

use super::{Flow, Runtime};
use crate::arithmetic::Value;
use crate::error::{Misuse, RuntimeError};
use crate::lower::lower_expression;
use crate::service::Service;
use crate::source;
use crate::syntax::Expr;

/// The direct step that starts a program for the host. It is nobody's text, and has no frame.
pub(crate) const START: &str = "TO STEP 0";

impl Runtime {
    pub(crate) fn get(&self, name: &str, subscripts: &[i64]) -> Option<Decimal> {
        let variables = &self.machine.variables;
        self.names.look_up(variables, variables.find(name)?, subscripts).ok()?.map(Value::get)
    }

    pub(crate) fn set(
        &mut self,
        name: &str,
        subscripts: &[i64],
        value: Decimal,
        world: &mut World,
    ) -> Result<(), RuntimeError> {
        let value = Value::new(value)?;
        world.set_memory_used(self.bytes());
        let var = self.machine.variables.declare(name)?;
        self.names.store(&mut self.machine.variables, var, subscripts, value, world)?;
        Ok(world.disk.flush()?)
    }

    /// Every value, in the order of the names.
    pub(crate) fn variables(&self) -> impl Iterator<Item = Variable> {
        let variables = &self.machine.variables;
        self.catalogue().in_name_order().into_iter().flat_map(move |var| {
            let values = self.names.values(variables, var);
            values.map(move |(subscripts, value)| {
                variable(variables.name(var), subscripts, value.get())
            })
        })
    }

    /// The steps and functions in progress, in any run and then in any that is paused.
    pub(crate) fn frames(&self) -> impl Iterator<Item = Frame> {
        let running = self.is_running().then(|| self.machine.addresses());
        self.frames_at(running.into_iter().flatten().chain(self.runs.paused_at()))
    }

    pub(super) fn frames_at(
        &self,
        addresses: impl Iterator<Item = Address>,
    ) -> impl Iterator<Item = Frame> {
        let program = &self.machine.program;
        addresses.filter_map(|address| {
            let command = &program.unit_at(address)?.source;
            if command.is_typed() && &*command.text == START {
                return None;
            }
            let name = source::title(&command.text).unwrap_or_else(|| "a direct step".to_owned());
            Some(frame(name, command.locate(program.span_at(address))))
        })
    }

    /// Calls one of the program's functions.
    pub(crate) fn call(
        &mut self,
        name: &str,
        arguments: &[Decimal],
        world: &mut World,
    ) -> Result<Value, Error> {
        let values = arguments.iter().map(|&argument| Value::new(argument));
        if let Some(error) = values.clone().find_map(Result::err) {
            return Err(RuntimeError::from(error).unplaced());
        }
        let passed = Passed::from_host(arguments.len());
        self.on_top_of_run(values.flatten(), world, |this, world| {
            let var = this.machine.variables.find(name);
            let var = var.ok_or_else(|| CoreError::NoFunction(name.to_owned()))?;
            this.names.enter(&mut this.machine, var, passed, Temporaries::NONE, world)
        })
    }

    /// Works out an expression, whose text is `source`.
    pub(crate) fn eval(
        &mut self,
        expr: &Expr,
        source: &Excerpt,
        world: &mut World,
    ) -> Result<Value, Error> {
        let code = lower_expression(expr, source, &mut self.machine, &mut world.functions);
        let start =
            code.finish(usize::MAX).map_err(|error| RuntimeError::from(error).unplaced())?;
        let outcome = self.on_top_of_run([], world, |this, world| {
            Ok(this.machine.call(world, start, Scope::Function, Temporaries::NONE)?)
        });
        self.machine.program.discard(start);
        outcome
    }

    /// Runs the call that `enter` begins, and leaves any run as it was.
    fn on_top_of_run(
        &mut self,
        arguments: impl IntoIterator<Item = Value>,
        world: &mut World,
        enter: impl FnOnce(&mut Self, &mut World) -> Result<(), RuntimeError>,
    ) -> Result<Value, Error> {
        world.set_memory_used(self.bytes());
        let demand = std::mem::take(&mut self.demand);
        let saved = self.machine.begin_host_call(arguments);
        let outcome = enter(self, world).and_then(|()| self.run_to_return(world));
        let outcome = outcome.map_err(|error| self.locate(&error).error());
        let value = self.machine.end_host_call(saved);
        self.demand = demand;
        if outcome.is_err() {
            // A check that has failed is to be made again.
            self.machine.program.rearm();
        }
        if !self.is_running() {
            self.display.flush(&mut world.canvas);
            self.display.warn_of_scale(world);
        }
        outcome.map(|()| value)
    }

    fn run_to_return(&mut self, world: &mut World) -> Result<(), RuntimeError> {
        loop {
            match self.next_exit(u64::MAX, world)? {
                Exit::Finished if self.machine.scope() == Scope::Function => {
                    return Err(Misuse::NoReturn.into());
                }
                Exit::Finished => return Ok(()),
                Exit::OutOfFuel => return Err(world.out_of_steps().into()),
                Exit::Service(id) if matches!(self.machine.service(id), Service::Pause) => {
                    return Err(Misuse::PauseInHostCall.into());
                }
                exit => {
                    if let Flow::Advance = self.carry_out(exit, world)? {
                        self.machine.advance();
                    }
                }
            }
        }
    }
}
