//! The variables at one stop, beside those at the stop before, shown a page of elements at a time.

use std::collections::HashMap;
use std::ops::Range;

use rubout::{Decimal, Session};
use serde::Serialize;

/// How many of an array's elements are shown at once.
const PAGE: usize = 50;
/// The most names that are shown.
const MOST_NAMES: usize = 1000;
/// The most elements that are kept, of all the arrays. Each has at least its first page.
const MOST_ELEMENTS: usize = 1 << 21;

/// All the values that have one name.
#[derive(Default)]
struct Values {
    plain: Option<Decimal>,
    /// In order, each with its place in `subscripts`.
    elements: Vec<(Range<usize>, Decimal)>,
    subscripts: Vec<i64>,
    /// How many elements there are, kept or not.
    count: usize,
}

impl Values {
    fn push(&mut self, subscripts: &[i64], value: Decimal) {
        let start = self.subscripts.len();
        self.subscripts.extend_from_slice(subscripts);
        self.elements.push((start..self.subscripts.len(), value));
    }

    fn sort(&mut self) {
        self.elements.sort_by_key(|(place, _)| &self.subscripts[place.clone()]);
    }

    fn elements(&self) -> impl Iterator<Item = (&[i64], Decimal)> {
        self.elements.iter().map(|(place, value)| (&self.subscripts[place.clone()], *value))
    }

    fn get(&self, subscripts: &[i64]) -> Option<Decimal> {
        let found = self
            .elements
            .binary_search_by_key(&subscripts, |(place, _)| &self.subscripts[place.clone()]);
        found.ok().map(|index| self.elements[index].1)
    }

    /// The index of the first element that an older array lacks, or has with another value.
    fn first_change(&self, old: &Self) -> Option<usize> {
        let same = self.elements().zip(old.elements()).take_while(|(new, old)| new == old).count();
        (same < self.elements.len().max(old.elements.len())).then_some(same)
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Cell {
    subscripts: Vec<String>,
    value: String,
    is_changed: bool,
}

/// Some of an array's elements.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Page {
    cells: Vec<Cell>,
    /// The index of the first of them.
    start: usize,
    page_size: usize,
    /// How many can be shown.
    kept: usize,
    count: usize,
    is_changed: bool,
}

#[derive(Serialize)]
pub(crate) struct VariableView {
    name: String,
    plain: Option<Cell>,
    page: Option<Page>,
}

#[derive(Default)]
pub(crate) struct Variables {
    names: Vec<String>,
    now: HashMap<String, Values>,
    /// Nothing is marked at a run's first stop.
    before: Option<HashMap<String, Values>>,
    has_stopped: bool,
    /// Where each array's page starts.
    starts: HashMap<String, usize>,
}

impl Variables {
    /// Reads a session's variables. Each array turns to the page where it has first changed.
    pub(crate) fn update(&mut self, session: &Session) -> Vec<VariableView> {
        if self.has_stopped {
            self.before = Some(std::mem::take(&mut self.now));
        }
        self.has_stopped = true;
        self.read(session);
        let mut views = Vec::new();
        for name in &self.names {
            let values = &self.now[name];
            if let Some(index) = self.first_change(name) {
                self.starts.insert(name.clone(), index);
            }
            let plain = values.plain.map(|value| self.cell(name, &[], value));
            views.push(VariableView { name: name.clone(), plain, page: self.page(name) });
        }
        views
    }

    /// Turns an array to the page that has an element, counted from 0.
    pub(crate) fn turn_to(&mut self, name: &str, index: usize) -> Option<Page> {
        self.starts.insert(name.to_owned(), index);
        self.page(name)
    }

    fn read(&mut self, session: &Session) {
        self.names.clear();
        let mut room = MOST_ELEMENTS;
        let mut variables = session.variables().peekable();
        while let Some(first) = variables.peek().filter(|_| self.names.len() < MOST_NAMES) {
            let name = first.name().to_owned();
            let mut values = Values::default();
            while let Some(variable) = variables.next_if(|variable| variable.name() == name) {
                if variable.subscripts().is_empty() {
                    values.plain = Some(variable.value());
                    continue;
                }
                values.count += 1;
                if room > 0 || values.count <= PAGE {
                    values.push(variable.subscripts(), variable.value());
                    room = room.saturating_sub(1);
                }
            }
            values.sort();
            if self.now.insert(name.clone(), values).is_none() {
                self.names.push(name);
            }
        }
    }

    fn first_change(&self, name: &str) -> Option<usize> {
        let none = Values::default();
        self.now.get(name)?.first_change(self.before.as_ref()?.get(name).unwrap_or(&none))
    }

    fn page(&self, name: &str) -> Option<Page> {
        let values = self.now.get(name)?;
        let last = values.elements.len().checked_sub(1)?;
        let start = self.starts.get(name).map_or(0, |&index| index.min(last) / PAGE * PAGE);
        let elements = values.elements().skip(start).take(PAGE);
        Some(Page {
            cells: elements.map(|(subscripts, value)| self.cell(name, subscripts, value)).collect(),
            start,
            page_size: PAGE,
            kept: values.elements.len(),
            count: values.count,
            is_changed: self.first_change(name).is_some(),
        })
    }

    fn cell(&self, name: &str, subscripts: &[i64], value: Decimal) -> Cell {
        let is_changed = self.before.as_ref().is_some_and(|before| {
            let old = before.get(name).and_then(|old| match subscripts {
                [] => old.plain,
                _ => old.get(subscripts),
            });
            old != Some(value)
        });
        // A subscript may be too large for a JavaScript number.
        let subscripts = subscripts.iter().map(i64::to_string).collect();
        Cell { subscripts, value: value.to_string(), is_changed }
    }
}
