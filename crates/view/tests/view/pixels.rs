//! The PNG has ink where the SVG says, and nowhere else.

use std::io::Cursor;

use rubout_core::picture::Canvas;
use rubout_core::{Item, Picture, Point};
use rubout_view::{Plot, Style};

use crate::rasters::raster;
use crate::support::{BLUE, Svg, cal, plot};

const WHITE: [u8; 3] = [0xFF; 3];

#[derive(PartialEq)]
struct Image {
    width: usize,
    pixels: Vec<[u8; 3]>,
}

impl Image {
    fn new(plot: Plot, picture: &Picture) -> Self {
        let file = Cursor::new(plot.png(picture, |_| ()));
        let mut reader = png::Decoder::new(file).read_info().unwrap();
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        let width = reader.next_frame(&mut bytes).unwrap().width as usize;
        Self { width, pixels: bytes.as_chunks().0.to_vec() }
    }

    fn at(&self, [x, y]: [f64; 2]) -> [u8; 3] {
        self.pixels[y as usize * self.width + x as usize]
    }

    /// The centres of the pixels that are not white.
    fn inked(&self) -> impl Iterator<Item = [f64; 2]> {
        let inked = (0..self.pixels.len()).filter(|&at| self.pixels[at] != WHITE);
        inked.map(|at| [at % self.width, at / self.width].map(|whole| whole as f64 + 0.5))
    }
}

#[test]
fn lines_at_every_angle_are_unbroken_and_glow() {
    let picture = cal("PLOT: R*SIN(T*PI/8), R*COS(T*PI/8) FOR R = 0, .9 FOR T = 1 TO 16");
    let plot = plot(Style::Scope, "400x300");
    let image = Image::new(plot, &picture);
    assert_eq!((image.width, image.pixels.len()), (400, 400 * 300));
    for ends in Svg(plot.svg(&picture)).runs("#b4ffce")[0].windows(2) {
        for fraction in (2..199).map(|step| f64::from(step) / 200.0) {
            let point = [0, 1].map(|dim| ends[0][dim] + (ends[1][dim] - ends[0][dim]) * fraction);
            assert!(image.at(point)[1] > 110, "{point:?}");
        }
    }
    let [far, near] = [[20.0, 150.0], [300.0, 152.0]].map(|point| image.at(point));
    assert!(far == [0x04, 0x10, 0x0A] && (0x14..110).contains(&near[1]), "{far:?} {near:?}");
}

#[test]
fn a_curve_of_tiny_dashed_strokes_has_gaps() {
    let picture = cal("SCALE Y FROM -1 TO 1\nPLOT DASHED: X, .1 FOR X = -1 BY .002 TO 1");
    let plot = plot(Style::Paper, "400");
    let (image, [left, y]) = (Image::new(plot, &picture), Svg(plot.svg(&picture)).runs(BLUE)[0][0]);
    let gaps = (0..250).filter(|&x| image.at([left + f64::from(x), y]) == WHITE).count();
    assert!((30..125).contains(&gaps), "{gaps}");
}

#[test]
fn letters_fill_the_box_that_the_svg_gives_them() {
    let picture = cal("WRITE ON DISPLAY AT 0, 0: \"HЖH\"");
    for size in ["500", "1500"] {
        let plot = plot(Style::Paper, size);
        let label = Svg(plot.svg(&picture)).label("HЖH");
        let inked: Vec<_> = Image::new(plot, &picture).inked().collect();
        let least = |dim: usize| inked.iter().map(|at| at[dim]).fold(f64::MAX, f64::min);
        let most = |dim: usize| inked.iter().map(|at| at[dim]).fold(0.0, f64::max);
        let misses = [
            least(0) - label.left,
            most(0) - label.right,
            least(1) - label.top,
            most(1) - label.bottom,
        ];
        assert!(misses.iter().all(|miss| miss.abs() < 3.0), "{misses:?}");
    }
}

#[test]
fn cyrillic_and_the_teletypes_arrows_have_letters_of_their_own() {
    let image = |letter| {
        Image::new(plot(Style::Paper, "400"), &cal(&format!("WRITE ON DISPLAY: \"{letter}\"")))
    };
    let missing = image('漢');
    assert!(missing.inked().count() > 0);
    assert!("ЖЯ↑←".chars().all(|letter| image(letter) != missing));
}

#[test]
fn dots_that_share_pixels_leave_no_seam() {
    let image = Image::new(plot(Style::Scope, "201x157"), &raster([2, 2, 0, 0, 2, 2, 0, 3]));
    assert!((10..147).all(|y| image.at([50.0, y.into()]) == [0xFF, 0, 0]));
    let [unlit, green] = [[180.0, 40.0], [180.0, 120.0]].map(|point| image.at(point));
    assert_eq!((unlit, green), ([0; 3], [0, 0xFF, 0]));
}

#[test]
fn a_dot_is_a_spot_in_both_styles_at_any_size() {
    let mut canvas = Canvas::default();
    canvas.draw(Item::Dot(Point { x: 100, y: 200 }));
    for size in ["64", "333", "1072"] {
        let paper = plot(Style::Paper, size);
        let [spot, end] = Svg(paper.svg(canvas.picture())).runs("#000000")[0][..] else {
            panic!("a dot is one stroke")
        };
        assert_eq!(spot, end);
        let image = Image::new(paper, canvas.picture());
        assert!(image.at(spot)[0] < 0x80 && image.inked().count() < 25, "{size}");
        assert!(Image::new(plot(Style::Scope, size), canvas.picture()).at(spot)[1] > 0x80);
    }
}

#[test]
fn a_line_from_far_off_the_screen_crosses_it() {
    let (far_left, far_right) = (Point { x: i32::MIN, y: 512 }, Point { x: i32::MAX, y: 512 });
    for (item, least) in
        [(Item::Line(far_left, far_right), 200), (Item::Dashed(far_left, far_right), 100)]
    {
        let mut canvas = Canvas::default();
        canvas.draw(item);
        let image = Image::new(plot(Style::Paper, "200"), canvas.picture());
        assert!(
            image.inked().count() >= least && image.inked().all(|[_, y]| (y - 100.0).abs() < 2.0)
        );
    }
}

#[test]
fn a_crowded_picture_is_solid_inside_and_clear_outside() {
    let picture = cal("PLOT: SIN(2*I)/2, COS(3*I)/2 FOR I = 0 TO 2000");
    let image = Image::new(plot(Style::Scope, "100"), &picture);
    assert_eq!(image.at([50.0, 50.0]), [0xB4, 0xFF, 0xCE]);
    assert_eq!(image.at([90.0, 50.0]), [0x04, 0x10, 0x0A]);
}

#[test]
fn the_widest_image_is_drawn_to_its_far_edge() {
    let plot = plot(Style::Paper, "8192x64");
    let picture = cal("PLOT: X, X FOR X = 0, 1");
    let (image, line) = (Image::new(plot, &picture), Svg(plot.svg(&picture)).runs(BLUE));
    let [x, y] = [0, 1].map(|dim| line[0][0][dim] * 0.1 + line[0][1][dim] * 0.9);
    assert!(x > 7000.0 && image.at([x, y])[2] > image.at([x, y])[0]);
}

#[test]
fn progress_rises_to_one() {
    let mut fractions = Vec::new();
    let picture = cal("PLOT: SIN(T), COS(T) FOR T = 0 TO 2000");
    plot(Style::Scope, "64").png(&picture, |fraction| fractions.push(fraction));
    assert!(
        fractions.is_sorted() && fractions[0] < 0.2 && fractions.last() == Some(&1.0),
        "{fractions:?}"
    );
}
