//! A panel on the paper: its frame, grid, ticks and their labels.

use super::panels::Panel;
use super::ticks::{Range, Tick, widest};
use crate::drawing::{Path, Text};
use crate::geometry::{Rect, X, Xy, Y};

// Lengths in a chart are in pitches of its lettering, so that they all scale together.
const TICK: f64 = 0.6;
/// From the frame to a tick's label.
const LABEL_GAP: f64 = 1.1;
/// Clear paper beyond the labels.
const CLEARANCE: f64 = 0.5;

/// The ticks of an axis that is `length` pitches long.
fn ticks(range: Range, dim: usize, length: f64) -> Vec<Tick> {
    match dim {
        X => range.ticks(length, |columns| columns + 1.5, 4.0),
        _ => range.ticks(length, |_| Text::ASCENT + 0.8, 3.0),
    }
}

/// The pitches that labels need outside a panel, which is no larger than `extent`: at its left and
/// right, and at its bottom and top.
pub(super) fn gutters(panel: &Panel, extent: Xy) -> [[f64; 2]; 2] {
    let label = |dim: usize, side: usize| {
        let range = *panel.axes[dim].get(side)?;
        Some([widest(&ticks(range, dim, extent[dim])), Text::ASCENT])
    };
    [(X, Y), (Y, X)].map(|(dim, other)| {
        // A label at the very end of an axis sticks out by half its size.
        let overhangs = (0..2).filter_map(|side| label(dim, side)).map(|size| size[dim] / 2.0);
        let overhang = overhangs.fold(0.0, f64::max);
        [0, 1].map(|side| {
            let beside = label(other, side).map_or(0.0, |size| LABEL_GAP + size[dim]);
            beside.max(overhang) + CLEARANCE
        })
    })
}

pub(super) struct Frame {
    /// The panel, in the screen's units.
    pub(super) screen: Rect,
    /// The same, in the image.
    pub(super) inner: Rect,
    /// The same with its labels.
    pub(super) outer: Rect,
}

impl Frame {
    /// Where a place on the screen is in the image.
    pub(super) fn to_image(&self, point: Xy) -> Xy {
        self.at([X, Y].map(|dim| (point[dim] - self.screen.low[dim]) / self.screen.length(dim)))
    }

    /// The point at these fractions of the way from the bottom left.
    fn at(&self, [right, up]: Xy) -> Xy {
        let inner = self.inner;
        [inner.low[X] + right * inner.length(X), inner.high[Y] - up * inner.length(Y)]
    }

    pub(super) fn draw(&self, panel: &Panel, pitch: f64, paths: &mut FramePaths) {
        let width = paths.lines.width;
        // A rule that fills whole pixels is sharp.
        let at = |fractions| self.at(fractions).map(|at| (at - width / 2.0).round() + width / 2.0);
        paths.lines.add_run([[0., 0.], [1., 0.], [1., 1.], [0., 1.], [0., 0.]].map(at));
        for (dim, other) in [(X, Y), (Y, X)] {
            for (side, &range) in [0.0, 1.0].into_iter().zip(&panel.axes[dim]) {
                // Which way is out of the frame, in an image whose Y runs down.
                let outward = if (dim == X) == (side == 0.0) { 1.0 } else { -1.0 };
                let with = |mut point: Xy, value| {
                    point[other] = value;
                    point
                };
                for Tick { fraction, label } in ticks(range, dim, self.inner.length(dim) / pitch) {
                    let foot = at(with([fraction; 2], side));
                    let out = |length: f64| with(foot, foot[other] + outward * length * pitch);
                    paths.lines.add_run([foot, out(TICK)]);
                    let anchor = with([0.5; 2], (1.0 - outward) / 2.0);
                    paths.labels.push(Text::anchored(out(LABEL_GAP), anchor, pitch, &label));
                    if side == 0.0 {
                        paths.grid.add_run([foot, at(with([fraction; 2], 1.0))]);
                    }
                }
            }
        }
    }
}

/// What frames are drawn with.
pub(super) struct FramePaths {
    pub(super) grid: Path,
    pub(super) lines: Path,
    pub(super) labels: Vec<Text>,
}

impl FramePaths {
    pub(super) fn new(pitch: f64) -> Self {
        let rule = || Path::new((pitch / 9.0).round().max(1.0), None);
        Self { grid: rule(), lines: rule(), labels: Vec::new() }
    }
}
