//! The key under a chart: a sample of each series and its name, in rows.

use crate::drawing::columns;
use crate::geometry::Xy;

// In pitches.
pub(super) const SAMPLE: f64 = 4.0;
/// From the start of a sample to its name.
pub(super) const NAME: f64 = SAMPLE + 1.0;
const BETWEEN_COLUMNS: f64 = 2.5;
const ROW: f64 = 2.4;

pub(super) struct Key {
    entries: usize,
    /// The width of the widest entry, and the space after it.
    column: f64,
}

impl Key {
    pub(super) fn new<'n>(names: impl ExactSizeIterator<Item = &'n str>) -> Self {
        let entries = names.len();
        Self { entries, column: NAME + names.map(columns).fold(0.0, f64::max) + BETWEEN_COLUMNS }
    }

    /// The fewest rows that fit in this width, or `None` if not even one entry does.
    fn rows(&self, width: f64) -> Option<usize> {
        let most = ((width + BETWEEN_COLUMNS) / self.column) as usize;
        (most > 0).then(|| self.entries.div_ceil(most))
    }

    pub(super) fn height(&self, width: f64) -> Option<f64> {
        Some((self.rows(width)? as f64 + 0.25) * ROW)
    }

    /// Where an entry's sample starts, from the middle of the key's top edge.
    pub(super) fn place(&self, entry: usize, width: f64) -> Xy {
        let across = self.entries.div_ceil(self.rows(width).unwrap_or(self.entries));
        let left = -(across as f64 * self.column - BETWEEN_COLUMNS) / 2.0;
        [left + (entry % across) as f64 * self.column, ((entry / across) as f64 + 0.5) * ROW]
    }
}
