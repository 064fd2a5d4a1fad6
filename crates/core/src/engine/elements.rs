//! The subscripted elements of one variable.
//!
//! Elements with one small subscript sit in a vector that the evaluator indexes directly. All the
//! others sit in one hash table for each number of subscripts. An element stays where it was first
//! put, so a hole in the vector may hide an element of the table.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use super::Number;

/// The vector may always reach this far, and two places further for each element.
const DENSE_ALLOWANCE: usize = 256;

pub(super) struct Elements<N> {
    pub(super) dense: Vec<N>,
    tables: Vec<Table<N>>,
    count: usize,
}

/// The elements with `rank` subscripts. The hash table holds only their positions in the two
/// vectors, which keeps an element to about 16 bytes and 8 more for each subscript.
struct Table<N> {
    rank: usize,
    subscripts: Vec<i64>,
    values: Vec<N>,
    positions: HashTable<u32>,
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

    /// Shows `visit` every element in the order of its subscripts, until it fails.
    pub(super) fn try_for_each<E>(
        &self,
        mut visit: impl FnMut(&[i64], N) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut sparse: Vec<(&[i64], N)> = (self.tables.iter())
            .flat_map(|table| table.subscripts.chunks(table.rank).zip(table.values.iter().copied()))
            .filter(|(_, value)| value.if_set().is_some())
            .collect();
        sparse.sort_unstable_by_key(|&(subscripts, _)| subscripts);
        let mut sparse = sparse.into_iter().peekable();
        for (index, value) in (0..).zip(&self.dense) {
            while let Some((subscripts, value)) = sparse.next_if(|(next, _)| *next < &[index][..]) {
                visit(subscripts, value)?;
            }
            if let Some(value) = value.if_set() {
                visit(&[index], value)?;
            }
        }
        sparse.try_for_each(|(subscripts, value)| visit(subscripts, value))
    }
}

fn dense_index(subscripts: &[i64]) -> Option<usize> {
    match *subscripts {
        [index] => index.try_into().ok(),
        _ => None,
    }
}

impl<N> Table<N> {
    fn new(rank: usize) -> Self {
        let (positions, hasher) = (HashTable::new(), DefaultHashBuilder::default());
        Self { rank, subscripts: Vec::new(), values: Vec::new(), positions, hasher }
    }

    fn position(&self, wanted: &[i64]) -> Option<usize> {
        let is_wanted =
            |&at: &u32| &self.subscripts[at as usize * self.rank..][..self.rank] == wanted;
        self.positions.find(self.hasher.hash_one(wanted), is_wanted).map(|&at| at as usize)
    }

    fn push(&mut self, new: &[i64], value: N) {
        if self.positions.len() == self.positions.capacity() {
            // Left to itself, the table would visit the subscripts in its own order, and miss the
            // cache on each. It also would hold its old self and its new at once.
            self.positions = HashTable::new();
            self.positions = HashTable::with_capacity(2 * self.values.len() + 1);
            (0..self.values.len()).for_each(|at| self.index(at));
        }
        self.subscripts.extend_from_slice(new);
        self.values.push(value);
        self.index(self.values.len() - 1);
    }

    fn index(&mut self, at: usize) {
        let Self { rank, subscripts, positions, hasher, .. } = self;
        let hash = |&at: &u32| hasher.hash_one(&subscripts[at as usize * *rank..][..*rank]);
        positions.insert_unique(hash(&(at as u32)), at as u32, hash);
    }

    fn bytes(&self) -> usize {
        size_of::<Self>()
            + size_of_val(&self.subscripts[..])
            + size_of_val(&self.values[..])
            + self.positions.allocation_size()
    }
}
