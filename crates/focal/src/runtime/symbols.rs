//! FOCAL's symbol table: which variables have been referred to, and in what order.

use rubout_core::Decimal;
use rubout_core::devices::World;
use rubout_core::error::Fault;
use rubout_core::variables::Var;

use crate::arithmetic::Numbers;
use crate::error::Problem;
use crate::language::Interpreter;

#[derive(Default)]
pub(crate) struct Symbols {
    /// Each variable and its subscript's key, in order of creation.
    entries: Vec<(Var, i64)>,
    /// Whether each variable's plain value is among them.
    has_plain: Vec<bool>,
    /// Whether any of each variable's elements is.
    has_elements: Vec<bool>,
}

impl Symbols {
    pub(super) fn knows(&self, array: Var) -> bool {
        self.has_elements.get(array.index()) == Some(&true)
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.entries[..])
    }
}

/// A key as the variable store wants it. Element 0 is the plain variable.
fn subscripts(key: &i64) -> &[i64] {
    if *key == 0 { &[] } else { std::slice::from_ref(key) }
}

/// The two characters of a name that count, if it is a variable's.
fn short_name(name: &str) -> Option<String> {
    let is_name = name.starts_with(|first: char| first.is_ascii_uppercase() && first != 'F')
        && name.chars().all(|c| c.is_ascii_alphanumeric());
    is_name.then(|| name.chars().take(2).collect())
}

impl<N: Numbers> Interpreter<N> {
    /// The value of a variable or an element, which is entered as zero if it is new.
    pub(super) fn make(&mut self, var: Var, key: i64, world: &World) -> Result<N, Fault> {
        let value = self.machine.variables.element(var, subscripts(&key));
        if key == 0 {
            let has_plain = &mut self.symbols.has_plain;
            has_plain.resize(has_plain.len().max(var.index() + 1), false);
            if !std::mem::replace(&mut has_plain[var.index()], true) {
                self.symbols.entries.push((var, key));
            }
        } else if value.is_none() {
            world.afford(0)?;
            let has_elements = &mut self.symbols.has_elements;
            has_elements.resize(has_elements.len().max(var.index() + 1), false);
            has_elements[var.index()] = true;
            self.symbols.entries.push((var, key));
            self.machine.variables.set_element(var, &[key], N::ZERO);
        }
        Ok(value.unwrap_or(N::ZERO))
    }

    pub(super) fn store(
        &mut self,
        var: Var,
        key: i64,
        value: N,
        world: &World,
    ) -> Result<(), Fault> {
        self.make(var, key, world)?;
        self.machine.variables.set_element(var, subscripts(&key), value);
        Ok(())
    }

    pub(crate) fn erase_variables(&mut self) {
        if !std::mem::take(&mut self.symbols).entries.is_empty() {
            self.machine.variables.all().for_each(|var| self.machine.variables.clear(var));
        }
        self.machine.program.rearm();
    }

    /// `TYPE $`. A one-letter name is filled out with `@`, the character whose code is zero.
    pub(super) fn type_table(&mut self, world: &mut World) -> Result<(), Fault> {
        let variables = &self.machine.variables;
        self.symbols.entries.iter().try_for_each(|&(var, key)| {
            let value = self.formatted(variables.element(var, subscripts(&key)).unwrap_or(N::ZERO));
            // The tape reads the name and its brackets as text, so the trace shows them again.
            let copies = if self.trace.is_on { 2 } else { 1 };
            let shown = |text: &str| {
                text.chars().flat_map(|c| std::iter::repeat_n(c, copies)).collect::<String>()
            };
            let name = shown(&format!("{:@<2}(", variables.name(var)));
            let line = format!("{name}{}{}{value}\n", N::show_subscript(key), shown(")"));
            world.print(&line)
        })
    }

    fn host_key(subscripts: &[i64]) -> Option<i64> {
        match *subscripts {
            [] => Some(0),
            [subscript] => Some(N::from_decimal(subscript.into()).ok()?.subscript()),
            _ => None,
        }
    }

    /// A variable's value, for the host. One that has never been referred to has none.
    pub(crate) fn look_up(&self, name: &str, host_subscripts: &[i64]) -> Option<N> {
        let (var, key) =
            (self.machine.variables.find(&short_name(name)?)?, Self::host_key(host_subscripts)?);
        let exists = key != 0 || self.symbols.has_plain.get(var.index()) == Some(&true);
        self.machine.variables.element(var, subscripts(&key)).filter(|_| exists)
    }

    /// Sets a variable for the host.
    pub(crate) fn assign(
        &mut self,
        name: &str,
        subscripts: &[i64],
        value: Decimal,
        world: &World,
    ) -> Result<(), Problem> {
        let (name, key) = short_name(name)
            .zip(Self::host_key(subscripts))
            .ok_or_else(|| Problem::NoSuchVariable(name.to_owned()))?;
        let var = self.machine.variables.declare(&name)?;
        Ok(self.store(var, key, N::from_decimal(value)?, world)?)
    }
}
