//! What Rubout's commands and its playground both show: a picture as SVG or PNG, and an error with
//! its caret. Nothing here touches the operating system.

mod explain;
mod options;
#[cfg(feature = "png")]
mod png;
#[doc(hidden)]
pub mod svg;

pub use explain::{Ink, explain};
pub use options::{OptionError, Size, Style};
use rubout_core::{Picture, Point};

/// The dark border round the screen, so that a line at the very edge can be seen.
const MARGIN: i32 = 24;
const IMAGE_SIZE: i32 = Picture::SIZE + 2 * MARGIN;
/// The colours of the unlit tube, the glow round a line, and the line itself.
const TUBE: [u8; 3] = [0x04, 0x10, 0x0A];
const GLOW: [u8; 3] = [0x1F, 0xE0, 0x6A];
const BEAM: [u8; 3] = [0xB4, 0xFF, 0xCE];
/// The lengths of a dash and of the gap after it.
const DASH: [f32; 2] = [9.0, 7.0];

/// Where a point of the screen is in an image, whose origin is at the top.
fn in_image(point: Point) -> (i32, i32) {
    (MARGIN + point.x, MARGIN + Picture::SIZE - 1 - point.y)
}

/// A way to draw pictures.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Plot {
    style: Style,
    size: Option<Size>,
}

impl Plot {
    /// Draws in a style, at the size that suits the picture.
    pub fn new(style: Style) -> Self {
        Self { style, size: None }
    }

    /// Sets the size of the image.
    pub fn with_size(self, size: impl Into<Option<Size>>) -> Self {
        Self { size: size.into(), ..self }
    }

    /// The picture as SVG. Text stays text.
    pub fn svg(&self, picture: &Picture) -> String {
        let mut image = Vec::new();
        let _ = svg::write(picture.items(), &mut image);
        String::from_utf8_lossy(&image).into()
    }

    /// The picture as PNG. `progress` is told how much is done, from 0 to 1.
    #[cfg(feature = "png")]
    pub fn png(&self, picture: &Picture, mut progress: impl FnMut(f32)) -> Vec<u8> {
        let image = png::render(picture).unwrap_or_default();
        progress(1.0);
        image
    }
}
