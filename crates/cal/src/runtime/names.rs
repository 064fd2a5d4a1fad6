//! CAL's elements, wherever they live, and its rules about what may have a value.

use std::sync::Arc;

use rubout_core::devices::World;
use rubout_core::error::Fault;
use rubout_core::variables::{Reg, Var};

use crate::arithmetic::{self, Value};
use crate::error::{Misuse, Problem};
use crate::language::Cal;

/// A variable, and the registers that hold its subscripts.
#[derive(Clone, Debug)]
pub(crate) struct Element {
    pub(crate) var: Var,
    pub(crate) subscripts: Arc<[Reg]>,
}

/// Whether a name is a letter, or a letter and a digit.
pub(crate) fn is_variable_name(name: &str) -> bool {
    matches!(name.as_bytes(), [b'A'..=b'Z'] | [b'A'..=b'Z', b'0'..=b'9'])
}

impl Cal {
    pub(super) fn subscripts(&self, element: &Element) -> Result<Vec<i64>, Fault> {
        element.subscripts.iter().map(|&reg| self.value(reg).map(arithmetic::subscript)).collect()
    }

    /// An element's name, as in `A(1,2)`.
    pub(super) fn label(&self, var: Var, subscripts: &[i64]) -> String {
        let name = self.machine.variables.name(var);
        let subscripts: Vec<String> = subscripts.iter().map(i64::to_string).collect();
        if subscripts.is_empty() {
            name.to_owned()
        } else {
            format!("{name}({})", subscripts.join(","))
        }
    }

    pub(super) fn not_a_function(&self, var: Var) -> Result<Var, Misuse> {
        match self
            .machine
            .variables
            .global(var)
            .filter(|global| self.functions.contains_key(global))
        {
            Some(function) => Err(Misuse::Function(self.label(function, &[]))),
            None => Ok(var),
        }
    }

    /// Says why a variable has no value, if there is more to it than its never having been set.
    pub(super) fn in_other_words(&self, fault: Fault) -> Problem {
        let var =
            if let Fault::Unset(name) = &fault { self.machine.variables.find(name) } else { None };
        let reason = var
            .and_then(|var| self.not_a_function(var).and_then(|var| self.drum_key(var, &[])).err());
        reason.map_or(fault.into(), Problem::from)
    }

    pub(crate) fn look_up(&self, var: Var, subscripts: &[i64]) -> Result<Option<Value>, Misuse> {
        Ok(match self.drum_key(var, subscripts)? {
            Some(key) => self.files.drum.as_ref().and_then(|drum| drum.get(key)),
            None => self.machine.variables.element(var, subscripts),
        })
    }

    pub(super) fn fetch(&self, var: Var, subscripts: &[i64]) -> Result<Value, Problem> {
        match self.look_up(var, subscripts)? {
            Some(value) => Ok(value),
            None => Err(Fault::Unset(self.label(self.not_a_function(var)?, subscripts)).into()),
        }
    }

    pub(crate) fn store(
        &mut self,
        var: Var,
        subscripts: &[i64],
        value: Value,
        world: &mut World,
    ) -> Result<(), Problem> {
        world.afford(0)?;
        match (self.drum_key(self.not_a_function(var)?, subscripts)?, &mut self.files.drum) {
            (Some(key), Some(drum)) => drum.set(key, value, &mut world.disk)?,
            _ => self.machine.variables.set_element(var, subscripts, value),
        }
        Ok(())
    }

    /// Forgets a variable's values, or the function of that name, or that it is on the drum.
    pub(crate) fn delete_variable(&mut self, var: Var) {
        self.files.on_drum.remove(&var);
        if let Some(function) = self.functions.remove(&var) {
            self.disturb([function.start]);
            self.machine.program.abandon(function.start);
        }
        self.machine.variables.clear(var);
        // Each assignment has to check afresh that its variable can be set.
        self.machine.program.rearm();
    }
}
