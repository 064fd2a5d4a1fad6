//! A variable, as lowered code refers to it.

use rubout_core::ir::{Dialect, Op};
use rubout_core::program::Builder;
use rubout_core::variables::{Reg, Var};

/// A variable whose subscript has been worked out.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    pub(crate) var: Var,
    pub(crate) index: Option<Reg>,
}

impl Place {
    /// Its register, if it is a plain variable.
    pub(crate) fn register(self) -> Option<Reg> {
        self.index.is_none().then(|| self.var.reg())
    }

    /// Adds the code to store `src` in it, if it is an element.
    pub(crate) fn store_element<D: Dialect>(self, src: Reg, code: &mut Builder<'_, D>) {
        if let Some(index) = self.index {
            code.emit(Op::Store { array: self.var, index, src });
        }
    }
}
