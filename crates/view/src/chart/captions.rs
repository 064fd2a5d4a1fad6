//! The program's own text on a chart. It stays where it was put among the curves, but is moved
//! clear of frames and tick labels, and is set smaller if it would run into other text.

use rubout_core::{Item, Picture};

use super::layout::Layout;
use super::survey::{Panel, SCREEN, is_in_panel};
use crate::drawing::{Text, columns};
use crate::geometry::{Area, X, Xy, Y, distance};

const SCREEN_PITCH: f64 = Picture::CHARACTER_WIDTH as f64;
/// From one baseline to the next, in pitches.
const LEADING: f64 = Picture::LINE_HEIGHT as f64 / SCREEN_PITCH;
/// From a caption to the frame round it, in pitches.
const INSET: f64 = 0.5;
/// More captions than this are not compared with each other, but keep their size on the screen.
const MOST_COMPARED: usize = 300;

/// Lines that were written one under another, and so move as one.
pub(super) struct Caption {
    /// The start of the first baseline, on the screen.
    at: Xy,
    lines: Vec<String>,
}

pub(super) fn gather<'p>(items: impl Iterator<Item = &'p Item>) -> Vec<Caption> {
    let mut captions: Vec<Caption> = Vec::new();
    for item in items {
        if let Item::Text(at, words) = item
            && let at = [at.x, at.y].map(f64::from)
            && SCREEN.holds(at)
            && !captions.last_mut().is_some_and(|last| last.take(at, words))
        {
            captions.push(Caption { at, lines: vec![words.to_string()] });
        }
    }
    captions
}

impl Caption {
    /// Adds words, if they go on from where the caption ends or start its next line.
    fn take(&mut self, at: Xy, words: &str) -> bool {
        let column = (at[X] - self.at[X]) / SCREEN_PITCH;
        let row = (self.at[Y] - at[Y]) / f64::from(Picture::LINE_HEIGHT);
        let rows = self.lines.len() as f64;
        match self.lines.last_mut() {
            Some(last) if (column, row) == (columns(last), rows - 1.0) => last.push_str(words),
            _ if (column, row) == (0.0, rows) => self.lines.push(words.into()),
            _ => return false,
        }
        true
    }

    /// What the caption adds to the part of the screen that is in use, if it starts in no panel.
    pub(super) fn overhang(&self, panels: &[Panel]) -> Option<Area> {
        let is_outside = !panels.iter().any(|panel| is_in_panel(self.at, panel.area));
        is_outside.then(|| self.area(self.at, [SCREEN_PITCH, -SCREEN_PITCH]))
    }

    /// The space that the caption takes, where Y runs down by `pitch[Y]` to a pitch.
    fn area(&self, [x, y]: Xy, pitch: Xy) -> Area {
        let width = self.lines.iter().map(|line| columns(line.trim_end())).fold(0.0, f64::max);
        let depth = (self.lines.len() - 1) as f64 * LEADING + Text::DESCENT;
        Area::new([x, y - Text::ASCENT * pitch[Y]], [x + width * pitch[X], y + depth * pitch[Y]])
    }

    /// The space that the caption takes in the image, and whether it is clear of the frames.
    fn settle(&self, layout: &Layout, pitch: f64) -> (Area, bool) {
        let wanted = self.area(layout.place(self.at), [pitch; 2]);
        let wanted = wanted.moved(layout.field.pull(wanted));
        let mut moves = vec![[0.0; 2]];
        for frame in layout.frames.iter().filter(|frame| frame.outer.overlaps(wanted)) {
            let Area { low, high } = frame.outer;
            moves.push(frame.inner.grown(-INSET * pitch).pull(wanted));
            if !is_in_panel(self.at, frame.screen) {
                moves.extend([[low[X] - wanted.high[X], 0.0], [high[X] - wanted.low[X], 0.0]]);
                moves.extend([[0.0, low[Y] - wanted.high[Y]], [0.0, high[Y] - wanted.low[Y]]]);
            }
        }
        moves.sort_by(|&a, &b| distance([0.0; 2], a).total_cmp(&distance([0.0; 2], b)));
        let is_clear = |area: &Area| {
            // What has been moved up to an edge must not be found to cross it by rounding.
            let area = area.grown(-1e-6);
            layout.field.encloses(area)
                && layout.frames.iter().all(|frame| {
                    frame.inner.grown(-INSET * pitch).encloses(area) || !frame.outer.overlaps(area)
                })
        };
        let clear = moves.into_iter().map(|by| wanted.moved(by)).find(is_clear);
        (clear.unwrap_or(wanted), clear.is_some())
    }
}

/// Sets captions at the size of the chart's lettering, or as near it as keeps them apart. They go
/// no smaller than is needed for those that were apart on the screen.
pub(super) fn set(captions: &[Caption], layout: &Layout) -> Vec<Text> {
    let least = layout.pitch.min(0.9 * SCREEN_PITCH * layout.zoom());
    let settle = |pitch| -> Vec<(Area, bool)> {
        captions.iter().map(|caption| caption.settle(layout, pitch)).collect()
    };
    let suits = |&pitch: &f64| {
        let settled = settle(pitch);
        settled.iter().enumerate().all(|(index, &(area, is_clear))| {
            is_clear && settled[..index].iter().all(|other| !other.0.overlaps(area))
        })
    };
    let pitches = std::iter::successors(Some(layout.pitch), |pitch| Some(pitch * 0.95));
    let mut pitches = pitches.take_while(|&pitch| pitch > least && captions.len() <= MOST_COMPARED);
    let pitch = pitches.find(suits).unwrap_or(least);

    let mut texts = Vec::new();
    for (caption, (area, _)) in captions.iter().zip(settle(pitch)) {
        for (row, line) in caption.lines.iter().enumerate() {
            let baseline = area.low[Y] + (Text::ASCENT + row as f64 * LEADING) * pitch;
            texts.push(Text::new([area.low[X], baseline], pitch, line.trim_end()));
        }
    }
    texts
}
