//! An image as strokes, blocks and text, in pixels from the top left. Both SVG and PNG are written
//! from this, which is why they look alike.

use crate::geometry::{Rect, Xy};
use crate::options::Size;

/// Red, green and blue.
pub(crate) type Colour = [u8; 3];

pub(crate) const WHITE: Colour = [0xFF; 3];
pub(crate) const BLACK: Colour = [0; 3];

pub(crate) struct Drawing {
    pub(crate) size: Size,
    pub(crate) background: Colour,
    /// The radius of the background's corners, in a format that can leave them out.
    pub(crate) corner_radius: f64,
    /// The lowest first.
    pub(crate) layers: Vec<Layer>,
    /// Text that is already drawn as blocks. It is not seen, but in SVG it can be found and copied.
    pub(crate) transcript: Vec<Text>,
}

impl Drawing {
    pub(crate) fn on_paper(size: Size, layers: Vec<Layer>) -> Self {
        Self { size, background: WHITE, corner_radius: 0.0, layers, transcript: Vec::new() }
    }
}

/// What is drawn in one colour.
pub(crate) struct Layer {
    pub(crate) colour: Colour,
    /// Each spreads from the layer and the glows before it, and lies under them.
    pub(crate) glows: Vec<Glow>,
    /// Filled rectangles, which may touch but do not overlap.
    pub(crate) blocks: Vec<Rect>,
    pub(crate) paths: Vec<Path>,
    pub(crate) texts: Vec<Text>,
}

impl Layer {
    pub(crate) fn new(colour: Colour, paths: Vec<Path>, texts: Vec<Text>) -> Self {
        Self { colour, glows: Vec::new(), blocks: Vec::new(), paths, texts }
    }
}

pub(crate) struct Glow {
    pub(crate) colour: Colour,
    /// The standard deviation of the blur.
    pub(crate) sigma: f64,
    pub(crate) opacity: f64,
}

/// Strokes of one round pen.
pub(crate) struct Path {
    pub(crate) width: f64,
    /// The lengths of a dash and of the gap after it. The pattern starts afresh with each run.
    pub(crate) dash: Option<[f64; 2]>,
    points: Vec<Xy>,
    /// Where in `points` each run starts.
    starts: Vec<usize>,
}

impl Path {
    pub(crate) fn new(width: f64, dash: Option<[f64; 2]>) -> Self {
        Self { width, dash, points: Vec::new(), starts: Vec::new() }
    }

    /// Adds a run of two or more joined points. A dot is the same point twice.
    pub(crate) fn add_run(&mut self, points: impl IntoIterator<Item = Xy>) {
        self.starts.push(self.points.len());
        self.points.extend(points);
    }

    /// Adds a line, to the last run if it starts where that ends.
    pub(crate) fn add_line(&mut self, from: Xy, to: Xy) {
        if self.points.last() == Some(&from) {
            self.points.push(to)
        } else {
            self.add_run([from, to])
        }
    }

    pub(crate) fn runs(&self) -> impl Iterator<Item = &[Xy]> {
        let ends = self.starts.iter().copied().skip(1).chain([self.points.len()]);
        self.starts.iter().zip(ends).map(|(&start, end)| &self.points[start..end])
    }
}

/// One line in a font of fixed pitch, so that text can be laid out without the font.
pub(crate) struct Text {
    /// The left end of the baseline.
    pub(crate) at: Xy,
    /// The width of a character.
    pub(crate) pitch: f64,
    pub(crate) content: String,
}

impl Text {
    /// The height of a capital or a digit, in pitches.
    pub(crate) const ASCENT: f64 = 1.25;
    /// The depth of a letter's tail, in pitches.
    pub(crate) const DESCENT: f64 = 0.35;
    /// The font's size in pitches: Hack, DejaVu Sans Mono and Menlo all have this shape.
    pub(crate) const EM: f64 = 1.66;

    /// What cannot be shown, or written in XML, becomes a space.
    pub(crate) fn new(at: Xy, pitch: f64, content: &str) -> Self {
        let is_unprintable = |c: char| c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}');
        Self { at, pitch, content: content.replace(is_unprintable, " ") }
    }

    /// Places text by a point of its box: `anchor` runs from 0 to 1 across it and down it.
    pub(crate) fn anchored([x, y]: Xy, anchor: Xy, pitch: f64, content: &str) -> Self {
        let left = x - anchor[0] * columns(content) * pitch;
        Self::new([left, y + (1.0 - anchor[1]) * Self::ASCENT * pitch], pitch, content)
    }
}

/// The width of some text, in pitches.
pub(crate) fn columns(content: &str) -> f64 {
    content.chars().count() as f64
}
