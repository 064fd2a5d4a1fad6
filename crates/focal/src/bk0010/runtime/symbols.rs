//! Which variables have been referred to. An element's key is its subscript as a 16-bit word.

use std::collections::BTreeSet;
use std::convert::Infallible;

use rubout_core::number::Number;
use rubout_core::variables::{Var, Variables};

use crate::bk0010::arithmetic::Real;

#[derive(Default)]
pub(super) struct Symbols {
    /// The plain variables. The store knows for itself which elements there are.
    mentioned: BTreeSet<Var>,
}

impl Symbols {
    pub(super) fn mention(&mut self, var: Var) {
        self.mentioned.insert(var);
    }

    /// A value, if it has been referred to. Element 0 is the plain variable.
    pub(super) fn get(&self, values: &Variables<Real>, var: Var, key: u16) -> Option<Real> {
        match key {
            0 => values.element(var, &[]).filter(|_| self.mentioned.contains(&var)),
            _ => values.element(var, &[key.into()]),
        }
    }

    pub(super) fn set(&mut self, values: &mut Variables<Real>, var: Var, key: u16, value: Real) {
        if key == 0 {
            self.mention(var);
            values.set(var.reg(), value);
        } else {
            values.set_element(var, &[key.into()], value);
        }
    }

    /// A value, which is entered as zero if it is new.
    pub(super) fn make(&mut self, values: &mut Variables<Real>, var: Var, key: u16) -> Real {
        let value = if key == 0 { values.value(var.reg()) } else { self.get(values, var, key) };
        let value = value.unwrap_or(Real::ZERO);
        self.set(values, var, key, value);
        value
    }

    pub(super) fn erase(&mut self, values: &mut Variables<Real>) {
        self.mentioned.clear();
        values.all().for_each(|var| values.clear(var));
    }

    /// Every name, key and value.
    pub(super) fn all<'v>(&self, values: &'v Variables<Real>) -> Vec<(&'v str, u16, Real)> {
        let mut all = Vec::new();
        for var in values.all() {
            all.extend(self.get(values, var, 0).map(|value| (values.name(var), 0, value)));
            let Ok(()) = values.each_element::<Infallible>(var, |subscripts, value| {
                all.push((values.name(var), subscripts[0] as u16, value));
                Ok(())
            });
        }
        all
    }
}
