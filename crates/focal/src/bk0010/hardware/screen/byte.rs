//! Eight dots, and their colours.
//!
//! The BK had one socket for a plain monitor and one for a colour set, which took the dots in
//! pairs. Here each byte is shown as it was meant to be: in colour if it was last written in 32
//! columns.

/// The bytes in a line.
pub(super) const WIDTH: usize = 64;
/// The first four colours are in the order of a pair of dots' values.
pub(super) const PALETTE: [[u8; 3]; 5] = [[0; 3], [0, 0, 255], [0, 255, 0], [255, 0, 0], [255; 3]];
pub(super) const WHITE: u8 = 4;

/// The leftmost dot is in the lowest bit.
#[derive(Clone, Copy, Default)]
pub(super) struct Byte {
    pub(super) dots: u8,
    pub(super) is_coloured: bool,
    /// The character that was last drawn with this as its top left byte.
    pub(super) character: Option<char>,
}

impl Byte {
    /// A dot's place in the palette.
    pub(super) fn colour(self, x: usize) -> u8 {
        if self.is_coloured { self.dots >> (x & 6) & 3 } else { (self.dots >> x & 1) * WHITE }
    }
}

pub(super) type Line = [Byte; WIDTH];
