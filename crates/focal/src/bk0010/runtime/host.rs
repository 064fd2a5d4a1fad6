//! What a host can ask of a program: its variables, its calls in progress, and calls of its own.

use rubout_core::Variable;
use rubout_core::session::variable;

use super::Runtime;

impl Runtime {
    /// The variables that have been referred to. Two subscripts are the bytes of one, so each
    /// element is given with that one.
    pub(crate) fn host_variables(&self) -> impl Iterator<Item = Variable> {
        let values = &self.machine.variables;
        values.all().flat_map(move |var| {
            let is_plain_used = self.symbols.get((var, 0), values).is_some();
            let used =
                values.values(var).filter(move |(keys, _)| is_plain_used || !keys.is_empty());
            used.map(move |(keys, value)| {
                let signed = keys.into_iter().map(|key| (key as i16).into()).collect();
                variable(values.name(var), signed, value.get())
            })
        })
    }
}
