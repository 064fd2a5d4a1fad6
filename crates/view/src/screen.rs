//! The screen as it stands, on the tube or on paper, whether it is made of strokes or of dots.

use rubout_core::{Item, Picture, Point, Raster};

use crate::drawing::{BLACK, Colour, Drawing, Glow, Layer, Path, Text, WHITE};
use crate::geometry::{Rect, X, Xy, Y};
use crate::options::{Size, Style};

/// The border round the screen, so that a line at the very edge can be seen.
const MARGIN: i32 = 24;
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
    let glow = |sigma, opacity| Glow { colour: GLOW, sigma: sigma * zoom(size), opacity };
    let layer = Layer { glows: vec![glow(2.0, 1.0), glow(8.0, 0.6)], ..strokes(items, size, BEAM) };
    Drawing {
        background: TUBE,
        corner_radius: 16.0 * zoom(size),
        ..Drawing::on_paper(size, vec![layer])
    }
}

pub(crate) fn on_paper<'p>(items: impl Iterator<Item = &'p Item>, size: Size) -> Drawing {
    Drawing::on_paper(size, vec![strokes(items, size, BLACK)])
}

/// Pixels to a unit of the screen, which stays square in an image of any shape.
fn zoom(size: Size) -> f64 {
    f64::from(size.width().min(size.height())) / f64::from(SIDE)
}

fn strokes<'p>(items: impl Iterator<Item = &'p Item>, size: Size, colour: Colour) -> Layer {
    let zoom = zoom(size);
    let [width, height] = size.extent();
    let middle = f64::from(Picture::SIZE / 2);
    let to_image = |Point { x, y }| {
        let (right, up) = (f64::from(x) - middle, f64::from(y) + 1.0 - middle);
        [width / 2.0 + right * zoom, height / 2.0 - up * zoom]
    };
    // In a small image, strokes that were thinner still would fade away.
    let pen = zoom.max(0.5);
    let mut solid = Path::new(LINE * pen, None);
    let mut dashed = Path::new(LINE * pen, Some(DASH.map(|length| length * pen)));
    let mut dots = Path::new(DOT * pen, None);
    let pitch = f64::from(Picture::CHARACTER_WIDTH) * zoom;
    let mut texts = Vec::new();
    // A host may draw far off the screen, where a reader's arithmetic is too coarse for a line.
    let image = Rect::new([0.0; 2], size.extent()).expanded(DOT * pen);
    let visible = |from, to| image.clip([to_image(from), to_image(to)]);
    for item in items {
        match *item {
            Item::Line(from, to) if let Some([from, to]) = visible(from, to) => {
                solid.add_line(from, to)
            }
            Item::Dashed(from, to) if let Some(ends) = visible(from, to) => dashed.add_run(ends),
            Item::Dot(at) if let Some(ends) = visible(at, at) => dots.add_run(ends),
            Item::Text(at, ref content) => texts.push(Text::new(to_image(at), pitch, content)),
            _ => {}
        }
    }
    Layer::new(colour, vec![solid, dashed, dots], texts)
}

/// As wide as any other screen's image, and as high as the raster's shape asks.
pub(crate) fn raster_size(raster: &Raster) -> Size {
    let height = raster_extent(raster)[Y] as u32 + 2 * MARGIN as u32;
    Size::new(SIDE, height).unwrap_or(Size::square(SIDE))
}

fn raster_extent(raster: &Raster) -> Xy {
    let (across, down) = raster.aspect();
    let width = f64::from(Picture::SIZE);
    [width, width * f64::from(down) / f64::from(across)]
}

pub(crate) fn draw_raster(raster: &Raster, style: Style, size: Size) -> Drawing {
    let extent = raster_extent(raster);
    let (room, natural) = (size.extent(), raster_size(raster).extent());
    let zoom = (room[X] / natural[X]).min(room[Y] / natural[Y]);
    // The point that is `count` of `parts` across the screen, and likewise down it.
    let to_image = |count: [usize; 2], parts: [usize; 2]| {
        [X, Y].map(|dim| {
            let from_middle = count[dim] as f64 / parts[dim] as f64 - 0.5;
            room[dim] / 2.0 + from_middle * extent[dim] * zoom
        })
    };

    let colours = match style {
        Style::Scope => raster.palette().to_vec(),
        Style::Paper => inks(raster),
    };
    let background = if style == Style::Paper { WHITE } else { *colours.first().unwrap_or(&BLACK) };
    let mut layers: Vec<Layer> =
        colours.iter().map(|&colour| Layer::new(colour, Vec::new(), Vec::new())).collect();
    let dots = [raster.width(), raster.height()];
    for (y, row) in raster.rows().enumerate() {
        let mut x = 0;
        for run in row.chunk_by(PartialEq::eq) {
            let block = Rect::new(to_image([x, y], dots), to_image([x + run.len(), y + 1], dots));
            if let Some(layer) = layers.get_mut(usize::from(run[0])) {
                layer.blocks.push(block);
            }
            x += run.len();
        }
    }
    layers.retain(|layer| layer.colour != background && !layer.blocks.is_empty());

    let mut transcript = Vec::new();
    for (row, letters) in raster.letters().enumerate() {
        let line: String = letters.iter().map(|letter| letter.character).collect();
        // A cell that holds a drawing is given as a Braille pattern.
        let line = line.replace(|character| matches!(character, '\u{2800}'..='\u{28FF}'), " ");
        if !line.trim().is_empty() {
            let at = to_image([0, row + 1], [1, raster.letters().len()]);
            let pitch = extent[X] * zoom / letters.len() as f64;
            transcript.push(Text::new(at, pitch, line.trim_end()));
        }
    }
    Drawing { background, transcript, ..Drawing::on_paper(size, layers) }
}

/// What each colour of the palette becomes on paper. The commonest is the paper itself. The rest
/// are black, unless there are several to tell apart: then each hue stays, but darker.
fn inks(raster: &Raster) -> Vec<Colour> {
    let mut counts = [0_usize; 256];
    for &dot in raster.rows().flatten() {
        counts[usize::from(dot)] += 1;
    }
    let commonest = counts.iter().enumerate().rev().max_by_key(|(_, count)| **count);
    let is_plain = counts.iter().filter(|&&count| count > 0).count() <= 2;
    let ink = |(index, &colour): (usize, &Colour)| match colour {
        _ if commonest.is_some_and(|(commonest, _)| commonest == index) => WHITE,
        [red, green, blue] if is_plain || (red == green && green == blue) => BLACK,
        _ => colour.map(|part| part / 3 * 2),
    };
    raster.palette().iter().enumerate().map(ink).collect()
}
