//! Screens of dots.

use rubout_core::picture::{Bitmap, Canvas, Shape};
use rubout_core::{Letter, Picture};
use rubout_view::{Plot, Style};

use crate::support::{Svg, attribute};

const SHAPE: Shape = Shape {
    width: 4,
    columns: 2,
    aspect: (4, 3),
    palette: &[[0; 3], [0xFF; 3], [0xFF, 0, 0], [0, 0xFF, 0]],
};

/// Two rows of four dots, which spell `Я` beside a drawing.
pub(crate) fn raster(dots: [u8; 8]) -> Picture {
    let letters = ['Я', '⣿'].map(|character| Letter::new(character, 1, 0, false)).into();
    let mut canvas = Canvas::default();
    canvas.show_raster(&SHAPE, Bitmap { dots: dots.into(), letters, cursor: None, bells: 0 });
    canvas.picture().clone()
}

/// The colours of the ground and of each path.
fn fills(style: Style, dots: [u8; 8]) -> String {
    let svg = Svg(Plot::new(style).svg(&raster(dots)));
    let fills = svg.elements("<rect").chain(svg.elements("<path")).map(|it| attribute(it, "fill"));
    fills.collect::<Vec<_>>().join(" ")
}

#[test]
fn dots_are_stretched_to_the_screens_shape_and_its_text_can_be_found() {
    let svg = Svg(Plot::default().svg(&raster([0, 1, 1, 0, 0, 0, 0, 1])));
    assert!(svg.0.contains(r#"width="1072" height="816""#));
    let paths: Vec<_> = svg.elements("<path").map(|path| attribute(path, "d")).collect();
    assert_eq!(paths, ["M280 24H792V408H280zM792 408H1048V792H792z"]);
    assert_eq!(svg.words(), "Я");
}

#[test]
fn the_scope_keeps_the_palette() {
    assert_eq!(fills(Style::Scope, [0, 1, 2, 3, 0, 0, 0, 0]), "#000000 #ffffff #ff0000 #00ff00");
}

#[test]
fn paper_is_white_whatever_the_background_was() {
    for dots in [[0, 0, 0, 0, 0, 0, 0, 1], [1, 1, 1, 1, 1, 1, 1, 0], [2, 2, 2, 2, 2, 2, 2, 3]] {
        assert_eq!(fills(Style::Paper, dots), "#ffffff #000000");
    }
    assert_eq!(fills(Style::Paper, [2, 2, 2, 2, 2, 2, 0, 3]), "#ffffff #000000 #00aa00");
}
