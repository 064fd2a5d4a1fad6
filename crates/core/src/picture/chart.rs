//! What a picture of curves means: the values that were plotted, before they were rounded to the
//! screen. From these it can be drawn again with axes.

use super::{Item, Picture};
use crate::decimal::Decimal;

/// One entry in the record of a chart.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Mark {
    /// The scales, across and up, of the points that follow.
    Scales(Box<[Scale; 2]>),
    /// The next point of a curve.
    Point {
        /// The curve's number, as the program knows it.
        curve: u8,
        /// How the point is reached.
        pen: Pen,
        /// Its values, across and up.
        at: [Decimal; 2],
    },
    /// Something that is on no curve, such as text.
    Item(Item),
}

impl Mark {
    /// The memory that the mark takes.
    pub(super) fn bytes(&self) -> usize {
        let more = match self {
            Self::Scales(_) => 16 + size_of::<[Scale; 2]>(),
            Self::Point { .. } => 0,
            Self::Item(item) => item.bytes() - size_of::<Item>(),
        };
        size_of::<Self>() + more
    }
}

/// How a curve reaches its next point.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Pen {
    /// By a line.
    #[default]
    Solid,
    /// By a dashed line.
    Dashed,
    /// Only the point shows.
    Dots,
    /// Nothing shows.
    Blank,
}

/// The ends of one axis. Either pair may run downwards.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scale {
    /// In the program's units. They differ.
    pub program: (Decimal, Decimal),
    /// In the screen's.
    pub screen: (Decimal, Decimal),
    /// Whether the program has chosen its ends. If not, a chart on paper fits them to the data.
    pub is_set: bool,
}

/// From -1 to 1 over the whole screen.
impl Default for Scale {
    fn default() -> Self {
        Self {
            program: ((-1).into(), 1.into()),
            screen: (0.into(), (Picture::SIZE - 1).into()),
            is_set: false,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Chart {
    /// Never used again. While a chart keeps its edition, it only grows.
    pub(super) edition: u64,
    pub(super) marks: Vec<Mark>,
    /// The scales that were last marked.
    pub(super) scales: Option<[Scale; 2]>,
}
