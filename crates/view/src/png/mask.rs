//! How much of each pixel a layer covers.
//!
//! The only stroke is a straight one with a round pen, so a pixel's cover follows from its distance
//! to the line. That is several times faster than outlining each stroke for a general rasteriser.

use std::ops::Range;

use crate::drawing::Colour;
use crate::geometry::{Area, X, Xy, Y, distance};
use crate::options::Size;

const FULL: u8 = u8::MAX;

#[derive(Clone)]
pub(super) struct Mask {
    width: usize,
    height: usize,
    /// In rows, from 0 to `FULL`.
    cover: Vec<u8>,
}

impl Mask {
    pub(super) fn new(size: Size) -> Self {
        let (width, height) = (size.width() as usize, size.height() as usize);
        Self { width, height, cover: vec![0; width * height] }
    }

    /// Where strokes meet, a pixel keeps the greater cover. A sum would thicken a curve that is
    /// made of many short strokes.
    pub(super) fn stroke(&mut self, from: Xy, to: Xy, width: f64) {
        // A pixel is touched if its centre is nearer than this.
        let reach = width / 2.0 + 0.5;
        let bounds = Area::new(from, to).grown(reach);
        let length = distance(from, to);
        let [cos, sin] = if length > 0.0 {
            [X, Y].map(|way| (to[way] - from[way]) / length)
        } else {
            [1.0, 0.0]
        };
        let columns = centres(bounds.low[X], bounds.high[X], self.width);
        let (slope, half_span) = (cos / sin, (reach / sin).abs());
        for y in centres(bounds.low[Y], bounds.high[Y], self.height) {
            let down = y as f64 + 0.5 - from[Y];
            let mut span = columns.clone();
            if sin != 0.0 {
                let middle = from[X] + down * slope;
                let near = centres(middle - half_span, middle + half_span, self.width);
                span = near.start.max(span.start)..near.end.min(span.end);
            }
            let row = self.cover[y * self.width..].get_mut(span.clone()).unwrap_or_default();
            for (x, cover) in span.zip(row).filter(|(_, cover)| **cover != FULL) {
                let across = x as f64 + 0.5 - from[X];
                let (along, aside) = (across * cos + down * sin, down * cos - across * sin);
                let beyond = (-along).max(along - length);
                let away =
                    if beyond > 0.0 { distance([0.0; 2], [beyond, aside]) } else { aside.abs() };
                *cover = (*cover).max(((reach - away) * f64::from(FULL)) as u8);
            }
        }
    }

    /// Blocks that share a pixel add their covers, so that no seam shows between them.
    pub(super) fn fill(&mut self, block: Area) {
        let pixels = |way: usize, count| {
            let (low, high) = (block.low[way], block.high[way]);
            let share = move |at: usize| high.min(at as f64 + 1.0) - low.max(at as f64);
            centres(low - 0.5, high + 0.5, count).map(move |at| (at, share(at)))
        };
        for (y, down) in pixels(Y, self.height) {
            for (x, across) in pixels(X, self.width) {
                let cover = &mut self.cover[y * self.width + x];
                *cover = cover.saturating_add((across * down * f64::from(FULL)).round() as u8);
            }
        }
    }

    /// Adds a patch of cover, given in rows, with its top left corner at a pixel.
    pub(super) fn stamp(&mut self, [left, top]: [i64; 2], width: usize, patch: &[u8]) {
        let within = |at: i64, end: usize| usize::try_from(at).ok().filter(|&at| at < end);
        for (y, row) in (top..).zip(patch.chunks(width)) {
            let Some(y) = within(y, self.height) else { continue };
            for (x, &new) in (left..).zip(row) {
                if let Some(x) = within(x, self.width) {
                    let cover = &mut self.cover[y * self.width + x];
                    *cover = new.max(*cover);
                }
            }
        }
    }

    /// Lays another mask over this one.
    pub(super) fn add(&mut self, other: &Self) {
        for (cover, &over) in self.cover.iter_mut().zip(&other.cover) {
            *cover = mix(*cover, FULL, over);
        }
    }

    pub(super) fn faded(mut self, opacity: f64) -> Self {
        let share = (opacity * f64::from(FULL)) as u8;
        self.cover.iter_mut().for_each(|cover| *cover = mix(0, *cover, share));
        self
    }

    /// Nearly a Gaussian blur of this standard deviation: three running averages each way, as SVG
    /// readers make it. Their radii differ by one at most.
    pub(super) fn blurred(&self, spread: f64) -> Self {
        let radius = (spread * spread + 0.25).sqrt() - 0.5;
        let radii = [1.0, 3.0, 5.0].map(|sixths| (radius + sixths / 6.0) as usize);
        let blur_and_turn =
            |mask: Self| radii.iter().fold(mask, |mask, &radius| mask.averaged(radius)).turned();
        blur_and_turn(blur_and_turn(self.clone()))
    }

    /// Averages each pixel with those up to `radius` above and below it.
    fn averaged(&self, radius: usize) -> Self {
        let blank = vec![0; self.width];
        let row = |y: Option<usize>| {
            y.and_then(|y| self.cover.chunks_exact(self.width).nth(y)).unwrap_or(&blank)
        };
        // In 65,536ths, so that there is no division for each pixel.
        let share = (1 << 16) / (2 * radius as u32 + 1);
        let (mut sums, mut cover) = (vec![0_u32; self.width], Vec::with_capacity(self.cover.len()));
        for y in 0..self.height + radius {
            let (coming, going) = (row(Some(y)), row(y.checked_sub(2 * radius + 1)));
            for (sum, (&coming, &going)) in sums.iter_mut().zip(coming.iter().zip(going)) {
                *sum = *sum + u32::from(coming) - u32::from(going);
            }
            if y >= radius {
                cover.extend(sums.iter().map(|sum| ((sum * share + (1 << 15)) >> 16) as u8));
            }
        }
        Self { cover, ..*self }
    }

    /// With rows for columns.
    fn turned(&self) -> Self {
        let mut cover = Vec::with_capacity(self.cover.len());
        (0..self.width).for_each(|x| cover.extend(self.cover[x..].iter().step_by(self.width)));
        Self { width: self.height, height: self.width, cover }
    }

    /// Colours an image of the same size.
    pub(super) fn pour(&self, colour: Colour, image: &mut [Colour]) {
        for (pixel, &cover) in image.iter_mut().zip(&self.cover).filter(|(_, cover)| **cover != 0) {
            *pixel = std::array::from_fn(|channel| mix(pixel[channel], colour[channel], cover));
        }
    }
}

/// The pixels, of a row or column of `count`, whose centres are between two places.
fn centres(low: f64, high: f64, count: usize) -> Range<usize> {
    // By way of `u32`, which a processor converts to in fewer steps.
    let [start, end] = [low, high].map(|place| (place + 0.5) as u32 as usize);
    start..end.min(count)
}

fn mix(under: u8, over: u8, cover: u8) -> u8 {
    let [under, over, cover, full] = [under, over, cover, FULL].map(u32::from);
    ((under * (full - cover) + over * cover + full / 2) / full) as u8
}
