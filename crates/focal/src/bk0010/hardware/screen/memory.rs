//! The screen's memory.
//!
//! It is a ring of 256 lines of 64 bytes. The text area starts at any line of the ring, and the 16
//! lines before that are the status line.
//!
//! The BK had one socket for a plain monitor and one for a colour set, which took the dots in
//! pairs. Here each byte is shown as it was meant to be: in colour if it was last written in 32
//! columns.

use std::sync::Arc;

use super::font::HEIGHT;

pub(super) const LINES: usize = 256;
pub(super) const STATUS_LINES: usize = 16;
pub(super) const ROWS: usize = 24;
/// What the scroll register holds when the ring starts at the top of the screen.
const UNSCROLLED: u16 = 0o330;
/// The scroll register's bit for showing more than the first quarter of the screen.
const WHOLE: u16 = 0o1000;

/// The bytes in a line.
pub(super) const WIDTH: usize = 64;
/// The first four colours are in the order of a pair of dots' values.
pub(super) const PALETTE: [[u8; 3]; 5] = [[0; 3], [0, 0, 255], [0, 255, 0], [255, 0, 0], [255; 3]];
pub(super) const WHITE: u8 = 4;

/// Eight dots. The leftmost is in the lowest bit.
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

#[derive(Clone)]
pub(super) struct Memory {
    /// Snapshots share the lines that have not changed between them.
    ring: Vec<Arc<Line>>,
    /// The line of the ring at which the text area starts.
    top: usize,
    rows: usize,
    scroll: u16,
    /// The lines of the ring that may have changed since [`Memory::take_changes`], and what the
    /// scroll register held then.
    is_touched: [bool; LINES],
    old_scroll: u16,
}

impl Memory {
    pub(super) fn new() -> Self {
        Self {
            ring: std::iter::repeat_n(Arc::new([Byte::default(); WIDTH]), LINES).collect(),
            top: STATUS_LINES,
            rows: ROWS,
            scroll: WHOLE | UNSCROLLED,
            is_touched: [false; LINES],
            old_scroll: WHOLE | UNSCROLLED,
        }
    }

    /// How many rows of text there are.
    pub(super) fn rows(&self) -> usize {
        self.rows
    }

    pub(super) fn is_short(&self) -> bool {
        self.rows < ROWS
    }

    /// Changes between the whole screen and four rows at the end of the memory, unscrolled.
    pub(super) fn toggle_short(&mut self) {
        let (first, rows, whole) = if self.is_short() { (0, ROWS, WHOLE) } else { (192, 4, 0) };
        (self.top, self.rows) = (first + STATUS_LINES, rows);
        self.scroll = whole | (UNSCROLLED + first as u16) & 0xFF;
        for line in first..LINES {
            self.touch(line).fill(Byte::default());
        }
    }

    /// A line, counted from the top of the text area.
    pub(super) fn line(&mut self, y: usize) -> &mut Line {
        self.touch(self.top + y)
    }

    fn touch(&mut self, line: usize) -> &mut Line {
        self.is_touched[line % LINES] = true;
        Arc::make_mut(&mut self.ring[line % LINES])
    }

    /// Paints the status line, which is empty but for a rule.
    pub(super) fn paint_status(&mut self, background: Byte, ink: Byte) {
        for above in 1..=STATUS_LINES {
            self.line(LINES - above).fill(if above == 4 { ink } else { background });
        }
    }

    /// Moves the rows below `row` up over it.
    pub(super) fn delete_row(&mut self, row: usize, blank: Byte) {
        let end = self.rows * HEIGHT;
        for y in row * HEIGHT..end {
            *self.line(y) = if y + HEIGHT < end { *self.line(y + HEIGHT) } else { [blank; WIDTH] };
        }
    }

    /// Moves the rows from `row` on down.
    pub(super) fn insert_row(&mut self, row: usize, blank: Byte) {
        for y in (row * HEIGHT..self.rows * HEIGHT).rev() {
            *self.line(y) = if y / HEIGHT > row { *self.line(y - HEIGHT) } else { [blank; WIDTH] };
        }
    }

    /// Moves the text up or down a row. The whole screen does so by turning the ring, and its
    /// status line must then be painted again.
    pub(super) fn scroll(&mut self, is_up: bool, blank: Byte) {
        match (self.is_short(), is_up) {
            (true, true) => self.delete_row(0, blank),
            (true, false) => self.insert_row(0, blank),
            (false, _) => {
                let (turn, fresh) = if is_up { (HEIGHT, ROWS - 1) } else { (LINES - HEIGHT, 0) };
                self.top = (self.top + turn) % LINES;
                self.scroll = self.scroll & WHOLE | (self.scroll + turn as u16) & 0xFF;
                for y in 0..HEIGHT {
                    self.line(fresh * HEIGHT + y).fill(blank);
                }
            }
        }
    }

    pub(super) fn scroll_register(&self) -> u16 {
        self.scroll
    }

    pub(super) fn set_scroll_register(&mut self, value: u16) {
        self.scroll = value & (WHOLE | 0xFF);
    }

    /// The two bytes at an even offset in the memory.
    pub(super) fn word(&self, offset: usize) -> &[Byte] {
        &self.ring[offset / WIDTH][offset % WIDTH..][..2]
    }

    pub(super) fn word_mut(&mut self, offset: usize) -> &mut [Byte] {
        &mut self.touch(offset / WIDTH)[offset % WIDTH..][..2]
    }

    fn first_shown(&self) -> usize {
        usize::from(self.scroll.wrapping_sub(UNSCROLLED)) % LINES
    }

    /// A line, counted from the top of the screen.
    pub(super) fn shown(&self, y: usize) -> &Line {
        const DARK: Line = [Byte { dots: 0, is_coloured: false, character: None }; WIDTH];
        if self.scroll & WHOLE != 0 || y < LINES / 4 {
            &self.ring[(self.first_shown() + y) % LINES]
        } else {
            &DARK
        }
    }

    /// How far down the screen a row of text starts.
    pub(super) fn top_of_row(&self, row: usize) -> usize {
        (self.top + row * HEIGHT + LINES - self.first_shown()) % LINES
    }

    /// Whether each line of the screen may have changed since this was last asked.
    pub(super) fn take_changes(&mut self) -> [bool; LINES] {
        let has_moved = std::mem::replace(&mut self.old_scroll, self.scroll) != self.scroll;
        let mut changes = std::mem::replace(&mut self.is_touched, [false; LINES]);
        changes.rotate_left(self.first_shown());
        if has_moved { [true; LINES] } else { changes }
    }
}
