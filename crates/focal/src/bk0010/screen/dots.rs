//! The screen's memory, and the picture that it makes.
//!
//! It is a ring of 256 lines of 64 bytes. The text area starts at any line of the ring, and the 16
//! lines before that are the status line. The BK had one socket for a plain monitor and one for a
//! colour set, which took the dots in pairs. Here each byte is shown as it was meant to be: in
//! colour if it was last written in 32 columns.

use rubout_core::devices::{Frame, Letter, Shape};

use super::font::{self, HEIGHT};

/// The bytes in a line.
pub(super) const WIDTH: usize = 64;
const LINES: usize = 256;
const STATUS_LINES: usize = 16;
const ROWS: usize = 24;
/// What the scroll register holds when the ring starts at the top of the screen.
const UNSCROLLED: u16 = 0o330;
/// The scroll register's bit for showing more than the first quarter of the screen.
const WHOLE: u16 = 0o1000;

/// The first four colours are in the order of a pair of dots' values.
pub(super) const SHAPE: Shape = Shape {
    width: WIDTH * 8,
    columns: WIDTH,
    aspect: (4, 3),
    palette: &[[0; 3], [0, 0, 255], [0, 255, 0], [255, 0, 0], [255; 3]],
};
const WHITE: u8 = 4;

/// Eight dots, the leftmost in the lowest bit.
#[derive(Clone, Copy, Default)]
pub(super) struct Byte {
    pub(super) dots: u8,
    pub(super) is_coloured: bool,
    /// The character that was last drawn with this as its top left byte.
    pub(super) character: Option<char>,
}

impl Byte {
    fn colour(self, x: usize) -> u8 {
        if self.is_coloured { self.dots >> (x & 6) & 3 } else { (self.dots >> x & 1) * WHITE }
    }
}

type Line = [Byte; WIDTH];

pub(super) struct Dots {
    ring: Vec<Line>,
    /// The line of the ring at which the text area starts.
    top: usize,
    rows: usize,
    scroll: u16,
}

impl Dots {
    pub(super) fn new() -> Self {
        let ring = vec![[Byte::default(); WIDTH]; LINES];
        Self { ring, top: STATUS_LINES, rows: ROWS, scroll: WHOLE | UNSCROLLED }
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
        self.ring[first..].fill([Byte::default(); WIDTH]);
    }

    /// A line, counted from the top of the text area.
    pub(super) fn line(&mut self, y: usize) -> &mut Line {
        &mut self.ring[(self.top + y) % LINES]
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
        &mut self.ring[offset / WIDTH % LINES][offset % WIDTH..][..2]
    }

    /// A line, counted from the top of the screen.
    fn shown(&self, y: usize) -> &Line {
        const DARK: Line = [Byte { dots: 0, is_coloured: false, character: None }; WIDTH];
        let first = usize::from(self.scroll.wrapping_sub(UNSCROLLED));
        if self.scroll & WHOLE != 0 || y < LINES / 4 {
            &self.ring[(first + y) % LINES]
        } else {
            &DARK
        }
    }

    /// The picture, with no cursor.
    pub(super) fn frame(&self) -> Frame {
        let mut dots = Vec::with_capacity(LINES * SHAPE.width);
        for byte in (0..LINES).flat_map(|y| self.shown(y)) {
            dots.extend(if byte.dots == 0 {
                [0; 8]
            } else {
                std::array::from_fn(|x| byte.colour(x))
            });
        }
        let mut letters = Vec::with_capacity(ROWS * WIDTH);
        for top in (STATUS_LINES..LINES).step_by(HEIGHT) {
            let mut column = 0;
            while let Some(corner) = self.shown(top).get(column) {
                let cell = |x: usize, y: usize| dots[(top + y) * SHAPE.width + column * 8 + x];
                let span = 1 + usize::from(corner.is_coloured && column + 1 < WIDTH);
                let letter =
                    corner.character.and_then(|it| recognised(it, |x, y| cell(x * span, y)));
                letters.push(letter.unwrap_or_else(|| sketch(cell)));
                // A wide letter is followed by a space, or by the rest of its stroke.
                let second = letter.filter(|_| span == 2);
                letters.extend(second.map(|it| {
                    Letter::new(right_half(it.character), it.ink, it.background, it.is_underlined)
                }));
                column += 1 + second.iter().len();
            }
        }
        Frame { dots, letters, cursor: None }
    }

    /// Adds a cursor that is `span` bytes wide to a picture, by reversing its cell.
    pub(super) fn add_cursor(
        &self,
        frame: &mut Frame,
        (column, row): (usize, usize),
        span: usize,
        ink: Byte,
    ) {
        let first = usize::from(self.scroll.wrapping_sub(UNSCROLLED)) % LINES;
        let top = (self.top + row * HEIGHT + LINES - first) % LINES;
        let lines = frame.dots.chunks_mut(SHAPE.width).skip(top).take(HEIGHT);
        for dot in lines.flat_map(|line| line.iter_mut().skip(column * 8).take(span * 8)) {
            *dot = if *dot == 0 { ink.colour(0) } else { 0 };
        }
        frame.cursor = top.checked_sub(STATUS_LINES).map(|y| (column, y / HEIGHT));
    }
}

/// A character in the colours that a cell has it in, unless something else has been drawn there.
fn recognised(character: char, cell: impl Fn(usize, usize) -> u8) -> Option<Letter> {
    let (glyph, mut colours) = (font::glyph(character), [None; 2]);
    for (y, x) in (0..HEIGHT - 1).flat_map(|y| (0..8).map(move |x| (y, x))) {
        if *colours[usize::from(glyph[y] >> x & 1)].get_or_insert(cell(x, y)) != cell(x, y) {
            return None;
        }
    }
    let background = colours[0].unwrap_or(0);
    let is_underlined = glyph[HEIGHT - 1] == 0 && (0..8).all(|x| cell(x, HEIGHT - 1) != background);
    let ink = colours[1].unwrap_or(if is_underlined { cell(0, HEIGHT - 1) } else { WHITE });
    (colours[0] != colours[1]).then(|| Letter::new(character, ink, background, is_underlined))
}

fn right_half(character: char) -> char {
    match character {
        '─' | '┌' | '└' | '├' | '┬' | '┴' | '┼' | '╥' | '╨' | '╫' => '─',
        '═' | '╞' | '╤' | '╧' | '╪' | '╬' => '═',
        '■' | '▒' => character,
        _ => ' ',
    }
}

/// The Braille pattern of a cell's dots, or a space if they are all of one colour.
fn sketch(cell: impl Fn(usize, usize) -> u8) -> Letter {
    const BITS: [[u32; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];
    let dots = || (0..HEIGHT).flat_map(|y| (0..8).map(move |x| (x, y)));
    let mut counts = [0; SHAPE.palette.len()];
    dots().for_each(|(x, y)| counts[usize::from(cell(x, y))] += 1);
    let commonest =
        |but| (0..=WHITE).filter(|&it| Some(it) != but).max_by_key(|&it| counts[usize::from(it)]);
    let background = commonest(None).unwrap_or(0);
    let marked = dots().filter(|&(x, y)| cell(x, y) != background);
    let pattern = marked.fold(0, |pattern, (x, y)| pattern | BITS[y * 4 / HEIGHT][x / 4]);
    let character = char::from_u32(0x2800 + pattern).filter(|_| pattern != 0).unwrap_or(' ');
    Letter::new(character, commonest(Some(background)).unwrap_or(WHITE), background, false)
}
