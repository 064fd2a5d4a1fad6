//! What Rubout's commands and its playground both show: a picture as SVG or PNG, and an error with
//! its caret. Nothing here touches the operating system.
//!
//! A picture becomes a `drawing`, by way of `screen`, or `chart` for curves on paper. From that,
//! `svg` and `png` write the files.
//!
//! | Cargo feature | Adds |
//! |---|---|
//! | `png` | `Plot::png`, with a rasteriser and a font |
//! | `page` | The `page` module: a live console for a browser, and its messages |

mod chart;
mod drawing;
mod explain;
mod geometry;
mod options;
#[cfg(feature = "page")]
pub mod page;
#[cfg(feature = "png")]
mod png;
mod screen;
mod svg;

use drawing::Drawing;
pub use explain::{Ink, explain};
pub use options::{OptionError, Size, Style};
use rubout_core::Picture;

/// A way to draw pictures.
///
/// ```
/// use rubout_view::{Plot, Size, Style};
///
/// let output = rubout_cal::run("1.1 OPEN DISPLAY 1\n1.2 PLOT: X, X*X FOR X = -1 BY .1 TO 1", "")?;
/// let svg = Plot::new(Style::Paper).with_size(Size::new(800, 600)?).svg(&output.picture);
/// assert!(svg.contains(">Curve 1</text>"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Plot {
    style: Style,
    size: Option<Size>,
}

impl Plot {
    /// Draws in a style, at the size that suits the screen.
    pub fn new(style: Style) -> Self {
        Self { style, size: None }
    }

    /// Sets the size of the image.
    pub fn with_size(self, size: impl Into<Option<Size>>) -> Self {
        Self { size: size.into(), ..self }
    }

    /// The picture as SVG. Text stays text.
    pub fn svg(&self, picture: &Picture) -> String {
        svg::Svg(&self.draw(picture)).to_string()
    }

    /// The picture as PNG. `progress` is often told how much is done, from 0 to 1.
    #[cfg(feature = "png")]
    pub fn png(&self, picture: &Picture, mut progress: impl FnMut(f32)) -> Vec<u8> {
        png::render(&self.draw(picture), &mut progress)
    }

    fn draw(&self, picture: &Picture) -> Drawing {
        if let Some(raster) = picture.raster() {
            let size = self.size.unwrap_or_else(|| screen::raster_size(raster));
            return screen::draw_raster(raster, self.style, size);
        }
        let size = self.size.unwrap_or(Size::square(screen::SIDE));
        match (self.style, picture.chart()) {
            (Style::Scope, _) => screen::on_scope(picture.items(), size),
            (Style::Paper, None) => screen::on_paper(picture.items(), size),
            (Style::Paper, Some(marks)) => chart::draw(marks, size),
        }
    }
}
