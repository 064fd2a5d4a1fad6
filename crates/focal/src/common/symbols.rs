//! FOCAL's symbol table: which variables have been referred to, and in what order.

use rubout_core::error::CoreError;
use rubout_core::number::Number;
use rubout_core::variables::{Var, Variables};
use rubout_core::world::World;

/// A variable, and the key of one of its elements. Element 0 is the plain variable.
pub(crate) type Symbol = (Var, i64);

#[derive(Clone, Default)]
pub(crate) struct Symbols {
    /// In order of creation.
    entries: Vec<Symbol>,
    /// What each variable has among them.
    kinds: Vec<Kinds>,
}

#[derive(Clone, Copy, Default)]
struct Kinds {
    plain: bool,
    elements: bool,
}

/// A key as the variable store wants it.
fn subscripts(key: &i64) -> &[i64] {
    if *key == 0 { &[] } else { std::slice::from_ref(key) }
}

impl Symbols {
    fn kinds(&self, var: Var) -> Kinds {
        self.kinds.get(var.index()).copied().unwrap_or_default()
    }

    fn add(&mut self, (var, key): Symbol) {
        self.entries.push((var, key));
        self.kinds.resize(self.kinds.len().max(var.index() + 1), Kinds::default());
        let kinds = &mut self.kinds[var.index()];
        if key == 0 {
            kinds.plain = true;
        } else {
            kinds.elements = true;
        }
    }

    /// Every symbol with its value, in the order in which they were first referred to.
    pub(crate) fn by_age<'s, N: Number>(
        &'s self,
        values: &'s Variables<N>,
    ) -> impl Iterator<Item = (Symbol, N)> {
        self.entries.iter().map(|&symbol| (symbol, self.get(symbol, values).unwrap_or(N::ZERO)))
    }

    /// Every symbol with its value, a name at a time and in the order of the keys.
    pub(crate) fn by_name<'s, N: Number>(
        &'s self,
        values: &'s Variables<N>,
    ) -> impl Iterator<Item = (Symbol, N)> {
        let of_name = move |var| {
            values
                .values(var)
                .map(move |(keys, value)| ((var, keys.first().copied().unwrap_or(0)), value))
        };
        values.all().flat_map(of_name).filter(|&((var, key), _)| key != 0 || self.kinds(var).plain)
    }

    pub(crate) fn has_elements(&self, var: Var) -> bool {
        self.kinds(var).elements
    }

    /// A symbol's value, if it has been referred to.
    pub(crate) fn get<N: Number>(&self, (var, key): Symbol, values: &Variables<N>) -> Option<N> {
        values.element(var, subscripts(&key)).filter(|_| key != 0 || self.kinds(var).plain)
    }

    /// A symbol's value, which is entered as zero if it is new.
    pub(crate) fn make<N: Number>(
        &mut self,
        symbol @ (var, key): Symbol,
        values: &mut Variables<N>,
        world: &World,
    ) -> Result<N, CoreError> {
        if let Some(value) = self.get(symbol, values) {
            return Ok(value);
        }
        if key != 0 {
            world.ensure_room(0)?;
            values.set_element(var, &[key], N::ZERO);
        }
        self.add(symbol);
        Ok(values.element(var, subscripts(&key)).unwrap_or(N::ZERO))
    }

    pub(crate) fn store<N: Number>(
        &mut self,
        symbol @ (var, key): Symbol,
        value: N,
        values: &mut Variables<N>,
        world: &World,
    ) -> Result<(), CoreError> {
        self.make(symbol, values, world)?;
        values.set_element(var, subscripts(&key), value);
        Ok(())
    }

    pub(crate) fn erase<N: Number>(&mut self, values: &mut Variables<N>) {
        if self.entries.is_empty() {
            return;
        }
        *self = Self::default();
        for var in values.all() {
            values.clear(var);
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.entries[..])
    }
}
