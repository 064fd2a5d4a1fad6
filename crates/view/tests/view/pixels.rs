//! The PNG has ink where the SVG says, and nowhere else.

use std::io::Cursor;

use rubout_core::Picture;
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
        for share in (2..199).map(|step| f64::from(step) / 200.0) {
            let point = [0, 1].map(|way| ends[0][way] + (ends[1][way] - ends[0][way]) * share);
            assert!(image.at(point)[1] > 110, "{point:?}");
        }
    }
    let [far, near] = [[20.0, 150.0], [300.0, 152.0]].map(|point| image.at(point));
    assert!(far == [0x04, 0x10, 0x0A] && (0x14..110).contains(&near[1]), "{far:?} {near:?}");
}

#[test]
fn a_curve_of_tiny_dashed_strokes_has_gaps() {
    let picture = cal("PLOT DASHED: X, .1 FOR X = -1 BY .002 TO 1");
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
        let least = |way: usize| inked.iter().map(|at| at[way]).fold(f64::MAX, f64::min);
        let most = |way: usize| inked.iter().map(|at| at[way]).fold(0.0, f64::max);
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
fn progress_rises_to_one() {
    let mut shares = Vec::new();
    let picture = cal("PLOT: SIN(T), COS(T) FOR T = 0 TO 2000");
    plot(Style::Scope, "64").png(&picture, |share| shares.push(share));
    assert!(shares.is_sorted() && shares[0] < 0.2 && shares.last() == Some(&1.0), "{shares:?}");
}
