//! The look of a series: its colour, its pens, and its markers.

use rubout_core::picture::Pen;

use super::frame::Frame;
use super::panels::{MAX_SERIES, ROUNDING, Series};
use crate::drawing::{Colour, Layer, Path};
use crate::geometry::{Xy, between, distance};

/// The first seven are Okabe and Ito's for colour-blind readers, less the yellow, which is faint on
/// white. Each of the rest is as far as can be from those before it, for normal sight and for the
/// three kinds of dichromat.
const COLOURS: [u32; MAX_SERIES] = [
    0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x000000, 0x663311, 0x444455,
    0x99BB66, 0x9988FF, 0x551177, 0x5544BB, 0xAA5544, 0x885588, 0xFF4477, 0x443322, 0xAA3300,
    0x999933, 0xCC9999,
];
/// Nobody can tell more series than this apart by colour alone, so the rest have markers too.
const UNMARKED: usize = 7;
/// A square, a triangle, a diamond, a cross and a triangle on its point.
const MARKERS: [&[Xy]; 5] = [
    &[[-0.8, -0.8], [0.8, -0.8], [0.8, 0.8], [-0.8, 0.8], [-0.8, -0.8]],
    &[[0.0, -1.1], [1.0, 0.7], [-1.0, 0.7], [0.0, -1.1]],
    &[[0.0, -1.1], [1.1, 0.0], [0.0, 1.1], [-1.1, 0.0], [0.0, -1.1]],
    &[[-0.9, -0.9], [0.9, 0.9], [0.0, 0.0], [-0.9, 0.9], [0.9, -0.9]],
    &[[0.0, 1.1], [1.0, -0.7], [-1.0, -0.7], [0.0, 1.1]],
];
/// A series with more dots than this gets fine ones.
const MANY_DOTS: usize = 500;

// In pitches.
const LINE: f64 = 0.2;
const DASH: [f64; 2] = [0.8, 0.7];
const DOT: f64 = 0.65;
const FINE_DOT: f64 = 0.3;
const MARKER: f64 = 0.5;
const BETWEEN_MARKERS: f64 = 9.0;

pub(super) fn line_width(pitch: f64) -> f64 {
    (LINE * pitch).max(1.0)
}

/// Draws one series, with `sample` as the ends of its line in the key.
pub(super) fn draw(
    series: &Series,
    rank: usize,
    frames: &[Frame],
    sample: [Xy; 2],
    pitch: f64,
) -> Layer {
    let count = |pen| series.strokes.iter().filter(|(_, stroke)| stroke.pen == pen).count();
    let width = line_width(pitch);
    let mut solid = Path::new(width, None);
    let mut dashed = Path::new(width, Some(DASH.map(|length| length * width / LINE)));
    let dot = if count(Pen::Dots) > MANY_DOTS { FINE_DOT } else { DOT };
    let mut dots = Path::new(dot * width / LINE, None);
    let mut marked: Vec<Xy> = Vec::new();

    for &(panel, stroke) in &series.strokes {
        let frame = &frames[panel];
        let Some(ends) = frame.screen.expanded(ROUNDING).clip(stroke.ends) else { continue };
        let [from, to] = ends.map(|end| frame.to_image(end));
        match stroke.pen {
            Pen::Dots => dots.add_run([to; 2]),
            Pen::Dashed => dashed.add_line(from, to),
            _ => solid.add_line(from, to),
        }
        if marked.last().is_none_or(|&last| distance(last, to) > BETWEEN_MARKERS * pitch) {
            marked.push(to);
        }
    }

    // The sample shows each pen that the series has: with both kinds of line, half of each.
    let along = |fraction| between(sample[0], sample[1], fraction);
    let (has_solid, has_dashed) = (count(Pen::Solid) > 0, count(Pen::Dashed) > 0);
    if has_solid {
        solid.add_run([along(0.0), along(if has_dashed { 0.4 } else { 1.0 })]);
    }
    if has_dashed {
        dashed.add_run([along(0.0), along(1.0)]);
    }
    if count(Pen::Dots) > 0 {
        for fraction in [0.15, 0.5, 0.85] {
            dots.add_run([along(fraction); 2]);
        }
    }
    marked.push(along(0.5));

    let mut markers = Path::new(width * 0.8, None);
    if let Some(shape) = rank.checked_sub(UNMARKED).map(|rank| MARKERS[rank % MARKERS.len()]) {
        let size = MARKER * pitch;
        for [x, y] in marked {
            markers.add_run(shape.iter().map(|[right, down]| [x + right * size, y + down * size]));
        }
    }
    Layer::new(colour(rank), vec![solid, dashed, dots, markers], Vec::new())
}

fn colour(rank: usize) -> Colour {
    let [_, colour @ ..] = COLOURS[rank % COLOURS.len()].to_be_bytes();
    colour
}
