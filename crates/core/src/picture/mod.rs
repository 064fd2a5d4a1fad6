//! What is on the screen.

mod chart;
mod raster;

use std::collections::BTreeMap;
use std::fmt;

use chart::Chart;
pub use chart::{Mark, Pen, Scale};
pub use raster::{Bitmap, Letter, Raster, Shape};

use crate::decimal::Decimal;

/// A place on the screen: 0 to 1023 each way, from the bottom left.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Point {
    /// The distance from the left.
    pub x: i32,
    /// The distance from the bottom.
    pub y: i32,
}

/// One of the three switches on DIAL's mouse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Switch {
    /// Switch 1.
    Left = 1,
    /// Switch 2.
    Middle = 2,
    /// Switch 3.
    Right = 3,
}

/// One thing on the screen. It displays as a line of the `.txt` picture format.
///
/// ```
/// use rubout_core::{Item, Point};
///
/// assert_eq!(Item::Dot(Point { x: 3, y: 4 }).to_string(), "dot 3 4");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Item {
    /// A solid line between two points.
    Line(Point, Point),
    /// A dashed line between two points.
    Dashed(Point, Point),
    /// A single point.
    Dot(Point),
    /// One line of text, and the left end of its baseline.
    Text(Point, Box<str>),
}

impl Item {
    /// The memory that the item takes.
    #[doc(hidden)]
    pub fn bytes(&self) -> usize {
        size_of::<Self>() + if let Self::Text(_, text) = self { 16 + text.len() } else { 0 }
    }
}

impl fmt::Display for Item {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line(a, b) => write!(f, "line {} {} {} {}", a.x, a.y, b.x, b.y),
            Self::Dashed(a, b) => write!(f, "dashed {} {} {} {}", a.x, a.y, b.x, b.y),
            Self::Dot(at) => write!(f, "dot {} {}", at.x, at.y),
            Self::Text(at, text) => write!(f, "text {} {} {text}", at.x, at.y),
        }
    }
}

/// Everything on the screen. It displays in the `.txt` picture format.
#[derive(Clone, Debug, Default)]
pub struct Picture {
    /// The layers, each under the edition that first showed it, which is its place in the order.
    layers: BTreeMap<u64, Layer>,
    chart: Option<Box<Chart>>,
    raster: Option<Box<Raster>>,
}

/// A stretch of the picture that is replaced as a whole: a DIAL frame, or all the rest.
#[derive(Clone, Debug)]
struct Layer {
    edition: u64,
    items: Vec<Item>,
    bytes: usize,
}

impl Picture {
    /// The width and the height of the screen.
    pub const SIZE: i32 = 1024;
    /// The width of a character of text.
    pub const CHARACTER_WIDTH: i32 = 14;
    /// The distance between lines of text.
    pub const LINE_HEIGHT: i32 = 24;

    /// The items, in drawing order.
    ///
    /// ```
    /// use rubout::{Item, Point};
    ///
    /// let focal = rubout::Language::Focal.session();
    /// let picture = focal.play("SET Z=FDIS(3,4)", "")?.picture;
    /// assert_eq!(picture.items().next(), Some(&Item::Dot(Point { x: 3, y: 4 })));
    /// # Ok::<(), rubout::Failure>(())
    /// ```
    pub fn items(&self) -> impl Iterator<Item = &Item> {
        self.layers.values().flat_map(|layer| &layer.items)
    }

    /// The same items in runs, for a live display that redraws only what has changed. Each run
    /// has a number that is never used again. While a run keeps its number, it only grows.
    ///
    /// ```
    /// let focal = rubout::Language::Focal.session();
    /// let picture = focal.play("FOR I=1,5; SET Z=FDIS(I,I)", "")?.picture;
    /// assert_eq!(picture.layers().map(|(_, items)| items.len()).sum::<usize>(), 5);
    /// # Ok::<(), rubout::Failure>(())
    /// ```
    pub fn layers(&self) -> impl Iterator<Item = (u64, &[Item])> {
        self.layers.values().map(|layer| (layer.edition, &layer.items[..]))
    }

    /// The dots, if the screen is made of them. Such a picture has no items.
    ///
    /// ```
    /// let mut bk = rubout::Language::Bk0010.session();
    /// bk.eval::<()>("FT(1,0,0)")?;
    /// assert!(bk.picture().raster().is_some());
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn raster(&self) -> Option<&Raster> {
        self.raster.as_deref()
    }

    /// What was plotted and written, if the picture is a chart.
    #[doc(hidden)]
    pub fn chart(&self) -> Option<&[Mark]> {
        self.chart.as_ref().map(|chart| &chart.marks[..])
    }

    /// Makes this a copy of a later picture from the same session, copying only what is new.
    ///
    /// ```
    /// let mut focal = rubout::Language::Focal.session();
    /// let mut shown = focal.picture().clone();
    /// focal.eval::<()>("FDIS(3,4)")?;
    /// shown.catch_up(focal.picture());
    /// assert_eq!(shown.items().count(), 1);
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn catch_up(&mut self, later: &Self) {
        fn grown<T: Clone>(old: Option<Vec<T>>, new: &[T]) -> Vec<T> {
            let mut copy = old.unwrap_or_default();
            copy.extend_from_slice(new.get(copy.len()..).unwrap_or_default());
            copy
        }
        let copies = later.layers.iter().map(|(&place, layer)| {
            let old = self.layers.remove(&place).filter(|old| old.edition == layer.edition);
            (place, Layer { items: grown(old.map(|old| old.items), &layer.items), ..*layer })
        });
        self.layers = copies.collect();
        if self.raster().map(Raster::edition) != later.raster().map(Raster::edition) {
            self.raster.clone_from(&later.raster);
        }
        let old = self.chart.take();
        self.chart = later.chart.as_ref().map(|chart| {
            let old = old.filter(|old| old.edition == chart.edition).map(|old| old.marks);
            Box::new(Chart { marks: grown(old, &chart.marks), ..**chart })
        });
    }
}

impl fmt::Display for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(raster) = &self.raster {
            raster.fmt(f)?;
        }
        for item in self.items() {
            writeln!(f, "{item}")?;
        }
        Ok(())
    }
}

/// A picture, and the means to change it.
#[derive(Clone, Default)]
pub struct Canvas {
    pub(crate) picture: Picture,
    /// The place of each layer, by its name.
    places: BTreeMap<usize, u64>,
    editions: u64,
    bytes: usize,
}

impl Canvas {
    /// The name of the layer that [`Canvas::draw`] adds to.
    const LOOSE: usize = usize::MAX;

    /// Adds an item.
    pub fn draw(&mut self, item: Item) {
        self.note(Mark::Item(item.clone()));
        self.add(item);
    }

    fn add(&mut self, item: Item) {
        match self.places.get(&Self::LOOSE).and_then(|place| self.picture.layers.get_mut(place)) {
            Some(layer) => {
                layer.bytes += item.bytes();
                self.bytes += item.bytes();
                layer.items.push(item);
            }
            None => self.show(Self::LOOSE, vec![item]),
        }
    }

    /// Shows a layer. If it is already showing, it keeps its place in the drawing order.
    pub fn show(&mut self, name: usize, items: Vec<Item>) {
        self.editions += 1;
        let bytes = items.iter().map(Item::bytes).sum();
        let place = *self.places.entry(name).or_insert(self.editions);
        let old = self.picture.layers.insert(place, Layer { edition: self.editions, items, bytes });
        self.bytes = self.bytes + bytes - old.map_or(0, |old| old.bytes);
    }

    /// Shows a screen of dots. Its size is fixed and small, so it does not count as memory.
    pub fn show_raster(&mut self, shape: &'static Shape, bitmap: Bitmap) {
        if self.picture.raster().is_none_or(|old| old.bitmap != bitmap) {
            self.editions += 1;
            self.picture.raster = Some(Box::new(Raster { shape, bitmap, edition: self.editions }));
        }
    }

    /// The picture as it stands.
    pub fn picture(&self) -> &Picture {
        &self.picture
    }

    /// The items of a layer.
    pub fn layer(&self, name: usize) -> &[Item] {
        let layer = self.places.get(&name).and_then(|place| self.picture.layers.get(place));
        layer.map_or(&[], |layer| &layer.items)
    }

    /// Removes a layer.
    pub fn hide(&mut self, name: usize) {
        let old = self.places.remove(&name).and_then(|place| self.picture.layers.remove(&place));
        self.bytes -= old.map_or(0, |old| old.bytes);
    }

    /// Removes everything.
    pub fn clear(&mut self) {
        *self = Self { editions: self.editions, ..Self::default() };
    }

    /// Becomes a copy of another canvas. All its parts get new editions, since a display may have
    /// seen their old ones grow.
    pub(crate) fn restore(&mut self, other: &Self) {
        *self = Self { editions: self.editions.max(other.editions), ..other.clone() };
        let Picture { layers, chart, raster } = &mut self.picture;
        let editions = (layers.values_mut().map(|layer| &mut layer.edition))
            .chain(chart.as_mut().map(|chart| &mut chart.edition))
            .chain(raster.as_mut().map(|raster| &mut raster.edition));
        for edition in editions {
            self.editions += 1;
            *edition = self.editions;
        }
    }

    /// Removes everything, and starts a chart. The `sign` is on the screen but not in the chart.
    pub fn begin_chart(&mut self, sign: Item) {
        self.clear();
        self.add(sign);
        self.picture.chart = Some(Box::new(Chart { edition: self.editions, ..Chart::default() }));
    }

    /// Adds the next point of a curve to the chart, and to the screen whatever `shows` of it.
    pub fn plot(
        &mut self,
        curve: u8,
        pen: Pen,
        at: [Decimal; 2],
        scales: [Scale; 2],
        shows: Option<Item>,
    ) {
        let chart = self.picture.chart.as_mut();
        if chart.is_some_and(|chart| chart.scales.replace(scales) != Some(scales)) {
            self.note(Mark::Scales(scales.into()));
        }
        self.note(Mark::Point { curve, pen, at });
        if let Some(item) = shows {
            self.add(item);
        }
    }

    fn note(&mut self, mark: Mark) {
        if let Some(chart) = &mut self.picture.chart {
            self.bytes += mark.bytes();
            chart.marks.push(mark);
        }
    }

    /// The memory that the picture takes.
    pub fn bytes(&self) -> usize {
        self.bytes
    }
}
