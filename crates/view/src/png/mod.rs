//! A drawing as PNG. Each layer is traced into a mask, through which its colour is poured.

mod letters;
mod mask;

use std::io::Write;

use letters::Letters;
use mask::Mask;

use crate::drawing::{Colour, Drawing, Layer, Path};
use crate::options::Size;

/// The share of the progress that is given to painting. The rest is for compression.
const PAINTING: f32 = 0.8;
/// The least work between two reports of progress.
const REPORT_EVERY: usize = 256;

pub(crate) fn render(drawing: &Drawing, progress: &mut dyn FnMut(f32)) -> Vec<u8> {
    let Drawing { size, ground, layers, .. } = drawing;
    let mut image = vec![*ground; size.width() as usize * size.height() as usize];
    let mut letters = Letters::new();
    let total: usize = layers.iter().map(|layer| effort(layer, *size)).sum();
    let (mut done, mut reported) = (0, 0);
    let mut advance = |work: usize| {
        done += work;
        if done - reported >= REPORT_EVERY {
            reported = done;
            progress(PAINTING * done as f32 / total as f32);
        }
    };
    for layer in layers {
        let mut mask = Mask::new(*size);
        mask.fill(&layer.blocks);
        for path in &layer.paths {
            mask.stroke(path, &mut advance);
        }
        for text in &layer.texts {
            letters.write(text, &mut mask);
            advance(1);
        }
        let mut lit = mask.clone();
        let mut halos = Vec::new();
        for glow in &layer.glows {
            let halo = lit.blurred(glow.spread).faded(glow.opacity);
            lit.add(&halo);
            halos.push((halo, glow.colour));
            advance(pass(*size));
        }
        for (halo, colour) in halos.iter().rev() {
            halo.pour(*colour, &mut image);
        }
        mask.pour(layer.colour, &mut image);
        advance(pass(*size));
    }
    encode(&image, *size, |share| progress(PAINTING + (1.0 - PAINTING) * share))
        .expect("an image of a valid size can be written to memory")
}

fn encode(
    image: &[Colour],
    size: Size,
    mut progress: impl FnMut(f32),
) -> Result<Vec<u8>, png::EncodingError> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, size.width(), size.height());
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_filter(png::Filter::Up);
    let mut writer = encoder.write_header()?;
    let mut stream = writer.stream_writer()?;
    for (row, done) in image.chunks(size.width() as usize).zip(1..) {
        stream.write_all(row.as_flattened())?;
        progress(done as f32 / size.height() as f32);
    }
    stream.finish()?;
    writer.finish()?;
    Ok(file)
}

/// The work of painting a layer, counted in strokes.
fn effort(layer: &Layer, size: Size) -> usize {
    let strokes: usize = layer.paths.iter().flat_map(Path::runs).map(|run| run.len() - 1).sum();
    strokes + layer.texts.len() + (layer.glows.len() + 1) * pass(size)
}

/// About how many strokes take as long as going over the whole image.
fn pass(size: Size) -> usize {
    size.width() as usize * size.height() as usize / 256
}
