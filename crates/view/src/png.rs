//! The picture as PNG. Its letters are made of dots, as a character generator's were, so it needs
//! no font.

use std::io;

use font8x8::{BASIC_FONTS, LATIN_FONTS, UnicodeFonts};
use rubout_core::{Item, Picture};
use tiny_skia::{Paint, PathBuilder, Pixmap, Rect, Stroke, StrokeDash, Transform};

use super::{BEAM, DASH, GLOW, IMAGE_SIZE, TUBE, in_image};

const SIDE: usize = IMAGE_SIZE as usize;

pub(super) fn render(picture: &Picture) -> io::Result<Vec<u8>> {
    let mut image = Pixmap::new(SIDE as u32, SIDE as u32).ok_or(io::ErrorKind::OutOfMemory)?;
    picture.items().for_each(|item| trace(item, &mut image));

    // The beam's track is a hairline. The phosphor spreads it a little, and glows much further.
    let track: Vec<f32> =
        image.pixels().iter().map(|pixel| f32::from(pixel.alpha()) / 255.0).collect();
    let core = blurred(&track, 1);
    let near = blurred(&core, 2);
    let far = blurred(&blurred(&near, 8), 8);
    for (at, pixel) in image.data_mut().chunks_exact_mut(4).enumerate() {
        let glow = (near[at] * 1.2 + far[at] * 1.6).min(0.7);
        let beam = (track[at] * 0.8 + core[at] * 1.1).min(1.0);
        let mix = |from: f32, to: u8, share: f32| from + (f32::from(to) - from) * share;
        for channel in 0..3 {
            pixel[channel] =
                mix(mix(TUBE[channel].into(), GLOW[channel], glow), BEAM[channel], beam) as u8;
        }
        pixel[3] = u8::MAX;
    }
    image.encode_png().map_err(io::Error::other)
}

fn trace(item: &Item, image: &mut Pixmap) {
    let centre = |point| {
        let (x, y) = in_image(point);
        (x as f32 + 0.5, y as f32 + 0.5)
    };
    match *item {
        Item::Line(from, to) => line(centre(from), centre(to), None, image),
        Item::Dashed(from, to) => {
            line(centre(from), centre(to), StrokeDash::new(DASH.into(), 0.0), image)
        }
        Item::Dot(at) => spot(centre(at), 2.4, image),
        Item::Text(at, ref text) => letters(centre(at), text, image),
        _ => {}
    }
}

fn line(from: (f32, f32), to: (f32, f32), dash: Option<StrokeDash>, image: &mut Pixmap) {
    let mut path = PathBuilder::new();
    path.move_to(from.0, from.1);
    path.line_to(to.0, to.1);
    match path.finish() {
        Some(path) if from != to => {
            let stroke = Stroke { dash, ..Stroke::default() };
            image.stroke_path(&path, &Paint::default(), &stroke, Transform::identity(), None);
        }
        _ => spot(from, 1.4, image),
    }
}

fn spot((x, y): (f32, f32), size: f32, image: &mut Pixmap) {
    let shape = Rect::from_xywh(x - size / 2.0, y - size / 2.0, size, size)
        .and_then(PathBuilder::from_oval);
    if let Some(shape) = shape {
        image.fill_path(&shape, &Paint::default(), Default::default(), Transform::identity(), None);
    }
}

/// Each letter is eight rows of eight dots, with its baseline under the seventh row.
fn letters((left, baseline): (f32, f32), text: &str, image: &mut Pixmap) {
    let (across, down) = (Picture::CHARACTER_WIDTH as f32 / 8.0, 2.3);
    for (index, letter) in text.chars().take(SIDE / Picture::CHARACTER_WIDTH as usize).enumerate() {
        let letter = match letter {
            '↑' => '^',
            '←' => '_',
            other => other,
        };
        let rows = BASIC_FONTS.get(letter).or(LATIN_FONTS.get(letter)).or(BASIC_FONTS.get('?'));
        for (row, dots) in rows.unwrap_or_default().into_iter().enumerate() {
            for column in (0..8).filter(|column| dots >> column & 1 != 0) {
                let x = left + (index * 8 + column) as f32 * across;
                spot((x, baseline + (row as f32 - 6.0) * down), 1.5, image);
            }
        }
    }
}

/// Averages each pixel with those up to `radius` away, first across and then down.
fn blurred(image: &[f32], radius: usize) -> Vec<f32> {
    let across_and_turned = |image: &[f32]| {
        let mut turned = vec![0.0; SIDE * SIDE];
        for (y, row) in image.chunks_exact(SIDE).enumerate() {
            let mut sum: f32 = row[..radius].iter().sum();
            for x in 0..SIDE {
                sum += row.get(x + radius).unwrap_or(&0.0);
                turned[x * SIDE + y] = sum.max(0.0) / (2 * radius + 1) as f32;
                sum -= x.checked_sub(radius).map_or(0.0, |gone| row[gone]);
            }
        }
        turned
    };
    across_and_turned(&across_and_turned(image))
}
