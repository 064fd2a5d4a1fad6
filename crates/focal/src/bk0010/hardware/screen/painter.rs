//! Makes the host's picture of the screen's memory: its dots, and the same read back as text.

use std::sync::Arc;

use rubout_core::Letter;
use rubout_core::picture::{Bitmap, Shape};

use super::font::{self, HEIGHT};
use super::memory::{LINES, Line, Memory, PALETTE, ROWS, STATUS_LINES, WHITE, WIDTH};

pub(super) const SHAPE: Shape =
    Shape { width: WIDTH * 8, columns: WIDTH, aspect: (4, 3), palette: &PALETTE };

/// Keeps the last picture, so that only what has changed is worked out again.
#[derive(Clone)]
pub(super) struct Painter {
    /// Snapshots share it until it changes.
    frame: Arc<Bitmap>,
}

/// The cell that the cursor reverses.
pub(super) struct Cursor {
    pub(super) column: usize,
    /// Its first line on the screen.
    pub(super) top: usize,
    /// How many bytes wide it is.
    pub(super) span: usize,
    pub(super) colour: u8,
}

impl Painter {
    pub(super) fn new() -> Self {
        let dots = vec![0; LINES * SHAPE.width];
        let letters = vec![dark(); ROWS * WIDTH];
        Self { frame: Arc::new(Bitmap { dots, letters, cursor: None, bells: 0 }) }
    }

    pub(super) fn paint(&mut self, memory: &mut Memory, cursor: Option<Cursor>) -> Bitmap {
        let has_changed = memory.take_changes();
        let last = Arc::make_mut(&mut self.frame);
        for (y, dots) in last.dots.chunks_mut(SHAPE.width).enumerate() {
            if has_changed[y] {
                paint_line(memory.shown(y), dots);
            }
        }
        for (row, letters) in last.letters.chunks_mut(WIDTH).enumerate() {
            let top = STATUS_LINES + row * HEIGHT;
            if has_changed[top..top + HEIGHT].contains(&true) {
                letters.copy_from_slice(&read_row(&std::array::from_fn(|y| memory.shown(top + y))));
            }
        }
        let mut frame = last.clone();
        if let Some(cursor) = cursor {
            cursor.add_to(&mut frame);
        }
        frame
    }
}

impl Cursor {
    fn add_to(&self, frame: &mut Bitmap) {
        for line in frame.dots.chunks_mut(SHAPE.width).skip(self.top).take(HEIGHT) {
            for dot in line.iter_mut().skip(self.column * 8).take(self.span * 8) {
                *dot = if *dot == 0 { self.colour } else { 0 };
            }
        }
        frame.cursor = self.top.checked_sub(STATUS_LINES).map(|y| (self.column, y / HEIGHT));
    }
}

fn paint_line(line: &Line, dots: &mut [u8]) {
    dots.fill(0);
    for (at, byte) in line.iter().enumerate().filter(|(_, byte)| byte.dots != 0) {
        for x in 0..8 {
            dots[at * 8 + x] = byte.colour(x);
        }
    }
}

/// A cell with nothing in it.
fn dark() -> Letter {
    Letter::new(' ', WHITE, 0, false)
}

/// A letter for each byte along a row. A wide letter is followed by a space, or by the rest of
/// its stroke.
fn read_row(row: &[&Line; HEIGHT]) -> Vec<Letter> {
    let mut letters = Vec::with_capacity(WIDTH);
    while let Some(corner) = row[0].get(letters.len()) {
        let column = letters.len();
        let cell = |x: usize, y: usize| row[y][column + x / 8].colour(x % 8);
        let span = 1 + usize::from(corner.is_coloured && column + 1 < WIDTH);
        let is_dark = row.iter().all(|line| line[column].dots | line[column + span - 1].dots == 0);
        let character = corner.character.filter(|_| !is_dark);
        match character.and_then(|it| recognised(it, |x, y| cell(x * span, y))) {
            Some(letter) => {
                letters.push(letter);
                if span == 2 {
                    let mut second = letter;
                    second.character = right_half(letter.character);
                    letters.push(second);
                }
            }
            None => letters.push(if is_dark { dark() } else { sketch(cell) }),
        }
    }
    letters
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
    let mut counts = [0; PALETTE.len()];
    for (x, y) in dots() {
        counts[usize::from(cell(x, y))] += 1;
    }
    let commonest =
        |but| (0..=WHITE).filter(|&it| Some(it) != but).max_by_key(|&it| counts[usize::from(it)]);
    let background = commonest(None).unwrap_or(0);
    let marked = dots().filter(|&(x, y)| cell(x, y) != background);
    let pattern = marked.fold(0, |pattern, (x, y)| pattern | BITS[y * 4 / HEIGHT][x / 4]);
    let character = char::from_u32(0x2800 + pattern).filter(|_| pattern != 0).unwrap_or(' ');
    Letter::new(character, commonest(Some(background)).unwrap_or(WHITE), background, false)
}
