//! Line numbers, and the lines that they select.

use rubout_core::numbering::LineNumber;

/// What a line number names: a line; a group, if the step is 0; or everything, if both are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Selection {
    pub(crate) group: u8,
    pub(crate) step: u8,
}

impl Selection {
    const MILLIONTHS_PER_STEP: u32 = 10_000;

    pub(crate) fn number(self) -> LineNumber {
        let millionths = u32::from(self.step) * Self::MILLIONTHS_PER_STEP;
        LineNumber { part: self.group.into(), millionths }
    }

    /// The numbers of the lines that it names. The title is line 0.
    pub(crate) fn range(self) -> std::ops::RangeInclusive<LineNumber> {
        match self {
            Self { group: 0, .. } => self.number()..=LineNumber { part: u32::MAX, millionths: 0 },
            Self { step: 0, group } => LineNumber::whole_part(group.into()),
            _ => self.number()..=self.number(),
        }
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
