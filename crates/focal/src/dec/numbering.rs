//! Line numbers, and the lines that they select.

use rubout_core::ir::Scope;
use rubout_core::numbering::{LineNumber, Target};

use crate::common::numbering;

/// What a line number names: a line; a group, if the step is 0; or everything, if both are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Selection {
    pub(crate) group: u8,
    pub(crate) step: u8,
}

impl Selection {
    const MILLIONTHS_PER_STEP: u32 = 10_000;

    /// The group or line that a host means by a name such as `2`, `2.1` or `02.10`.
    pub(crate) fn from_name(name: &str) -> Option<Self> {
        let (group, step) = name.split_once('.').unwrap_or((name, "0"));
        if !group.bytes().chain(step.bytes()).all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let step = match step.len() {
            1 => 10 * step.parse::<u8>().ok()?,
            2 => step.parse().ok()?,
            _ => return None,
        };
        Some(Self { group: group.parse().ok().filter(|group| (1..=31).contains(group))?, step })
    }

    /// Where a DO of it starts, and how far that runs.
    pub(crate) fn routine(self) -> (Target, Scope) {
        numbering::routine(self.number())
    }

    pub(crate) fn number(self) -> LineNumber {
        let millionths = u32::from(self.step) * Self::MILLIONTHS_PER_STEP;
        LineNumber { part: self.group.into(), millionths }
    }

    /// The numbers of the lines that it names. The title is line 0.
    pub(crate) fn range(self) -> std::ops::RangeInclusive<LineNumber> {
        numbering::range(self.number())
    }
}

impl From<LineNumber> for Selection {
    fn from(number: LineNumber) -> Self {
        Self {
            group: number.part as u8,
            step: (number.millionths / Self::MILLIONTHS_PER_STEP) as u8,
        }
    }
}

impl std::fmt::Display for Selection {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:02}.{:02}", self.group, self.step)
    }
}
