//! The subscripted elements of one variable.
//!
//! Elements with one small subscript sit in a vector that the evaluator indexes directly. All the
//! others sit in one hash table for each number of subscripts. An element stays where it was first
//! put, so a hole in the vector may hide an element of the table.

use std::cell::{Cell, OnceCell};
use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use crate::number::Number;

/// The vector may always reach this far, and two places further for each element.
const DENSE_ALLOWANCE: usize = 256;

#[derive(Clone)]
pub(super) struct Elements<N> {
    dense: Vec<N>,
    tables: Vec<Table<N>>,
    count: usize,
}

/// The elements with `rank` subscripts, in the order in which they were made.
///
/// A big hash table misses the cache at every look. But loops mostly make each element above or
/// below all the others, and then visit them in the same order. So the index is not built until
/// something else is asked for.
#[derive(Clone)]
struct Table<N> {
    rank: usize,
    subscripts: Vec<i64>,
    values: Vec<N>,
    /// The position that was found last.
    finger: Cell<usize>,
    /// The positions of the lowest subscripts and the highest.
    extremes: [usize; 2],
    /// Positions only, which keeps an element to about 20 bytes and 8 more for each subscript.
    index: OnceCell<HashTable<u32>>,
    hasher: DefaultHashBuilder,
}

impl<N> Default for Elements<N> {
    fn default() -> Self {
        Self { dense: Vec::new(), tables: Vec::new(), count: 0 }
    }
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
            table.values[table.position(subscripts)?].if_set()
        })
    }

    /// Sets an element, and returns how many more bytes the elements now take.
    pub(super) fn set(&mut self, subscripts: &[i64], value: N) -> usize {
        let found = self.tables.iter().position(|table| table.rank == subscripts.len());
        if let Some(table) = found.map(|found| &mut self.tables[found])
            && let Some(position) = table.position(subscripts)
        {
            table.values[position] = value;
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
            self.tables.push(Table::new(subscripts.len()));
            self.tables.len() - 1
        });
        self.tables[found].push(subscripts, value);
        self.tables[found].bytes() - before
    }

    pub(super) fn bytes(&self) -> usize {
        self.dense.len() * size_of::<N>() + self.tables.iter().map(Table::bytes).sum::<usize>()
    }

    /// Every element, in the order of its subscripts.
    pub(super) fn iter(&self) -> impl Iterator<Item = (Vec<i64>, N)> {
        let mut sparse: Vec<(&[i64], N)> = (self.tables.iter())
            .flat_map(|table| table.subscripts.chunks(table.rank).zip(table.values.iter().copied()))
            .filter(|(_, value)| value.if_set().is_some())
            .collect();
        sparse.sort_unstable_by_key(|&(subscripts, _)| subscripts);
        let mut sparse = sparse.into_iter().peekable();
        let dense = (0..).zip(&self.dense).filter_map(|(at, value)| Some((at, value.if_set()?)));
        let mut dense = dense.peekable();
        std::iter::from_fn(move || {
            let index = dense.peek().map(|&(index, _)| index);
            match sparse.next_if(|&(next, _)| index.is_none_or(|index| next < &[index][..])) {
                Some((subscripts, value)) => Some((subscripts.to_vec(), value)),
                None => dense.next().map(|(index, value)| (vec![index], value)),
            }
        })
    }
}

fn dense_index(subscripts: &[i64]) -> Option<usize> {
    match *subscripts {
        [index] => index.try_into().ok(),
        _ => None,
    }
}

impl<N> Table<N> {
    /// The most that the index takes for one element, counted whether or not it has been built.
    const INDEX_BYTES: usize = 12;

    fn new(rank: usize) -> Self {
        let (finger, extremes, index, hasher) = Default::default();
        Self { rank, subscripts: Vec::new(), values: Vec::new(), finger, extremes, index, hasher }
    }

    fn subscripts_at(&self, at: usize) -> Option<&[i64]> {
        self.subscripts.get(at * self.rank..(at + 1) * self.rank)
    }

    /// The extreme that these subscripts are beyond, if any.
    fn passed(&self, subscripts: &[i64]) -> Option<usize> {
        let [lowest, highest] = self.extremes.map(|at| self.subscripts_at(at));
        [subscripts < lowest?, subscripts > highest?].iter().position(|&is_passed| is_passed)
    }

    fn position(&self, wanted: &[i64]) -> Option<usize> {
        let is_wanted = |at: usize| self.subscripts_at(at).is_some_and(|it| it.iter().eq(wanted));
        let finger = self.finger.get();
        let at = [finger, finger + 1, 0].into_iter().find(|&at| is_wanted(at)).or_else(|| {
            if self.passed(wanted).is_some() {
                return None;
            }
            let index = self.index.get_or_init(|| self.new_index());
            let found = index.find(self.hasher.hash_one(wanted), |&at| is_wanted(at as usize));
            found.map(|&at| at as usize)
        })?;
        self.finger.set(at);
        Some(at)
    }

    /// Adds an element that [`Table::position`] has failed to find.
    fn push(&mut self, new: &[i64], value: N) {
        let at = self.values.len();
        if let Some(extreme) = self.passed(new) {
            self.extremes[extreme] = at;
        }
        self.subscripts.extend_from_slice(new);
        self.values.push(value);
        self.finger.set(at);
        if let Some(mut index) = self.index.take() {
            if index.len() < index.capacity() {
                self.enter(at, &mut index);
            } else {
                // Left to grow by itself, it would hold its old self and its new at once.
                drop(index);
                index = self.new_index();
            }
            self.index = index.into();
        }
    }

    fn new_index(&self) -> HashTable<u32> {
        let mut index = HashTable::with_capacity(self.values.len());
        for at in 0..self.values.len() {
            self.enter(at, &mut index);
        }
        index
    }

    fn enter(&self, at: usize, index: &mut HashTable<u32>) {
        let hash = |&at: &u32| self.hasher.hash_one(self.subscripts_at(at as usize).unwrap_or(&[]));
        index.insert_unique(hash(&(at as u32)), at as u32, hash);
    }

    fn bytes(&self) -> usize {
        let each = self.rank * size_of::<i64>() + size_of::<N>() + Self::INDEX_BYTES;
        size_of::<Self>() + self.values.len() * each
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use proptest::prelude::*;

    use super::*;
    use crate::number::Ranged;

    type Value = Ranged<99>;

    proptest! {
        #![proptest_config(crate::seeded(300))]

        #[test]
        fn elements_agree_with_an_ordered_map(
            mut made in prop::collection::vec(prop::collection::vec(-20..600_i64, 1..3), 0..200),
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
