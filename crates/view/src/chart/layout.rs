//! Shares the image among the panels, their labels and the key.
//!
//! The part of the screen that is in use is stretched over the image, with a gutter for labels
//! added at each edge of each panel.

use super::frame::{Frame, gutters};
use super::panels::{Panel, is_in_panel};
use crate::drawing::columns;
use crate::geometry::{Rect, X, Xy, Y};
use crate::options::Size;

/// Clear paper round everything, in pitches.
const BORDER: f64 = 1.2;
/// Lettering shrinks until this fraction of the width and of the height is left for the panels.
const MIN_PANEL_FRACTION: f64 = 0.45;
/// If the stretch across and the stretch down are this close, they are made the same, so that a
/// circle stays round in a square image.
const NEARLY_EVEN: f64 = 0.8;

// The measures of the key, in pitches.
/// The length of a series' sample in the key.
pub(super) const SAMPLE: f64 = 4.0;
/// From the start of a sample to its name.
pub(super) const NAME: f64 = SAMPLE + 1.0;
const BETWEEN_COLUMNS: f64 = 2.5;
const ROW: f64 = 2.4;

pub(super) struct Layout {
    /// The width of a character of lettering, which is the measure of everything else.
    pub(super) pitch: f64,
    /// One for each panel.
    pub(super) frames: Vec<Frame>,
    /// The image above the key.
    pub(super) field: Rect,
    mappings: [Mapping; 2],
}

/// Takes the screen to the image in one direction: rightwards, or up from the foot of the field.
struct Mapping {
    /// Where the screen's 0 would be, but for the gutters.
    origin: f64,
    zoom: f64,
    gutters: Vec<Gutter>,
}

struct Gutter {
    edge: f64,
    /// 0 if it comes before its panel, and 1 if after.
    side: usize,
    width: f64,
}

impl Mapping {
    /// Panels in a row or a column share their gutters.
    fn add_gutter(&mut self, new: Gutter) {
        match self.gutters.iter_mut().find(|old| (old.edge, old.side) == (new.edge, new.side)) {
            Some(old) => old.width = old.width.max(new.width),
            None => self.gutters.push(new),
        }
    }

    fn width_of_gutters(&self, counts: impl Fn(f64) -> bool) -> f64 {
        self.gutters.iter().filter(|gutter| counts(gutter.edge)).map(|gutter| gutter.width).sum()
    }

    /// Where something starts that starts at this place on the screen.
    fn start(&self, place: f64) -> f64 {
        self.origin + place * self.zoom + self.width_of_gutters(|edge| edge <= place)
    }

    /// Where something ends that ends there.
    fn end(&self, place: f64) -> f64 {
        self.origin + place * self.zoom + self.width_of_gutters(|edge| edge < place)
    }
}

impl Layout {
    /// `used` is the part of the screen that has to be shown.
    pub(super) fn new(panels: &[Panel], used: Rect, key: &Key, size: Size) -> Self {
        let [width, height] = size.extent();
        // In proportion to the image, but not below a size that is easily read, if there is room.
        let mut pitch = ((width * height).sqrt() / 88.0).max(7.0).min(width.min(height) / 24.0);
        loop {
            match Self::with_pitch(panels, used, key, size, pitch) {
                Some(layout) => return layout,
                None => pitch *= 0.9,
            }
        }
    }

    fn with_pitch(panels: &[Panel], used: Rect, key: &Key, size: Size, pitch: f64) -> Option<Self> {
        let [width, height] = size.extent();
        let border = BORDER * pitch;
        let key_height = key.height(width / pitch - 2.0 * BORDER)? * pitch;
        let room = [width - 2.0 * border, height - 2.0 * border - key_height];

        let mut mappings = [X, Y].map(|_| Mapping { origin: 0.0, zoom: 0.0, gutters: Vec::new() });
        let mut margins = Vec::new();
        for panel in panels {
            let extent = [X, Y].map(|dim| panel.area.length(dim) / used.length(dim) * room[dim]);
            let widths = gutters(panel, extent.map(|length| length / pitch));
            let widths = widths.map(|sides| sides.map(|width| width * pitch));
            for (dim, mapping) in mappings.iter_mut().enumerate() {
                let edges = [panel.area.low[dim], panel.area.high[dim]];
                for (side, edge) in edges.into_iter().enumerate() {
                    mapping.add_gutter(Gutter { edge, side, width: widths[dim][side] });
                }
            }
            margins.push(widths);
        }

        let free = [X, Y].map(|dim| room[dim] - mappings[dim].width_of_gutters(|_| true));
        if free[X] < MIN_PANEL_FRACTION * width || free[Y] < MIN_PANEL_FRACTION * height {
            return None;
        }
        let mut zooms = [X, Y].map(|dim| free[dim] / used.length(dim));
        let least = zooms[X].min(zooms[Y]);
        if least >= NEARLY_EVEN * zooms[X].max(zooms[Y]) {
            zooms = [least; 2];
        }
        let slack = [X, Y].map(|dim| (free[dim] - zooms[dim] * used.length(dim)) / 2.0);
        for (dim, start) in [(X, border + slack[X]), (Y, 0.0)] {
            mappings[dim].origin = start - used.low[dim] * zooms[dim];
            mappings[dim].zoom = zooms[dim];
        }

        let foot = border + room[Y] - slack[Y];
        let frame = |(panel, [[left, right], [bottom, top]]): (&Panel, [[f64; 2]; 2])| {
            let Rect { low, high } = panel.area;
            let low_corner = [mappings[X].start(low[X]), foot - mappings[Y].start(low[Y])];
            let inner =
                Rect::new(low_corner, [mappings[X].end(high[X]), foot - mappings[Y].end(high[Y])]);
            let outer = inner.translated([-left, -top]).union(inner.translated([right, bottom]));
            Frame { screen: panel.area, inner, outer }
        };
        let frames = panels.iter().zip(margins).map(frame).collect();
        let field = Rect::new([border / 2.0; 2], [width - border / 2.0, foot + border / 2.0]);
        Some(Self { pitch, frames, field, mappings })
    }

    /// Where a place on the screen is in the image.
    pub(super) fn to_image(&self, point: Xy) -> Xy {
        match self.frames.iter().find(|frame| is_in_panel(point, frame.screen)) {
            Some(frame) => frame.to_image(point),
            None => {
                let foot = self.field.high[Y] - BORDER * self.pitch / 2.0;
                [self.mappings[X].start(point[X]), foot - self.mappings[Y].start(point[Y])]
            }
        }
    }

    /// The fewest pixels that a unit of the screen gets, across or down.
    pub(super) fn zoom(&self) -> f64 {
        self.mappings[X].zoom.min(self.mappings[Y].zoom)
    }

    /// The pitches that the key may take across the image.
    pub(super) fn key_width(&self) -> f64 {
        self.field.length(X) / self.pitch - BORDER
    }
}

/// The key under a chart: a sample of each series and its name, in rows.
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
    pub(super) fn position(&self, entry: usize, width: f64) -> Xy {
        let across = self.entries.div_ceil(self.rows(width).unwrap_or(self.entries));
        let left = -(across as f64 * self.column - BETWEEN_COLUMNS) / 2.0;
        [left + (entry % across) as f64 * self.column, ((entry / across) as f64 + 0.5) * ROW]
    }
}
