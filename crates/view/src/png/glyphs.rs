//! Text in Hack, a font of fixed pitch that has Latin, Greek and Cyrillic.

use std::collections::HashMap;

use ab_glyph::{Font, FontRef, GlyphId, point};

use super::mask::Mask;
use crate::drawing::Text;

/// A letter is placed to the nearest of this many parts of a pixel, across the image.
const PHASES: i64 = 4;

/// The font, and the glyphs that have been drawn from it.
pub(super) struct GlyphCache {
    font: FontRef<'static>,
    /// By glyph, the bits of the pitch, and phase. A space has no bitmap.
    bitmaps: HashMap<(GlyphId, u64, i64), Option<Bitmap>>,
}

/// The pixels of one glyph.
struct Bitmap {
    /// From the glyph's origin to the top left pixel.
    offset: [i64; 2],
    width: usize,
    coverage: Vec<u8>,
}

impl GlyphCache {
    pub(super) fn new() -> Self {
        let font = FontRef::try_from_slice(epaint_default_fonts::HACK_REGULAR);
        Self { font: font.expect("the built-in font is valid"), bitmaps: HashMap::new() }
    }

    /// The baseline goes to the edge of a pixel, which keeps small text sharp.
    pub(super) fn write(&mut self, text: &Text, mask: &mut Mask) {
        let [left, baseline] = text.at;
        for (column, character) in text.content.chars().enumerate() {
            let glyph = self.font.glyph_id(character);
            let x = ((left + column as f64 * text.pitch) * PHASES as f64).round() as i64;
            let (x, phase) = (x.div_euclid(PHASES), x.rem_euclid(PHASES));
            let make = || Bitmap::new(&self.font, glyph, text.pitch, phase as f32 / PHASES as f32);
            let bitmap =
                self.bitmaps.entry((glyph, text.pitch.to_bits(), phase)).or_insert_with(make);
            if let Some(Bitmap { offset: [right, down], width, coverage }) = bitmap {
                mask.stamp([x + *right, baseline.round() as i64 + *down], *width, coverage);
            }
        }
    }
}

impl Bitmap {
    /// Draws a glyph `shift` of a pixel to the right of its origin.
    fn new(font: &FontRef<'_>, glyph: GlyphId, pitch: f64, shift: f32) -> Option<Self> {
        // ab_glyph sizes a font by its height, and not by its em.
        let scale = (pitch * Text::EM) as f32 * font.height_unscaled() / font.units_per_em()?;
        let outline =
            font.outline_glyph(glyph.with_scale_and_position(scale, point(shift, 0.0)))?;
        let bounds = outline.px_bounds();
        let (width, height) = (bounds.width() as usize, bounds.height() as usize);
        let mut coverage = vec![0; width * height];
        outline.draw(|x, y, fraction| {
            coverage[y as usize * width + x as usize] = (fraction * f32::from(u8::MAX)) as u8;
        });
        (width > 0).then_some(Self {
            offset: [bounds.min.x as i64, bounds.min.y as i64],
            width,
            coverage,
        })
    }
}
