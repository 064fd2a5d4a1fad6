//! Drawing: FT, FV, and the pen of graphics mode.

use super::font::HEIGHT;
use super::memory::{Byte, WIDTH};
use super::{CLEAR, Code, FOUR_ROWS, HOME, PEN_DRAWS, PEN_ERASES, Screen, movement};

const DOTS_ACROSS: usize = WIDTH * 8;

/// What drawing does to a dot.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mark {
    Light,
    Clear,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Pen {
    x: usize,
    y: usize,
    /// How far it has gone down the cursor's row. FK moves the pen, but not the cursor.
    depth: usize,
    /// How many bytes the cursor has still to follow it by.
    drift: isize,
    mark: Option<Mark>,
    /// The digits that have come since the last move.
    repeats: u16,
}

impl Pen {
    pub(super) fn put_at(&mut self, x: usize, y: usize) {
        (self.x, self.y) = (x % DOTS_ACROSS, y);
    }
}

impl Screen {
    /// FT.
    pub(crate) fn dot(&mut self, mark: Mark, at: [u16; 2]) {
        self.last_point = at;
        self.mark(mark, usize::from(at[0]) * self.span(), at[1].into());
    }

    /// FV. Returns the line's length.
    pub(crate) fn line(&mut self, mark: Mark, to: [u16; 2]) -> u32 {
        let length = stroke(self.last_point, to, |at| self.dot(mark, at));
        self.last_point = to;
        length
    }

    fn mark(&mut self, mark: Mark, x: usize, y: usize) {
        if x < DOTS_ACROSS && y < self.memory.rows() * HEIGHT {
            let is_coloured = self.modes.is_wide;
            let mask = if is_coloured { 3 << (x & 6) } else { 1 << (x % 8) };
            let colour = if mark == Mark::Light { self.ink } else { self.background };
            let byte = &mut self.memory.line(y)[x / 8];
            *byte = Byte { dots: byte.dots & !mask | colour & mask, is_coloured, ..*byte };
            self.is_changed = true;
        }
    }

    pub(super) fn toggle_graphics(&mut self) {
        let start = Pen {
            x: self.position % WIDTH * 8,
            y: self.position / WIDTH * HEIGHT,
            ..Pen::default()
        };
        match self.pen.take() {
            Some(pen) => self.shift(pen.drift),
            None => self.pen = Some(start),
        }
        self.position -= self.position % self.span();
    }

    /// Takes a code in graphics mode, where text is ignored. Returns how far the pen has moved.
    pub(super) fn put_in_graphics(&mut self, code: Code) -> u32 {
        let Some(mut pen) = self.pen else { return 0 };
        let (repeats, mut moved) = (std::mem::take(&mut pen.repeats), 0);
        match (code, movement(code)) {
            (_, Some((across, down, _))) => {
                moved = repeats.max(1).into();
                for _ in 0..moved {
                    self.move_pen(&mut pen, across, down);
                }
            }
            (b'0'..=b'9', _) => {
                pen.repeats = repeats.wrapping_mul(10).wrapping_add((code - b'0').into())
            }
            (HOME | CLEAR | FOUR_ROWS, _) => {
                pen = Pen { mark: pen.mark, ..Pen::default() };
                self.position = 0;
            }
            (PEN_DRAWS | PEN_ERASES, _) => {
                let mark = Some(if code == PEN_DRAWS { Mark::Light } else { Mark::Clear });
                pen.mark = mark.filter(|_| pen.mark != mark);
            }
            _ => {}
        }
        self.pen = Some(pen);
        if code == CLEAR {
            self.clear();
        }
        self.switch(code);
        moved
    }

    /// Marks the dot that the pen leaves, and carries the cursor along.
    fn move_pen(&mut self, pen: &mut Pen, across: isize, down: isize) {
        let wrapped = |at: usize, by: isize, size: usize| {
            (at as isize + by).rem_euclid(size as isize) as usize
        };
        if let Some(mark) = pen.mark {
            self.mark(mark, pen.x, pen.y);
        }
        let x = wrapped(pen.x, across * self.span() as isize, DOTS_ACROSS);
        pen.drift += (x / 8) as isize - (pen.x / 8) as isize;
        let leaves_row = !(0..HEIGHT as isize).contains(&(pen.depth as isize + down));
        let scrolls = leaves_row
            && self.shift_scrolls(std::mem::take(&mut pen.drift) + down * WIDTH as isize);
        let by = if scrolls { down - down * HEIGHT as isize } else { down };
        pen.put_at(x, wrapped(pen.y, by, self.memory.rows() * HEIGHT));
        pen.depth = wrapped(pen.depth, down, HEIGHT);
    }
}

/// Gives `plot` each dot after `from`, as far as `to`, and returns how many there were.
///
/// The ROM draws a run along the longer axis for each step along the shorter, and takes that step
/// in the middle of the run.
fn stroke(from: [u16; 2], to: [u16; 2], mut plot: impl FnMut([u16; 2])) -> u32 {
    let offset = [0, 1].map(|axis| to[axis].wrapping_sub(from[axis]) as i16);
    let size = offset.map(|offset| i32::from(offset).abs());
    let (long, short) = if size[1] > size[0] { (1, 0) } else { (0, 1) };
    let step = |at: &mut [u16; 2], axis: usize| {
        at[axis] = at[axis].wrapping_add_signed(offset[axis].signum())
    };
    let mut run = |at: &mut [u16; 2], length: i32| {
        for _ in 0..length {
            step(at, long);
            plot(*at);
        }
    };
    let (mut at, mut error) = (from, 0);
    if size[short] == 0 {
        run(&mut at, size[long]);
    }
    for _ in 0..size[short] {
        error += size[long] % size[short];
        let extra = i32::from(error > size[short] / 2);
        error -= extra * size[short];
        let length = size[long] / size[short] + extra;
        run(&mut at, length / 2);
        step(&mut at, short);
        run(&mut at, length - length / 2);
    }
    size[long] as u32
}
