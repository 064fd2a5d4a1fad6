//! What a host can ask of a program: its variables, its calls in progress, and calls of its own.

use std::mem::{replace, take};

use rubout_core::error::{CoreError, frame};
use rubout_core::ir::{Address, Scope};
use rubout_core::number::Number;
use rubout_core::parsing::Excerpt;
use rubout_core::program::Temporaries;
use rubout_core::session::variable;
use rubout_core::variables::Reg;
use rubout_core::world::World;
use rubout_core::{Decimal, Error, Frame, Stop, Variable};

use super::{Halt, Runtime, compiler};
use crate::bk0010::arithmetic::Real;
use crate::bk0010::error::RuntimeError;
use crate::bk0010::hardware::{Keys, Pace};
use crate::bk0010::numbering::LineSpec;
use crate::bk0010::parser;
use crate::bk0010::syntax::PARAMETER;

impl Runtime {
    /// The variables that have been referred to. Two subscripts are the bytes of one, so each
    /// element is given with that one.
    pub(crate) fn host_variables(&self) -> impl Iterator<Item = Variable> {
        let values = &self.machine.variables;
        self.symbols.by_name(values).map(|((var, key), value)| {
            let subscripts = if key == 0 { Vec::new() } else { vec![(key as i16).into()] };
            variable(values.name(var), subscripts, value.get())
        })
    }

    /// The lines and the direct command that are running, the innermost first.
    pub(crate) fn frames(&self) -> impl Iterator<Item = Frame> {
        let program = &self.machine.program;
        self.addresses().filter_map(move |address| {
            let unit = program.unit_at(address)?;
            let name = match unit.number.map(LineSpec::from) {
                Some(line) if line.is_line() => format!("line {line}"),
                None if Some(unit.start) == self.command && !self.is_starting => {
                    "a direct command".to_owned()
                }
                // The heading, or an expression that is no part of the program.
                _ => return None,
            };
            Some(frame(name, unit.source.locate(program.span_at(address))))
        })
    }

    /// Does a group or a line as FSBR does, but afterwards puts `&` back as it was.
    pub(crate) fn call_for_host(
        &mut self,
        name: &str,
        arguments: &[Decimal],
        world: &mut World,
    ) -> Result<Real, Error> {
        let (start, scope) = self.routine(name).map_err(outside_any_line)?;
        let argument = match *arguments {
            [] => Real::ZERO,
            [argument] => Real::new(argument).map_err(outside_any_line)?,
            _ => return Err(outside_any_line(RuntimeError::ArgumentCount(arguments.len()))),
        };
        self.keeping_parameter(|runtime, parameter| {
            runtime.machine.variables.set(parameter, argument);
            runtime.run_for_host(start, scope, world)?;
            Ok(runtime.value(parameter))
        })
    }

    /// Does some `work` with the register of `&`, which a run that is set aside may be using.
    fn keeping_parameter(
        &mut self,
        work: impl FnOnce(&mut Self, Reg) -> Result<Real, Error>,
    ) -> Result<Real, Error> {
        let parameter = self.machine.variables.declare(PARAMETER).map_err(outside_any_line)?.reg();
        let old = self.value(parameter);
        let outcome = work(self, parameter);
        self.machine.variables.set(parameter, old);
        outcome
    }

    /// Where the group or the line with a name such as `2` or `2.1` starts, and how far it runs.
    fn routine(&self, name: &str) -> Result<(Address, Scope), RuntimeError> {
        let lines =
            LineSpec::from_name(name).ok_or_else(|| RuntimeError::NotCallable(name.to_owned()))?;
        let (target, scope) = lines.routine();
        let (_, unit) =
            self.machine.program.find(target).ok_or(RuntimeError::NothingToDo(lines))?;
        Ok((unit.start, scope))
    }

    pub(crate) fn eval_for_host(
        &mut self,
        text: &Excerpt,
        world: &mut World,
    ) -> Result<Real, Error> {
        let text = text.with_text(text.text.trim());
        let steps = parser::lone_expression(&text.text, &world.limits).map_err(|error| {
            error.value.report(LineSpec::ALL, Some(text.locate(error.span))).error()
        })?;
        let start =
            compiler::expression(&mut self.machine, text, &steps).map_err(outside_any_line)?;
        let outcome = self
            .keeping_parameter(|runtime, _| runtime.run_for_host(start, Scope::Function, world));
        self.machine.program.discard(start);
        outcome
    }

    /// Sets aside any run, calls some code, and takes the run up again.
    fn run_for_host(
        &mut self,
        start: Address,
        scope: Scope,
        world: &mut World,
    ) -> Result<Real, Error> {
        let run = self.machine.begin_host_call([]);
        let keys = replace(&mut self.hardware.keys, Keys::new(Pace::Batch));
        let clock = self.hardware.clock.clone();
        let answer = self.answer.take();
        let is_tracing = take(&mut self.is_tracing);
        let is_confirming = take(&mut self.is_confirming);
        let format = self.format;
        self.is_in_host_call = true;

        let outcome = self.run_to_end(start, scope, world);
        let outcome = outcome.map_err(|error| self.report(&error, None).error());

        self.is_in_host_call = false;
        if self.is_running() {
            self.format = format;
        }
        self.is_confirming = is_confirming;
        self.is_tracing = is_tracing;
        self.answer = answer;
        self.hardware.clock = clock;
        self.hardware.keys = keys;
        let value = self.machine.end_host_call(run);
        outcome.map(|()| value)
    }

    fn run_to_end(
        &mut self,
        start: Address,
        scope: Scope,
        world: &mut World,
    ) -> Result<(), RuntimeError> {
        let depth = self.machine.depth();
        self.machine.call(world, start, scope, Temporaries::NONE)?;
        match self.execute(world)? {
            Halt::Stop(Stop::Finished)
                if scope == Scope::Function && self.machine.depth() > depth =>
            {
                Err(RuntimeError::QuitInExpression)
            }
            Halt::Stop(Stop::Finished) => Ok(()),
            Halt::Stop(Stop::OutOfFuel) => Err(world.out_of_steps().into()),
            _ => Err(CoreError::InputEnded.into()),
        }
    }
}

fn outside_any_line(error: impl Into<RuntimeError>) -> Error {
    error.into().report(LineSpec::ALL, None).error()
}
