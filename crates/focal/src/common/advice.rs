//! The advice that holds for both FOCALs.

pub(crate) const LOOP: &str =
    "FOR takes its start, step and limit between commas: `FOR I=1,2,9; TYPE I`";
pub(crate) const NO_SUCH_LINE: &str = "WRITE lists the lines that there are";
pub(crate) const POWER: &str = "to raise to a power, use `^`, as in `2^3`";
pub(crate) const SECOND_ASSIGNMENT: &str = "give each its own SET, as in `SET W=3; SET H=4`";
pub(crate) const SIGNED_OPERAND: &str = "put a signed number in brackets, as in `2*(-3)`";
