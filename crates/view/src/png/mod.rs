//! A drawing as PNG. Each layer is drawn as a mask, through which its colour is painted.

mod glyphs;
mod mask;

use std::io::Write;

use glyphs::GlyphCache;
use mask::Mask;

use crate::drawing::{Colour, Drawing, Layer, Path};
use crate::options::Size;

/// The fraction of the progress that is given to painting. The rest is for compression.
const PAINTING: f32 = 0.8;
/// The least work between two reports of progress.
const REPORT_EVERY: usize = 256;

pub(crate) fn render(drawing: &Drawing, progress: &mut dyn FnMut(f32)) -> Vec<u8> {
    let Drawing { size, background, layers, .. } = drawing;
    let mut image = vec![*background; size.width() as usize * size.height() as usize];
    let mut glyphs = GlyphCache::new();
    let total: usize = layers.iter().map(|layer| cost(layer, *size)).sum();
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
            glyphs.write(text, &mut mask);
            advance(1);
        }
        let mut lit = mask.clone();
        let mut halos = Vec::new();
        for glow in &layer.glows {
            let halo = lit.blurred(glow.sigma).faded(glow.opacity);
            lit.add(&halo);
            halos.push((halo, glow.colour));
            advance(image_cost(*size));
        }
        for (halo, colour) in halos.iter().rev() {
            halo.composite(*colour, &mut image);
        }
        mask.composite(layer.colour, &mut image);
        advance(image_cost(*size));
    }
    encode(&image, *size, |fraction| progress(PAINTING + (1.0 - PAINTING) * fraction))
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
fn cost(layer: &Layer, size: Size) -> usize {
    let strokes: usize = layer.paths.iter().flat_map(Path::runs).map(|run| run.len() - 1).sum();
    strokes + layer.texts.len() + (layer.glows.len() + 1) * image_cost(size)
}

/// About how many strokes take as long as going over the whole image.
fn image_cost(size: Size) -> usize {
    size.width() as usize * size.height() as usize / 256
}
