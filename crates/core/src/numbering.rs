//! The numbers of lines and steps.

use std::cmp::Ordering;

/// A line's or step's number: a part (FOCAL's group) and the millionths after the point.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LineNumber {
    /// The number before the point.
    pub part: u32,
    /// The six digits after the point.
    pub millionths: u32,
}

/// One comparison of both fields together, since finding a line takes dozens.
impl Ord for LineNumber {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let key = |number: &Self| u64::from(number.part) << 32 | u64::from(number.millionths);
        key(self).cmp(&key(other))
    }
}

impl PartialOrd for LineNumber {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl LineNumber {
    /// Every number in a part.
    pub fn whole_part(part: u32) -> std::ops::RangeInclusive<Self> {
        Self { part, millionths: 0 }..=Self { part, millionths: u32::MAX }
    }
}

/// How an instruction names the line that it goes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// The line with this number.
    Exactly(LineNumber),
    /// The first line with this number or a higher one.
    From(LineNumber),
    /// The first line with a higher number.
    After(LineNumber),
    /// The first line of this part.
    FirstOf(u32),
}
