//! What DIAL's names mean, and the procedures' texts, which last from one entry to the next.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

use rubout_core::parsing::{Excerpt, Span};
use rubout_core::variables::{Reg, Var, Variables};
use rubout_core::world::FunctionId;

use crate::arithmetic::Word;
use crate::service::{Reserved, Routine};

#[derive(Clone)]
pub(super) enum Binding {
    Variable(Reg),
    Array(Array),
    Procedure(Procedure),
    /// An EXTERNAL: the host's function if it has supplied one, or else a file routine.
    External(FunctionId, Option<Routine>),
    /// A reserved string, which TYPE and DISPLAY show as its characters.
    Characters(Word),
    ScreenSize,
    /// SCALX or SCALY, and the index of its axis.
    Scaled(usize),
    /// Its declaration has an error, so no use of it is blamed as well.
    Invalid,
}

/// An array's elements are numbered from 1, with the first subscript varying fastest.
#[derive(Clone)]
pub(super) struct Array {
    pub(super) var: Var,
    pub(super) bounds: Arc<[i64]>,
    length: usize,
}

impl Array {
    pub(super) fn new(var: Var, bounds: Arc<[i64]>) -> Self {
        let lengths = bounds.iter().map(|&bound| usize::try_from(bound).unwrap_or(usize::MAX));
        let length = lengths.fold(1, usize::saturating_mul);
        Self { var, bounds, length }
    }

    pub(super) fn length(&self) -> usize {
        self.length
    }

    /// The number of an element, if its subscripts are within the bounds.
    fn index(&self, subscripts: &[i64]) -> Option<i64> {
        if subscripts.len() != self.bounds.len() {
            return None;
        }
        let mut offset = 0;
        for (&subscript, &bound) in subscripts.iter().zip(&*self.bounds).rev() {
            if !(1..=bound).contains(&subscript) {
                return None;
            }
            offset = offset * bound + subscript - 1;
        }
        Some(offset + 1)
    }

    /// Each element's subscripts and value, with the last subscript varying fastest.
    fn elements(&self, variables: &Variables<Word>) -> impl Iterator<Item = (Vec<i64>, Word)> {
        (0..self.length() as i64).filter_map(|mut count| {
            let mut subscripts = self.bounds.to_vec();
            for subscript in subscripts.iter_mut().rev() {
                let bound = *subscript;
                (*subscript, count) = (count % bound + 1, count / bound);
            }
            let value = variables.element(self.var, &[self.index(&subscripts)?])?;
            Some((subscripts, value))
        })
    }
}

#[derive(Clone, Copy)]
pub(super) struct Procedure {
    /// How many formals it has, once its definition has been seen.
    pub(super) formals: Option<usize>,
    /// Its declared size, if it is a display procedure.
    pub(super) size: Option<i64>,
    /// What it is known by, and its frame too. It stays the same for as long as the name does.
    pub(super) number: usize,
}

/// Where a procedure's definition is written.
#[derive(Clone)]
pub(super) struct ProcedureText {
    pub(super) source: Excerpt,
    pub(super) span: Span,
    /// Its share of the memory that the source takes.
    pub(super) bytes: usize,
}

/// All that has been declared and defined, or all that one text adds to that.
#[derive(Clone, Default)]
pub(crate) struct Workspace {
    names: BTreeMap<String, Binding>,
    internals: HashSet<String>,
    texts: HashMap<String, ProcedureText>,
    text_bytes: usize,
    /// The whole program that it began with, and where that has its declarations.
    program: Option<(Excerpt, Span)>,
}

impl Workspace {
    pub(crate) fn is_empty(&self) -> bool {
        self.names.is_empty()
    }

    pub(super) fn lookup(&self, name: &str) -> Option<&Binding> {
        self.names.get(name)
    }

    /// Whether a name is that of a procedure that has been defined.
    pub(crate) fn is_defined(&self, name: &str) -> bool {
        self.texts.contains_key(name)
    }

    pub(super) fn text(&self, name: &str) -> Option<&ProcedureText> {
        self.texts.get(name)
    }

    pub(super) fn texts(&self) -> impl Iterator<Item = (&str, &ProcedureText)> {
        self.texts.iter().map(|(name, text)| (&name[..], text))
    }

    pub(super) fn bindings(&self) -> impl Iterator<Item = (&str, &Binding)> {
        self.names.iter().map(|(name, binding)| (&name[..], binding))
    }

    pub(super) fn is_internal(&self, name: &str) -> bool {
        self.internals.contains(name)
    }

    pub(super) fn program(&self) -> Option<&(Excerpt, Span)> {
        self.program.as_ref()
    }

    pub(super) fn keep_program(&mut self, source: Excerpt, declarations: Span) {
        self.program = Some((source, declarations));
    }

    /// Gives a name a binding, and says whether that is its first.
    pub(super) fn declare(&mut self, name: String, binding: Binding) -> bool {
        self.names.insert(name, binding).is_none()
    }

    pub(super) fn make_internal(&mut self, name: String) {
        self.internals.insert(name);
    }

    pub(super) fn keep_text(&mut self, name: String, text: ProcedureText) {
        self.text_bytes += text.bytes;
        self.texts.insert(name, text);
    }

    /// The memory that it takes, apart from the values.
    pub(crate) fn bytes(&self) -> usize {
        const PER_NAME: usize = 128;
        self.names.len() * PER_NAME + self.text_bytes
    }

    /// The arrays, each with its name.
    pub(super) fn arrays(&self) -> impl Iterator<Item = (&str, &Array)> {
        self.names.iter().filter_map(|(name, binding)| match binding {
            Binding::Array(array) => Some((&name[..], array)),
            _ => None,
        })
    }

    /// Takes what a text has added. Each name that it declares starts afresh, at zero.
    pub(crate) fn merge(&mut self, added: Self, variables: &mut Variables<Word>) {
        for name in added.names.keys() {
            self.text_bytes -= self.texts.remove(name).map_or(0, |old| old.bytes);
            if let Some(var) = variables.find(name) {
                variables.clear(var);
            }
        }
        for (_, array) in added.arrays() {
            variables.dimension(array.var, array.length());
        }
        self.program = added.program.or(self.program.take());
        self.names.extend(added.names);
        self.internals.extend(added.internals);
        for (name, text) in added.texts {
            self.keep_text(name, text);
        }
    }

    /// The name, subscripts and value of each variable and element, in the order of the names. The
    /// reserved ones are left out while they are zero.
    pub(crate) fn values<'a>(
        &'a self,
        variables: &'a Variables<Word>,
    ) -> impl Iterator<Item = (&'a str, Vec<i64>, Word)> {
        let values = self.names.iter().flat_map(|(name, binding)| {
            let (plain, array) = match binding {
                Binding::Variable(reg) => (variables.value(*reg), None),
                Binding::Array(array) => (None, Some(array)),
                _ => (None, None),
            };
            let plain = plain.map(|value| (Vec::new(), value));
            let elements = array.into_iter().flat_map(|array| array.elements(variables));
            plain.into_iter().chain(elements).map(|(at, value)| (&name[..], at, value))
        });
        values.filter(|&(name, _, value)| {
            name != Reserved::State.name() && (value.get() != 0 || !Reserved::NAMES.contains(&name))
        })
    }

    /// The subscript, if any, under which an INTERNAL variable or element is stored.
    pub(crate) fn internal(&self, name: &str, subscripts: &[i64]) -> Option<Vec<i64>> {
        match self.names.get(self.internals.get(name)?)? {
            Binding::Variable(_) if subscripts.is_empty() => Some(Vec::new()),
            Binding::Array(array) => Some(vec![array.index(subscripts)?]),
            _ => None,
        }
    }
}
