//! What a host can ask of a DIAL program: calls, expressions and variables.

use std::sync::Arc;

use rubout_core::error::Report;
use rubout_core::ir::{Address, Scope};
use rubout_core::number::Number;
use rubout_core::parsing::Excerpt;
use rubout_core::program::Temporaries;
use rubout_core::session::{FrontEnd, Variable, variable};
use rubout_core::world::World;
use rubout_core::{Decimal, Error};

use super::{Interpreter, together};
use crate::arithmetic::Word;
use crate::error::{Diagnostic, RuntimeError};
use crate::lower::{Compiled, Compiler, Unit};

pub(super) fn unplaced(error: RuntimeError) -> Error {
    error.report(None).error()
}

impl Interpreter {
    pub(super) fn call_procedure(
        &mut self,
        name: &str,
        arguments: &[Decimal],
        world: &mut World,
    ) -> Result<Decimal, Error> {
        let undefined = || unplaced(RuntimeError::NoProcedure(name.to_owned()));
        if !self.workspace.is_defined(name) {
            return Err(undefined());
        }
        let unit = self.unit_with(name, world)?;
        let procedure = unit.procedure(name).ok_or_else(undefined)?;
        let count = procedure.formals.len();
        if arguments.len() > count {
            return Err(unplaced(RuntimeError::TooManyArguments(name.to_owned(), count)));
        }
        let mut words = vec![Word::ZERO; count];
        for (word, &argument) in words.iter_mut().zip(arguments) {
            *word =
                Word::exactly(argument).ok_or_else(|| unplaced(RuntimeError::Inexact(argument)))?;
        }
        self.run_for_host(&unit, procedure.start, words, world)
    }

    /// A unit that has the latest code of a procedure, and of all that it calls.
    ///
    /// An entry's code is gone once it has run, and the program's knows nothing of what has been
    /// typed since. After any such change, the first call compiles the procedure again.
    fn unit_with(&mut self, name: &str, world: &mut World) -> Result<Arc<Unit>, Error> {
        let mut units = self.program.iter().filter(|_| !self.is_amended).chain(&self.called);
        if let Some(unit) = units.find(|unit| unit.procedure(name).is_some()) {
            return Ok(unit.clone());
        }
        let unit = Arc::new(self.compile_expression(&Excerpt::typed(name), world)?);
        self.called.push(unit.clone());
        Ok(unit)
    }

    pub(super) fn evaluate(&mut self, text: &Excerpt, world: &mut World) -> Result<Decimal, Error> {
        let unit = self.compile_expression(text, world)?;
        let outcome = self.run_for_host(&unit, unit.start, Vec::new(), world);
        self.machine.program.discard(unit.start);
        outcome
    }

    fn compile_expression(&mut self, text: &Excerpt, world: &mut World) -> Result<Unit, Error> {
        let room = world.room().saturating_sub(self.bytes());
        let (machine, workspace) = (&mut self.machine, &self.workspace);
        let (functions, limits) = (&mut world.functions, &world.limits);
        let compiler = Compiler { machine, workspace, functions, limits, room };
        let Compiled { unit, added, .. } = compiler.expression(text).map_err(together)?;
        self.workspace.merge(added, &mut self.machine.variables);
        Ok(unit)
    }

    /// Runs the code at `start` as a procedure, and leaves any other run as it was.
    fn run_for_host(
        &mut self,
        unit: &Unit,
        start: Address,
        arguments: Vec<Word>,
        world: &mut World,
    ) -> Result<Decimal, Error> {
        let machine = &mut self.machine;
        let suspended = machine.begin_host_call(arguments);
        let outcome = match machine.call(world, start, Scope::Function, Temporaries::NONE) {
            Ok(()) => self.runtime.run_for_host(machine, world),
            Err(error) => Err(error.into()),
        };
        let outcome = outcome.map_err(|error| unit.report(&error, machine));
        let value = machine.end_host_call(suspended);
        outcome.map(|()| value.get().into()).map_err(Report::error)
    }

    /// The formals of the innermost call, and then the variables and arrays that they do not hide.
    pub(super) fn all_variables(&self) -> impl Iterator<Item = Variable> {
        let values = &self.machine.variables;
        let innermost = self.running().and_then(|unit| unit.procedure_at(self.machine.pc()));
        let formals = innermost.map_or(&[][..], |procedure| &procedure.formals);
        let locals = formals.iter().filter_map(|(name, reg)| {
            Some(variable(name, Vec::new(), values.value(*reg)?.get().into()))
        });
        let is_visible = |name: &str| formals.iter().all(|(formal, _)| formal != name);
        let globals = self.workspace.values(values).filter(move |(name, ..)| is_visible(name));
        locals.chain(globals.map(|(name, at, word)| variable(name, at, word.get().into())))
    }

    pub(super) fn get_internal(&self, name: &str, subscripts: &[i64]) -> Option<Decimal> {
        let variables = &self.machine.variables;
        let index = self.workspace.internal(name, subscripts)?;
        variables.element(variables.find(name)?, &index).map(|word| word.get().into())
    }

    pub(super) fn set_internal(
        &mut self,
        name: &str,
        subscripts: &[i64],
        value: Decimal,
    ) -> Result<(), RuntimeError> {
        let variables = &mut self.machine.variables;
        let found = variables.find(name).zip(self.workspace.internal(name, subscripts));
        let (var, index) = found.ok_or_else(|| RuntimeError::NotInternal(name.to_owned()))?;
        variables.set_element(var, &index, Word::from_decimal(value)?);
        Ok(())
    }
}
