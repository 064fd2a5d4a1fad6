//! What a line number names: a line; a group, if it is whole; or the program, if it is zero.
//!
//! Line 0 is the program's title, a comment that GO starts with.

use std::ops::RangeInclusive;

use rubout_core::ir::Scope;
use rubout_core::numbering::{LineNumber, Target};

/// The lines that a number names.
pub(crate) fn range(number: LineNumber) -> RangeInclusive<LineNumber> {
    match number {
        LineNumber { part: 0, .. } => number..=LineNumber { part: u32::MAX, millionths: 0 },
        LineNumber { part, millionths: 0 } => LineNumber::whole_part(part),
        _ => number..=number,
    }
}

/// Where a DO of a number starts, and how far that runs.
pub(crate) fn routine(number: LineNumber) -> (Target, Scope) {
    match number {
        LineNumber { part: 0, .. } => (Target::Exactly(number), Scope::Program),
        LineNumber { part, millionths: 0 } => (Target::FirstOf(part), Scope::Group(part as u16)),
        _ => (Target::Exactly(number), Scope::Line),
    }
}
