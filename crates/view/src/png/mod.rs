//! A drawing as PNG. Each layer is traced into a mask, through which its colour is poured.

mod letters;
mod mask;

use std::io::Write;

use letters::Letters;
use mask::Mask;

use crate::drawing::{Colour, Drawing, Layer, Path};
use crate::geometry::{Xy, between, distance};
use crate::options::Size;

/// The share of the progress that is given to painting. The rest is for compression.
const PAINTING: f32 = 0.8;
/// How many strokes or texts are drawn between reports of progress.
const BATCH: usize = 256;

pub(crate) fn render(drawing: &Drawing, progress: &mut dyn FnMut(f32)) -> Vec<u8> {
    let Drawing { size, ground, layers, .. } = drawing;
    let mut image = vec![*ground; size.width() as usize * size.height() as usize];
    let (mut letters, mut done) = (Letters::new(), 0);
    let total: usize = layers.iter().map(|layer| effort(layer, *size)).sum();
    let mut advance = |work: usize| {
        done += work;
        if work > 1 || done % BATCH == 0 {
            progress(PAINTING * done as f32 / total as f32);
        }
    };
    for layer in layers {
        let mut mask = Mask::new(*size);
        layer.blocks.iter().for_each(|&block| mask.fill(block));
        layer.paths.iter().for_each(|path| trace(path, &mut mask, &mut advance));
        for text in &layer.texts {
            letters.write(text, &mut mask);
            advance(1);
        }
        let (mut lit, mut halos) = (mask.clone(), Vec::new());
        for glow in &layer.glows {
            let halo = lit.blurred(glow.spread).faded(glow.opacity);
            lit.add(&halo);
            halos.push((halo, glow.colour));
            advance(pass(*size));
        }
        halos.iter().rev().for_each(|(halo, colour)| halo.pour(*colour, &mut image));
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

fn trace(path: &Path, mask: &mut Mask, advance: &mut impl FnMut(usize)) {
    for run in path.runs() {
        // How far the run has come.
        let mut gone = 0.0;
        for ends in run.windows(2) {
            let (from, to) = (ends[0], ends[1]);
            match path.dash {
                None => mask.stroke(from, to, path.width),
                Some(dash) => {
                    dashes(from, to, gone, dash).for_each(|[a, b]| mask.stroke(a, b, path.width));
                    gone += distance(from, to);
                }
            }
            advance(1);
        }
    }
}

/// The dashes of a line that starts when `gone` of the pattern has been used.
fn dashes(from: Xy, to: Xy, gone: f64, [dash, gap]: [f64; 2]) -> impl Iterator<Item = [Xy; 2]> {
    let length = distance(from, to).max(f64::MIN_POSITIVE);
    let first = -(gone % (dash + gap));
    let starts = (0..).map(move |count| first + f64::from(count) * (dash + gap));
    starts.take_while(move |&start| start < length).filter(move |start| start + dash > 0.0).map(
        move |start| {
            [start, start + dash].map(|end| between(from, to, end.clamp(0.0, length) / length))
        },
    )
}
