//! The subscripted elements of one variable.
//!
//! Elements with one small subscript sit in a vector that the evaluator indexes directly. For each
//! number of subscripts, the others sit in a [`Grid`] if they lie close together, and otherwise in a
//! [`Sparse`] table. An element stays where it was first put, so a hole in the vector or the grid
//! may hide one that is kept further on.

use std::iter::Peekable;

use super::grid::Grid;
use super::sparse::Sparse;
use crate::number::Number;

/// The vector may always reach this far, and two places further for each element.
const DENSE_ALLOWANCE: usize = 256;

#[derive(Clone)]
pub(super) struct Elements<N> {
    dense: Vec<N>,
    tables: Vec<Table<N>>,
    /// How many elements have been made, wherever they are.
    count: usize,
}

/// The elements with `rank` subscripts that are not in the vector.
#[derive(Clone)]
struct Table<N> {
    rank: usize,
    grid: Grid<N>,
    sparse: Sparse<N>,
}

impl<N: Number> Table<N> {
    fn bytes(&self) -> usize {
        size_of::<Self>() + self.grid.bytes() + self.sparse.bytes()
    }
}

impl<N> Default for Elements<N> {
    fn default() -> Self {
        Self { dense: Vec::new(), tables: Vec::new(), count: 0 }
    }
}

/// Some elements, in the order of their subscripts.
type Sorted<'e, N> = Peekable<Box<dyn Iterator<Item = (Vec<i64>, N)> + 'e>>;

fn sorted<'e, N>(elements: impl Iterator<Item = (Vec<i64>, N)> + 'e) -> Sorted<'e, N> {
    (Box::new(elements) as Box<dyn Iterator<Item = _>>).peekable()
}

impl<N: Number> Elements<N> {
    /// Elements 1 to `length`, all zero.
    pub(super) fn zeroes(length: usize) -> Self {
        let mut dense = vec![N::ZERO; length + 1];
        dense[0] = N::unset();
        Self { dense, tables: Vec::new(), count: length }
    }

    #[inline(always)]
    pub(super) fn dense(&mut self) -> &mut [N] {
        &mut self.dense
    }

    pub(super) fn get(&self, subscripts: &[i64]) -> Option<N> {
        let dense = dense_index(subscripts).and_then(|index| self.dense.get(index)?.if_set());
        dense.or_else(|| {
            let table = self.tables.iter().find(|table| table.rank == subscripts.len())?;
            table.grid.get(subscripts).or_else(|| table.sparse.get(subscripts)?.if_set())
        })
    }

    /// Sets an element, and returns how many more bytes the elements now take.
    pub(super) fn set(&mut self, subscripts: &[i64], value: N) -> usize {
        let rank = subscripts.len();
        let found = self.tables.iter().position(|table| table.rank == rank);
        if let Some(Table { grid, sparse, .. }) = found.map(|found| &mut self.tables[found])
            && let Some(element) = grid.get_mut(subscripts).or_else(|| sparse.get_mut(subscripts))
        {
            *element = value;
            return 0;
        }
        let before = self.dense.len();
        let reach = before.max(DENSE_ALLOWANCE + 2 * self.count);
        if let Some(index) = dense_index(subscripts).filter(|&index| index < reach) {
            self.dense.resize(before.max(index + 1), N::unset());
            self.count += usize::from(self.dense[index].if_set().is_none());
            self.dense[index] = value;
            return (self.dense.len() - before) * size_of::<N>();
        }
        self.count += 1;
        let before = found.map_or(0, |found| self.tables[found].bytes());
        let found = found.unwrap_or_else(|| {
            self.tables.push(Table { rank, grid: Grid::new(), sparse: Sparse::new(rank) });
            self.tables.len() - 1
        });
        let table = &mut self.tables[found];
        if table.grid.insert(subscripts, value).is_none() {
            table.sparse.push(subscripts, value);
        }
        table.bytes() - before
    }

    pub(super) fn bytes(&self) -> usize {
        self.dense.len() * size_of::<N>() + self.tables.iter().map(Table::bytes).sum::<usize>()
    }

    /// Every element, in the order of its subscripts.
    pub(super) fn iter(&self) -> impl Iterator<Item = (Vec<i64>, N)> {
        let dense = (0..).zip(&self.dense).map(|(index, &value)| (vec![index], value));
        let mut parts = vec![sorted(dense)];
        for table in &self.tables {
            parts.extend([sorted(table.grid.iter()), sorted(table.sparse.iter())]);
        }
        let merged = std::iter::from_fn(move || {
            let heads = parts.iter_mut().map(Peekable::peek).enumerate();
            let (_, first) = heads.filter_map(|(at, head)| Some((&head?.0, at))).min()?;
            parts[first].next()
        });
        merged.filter(|(_, value)| value.if_set().is_some())
    }
}

fn dense_index(subscripts: &[i64]) -> Option<usize> {
    match *subscripts {
        [index] => index.try_into().ok(),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;
    use std::ops::Range;

    use proptest::prelude::*;

    use super::*;
    use crate::number::Ranged;

    type Value = Ranged<99>;

    fn subscripts(values: Range<i64>, ranks: Range<usize>) -> impl Strategy<Value = Vec<Vec<i64>>> {
        prop::collection::vec(prop::collection::vec(values, ranks), 0..200)
    }

    #[test]
    fn a_full_box_takes_little_memory_in_any_order() {
        for order in [[0, 1, 2], [2, 1, 0], [1, 2, 0]] {
            let mut elements = Elements::<Value>::default();
            let mut bytes = 0;
            for n in 0..27_000 {
                let digits = [n % 30, -(n / 30 % 30), 1900 + n / 900];
                bytes += elements.set(&order.map(|at| digits[at]), Value::ZERO);
            }
            assert_eq!((elements.iter().count(), elements.bytes()), (27_000, bytes));
            assert!(bytes < 27_000 * 25, "{bytes}");
        }
    }

    proptest! {
        #![proptest_config(crate::seeded(300))]

        #[test]
        fn elements_agree_with_an_ordered_map(
            mut made in prop_oneof![
                subscripts(-20..600, 1..3),
                subscripts(-3..5, 1..4),
                subscripts(i64::MAX - 9..i64::MAX, 2..3),
                subscripts(i64::MIN..i64::MAX, 1..3),
            ],
            in_order in 0..200_usize,
            descending: bool,
        ) {
            let in_order = in_order.min(made.len());
            made[..in_order].sort_by(|a, b| if descending { b.cmp(a) } else { a.cmp(b) });
            let (mut elements, mut map) = (Elements::<Value>::default(), BTreeMap::new());
            for (n, subscripts) in (0_i32..).zip(&made) {
                prop_assert_eq!(elements.get(subscripts), map.get(subscripts).copied());
                let value = Value::new(n.into()).unwrap();
                elements.set(subscripts, value);
                map.insert(subscripts.clone(), value);
            }
            prop_assert_eq!(Vec::from_iter(elements.iter()), Vec::from_iter(map));
        }
    }
}
