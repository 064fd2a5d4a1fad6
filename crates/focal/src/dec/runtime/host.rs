//! What a host can do besides running the program: calls, expressions and variables.

use std::mem::{replace, take};

use rubout_core::error::CoreError;
use rubout_core::ir::{Address, Scope};
use rubout_core::numbering::Target;
use rubout_core::parsing::Excerpt;
use rubout_core::program::Temporaries;
use rubout_core::session::variable;
use rubout_core::world::World;
use rubout_core::{Decimal, Error, Stop, Variable};

use super::{Halt, Mode, Run, Runtime, report};
use crate::dec::arithmetic::FocalNumber;
use crate::dec::error::RuntimeError;
use crate::dec::numbering::Selection;
use crate::dec::parser;

impl<N: FocalNumber> Runtime<N> {
    /// Does a group or a line, as DO would.
    pub(crate) fn call(&mut self, name: &str, world: &mut World) -> Result<(), Error> {
        let error = |error: RuntimeError| error.report(None, None).error();
        let lines = Selection::from_name(name)
            .ok_or_else(|| error(RuntimeError::NotCallable(name.to_owned())))?;
        let (target, scope) = lines.routine();
        let Some((_, unit)) = self.machine.program.find(target) else {
            return Err(error(match target {
                Target::FirstOf(_) => CoreError::NoSuchLine(target).into(),
                _ => RuntimeError::NoLineToDo(lines),
            }));
        };
        self.run_for_host(Mode::Call, unit.start, scope, world)?;
        Ok(())
    }

    /// Works out an expression.
    pub(crate) fn eval(&mut self, source: &Excerpt, world: &mut World) -> Result<Decimal, Error> {
        let expression = parser::lone_expression(&source.text, &world.limits)
            .map_err(|error| report::rejection(source, error).error())?;
        let start = self.compiler.compile_expression(
            &expression,
            source,
            &mut self.machine,
            &mut world.functions,
        )?;
        let value = self.run_for_host(Mode::Eval, start, Scope::Function, world);
        self.machine.program.discard(start);
        value.map(N::to_decimal)
    }

    /// Calls some code on top of any run, and then puts that run back as it was.
    fn run_for_host(
        &mut self,
        mode: Mode,
        start: Address,
        scope: Scope,
        world: &mut World,
    ) -> Result<N, Error> {
        let suspended = self.machine.begin_host_call([]);
        let (run, reader) = (replace(&mut self.run, Run::new(mode)), take(&mut self.reader));
        let format = self.printer.format();
        let outcome = self
            .run_to_end(start, scope, world)
            .map_err(|error| report::report(error, &mut self.machine, &self.compiler).error());
        (self.run, self.reader) = (run, reader);
        if self.is_running() {
            self.printer.set_format(format);
        }
        let value = self.machine.end_host_call(suspended);
        outcome.map(|()| value)
    }

    fn run_to_end(
        &mut self,
        start: Address,
        scope: Scope,
        world: &mut World,
    ) -> Result<(), RuntimeError> {
        self.machine.call(world, start, scope, Temporaries::NONE)?;
        match self.run(world)? {
            Halt::Stop(Stop::Finished) => Ok(()),
            Halt::Stop(Stop::OutOfFuel) => Err(world.out_of_steps().into()),
            // There are no keys to answer a question with, and nothing else stops a call.
            _ => Err(CoreError::InputEnded.into()),
        }
    }

    /// Every variable and element that has been referred to.
    pub(crate) fn variables(&self) -> impl Iterator<Item = Variable> {
        let values = &self.machine.variables;
        self.symbols.by_name(values).map(|((var, key), value)| {
            let subscripts = if key == 0 { Vec::new() } else { vec![N::host_subscript(key)] };
            variable(values.name(var), subscripts, value.to_decimal())
        })
    }

    /// A variable's value, for the host. One that has never been referred to has none.
    pub(crate) fn get(&self, name: &str, subscripts: &[i64]) -> Option<Decimal> {
        let ((name, key), values) = (symbol::<N>(name, subscripts)?, &self.machine.variables);
        self.symbols.get((values.find(name)?, key), values).map(N::to_decimal)
    }

    /// Sets a variable for the host.
    pub(crate) fn set(
        &mut self,
        name: &str,
        subscripts: &[i64],
        value: Decimal,
        world: &mut World,
    ) -> Result<(), RuntimeError> {
        world.set_memory_used(self.bytes());
        let unknown = || RuntimeError::NoSuchVariable(name.to_owned());
        let (name, key) = symbol::<N>(name, subscripts).ok_or_else(unknown)?;
        let values = &mut self.machine.variables;
        let symbol = (values.declare(name)?, key);
        Ok(self.symbols.store(symbol, N::from_decimal(value)?, values, world)?)
    }
}

/// The two characters of a host's name that count, and its subscript's key, if FOCAL has such.
fn symbol<'n, N: FocalNumber>(name: &'n str, subscripts: &[i64]) -> Option<(&'n str, i64)> {
    let is_name = name.starts_with(|first: char| first.is_ascii_uppercase() && first != 'F')
        && name.chars().all(|c| c.is_ascii_alphanumeric());
    let key = match *subscripts {
        [] => 0,
        [subscript] => N::from_decimal(subscript.into()).ok()?.subscript(),
        _ => return None,
    };
    is_name.then(|| (&name[..name.len().min(2)], key))
}
