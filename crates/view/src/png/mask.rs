//! How much of each pixel a layer covers, and the ways to draw on that and to blur it.

use tiny_skia::{FillRule, IntSize, LineCap, LineJoin, PathBuilder, Stroke, StrokeDash, Transform};

use crate::drawing::{Colour, Path};
use crate::geometry::{Rect, Xy, distance};
use crate::options::Size;

const FULL: u8 = u8::MAX;
/// How many lines of a run are outlined together. More take longer for each, if they cross.
const LINES_PER_OUTLINE: usize = 64;
/// A path with enough ink to cover the image this many times is drawn without anti-aliasing, which
/// is ten times as quick. Few of its edges are left to be seen.
const CROWDED: f64 = 4.0;

#[derive(Clone)]
pub(super) struct Mask(tiny_skia::Mask);

impl Mask {
    pub(super) fn new(size: Size) -> Self {
        Self(tiny_skia::Mask::new(size.width(), size.height()).expect("a size is never zero"))
    }

    fn from_rows(coverage: Vec<u8>, width: usize) -> Self {
        let size = IntSize::from_wh(width as u32, (coverage.len() / width) as u32);
        let mask = size.and_then(|size| tiny_skia::Mask::from_vec(coverage, size));
        Self(mask.expect("the rows are whole"))
    }

    fn width(&self) -> usize {
        self.0.width() as usize
    }

    fn height(&self) -> usize {
        self.0.height() as usize
    }

    /// Fills the blocks as one shape, so that no seam shows between them.
    pub(super) fn fill(&mut self, blocks: &[Rect]) {
        let mut shape = PathBuilder::new();
        for block in blocks {
            let [[left, top], [right, bottom]] = [block.low, block.high].map(single);
            if let Some(rect) = tiny_skia::Rect::from_ltrb(left, top, right, bottom) {
                shape.push_rect(rect);
            }
        }
        if let Some(shape) = shape.finish() {
            self.0.fill_path(&shape, FillRule::Winding, true, Transform::identity());
        }
    }

    /// Draws a path, and tells `advance` of the lines as they are done.
    pub(super) fn stroke(&mut self, path: &Path, mut advance: impl FnMut(usize)) {
        let ink: f64 = path.runs().map(|run| (length(run) + path.width) * path.width).sum();
        let is_smooth = ink < CROWDED * self.0.data().len() as f64;
        for run in path.runs() {
            let mut travelled = 0.0;
            for start in (0..run.len() - 1).step_by(LINES_PER_OUTLINE) {
                let points = &run[start..run.len().min(start + LINES_PER_OUTLINE + 1)];
                if let Some(shape) = outline(points, path, travelled) {
                    self.0.fill_path(&shape, FillRule::Winding, is_smooth, Transform::identity());
                }
                travelled += length(points);
                advance(points.len() - 1);
            }
        }
    }

    /// Adds a bitmap of coverage, given in rows, with its top left corner at a pixel.
    pub(super) fn stamp(&mut self, [left, top]: [i64; 2], bitmap_width: usize, bitmap: &[u8]) {
        let (width, height) = (self.width(), self.height());
        let within = |at: i64, end: usize| usize::try_from(at).ok().filter(|&at| at < end);
        for (y, row) in (top..).zip(bitmap.chunks(bitmap_width)) {
            let Some(y) = within(y, height) else { continue };
            for (x, &new) in (left..).zip(row) {
                if let Some(x) = within(x, width) {
                    let coverage = &mut self.0.data_mut()[y * width + x];
                    *coverage = new.max(*coverage);
                }
            }
        }
    }

    /// Lays another mask over this one.
    pub(super) fn add(&mut self, other: &Self) {
        for (coverage, &over) in self.0.data_mut().iter_mut().zip(other.0.data()) {
            *coverage = mix(*coverage, FULL, over);
        }
    }

    pub(super) fn faded(mut self, opacity: f64) -> Self {
        let opacity = (opacity * f64::from(FULL)) as u8;
        for coverage in self.0.data_mut() {
            *coverage = mix(0, *coverage, opacity);
        }
        self
    }

    /// Nearly a Gaussian blur of this standard deviation: three running averages each way, as SVG
    /// readers make it. Their radii differ by one at most.
    pub(super) fn blurred(&self, sigma: f64) -> Self {
        let radius = (sigma * sigma + 0.25).sqrt() - 0.5;
        let radii = [1.0, 3.0, 5.0].map(|sixths| (radius + sixths / 6.0) as usize);
        let blur_columns = |mask: Self| radii.iter().fold(mask, |mask, &by| mask.averaged(by));
        blur_columns(blur_columns(self.clone()).transposed()).transposed()
    }

    /// Averages each pixel with those up to `radius` above and below it.
    fn averaged(&self, radius: usize) -> Self {
        let (width, old) = (self.width(), self.0.data());
        let blank = vec![0; width];
        let row =
            |y: Option<usize>| y.and_then(|y| old.chunks_exact(width).nth(y)).unwrap_or(&blank);
        // In 65,536ths, so that there is no division for each pixel.
        let weight = (1 << 16) / (2 * radius as u32 + 1);
        let mut sums = vec![0_u32; width];
        let mut new = Vec::with_capacity(old.len());
        for y in 0..self.height() + radius {
            let (coming, going) = (row(Some(y)), row(y.checked_sub(2 * radius + 1)));
            for (sum, (&coming, &going)) in sums.iter_mut().zip(coming.iter().zip(going)) {
                *sum = *sum + u32::from(coming) - u32::from(going);
            }
            if y >= radius {
                new.extend(sums.iter().map(|sum| ((sum * weight + (1 << 15)) >> 16) as u8));
            }
        }
        Self::from_rows(new, width)
    }

    fn transposed(&self) -> Self {
        let (width, old) = (self.width(), self.0.data());
        let mut new = Vec::with_capacity(old.len());
        for x in 0..width {
            new.extend(old[x..].iter().step_by(width));
        }
        Self::from_rows(new, self.height())
    }

    /// Colours an image of the same size.
    pub(super) fn composite(&self, colour: Colour, image: &mut [Colour]) {
        for (pixel, &coverage) in image.iter_mut().zip(self.0.data()) {
            if coverage != 0 {
                *pixel =
                    std::array::from_fn(|channel| mix(pixel[channel], colour[channel], coverage));
            }
        }
    }
}

/// The shape that a path's pen leaves along some points, if it leaves any. Their run has already
/// `travelled` some way through its pattern of dashes.
fn outline(points: &[Xy], path: &Path, travelled: f64) -> Option<tiny_skia::Path> {
    let (&first, rest) = points.split_first()?;
    let mut builder = PathBuilder::new();
    let [x, y] = single(first);
    builder.move_to(x, y);
    for [x, y] in rest.iter().copied().map(single) {
        builder.line_to(x, y);
    }
    let mut line = builder.finish()?;
    // A line of no length has no dashes, but is still a spot.
    if let Some([dash, gap]) = path.dash.filter(|_| travelled + length(points) > 0.0) {
        let pattern =
            StrokeDash::new(single([dash, gap]).into(), (travelled % (dash + gap)) as f32)?;
        line = line.dash(&pattern, 1.0)?;
    }
    let pen = Stroke {
        width: path.width as f32,
        line_cap: LineCap::Round,
        line_join: LineJoin::Round,
        ..Stroke::default()
    };
    line.stroke(&pen, 1.0)
}

fn length(points: &[Xy]) -> f64 {
    points.array_windows().map(|&[from, to]| distance(from, to)).sum()
}

/// In single precision.
fn single([x, y]: Xy) -> [f32; 2] {
    [x as f32, y as f32]
}

fn mix(under: u8, over: u8, coverage: u8) -> u8 {
    let [under, over, coverage, full] = [under, over, coverage, FULL].map(u32::from);
    ((under * (full - coverage) + over * coverage + full / 2) / full) as u8
}
