//! Elements that lie far apart.

use std::cell::{Cell, OnceCell};
use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use crate::number::Number;

/// The elements with `rank` subscripts, in the order in which they were made.
///
/// A big hash table misses the cache at every look. But loops mostly make each element above or
/// below all the others, and then visit them in the same order. So the index is not built until
/// something else is asked for.
#[derive(Clone)]
pub(super) struct Sparse<N> {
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

impl<N: Number> Sparse<N> {
    /// The most that the index takes for one element, counted whether or not it has been built.
    const INDEX_BYTES: usize = 12;

    pub(super) fn new(rank: usize) -> Self {
        let (finger, extremes, index, hasher) = Default::default();
        Self { rank, subscripts: Vec::new(), values: Vec::new(), finger, extremes, index, hasher }
    }

    pub(super) fn get(&self, subscripts: &[i64]) -> Option<N> {
        Some(self.values[self.position(subscripts)?])
    }

    pub(super) fn get_mut(&mut self, subscripts: &[i64]) -> Option<&mut N> {
        self.position(subscripts).map(|position| &mut self.values[position])
    }

    /// Every element, in the order of its subscripts.
    pub(super) fn iter(&self) -> impl Iterator<Item = (Vec<i64>, N)> {
        let mut all: Vec<_> = self.subscripts.chunks(self.rank).zip(&self.values).collect();
        all.sort_unstable_by_key(|&(subscripts, _)| subscripts);
        all.into_iter().map(|(subscripts, &value)| (subscripts.to_vec(), value))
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
            if self.values.is_empty() || self.passed(wanted).is_some() {
                return None;
            }
            let index = self.index.get_or_init(|| self.new_index());
            let found = index.find(self.hasher.hash_one(wanted), |&at| is_wanted(at as usize));
            found.map(|&at| at as usize)
        })?;
        self.finger.set(at);
        Some(at)
    }

    /// Adds an element that [`Sparse::get_mut`] has failed to find.
    pub(super) fn push(&mut self, new: &[i64], value: N) {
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

    pub(super) fn bytes(&self) -> usize {
        let each = self.rank * size_of::<i64>() + size_of::<N>() + Self::INDEX_BYTES;
        self.values.len() * each
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::Ranged;

    #[test]
    fn elements_made_in_order_need_no_index() {
        let mut sparse = Sparse::<Ranged<99>>::new(2);
        for n in 0..100 {
            assert!(sparse.get_mut(&[n, -n]).is_none());
            sparse.push(&[n, -n], Number::ZERO);
        }
        assert!((0..100).all(|n| sparse.get(&[n, -n]).is_some()));
        assert!(sparse.index.get().is_none());
    }
}
