//! Curves on paper, with axes in the program's own units, colours and a key.
//!
//! Each module uses only those before it: `ticks`, `panels`, `frame`, `layout`, `curves`,
//! `captions`.

mod captions;
mod curves;
mod frame;
mod layout;
mod panels;
mod ticks;

use frame::FramePaths;
use layout::{Key, Layout};
use panels::{Contents, SCREEN};
use rubout_core::Item;
use rubout_core::picture::Mark;

use crate::drawing::{BLACK, Colour, Drawing, Layer, Path, Text};
use crate::geometry::{Rect, X, Xy, Y};
use crate::options::Size;
use crate::screen;

const GRID: Colour = [0xE4; 3];
const FRAME: Colour = [0x33; 3];

pub(crate) fn draw(marks: &[Mark], size: Size) -> Drawing {
    let items = marks.iter().filter_map(|mark| match mark {
        Mark::Item(item) => Some(item),
        _ => None,
    });
    let Contents { panels, series } = Contents::new(marks);
    let Some(plotted) = panels.iter().map(|panel| panel.area).reduce(Rect::union) else {
        // With no curve there is nothing to measure, and so there are no axes.
        return screen::on_paper(items, size);
    };
    let captions = captions::gather(items.clone());
    let host_lines = host_lines(items);
    let overhangs = captions.iter().filter_map(|caption| caption.overhang(&panels));
    let line_bounds = host_lines.iter().map(|&[from, to]| Rect::new(from, to));
    let used = overhangs.chain(line_bounds).fold(plotted, Rect::union);
    let key = Key::new(series.iter().map(|series| &*series.name));
    let layout = Layout::new(&panels, used, &key, size);
    let pitch = layout.pitch;

    let mut paths = FramePaths::new(pitch);
    for (frame, panel) in layout.frames.iter().zip(&panels) {
        frame.draw(panel, pitch, &mut paths);
    }
    let mut layers = vec![
        Layer::new(GRID, vec![paths.grid], Vec::new()),
        Layer::new(FRAME, vec![paths.lines], paths.labels),
    ];
    let mut texts = captions::set(&captions, &layout);
    for (rank, series) in series.iter().enumerate() {
        let [right, down] = key.position(rank, layout.key_width());
        let at = |along: f64| {
            [size.extent()[X] / 2.0 + (right + along) * pitch, layout.field.high[Y] + down * pitch]
        };
        let sample = [at(0.0), at(layout::SAMPLE)];
        layers.push(curves::draw(series, rank, &layout.frames, sample, pitch));
        texts.push(Text::anchored(at(layout::NAME), [0.0, 0.5], pitch, &series.name));
    }
    let mut added = Path::new(curves::line_width(pitch), None);
    for ends in host_lines {
        added.add_run(ends.map(|end| layout.to_image(end)));
    }
    layers.push(Layer::new(BLACK, vec![added], texts));
    Drawing::on_paper(size, layers)
}

/// The lines and dots that a host's own functions have drawn among the curves.
fn host_lines<'p>(items: impl Iterator<Item = &'p Item>) -> Vec<[Xy; 2]> {
    let ends = items.filter_map(|item| match *item {
        Item::Line(from, to) | Item::Dashed(from, to) => Some([from, to]),
        Item::Dot(at) => Some([at, at]),
        _ => None,
    });
    ends.filter_map(|ends| SCREEN.clip(ends.map(|end| [end.x.into(), end.y.into()]))).collect()
}
