//! A screen of dots: in its own colours, or dark on paper.

use rubout_core::{Picture, Raster};

use crate::drawing::{BLACK, Colour, Drawing, Layer, Text, WHITE};
use crate::geometry::{Area, X, Xy, Y};
use crate::options::{Size, Style};
use crate::screen::{MARGIN, SIDE};

/// As wide as any other screen's image, and as high as the raster's shape asks.
pub(crate) fn natural_size(raster: &Raster) -> Size {
    let height = extent(raster)[Y] as u32 + 2 * MARGIN as u32;
    Size::new(SIDE, height).unwrap_or(Size::square(SIDE))
}

fn extent(raster: &Raster) -> Xy {
    let ((across, down), width) = (raster.aspect(), f64::from(Picture::SIZE));
    [width, width * f64::from(down) / f64::from(across)]
}

pub(crate) fn draw(raster: &Raster, style: Style, size: Size) -> Drawing {
    let (room, natural, extent) = (size.extent(), natural_size(raster).extent(), extent(raster));
    let zoom = (room[X] / natural[X]).min(room[Y] / natural[Y]);
    // The point that is `count` of `parts` across the screen, and likewise down it.
    let place = |count: [usize; 2], parts: [usize; 2]| {
        [X, Y].map(|way| {
            let from_middle = count[way] as f64 / parts[way] as f64 - 0.5;
            room[way] / 2.0 + from_middle * extent[way] * zoom
        })
    };

    let colours = match style {
        Style::Scope => raster.palette().to_vec(),
        Style::Paper => inks(raster),
    };
    let ground = if style == Style::Paper { WHITE } else { *colours.first().unwrap_or(&BLACK) };
    let mut layers: Vec<Layer> =
        colours.iter().map(|&colour| Layer::new(colour, Vec::new(), Vec::new())).collect();
    let dots = [raster.width(), raster.height()];
    for (y, row) in raster.rows().enumerate() {
        let mut x = 0;
        for run in row.chunk_by(PartialEq::eq) {
            let block = Area::new(place([x, y], dots), place([x + run.len(), y + 1], dots));
            if let Some(layer) = layers.get_mut(usize::from(run[0])) {
                layer.blocks.push(block);
            }
            x += run.len();
        }
    }
    layers.retain(|layer| layer.colour != ground && !layer.blocks.is_empty());

    let mut transcript = Vec::new();
    for (row, letters) in raster.letters().enumerate() {
        let is_drawing = |character| ('\u{2800}'..='\u{28FF}').contains(&character);
        let words: String = letters.iter().map(|letter| letter.character).collect();
        let words = words.replace(is_drawing, " ");
        if !words.trim().is_empty() {
            let at = place([0, row + 1], [1, raster.letters().len()]);
            let pitch = extent[X] * zoom / letters.len() as f64;
            transcript.push(Text::new(at, pitch, words.trim_end()));
        }
    }
    Drawing { ground, transcript, ..Drawing::on_paper(size, layers) }
}

/// What each colour of the palette becomes on paper. The commonest is the paper itself. The rest
/// are black, unless there are several to tell apart: then each hue stays, but darker.
fn inks(raster: &Raster) -> Vec<Colour> {
    let mut counts = [0_usize; 256];
    raster.rows().flatten().for_each(|&dot| counts[usize::from(dot)] += 1);
    let commonest = counts.iter().enumerate().rev().max_by_key(|(_, count)| **count);
    let is_plain = counts.iter().filter(|&&count| count > 0).count() <= 2;
    let ink = |(index, &colour): (usize, &Colour)| match colour {
        _ if commonest.is_some_and(|(commonest, _)| commonest == index) => WHITE,
        [red, green, blue] if is_plain || (red == green && green == blue) => BLACK,
        _ => colour.map(|part| part / 3 * 2),
    };
    raster.palette().iter().enumerate().map(ink).collect()
}
