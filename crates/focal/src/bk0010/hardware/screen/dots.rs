//! The screen's memory, and the picture that it makes.
//!
//! It is a ring of 256 lines of 64 bytes. The text area starts at any line of the ring, and the 16
//! lines before that are the status line.

use rubout_core::picture::{Frame, Shape};

use super::byte::{Byte, Line, PALETTE, WIDTH};
use super::font::HEIGHT;
use super::letters::{dark, read_row};

const LINES: usize = 256;
const STATUS_LINES: usize = 16;
const ROWS: usize = 24;
/// What the scroll register holds when the ring starts at the top of the screen.
const UNSCROLLED: u16 = 0o330;
/// The scroll register's bit for showing more than the first quarter of the screen.
const WHOLE: u16 = 0o1000;

pub(super) const SHAPE: Shape =
    Shape { width: WIDTH * 8, columns: WIDTH, aspect: (4, 3), palette: &PALETTE };

pub(super) struct Dots {
    ring: Vec<Line>,
    /// The line of the ring at which the text area starts.
    top: usize,
    rows: usize,
    scroll: u16,
    /// The last picture, what the scroll register held then, and the lines that may have changed.
    painted: Frame,
    painted_scroll: u16,
    is_touched: [bool; LINES],
}

impl Dots {
    pub(super) fn new() -> Self {
        let ring = vec![[Byte::default(); WIDTH]; LINES];
        let (dots, letters) = (vec![0; LINES * SHAPE.width], vec![dark(); ROWS * WIDTH]);
        let (painted, scroll) = (Frame { dots, letters, cursor: None }, WHOLE | UNSCROLLED);
        Self {
            ring,
            top: STATUS_LINES,
            rows: ROWS,
            scroll,
            painted,
            painted_scroll: scroll,
            is_touched: [false; LINES],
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
        (first..LINES).for_each(|line| self.touch(line).fill(Byte::default()));
    }

    /// A line, counted from the top of the text area.
    pub(super) fn line(&mut self, y: usize) -> &mut Line {
        self.touch(self.top + y)
    }

    fn touch(&mut self, line: usize) -> &mut Line {
        self.is_touched[line % LINES] = true;
        &mut self.ring[line % LINES]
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
                (0..HEIGHT).for_each(|y| self.line(fresh * HEIGHT + y).fill(blank));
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
    pub(super) fn word(&mut self, offset: usize) -> &mut [Byte] {
        &mut self.touch(offset / WIDTH)[offset % WIDTH..][..2]
    }

    fn first_shown(&self) -> usize {
        usize::from(self.scroll.wrapping_sub(UNSCROLLED)) % LINES
    }

    /// A line, counted from the top of the screen.
    fn shown(&self, y: usize) -> &Line {
        const DARK: Line = [Byte { dots: 0, is_coloured: false, character: None }; WIDTH];
        if self.scroll & WHOLE != 0 || y < LINES / 4 {
            &self.ring[(self.first_shown() + y) % LINES]
        } else {
            &DARK
        }
    }

    /// The picture, with no cursor. Only what has changed is worked out again.
    pub(super) fn frame(&mut self) -> Frame {
        let is_moved = std::mem::replace(&mut self.painted_scroll, self.scroll) != self.scroll;
        let touched = std::mem::replace(&mut self.is_touched, [false; LINES]);
        let first = self.first_shown();
        let is_stale = |y: usize| is_moved || touched[(first + y) % LINES];
        for y in (0..LINES).filter(|&y| is_stale(y)) {
            let line = *self.shown(y);
            let dots = &mut self.painted.dots[y * SHAPE.width..][..SHAPE.width];
            dots.fill(0);
            for (at, byte) in line.iter().enumerate().filter(|(_, byte)| byte.dots != 0) {
                (0..8).for_each(|x| dots[at * 8 + x] = byte.colour(x));
            }
        }
        for (row, top) in (STATUS_LINES..LINES).step_by(HEIGHT).enumerate() {
            if (top..top + HEIGHT).any(is_stale) {
                let letters = read_row(&std::array::from_fn(|y| self.shown(top + y)));
                self.painted.letters[row * WIDTH..][..WIDTH].copy_from_slice(&letters);
            }
        }
        self.painted.clone()
    }

    /// Adds a cursor that is `span` bytes wide to a picture, by reversing its cell.
    pub(super) fn add_cursor(
        &self,
        frame: &mut Frame,
        (column, row): (usize, usize),
        span: usize,
        ink: Byte,
    ) {
        let top = (self.top + row * HEIGHT + LINES - self.first_shown()) % LINES;
        let lines = frame.dots.chunks_mut(SHAPE.width).skip(top).take(HEIGHT);
        for dot in lines.flat_map(|line| line.iter_mut().skip(column * 8).take(span * 8)) {
            *dot = if *dot == 0 { ink.colour(0) } else { 0 };
        }
        frame.cursor = top.checked_sub(STATUS_LINES).map(|y| (column, y / HEIGHT));
    }
}
