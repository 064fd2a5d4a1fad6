//! What a name stands for: a function, elements on the drum, or an ordinary variable.

use rubout_core::error::CoreError;
use rubout_core::ir::Address;
use rubout_core::number::Number;
use rubout_core::parsing::Excerpt;
use rubout_core::program::Temporaries;
use rubout_core::variables::{Passed, Reg, Var};
use rubout_core::world::{Argument, World};

use super::drum::{self, Drum, Key};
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

#[derive(Clone, Default)]
enum Meaning {
    #[default]
    Ordinary,
    Function(Function),
    OnDrum,
}

impl Meaning {
    fn function(&self) -> Option<&Function> {
        match self {
            Self::Function(function) => Some(function),
            _ => None,
        }
    }

    fn function_mut(&mut self) -> Option<&mut Function> {
        match self {
            Self::Function(function) => Some(function),
            _ => None,
        }
    }
}

#[derive(Clone)]
pub(super) struct Function {
    pub(super) locals: Vec<Var>,
    pub(super) start: Address,
    pub(super) source: Excerpt,
}

/// Gives the values of an element's subscripts, which it puts in `buffer`.
pub(super) fn subscripts<'b>(
    variables: &Variables,
    element: &Element,
    buffer: &'b mut Vec<i64>,
) -> Result<&'b [i64], CoreError> {
    buffer.clear();
    for &reg in element.subscripts.iter() {
        buffer.push(arithmetic::subscript(variables.get(reg)?));
    }
    Ok(buffer)
}

/// An element's name, as in `A(1,2)`.
pub(super) fn label(variables: &Variables, var: Var, subscripts: &[i64]) -> String {
    let mut label = variables.name(var).to_owned();
    for (index, subscript) in subscripts.iter().enumerate() {
        label.push(if index == 0 { '(' } else { ',' });
        label += &subscript.to_string();
    }
    if !subscripts.is_empty() {
        label.push(')');
    }
    label
}

impl Names {
    pub(super) fn bytes(&self) -> usize {
        self.drum.as_ref().map_or(0, Drum::bytes)
    }

    /// A copy with no drum open.
    pub(super) fn duplicate(&self) -> Self {
        Self { meanings: self.meanings.clone(), drum: None }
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
        match self.set_meaning(var, Meaning::Ordinary) {
            Meaning::Function(old) => Some(old),
            _ => None,
        }
    }

    pub(super) fn function(&self, var: Var) -> Option<&Function> {
        self.meanings.get(var.index())?.function()
    }

    /// The text of each function.
    pub(super) fn sources(&self) -> impl Iterator<Item = &Excerpt> {
        self.meanings.iter().filter_map(Meaning::function).map(|function| &function.source)
    }

    /// Says where each function's code is, in the order of [`Names::sources`].
    pub(super) fn relocate(&mut self, starts: &[Address]) {
        let functions = self.meanings.iter_mut().filter_map(Meaning::function_mut);
        for (function, &start) in functions.zip(starts) {
            function.start = start;
        }
    }

    /// Fails if the name is a function's.
    fn require_variable(&self, variables: &Variables, var: Var) -> Result<(), Misuse> {
        match variables.global(var).filter(|&global| self.function(global).is_some()) {
            Some(function) => Err(Misuse::Function(variables.name(function).to_owned())),
            None => Ok(()),
        }
    }

    /// The name that a variable has on the drum, if it is there.
    fn drum_name(&self, variables: &Variables, var: Var) -> Option<[u8; 2]> {
        let global = variables.global(var)?;
        let is_on_drum = matches!(self.meanings.get(global.index()), Some(Meaning::OnDrum));
        is_on_drum.then(|| drum::name(variables.name(global)))
    }

    /// Where an element is on the drum, if its variable is there and it is not an index.
    fn drum_key(
        &self,
        variables: &Variables,
        var: Var,
        subscripts: &[i64],
    ) -> Result<Option<Key>, Misuse> {
        match (self.drum_name(variables, var), subscripts) {
            (None, _) => Ok(None),
            (Some(_), _) if self.drum.is_none() => Err(Misuse::NoDrum),
            (Some(_), [_]) if variables.element(var, subscripts).is_some() => Ok(None),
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
        self.require_variable(variables, var)?;
        self.drum_key(variables, var, subscripts)
    }

    /// Says why a variable has no value, if there is more to it than its never having been set.
    pub(super) fn explain_unset(&self, variables: &Variables, error: CoreError) -> RuntimeError {
        if let CoreError::Unset(name) = &error
            && let Some(var) = variables.find(name)
            && let Err(misuse) = self.may_set(variables, var, &[])
        {
            return misuse.into();
        }
        error.into()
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

    /// Makes a value local, as the index of a SUM.
    ///
    /// An element on the drum gets a copy in memory, which hides it, so the file never sees the
    /// index. Only a copy that is set can hide it, so one that has no value starts as zero.
    pub(super) fn preserve(
        &self,
        variables: &mut Variables,
        var: Var,
        subscripts: &[i64],
        depth: usize,
    ) {
        variables.preserve(var, subscripts, depth);
        if let Some(drum) = &self.drum
            && let Ok(Some(key)) = self.drum_key(variables, var, subscripts)
        {
            variables.set_element(var, subscripts, drum.get(key).unwrap_or(Value::ZERO));
        }
    }

    /// A variable's plain value and then its elements, each with its subscripts.
    pub(super) fn values(
        &self,
        variables: &Variables,
        var: Var,
    ) -> impl Iterator<Item = (Vec<i64>, Value)> {
        let place = self.drum_name(variables, var).zip(self.drum.as_ref());
        let on_drum = place
            .into_iter()
            .flat_map(|(name, drum)| drum.elements(name))
            .map(|(subscript, value)| (vec![subscript], value))
            .filter(move |(subscripts, _)| variables.element(var, subscripts).is_none());
        variables.values(var).chain(on_drum)
    }

    pub(super) fn open_drum(&mut self, name: &str, world: &mut World) -> Result<(), CoreError> {
        Drum::open(&mut self.drum, name, world)
    }

    /// The variables that were on the drum stay there, for when it is opened again.
    pub(super) fn close_drum(&mut self) {
        self.drum = None;
    }

    /// DRUM. The elements that the variable already has go with it.
    pub(super) fn move_to_drum(
        &mut self,
        variables: &mut Variables,
        var: Var,
        world: &mut World,
    ) -> Result<(), RuntimeError> {
        if self.drum.is_none() {
            return Err(Misuse::NoDrum.into());
        }
        self.require_variable(variables, var)?;
        if self.drum_name(variables, var).is_some() {
            return Ok(());
        }
        let cannot = || Misuse::DrumSubscript(variables.name(var).to_owned());
        let global = variables.global(var).ok_or_else(cannot)?;
        let name = drum::name(variables.name(global));
        let mut elements = Vec::new();
        for (subscripts, value) in variables.values(var) {
            let [subscript] = subscripts[..] else { return Err(cannot().into()) };
            elements.push(((name, subscript as i32), value));
        }
        // Until the drum has them all, the variable keeps its own.
        if let Some(drum) = &mut self.drum {
            for (key, value) in elements {
                world.ensure_room(0)?;
                drum.set(key, value, &mut world.disk)?;
            }
        }
        self.set_meaning(global, Meaning::OnDrum);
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
        let is_function = |var: &Var| self.function(*var).is_some();
        let own = callee.var.and_then(|var| {
            variables.global(var).filter(is_function).or(Some(var).filter(is_function))
        });
        if let Some(function) = own {
            self.enter(machine, function, arguments, live, world)?;
            return Ok(Flow::Continue);
        }
        // If there is no such function, that is the error to report, and not an unset argument.
        let mut values = Vec::new();
        if world.functions.is_defined(callee.host) {
            for argument in arguments {
                let reg = match *argument {
                    Passed::Value(reg) => reg,
                    Passed::Name(var) => var.reg(),
                };
                values.push(Argument::Value(variables.get(reg)?.get()));
            }
        }
        variables.set(dst, Value::new(world.call(callee.host, &mut values)?)?);
        Ok(Flow::Advance)
    }

    /// Begins a call of the program's own function of this `name`.
    pub(super) fn enter(
        &self,
        machine: &mut Machine,
        name: Var,
        arguments: &[Passed],
        live: Temporaries,
        world: &mut World,
    ) -> Result<(), RuntimeError> {
        let spelling = || machine.variables.name(name).to_owned();
        let function = self.function(name).ok_or_else(|| CoreError::NoFunction(spelling()))?;
        if arguments.len() > function.locals.len() {
            return Err(Misuse::Arguments(spelling()).into());
        }
        world.ensure_room(0)?;
        world.fuel.consume(function.locals.len() as u64);
        Ok(machine.call_with_locals(world, function.start, live, &function.locals, arguments)?)
    }
}
