//! Elements that fill a box, as the arrays of nested loops do.
//!
//! They are kept in one vector, like a declared array, and the box grows to fit them. The axis that
//! grew last is put outermost. That is the one that the outermost loop runs along, so the loops go
//! through memory in order, whichever subscript they vary fastest.

use crate::number::Number;

/// A box may always have this many cells, and [`CELLS_PER_ELEMENT`] more for each element.
const ALLOWANCE: usize = 256;
/// That leaves room for four axes to have grown by half, and takes no more than a sparse element.
const CELLS_PER_ELEMENT: usize = 5;

#[derive(Clone)]
pub(super) struct Grid<N> {
    /// The outermost first. There are none until there is an element.
    axes: Vec<Axis>,
    cells: Vec<N>,
    count: usize,
}

/// The range of one subscript.
#[derive(Clone, Copy)]
struct Axis {
    /// Which subscript it is.
    subscript: usize,
    low: i64,
    length: usize,
}

impl Axis {
    fn offset(&self, subscripts: &[i64]) -> Option<usize> {
        let offset = subscripts[self.subscript].checked_sub(self.low)?;
        usize::try_from(offset).ok().filter(|&offset| offset < self.length)
    }

    fn high(&self) -> i64 {
        self.low + (self.length - 1) as i64
    }

    /// The axis, grown by half or more if it does not reach these subscripts.
    fn reaching(&self, subscripts: &[i64]) -> Option<Self> {
        if self.offset(subscripts).is_some() {
            return Some(*self);
        }
        let (wanted, half) = (subscripts[self.subscript], (self.length / 2) as i64);
        let (low, high) = if wanted < self.low {
            (wanted.min(self.low.saturating_sub(half)), self.high())
        } else {
            (self.low, wanted.max(self.high().saturating_add(half)))
        };
        let length = usize::try_from(high.checked_sub(low)?).ok()?.checked_add(1)?;
        Some(Self { low, length, ..*self })
    }
}

/// Moves `subscripts` to the next cell of a box, or gives false at its end.
fn advance(subscripts: &mut [i64], axes: &[Axis]) -> bool {
    for axis in axes.iter().rev() {
        let subscript = &mut subscripts[axis.subscript];
        if *subscript < axis.high() {
            *subscript += 1;
            return true;
        }
        *subscript = axis.low;
    }
    false
}

fn position(axes: &[Axis], subscripts: &[i64]) -> Option<usize> {
    axes.iter().try_fold(0, |at, axis| Some(at * axis.length + axis.offset(subscripts)?))
}

impl<N: Number> Grid<N> {
    pub(super) fn new() -> Self {
        Self { axes: Vec::new(), cells: Vec::new(), count: 0 }
    }

    pub(super) fn get(&self, subscripts: &[i64]) -> Option<N> {
        self.cells.get(position(&self.axes, subscripts)?)?.if_set()
    }

    pub(super) fn get_mut(&mut self, subscripts: &[i64]) -> Option<&mut N> {
        self.cells.get_mut(position(&self.axes, subscripts)?).filter(|it| it.if_set().is_some())
    }

    /// Adds an element, unless the box would be too empty if it grew to hold it.
    pub(super) fn insert(&mut self, subscripts: &[i64], value: N) -> Option<()> {
        let found = position(&self.axes, subscripts).filter(|_| !self.cells.is_empty());
        let at = found.or_else(|| self.grow(subscripts))?;
        self.count += 1;
        self.cells[at] = value;
        Some(())
    }

    /// Makes the box hold some subscripts, and gives their position.
    fn grow(&mut self, subscripts: &[i64]) -> Option<usize> {
        if self.cells.is_empty() {
            let axis = |(subscript, &low)| Axis { subscript, low, length: 1 };
            self.axes = subscripts.iter().enumerate().map(axis).collect();
            self.cells = vec![N::unset()];
            return Some(0);
        }
        let grown = self.axes.iter().map(|axis| axis.reaching(subscripts));
        let size = grown.clone().try_fold(1_usize, |size, axis| size.checked_mul(axis?.length))?;
        if size > ALLOWANCE + CELLS_PER_ELEMENT * self.count {
            return None;
        }
        let mut axes: Vec<Axis> = grown.flatten().collect();
        let is_as_it_was = |new: &Axis| {
            self.axes.iter().any(|old| (old.subscript, old.length) == (new.subscript, new.length))
        };
        axes.sort_by_cached_key(is_as_it_was);

        let (mut cells, mut from) = (vec![N::unset(); size], self.corner());
        for &value in &self.cells {
            cells[position(&axes, &from)?] = value;
            advance(&mut from, &self.axes);
        }
        (self.axes, self.cells) = (axes, cells);
        position(&self.axes, subscripts)
    }

    /// The lowest subscripts.
    fn corner(&self) -> Vec<i64> {
        let mut corner = vec![0; self.axes.len()];
        for axis in &self.axes {
            corner[axis.subscript] = axis.low;
        }
        corner
    }

    /// Every element, in the order of its subscripts.
    pub(super) fn iter(&self) -> impl Iterator<Item = (Vec<i64>, N)> {
        let mut in_order = self.axes.clone();
        in_order.sort_by_key(|axis| axis.subscript);
        let all = std::iter::successors(Some(self.corner()), move |last| {
            let mut next = last.clone();
            advance(&mut next, &in_order).then_some(next)
        });
        all.filter_map(|subscripts| self.get(&subscripts).map(|value| (subscripts, value)))
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.axes[..]) + size_of_val(&self.cells[..])
    }
}
