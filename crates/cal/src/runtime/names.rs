//! What a name stands for: a function, elements on the drum, or an ordinary variable.

use rubout_core::error::CoreError;
use rubout_core::ir::Address;
use rubout_core::parsing::Excerpt;
use rubout_core::program::Temporaries;
use rubout_core::variables::{Passed, Reg, Var};
use rubout_core::world::{Argument, World};

use super::drum::{Drum, Key};
use super::{Flow, Machine, Served, Variables};
use crate::arithmetic::{self, Value};
use crate::error::{Misuse, RuntimeError};
use crate::service::{Callee, Element};

#[derive(Default)]
pub(super) struct Names {
    /// By each variable's index, as far as the last that is not ordinary.
    meanings: Vec<Meaning>,
    drum: Option<Drum>,
}

#[derive(Default)]
enum Meaning {
    #[default]
    Ordinary,
    Function(Function),
    OnDrum,
}

pub(super) struct Function {
    pub(super) locals: Vec<Var>,
    pub(super) start: Address,
    pub(super) source: Excerpt,
}

/// Is shown an element's subscripts and its value.
type Visit<'v> = &'v mut dyn FnMut(&[i64], Value) -> Result<(), RuntimeError>;

pub(super) fn subscripts(variables: &Variables, element: &Element) -> Result<Vec<i64>, CoreError> {
    element.subscripts.iter().map(|&reg| variables.get(reg).map(arithmetic::subscript)).collect()
}

/// An element's name, as in `A(1,2)`.
pub(super) fn label(variables: &Variables, var: Var, subscripts: &[i64]) -> String {
    let mut label = variables.name(var).to_owned();
    for (index, subscript) in subscripts.iter().enumerate() {
        label += &format!("{}{subscript}", if index == 0 { '(' } else { ',' });
    }
    label + if subscripts.is_empty() { "" } else { ")" }
}

impl Names {
    pub(super) fn bytes(&self) -> usize {
        self.drum.as_ref().map_or(0, Drum::bytes)
    }

    fn set_meaning(&mut self, var: Var, meaning: Meaning) -> Meaning {
        self.meanings.resize_with(self.meanings.len().max(var.index() + 1), Meaning::default);
        std::mem::replace(&mut self.meanings[var.index()], meaning)
    }

    pub(super) fn define(&mut self, var: Var, function: Function) {
        self.set_meaning(var, Meaning::Function(function));
    }

    /// Makes a name ordinary, and gives any function that it had.
    pub(super) fn forget(&mut self, var: Var) -> Option<Function> {
        if let Meaning::Function(old) = self.set_meaning(var, Meaning::Ordinary) {
            Some(old)
        } else {
            None
        }
    }

    pub(super) fn function(&self, var: Var) -> Option<&Function> {
        if let Meaning::Function(function) = self.meanings.get(var.index())? {
            Some(function)
        } else {
            None
        }
    }

    /// The text of each function.
    pub(super) fn sources(&self) -> impl Iterator<Item = &Excerpt> {
        self.meanings
            .iter()
            .filter_map(|it| if let Meaning::Function(it) = it { Some(&it.source) } else { None })
    }

    /// Says where each function's code is, in the order of [`Names::sources`].
    pub(super) fn relocate(&mut self, starts: &[Address]) {
        let functions = self
            .meanings
            .iter_mut()
            .filter_map(|it| if let Meaning::Function(it) = it { Some(it) } else { None });
        for (function, &start) in functions.zip(starts) {
            function.start = start;
        }
    }

    pub(super) fn not_a_function(&self, variables: &Variables, var: Var) -> Result<(), Misuse> {
        match variables.global(var).filter(|&global| self.function(global).is_some()) {
            Some(function) => Err(Misuse::Function(variables.name(function).to_owned())),
            None => Ok(()),
        }
    }

    /// The name that a variable has on the drum, if it is there.
    fn drum_name(&self, variables: &Variables, var: Var) -> Option<[u8; 2]> {
        let is_on_drum =
            |global: &Var| matches!(self.meanings.get(global.index()), Some(Meaning::OnDrum));
        let name = variables.name(variables.global(var).filter(is_on_drum)?).as_bytes();
        Some([*name.first()?, name.get(1).copied().unwrap_or(b' ')])
    }

    /// Where an element is on the drum, if its variable is there.
    fn drum_key(
        &self,
        variables: &Variables,
        var: Var,
        subscripts: &[i64],
    ) -> Result<Option<Key>, Misuse> {
        match (self.drum_name(variables, var), subscripts) {
            (None, _) => Ok(None),
            (Some(name), &[subscript]) => Ok(Some((name, subscript as i32))),
            (Some(_), _) => Err(Misuse::DrumSubscript(variables.name(var).to_owned())),
        }
    }

    /// Fails unless an element can have a value. Gives its place, if that is on the drum.
    pub(super) fn may_set(
        &self,
        variables: &Variables,
        var: Var,
        subscripts: &[i64],
    ) -> Result<Option<Key>, Misuse> {
        self.not_a_function(variables, var)?;
        self.drum_key(variables, var, subscripts)
    }

    /// Says why a variable has no value, if there is more to it than its never having been set.
    pub(super) fn explain_unset(&self, variables: &Variables, error: CoreError) -> RuntimeError {
        let var = if let CoreError::Unset(name) = &error { variables.find(name) } else { None };
        var.and_then(|var| self.may_set(variables, var, &[]).err())
            .map_or(error.into(), RuntimeError::from)
    }

    pub(super) fn look_up(
        &self,
        variables: &Variables,
        var: Var,
        subscripts: &[i64],
    ) -> Result<Option<Value>, Misuse> {
        Ok(match self.may_set(variables, var, subscripts)? {
            Some(key) => self.drum.as_ref().and_then(|drum| drum.get(key)),
            None => variables.element(var, subscripts),
        })
    }

    pub(super) fn fetch(
        &self,
        variables: &Variables,
        var: Var,
        subscripts: &[i64],
    ) -> Result<Value, RuntimeError> {
        let value = self.look_up(variables, var, subscripts)?;
        value.ok_or_else(|| CoreError::Unset(label(variables, var, subscripts)).into())
    }

    pub(super) fn store(
        &mut self,
        variables: &mut Variables,
        var: Var,
        subscripts: &[i64],
        value: Value,
        world: &mut World,
    ) -> Result<(), RuntimeError> {
        world.ensure_room(0)?;
        match (self.may_set(variables, var, subscripts)?, &mut self.drum) {
            (Some(key), Some(drum)) => drum.set(key, value, &mut world.disk)?,
            _ => variables.set_element(var, subscripts, value),
        }
        Ok(())
    }

    /// Shows `visit` a variable's plain value and then its elements, until it fails.
    pub(super) fn each_value(
        &self,
        variables: &Variables,
        var: Var,
        visit: Visit,
    ) -> Result<(), RuntimeError> {
        if let Some((name, drum)) = self.drum_name(variables, var).zip(self.drum.as_ref()) {
            for (subscript, value) in drum.elements(name) {
                visit(&[subscript], value)?;
            }
            return Ok(());
        }
        if let Some(value) = variables.element(var, &[]) {
            visit(&[], value)?;
        }
        variables.each_element(var, visit)
    }

    pub(super) fn open_drum(&mut self, name: &str, world: &mut World) -> Result<(), CoreError> {
        Drum::open(&mut self.drum, name, world)
    }

    /// DRUM. The elements that the variable already has go with it.
    pub(super) fn move_to_drum(
        &mut self,
        variables: &mut Variables,
        var: Var,
        world: &mut World,
    ) -> Result<(), RuntimeError> {
        self.drum.as_ref().ok_or(Misuse::NoDrum)?;
        self.not_a_function(variables, var)?;
        if self.drum_name(variables, var).is_some() {
            return Ok(());
        }
        let cannot = || Misuse::DrumSubscript(variables.name(var).to_owned());
        let (global, mut elements) = (variables.global(var).ok_or_else(cannot)?, Vec::new());
        self.each_value(variables, var, &mut |subscripts, value| {
            let &[subscript] = subscripts else { return Err(cannot().into()) };
            elements.push((subscript, value));
            Ok(())
        })?;
        self.set_meaning(global, Meaning::OnDrum);
        // Until the drum has them all, the variable keeps its own.
        for (subscript, value) in elements {
            if let Err(error) = self.store(variables, var, &[subscript], value, world) {
                self.forget(global);
                return Err(error);
            }
        }
        variables.clear(var);
        Ok(())
    }

    /// Calls a function. Its value arrives in `dst`, the temporary after the `live` ones.
    pub(super) fn call(
        &self,
        machine: &mut Machine,
        callee: Callee,
        arguments: &[Passed],
        (dst, live): (Reg, Temporaries),
        world: &mut World,
    ) -> Served {
        let variables = &mut machine.variables;
        // A function can be passed by name, and a local does not hide one.
        let named = |var| Some((var, self.function(var)?));
        let own =
            callee.var.and_then(|var| variables.global(var).and_then(named).or_else(|| named(var)));
        let Some((name, function)) = own else {
            let values = arguments.iter().filter(|_| world.functions.is_defined(callee.host)).map(
                |argument| {
                    let reg = match *argument {
                        Passed::Value(reg) => reg,
                        Passed::Name(var) => var.reg(),
                    };
                    variables.get(reg).map(|value| Argument::Value(value.get()))
                },
            );
            let mut values = values.collect::<Result<Vec<_>, _>>()?;
            variables.set(dst, Value::new(world.call(callee.host, &mut values)?)?);
            return Ok(Flow::Advance);
        };
        if arguments.len() > function.locals.len() {
            return Err(Misuse::Arguments(variables.name(name).to_owned()).into());
        }
        world.ensure_room(0)?;
        world.fuel.consume(function.locals.len() as u64);
        machine.call_with_locals(world, function.start, live, &function.locals, arguments)?;
        Ok(Flow::Continue)
    }
}
