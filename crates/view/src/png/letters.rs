//! Text in Hack, a font of fixed pitch that has Latin, Greek and Cyrillic.

use std::collections::HashMap;

use ab_glyph_rasterizer::{Point, Rasterizer, point};
use ttf_parser::{Face, GlyphId, OutlineBuilder};

use super::mask::Mask;
use crate::drawing::Text;

/// A letter is placed to the nearest of this many parts of a pixel, across the image.
const PHASES: i64 = 4;

/// The font, and the letters that have been made from it.
pub(super) struct Letters {
    face: Face<'static>,
    /// By glyph, the bits of the pitch, and phase. A space has no patch.
    made: HashMap<(GlyphId, u64, i64), Option<Patch>>,
}

/// The pixels of one letter.
struct Patch {
    /// From the letter's origin to the top left pixel.
    offset: [i64; 2],
    width: usize,
    cover: Vec<u8>,
}

impl Letters {
    pub(super) fn new() -> Self {
        let face = Face::parse(epaint_default_fonts::HACK_REGULAR, 0).expect("the font is sound");
        Self { face, made: HashMap::new() }
    }

    /// The baseline goes to the edge of a pixel, which keeps small text sharp.
    pub(super) fn write(&mut self, text: &Text, mask: &mut Mask) {
        let [left, baseline] = text.at;
        for (column, letter) in text.words.chars().enumerate() {
            // Glyph 0 is the box that stands for whatever a font lacks.
            let glyph = self.face.glyph_index(letter).unwrap_or(GlyphId(0));
            let x = ((left + column as f64 * text.pitch) * PHASES as f64).round() as i64;
            let (x, phase) = (x.div_euclid(PHASES), x.rem_euclid(PHASES));
            let make = || Patch::new(&self.face, glyph, text.pitch, phase as f32 / PHASES as f32);
            let patch = self.made.entry((glyph, text.pitch.to_bits(), phase)).or_insert_with(make);
            if let Some(Patch { offset: [right, down], width, cover }) = patch {
                mask.stamp([x + *right, baseline.round() as i64 + *down], *width, cover);
            }
        }
    }
}

impl Patch {
    fn new(face: &Face<'_>, glyph: GlyphId, pitch: f64, shift: f32) -> Option<Self> {
        let scale = (pitch * Text::EM) as f32 / f32::from(face.units_per_em());
        let bounds = face.glyph_bounding_box(glyph)?;
        let [left, top, right, bottom] = [bounds.x_min, -bounds.y_max, bounds.x_max, -bounds.y_min]
            .map(|edge| (f32::from(edge) * scale).floor());
        // A pixel for each edge that was rounded down, and one for the shift.
        let (width, height) = ((right - left) as usize + 2, (bottom - top) as usize + 1);
        let place = |x: f32, y: f32| point(x * scale + shift - left, -y * scale - top);
        let mut pen = Pen { sheet: Rasterizer::new(width, height), place, at: Point::default() };
        face.outline_glyph(glyph, &mut pen)?;
        let mut cover = Vec::with_capacity(width * height);
        pen.sheet.for_each_pixel(|_, share| cover.push((share * f32::from(u8::MAX)) as u8));
        Some(Self { offset: [left as i64, top as i64], width, cover })
    }
}

/// Hands a glyph's outline to the rasteriser.
struct Pen<F> {
    sheet: Rasterizer,
    place: F,
    at: Point,
}

impl<F: Fn(f32, f32) -> Point> OutlineBuilder for Pen<F> {
    fn move_to(&mut self, x: f32, y: f32) {
        self.at = (self.place)(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.sheet.draw_line(self.at, (self.place)(x, y));
        self.move_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.sheet.draw_quad(self.at, (self.place)(x1, y1), (self.place)(x, y));
        self.move_to(x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        let place = &self.place;
        self.sheet.draw_cubic(self.at, place(x1, y1), place(x2, y2), place(x, y));
        self.move_to(x, y);
    }

    /// A TrueType outline has already come back to its start.
    fn close(&mut self) {}
}
