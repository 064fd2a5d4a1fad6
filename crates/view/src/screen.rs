//! The screen as it stands: glowing on the tube, or in black on paper.

use rubout_core::{Item, Picture, Point};

use crate::drawing::{BLACK, Colour, Drawing, Glow, Layer, Path, Text};
use crate::geometry::Area;
use crate::options::Size;

/// The border round the screen, so that a line at the very edge can be seen.
pub(crate) const MARGIN: i32 = 24;
/// The side of an image that has one pixel for each unit of the screen.
pub(crate) const SIDE: u32 = (Picture::SIZE + 2 * MARGIN) as u32;

/// The colours of the unlit tube, the glow round a line, and the line itself.
const TUBE: Colour = [0x04, 0x10, 0x0A];
const GLOW: Colour = [0x1F, 0xE0, 0x6A];
const BEAM: Colour = [0xB4, 0xFF, 0xCE];
/// In the screen's units: the width of a line and of a dot, and a dash with the gap after it.
const LINE: f64 = 1.8;
const DOT: f64 = 3.6;
const DASH: [f64; 2] = [9.0, 7.0];

pub(crate) fn on_scope<'p>(items: impl Iterator<Item = &'p Item>, size: Size) -> Drawing {
    let glow = |spread, opacity| Glow { colour: GLOW, spread: spread * zoom(size), opacity };
    let layer = Layer { glows: vec![glow(2.0, 1.0), glow(8.0, 0.6)], ..trace(items, size, BEAM) };
    Drawing { ground: TUBE, rounding: 16.0 * zoom(size), ..Drawing::on_paper(size, vec![layer]) }
}

pub(crate) fn on_paper<'p>(items: impl Iterator<Item = &'p Item>, size: Size) -> Drawing {
    Drawing::on_paper(size, vec![trace(items, size, BLACK)])
}

/// Pixels to a unit of the screen, which stays square in an image of any shape.
fn zoom(size: Size) -> f64 {
    f64::from(size.width().min(size.height())) / f64::from(SIDE)
}

fn trace<'p>(items: impl Iterator<Item = &'p Item>, size: Size, colour: Colour) -> Layer {
    let (zoom, [width, height]) = (zoom(size), size.extent());
    let middle = f64::from(Picture::SIZE / 2);
    let place = |Point { x, y }| {
        let (right, up) = (f64::from(x) - middle, f64::from(y) + 1.0 - middle);
        [width / 2.0 + right * zoom, height / 2.0 - up * zoom]
    };
    // In a small image, strokes that were thinner still would fade away.
    let pen = zoom.max(0.5);
    let mut solid = Path::new(LINE * pen, None);
    let mut dashed = Path::new(LINE * pen, Some(DASH.map(|length| length * pen)));
    let mut dots = Path::new(DOT * pen, None);
    let (mut texts, pitch) = (Vec::new(), f64::from(Picture::CHARACTER_WIDTH) * zoom);
    // A host may draw far off the screen, where a reader's arithmetic is too coarse for a line.
    let image = Area::new([0.0; 2], size.extent()).grown(DOT * pen);
    let visible = |from, to| image.clip([place(from), place(to)]);
    for item in items {
        match *item {
            Item::Line(from, to) if let Some([from, to]) = visible(from, to) => {
                solid.line(from, to)
            }
            Item::Dashed(from, to) if let Some(ends) = visible(from, to) => dashed.run(ends),
            Item::Dot(at) if let Some(ends) = visible(at, at) => dots.run(ends),
            Item::Text(at, ref words) => texts.push(Text::new(place(at), pitch, words)),
            _ => {}
        }
    }
    Layer::new(colour, vec![solid, dashed, dots], texts)
}
