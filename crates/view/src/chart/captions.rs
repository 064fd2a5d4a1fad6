//! The program's own text on a chart. It stays where it was put among the curves, but is moved
//! clear of frames and tick labels, and is set smaller if it would run into other text.

use rubout_core::{Item, Picture};

use super::layout::Layout;
use super::panels::{Panel, SCREEN, is_in_panel};
use crate::drawing::{Text, columns};
use crate::geometry::{Rect, X, Xy, Y, distance};

const SCREEN_PITCH: f64 = Picture::CHARACTER_WIDTH as f64;
/// From one baseline to the next, in pitches.
const LEADING: f64 = Picture::LINE_HEIGHT as f64 / SCREEN_PITCH;
/// From a caption to the frame round it, in pitches.
const INSET: f64 = 0.5;
/// More captions than this are not compared with each other, but keep their size on the screen.
const MAX_COMPARED: usize = 300;

/// Lines that were written one under another, and so move as one.
pub(super) struct Caption {
    /// The start of the first baseline, on the screen.
    at: Xy,
    lines: Vec<String>,
}

pub(super) fn gather<'p>(items: impl Iterator<Item = &'p Item>) -> Vec<Caption> {
    let mut captions: Vec<Caption> = Vec::new();
    for item in items {
        if let Item::Text(at, content) = item
            && let at = [at.x, at.y].map(f64::from)
            && SCREEN.contains(at)
            && !captions.last_mut().is_some_and(|last| last.try_append(at, content))
        {
            captions.push(Caption { at, lines: vec![content.to_string()] });
        }
    }
    captions
}

impl Caption {
    /// Adds text, if it goes on from where the caption ends or starts its next line.
    fn try_append(&mut self, at: Xy, content: &str) -> bool {
        let column = (at[X] - self.at[X]) / SCREEN_PITCH;
        let row = (self.at[Y] - at[Y]) / f64::from(Picture::LINE_HEIGHT);
        let rows = self.lines.len() as f64;
        match self.lines.last_mut() {
            Some(last) if (column, row) == (columns(last), rows - 1.0) => last.push_str(content),
            _ if (column, row) == (0.0, rows) => self.lines.push(content.into()),
            _ => return false,
        }
        true
    }

    /// What the caption adds to the part of the screen that is in use, if it starts in no panel.
    pub(super) fn overhang(&self, panels: &[Panel]) -> Option<Rect> {
        let is_outside = !panels.iter().any(|panel| is_in_panel(self.at, panel.area));
        is_outside.then(|| self.area(self.at, [SCREEN_PITCH, -SCREEN_PITCH]))
    }

    /// The space that the caption takes, where Y runs down by `pitch[Y]` to a pitch.
    fn area(&self, [x, y]: Xy, pitch: Xy) -> Rect {
        let width = self.lines.iter().map(|line| columns(line.trim_end())).fold(0.0, f64::max);
        let depth = (self.lines.len() - 1) as f64 * LEADING + Text::DESCENT;
        Rect::new([x, y - Text::ASCENT * pitch[Y]], [x + width * pitch[X], y + depth * pitch[Y]])
    }

    /// The space that the caption takes in the image, and whether it is clear of the frames.
    fn position(&self, layout: &Layout, pitch: f64) -> (Rect, bool) {
        let wanted = self.area(layout.to_image(self.at), [pitch; 2]);
        let wanted = wanted.translated(layout.field.shift_to_enclose(wanted));
        let mut moves = vec![[0.0; 2]];
        for frame in layout.frames.iter().filter(|frame| frame.outer.overlaps(wanted)) {
            let Rect { low, high } = frame.outer;
            moves.push(frame.inner.expanded(-INSET * pitch).shift_to_enclose(wanted));
            if !is_in_panel(self.at, frame.screen) {
                moves.extend([[low[X] - wanted.high[X], 0.0], [high[X] - wanted.low[X], 0.0]]);
                moves.extend([[0.0, low[Y] - wanted.high[Y]], [0.0, high[Y] - wanted.low[Y]]]);
            }
        }
        moves.sort_by(|&a, &b| distance([0.0; 2], a).total_cmp(&distance([0.0; 2], b)));
        let is_clear = |area: &Rect| {
            // What has been moved up to an edge must not be found to cross it by rounding.
            let area = area.expanded(-1e-6);
            layout.field.encloses(area)
                && layout.frames.iter().all(|frame| {
                    frame.inner.expanded(-INSET * pitch).encloses(area)
                        || !frame.outer.overlaps(area)
                })
        };
        let clear = moves.into_iter().map(|by| wanted.translated(by)).find(is_clear);
        (clear.unwrap_or(wanted), clear.is_some())
    }
}

/// Sets captions at the size of the chart's lettering, or as near it as keeps them apart. They go
/// no smaller than is needed for those that were apart on the screen.
pub(super) fn set(captions: &[Caption], layout: &Layout) -> Vec<Text> {
    let least = layout.pitch.min(0.9 * SCREEN_PITCH * layout.zoom());
    let position = |pitch| -> Vec<(Rect, bool)> {
        captions.iter().map(|caption| caption.position(layout, pitch)).collect()
    };
    let fits = |&pitch: &f64| {
        let positions = position(pitch);
        positions.iter().enumerate().all(|(index, &(area, is_clear))| {
            is_clear && positions[..index].iter().all(|other| !other.0.overlaps(area))
        })
    };
    let pitches = std::iter::successors(Some(layout.pitch), |pitch| Some(pitch * 0.95));
    let mut pitches = pitches.take_while(|&pitch| pitch > least && captions.len() <= MAX_COMPARED);
    let pitch = pitches.find(fits).unwrap_or(least);

    let mut texts = Vec::new();
    for (caption, (area, _)) in captions.iter().zip(position(pitch)) {
        for (row, line) in caption.lines.iter().enumerate() {
            let baseline = area.low[Y] + (Text::ASCENT + row as f64 * LEADING) * pitch;
            texts.push(Text::new([area.low[X], baseline], pitch, line.trim_end()));
        }
    }
    texts
}
