//! The screen: what each code does to it, and the drawing of FT and FV.

mod font;
mod graphics;
mod memory;
mod painter;

use font::HEIGHT;
pub(crate) use graphics::Mark;
use graphics::Pen;
use memory::{Byte, Memory, WIDTH};
use painter::{Cursor, Painter, SHAPE};
use rubout_core::picture::{Bitmap, Canvas};

use crate::bk0010::charset::{
    self, BELL, CLEAR, Code, DELETE, DELETE_ROW, DOWN, DOWN_LEFT, DOWN_RIGHT, ERASE, ERASE_TO_END,
    HOME, INSERT, INSERT_ROW, LEFT, NEW_LINE, NEXT_ROW, RIGHT, UP, UP_LEFT, UP_RIGHT,
};

/// Changing the whole screen takes the BK as long as drawing this many dots.
const WHOLE_SCREEN_COST: u32 = 440;

// The codes that change a mode.
const SHOW_CONTROLS: Code = 130;
const SHOW_EDITS: Code = 132;
pub(crate) const FOUR_ROWS: Code = 140;
/// Green and blue come between these two.
const RED: Code = 145;
const BLACK: Code = 148;
const GRAPHICS: Code = 149;
const PEN_DRAWS: Code = 150;
const PEN_ERASES: Code = 151;
const HIDE_CURSOR: Code = 154;
pub(crate) const COLUMNS: Code = 155;
const INVERSE: Code = 156;
const SWAP_COLOURS: Code = 157;
const COLOUR_STATUS: Code = 158;
const UNDERLINE: Code = 159;

/// The switches that control codes turn on and off.
#[derive(Clone, Copy, Default)]
pub(crate) struct Modes {
    /// Whether there are 32 columns, and so colours.
    pub(crate) is_wide: bool,
    /// Whether the ink and the background have been swapped.
    pub(crate) is_swapped: bool,
    pub(crate) is_underlined: bool,
    pub(crate) is_inverse: bool,
    pub(crate) shows_controls: bool,
    pub(crate) shows_edits: bool,
    pub(crate) hides_cursor: bool,
}

#[derive(Clone)]
pub(crate) struct Screen {
    memory: Memory,
    painter: Painter,
    modes: Modes,
    /// The cursor, in bytes along the rows of text.
    position: usize,
    /// Eight dots of each colour.
    ink: u8,
    background: u8,
    /// The status line's background and ink.
    status: [Byte; 2],
    /// The pen, in graphics mode.
    pen: Option<Pen>,
    /// Where FT or FV last went.
    last_point: [u16; 2],
    /// How many times the bell has rung.
    bells: u64,
    is_changed: bool,
}

/// The way that a code moves the cursor, across and down, and the arrow that shows it.
fn movement(code: Code) -> Option<(isize, isize, char)> {
    Some(match code {
        LEFT => (-1, 0, '←'),
        RIGHT => (1, 0, '→'),
        UP => (0, -1, '↑'),
        DOWN => (0, 1, '↓'),
        UP_LEFT => (-1, -1, '↖'),
        UP_RIGHT => (1, -1, '↗'),
        DOWN_RIGHT => (1, 1, '↘'),
        DOWN_LEFT => (-1, 1, '↙'),
        _ => return None,
    })
}

impl Screen {
    pub(crate) fn new() -> Self {
        let mut screen = Self {
            memory: Memory::new(),
            painter: Painter::new(),
            modes: Modes::default(),
            position: 0,
            ink: 0xFF,
            background: 0,
            status: [Byte::default(); 2],
            pen: None,
            last_point: [0; 2],
            bells: 0,
            is_changed: true,
        };
        screen.colour_status();
        screen
    }

    pub(crate) fn modes(&self) -> Modes {
        self.modes
    }

    pub(crate) fn has_four_rows(&self) -> bool {
        self.memory.is_short()
    }

    /// Takes a code. Returns the work that it has taken beyond the usual, as a count of dots drawn.
    pub(crate) fn put(&mut self, code: Code) -> u32 {
        self.is_changed = true;
        let is_sweeping =
            matches!(code, CLEAR | DELETE_ROW | INSERT_ROW | FOUR_ROWS | SWAP_COLOURS);
        let work = if is_sweeping { WHOLE_SCREEN_COST } else { 0 };
        if self.pen.is_some() {
            return work + self.put_in_graphics(code);
        }
        let Modes { shows_controls, shows_edits, .. } = self.modes;
        match (code, charset::character(code), movement(code)) {
            (_, Some(character), _) => self.write(character, false),
            (_, _, Some((.., arrow))) if shows_edits => self.write(arrow, false),
            (_, _, Some((across, down, _))) => {
                self.shift(across * self.span() as isize + down * WIDTH as isize)
            }
            (NEW_LINE, ..) if shows_controls => {
                self.show_code(code);
                self.shift((self.position.next_multiple_of(WIDTH) - self.position) as isize);
            }
            (NEW_LINE, ..) => self.next_row(),
            (CLEAR, ..) if !shows_edits => self.clear(),
            (BELL, ..) if !shows_edits => self.bells += 1,
            (..HOME, ..) if !shows_controls => {}
            (..HOME, ..) => self.show_code(code),
            (SHOW_CONTROLS | SHOW_EDITS | FOUR_ROWS, ..) => self.switch(code),
            _ if shows_edits => self.show_code(code),
            (..b' ' | ERASE_TO_END, ..) => self.edit(code),
            _ => self.switch(code),
        }
        work
    }

    /// How many bytes wide a cell is.
    fn span(&self) -> usize {
        1 + usize::from(self.modes.is_wide)
    }

    fn byte(&self, dots: u8) -> Byte {
        Byte { dots, is_coloured: self.modes.is_wide, character: None }
    }

    fn blank(&self) -> Byte {
        self.byte(self.background)
    }

    /// Draws a control code as its letter, in inverse.
    fn show_code(&mut self, code: Code) {
        self.write(char::from(code % 32 + b'@'), true);
    }

    fn write(&mut self, character: char, is_inverse: bool) {
        let inverse = if self.modes.is_inverse != is_inverse { 0xFF } else { 0 };
        let mut glyph = font::glyph(character).map(|line| line ^ inverse);
        if self.modes.is_underlined {
            glyph[HEIGHT - 1] = 0xFF;
        }
        let (column, top, span) =
            (self.position % WIDTH, self.position / WIDTH * HEIGHT, self.span());
        for (y, line) in glyph.into_iter().enumerate() {
            for half in 0..span {
                let lit = (0..8).fold(0, |lit, x| lit | (line >> ((half * 8 + x) / span) & 1) << x);
                let byte = self.byte(lit & self.ink | !lit & self.background);
                self.memory.line(top + y)[(column + half) % WIDTH] = byte;
            }
        }
        self.memory.line(top)[column].character = Some(character);
        self.shift(span as isize);
    }

    /// Moves the cursor by some bytes. Leaving the top or the bottom scrolls, and returns true.
    fn shift_scrolls(&mut self, by: isize) -> bool {
        let (position, end) = (self.position as isize + by, self.memory.rows() * WIDTH);
        let scrolls = !(0..end as isize).contains(&position);
        self.position = position as usize;
        if scrolls {
            self.memory.scroll(position > 0, self.blank());
            self.memory.paint_status(self.status[0], self.status[1]);
            self.position = position.rem_euclid(WIDTH as isize) as usize
                + if position > 0 { end - WIDTH } else { 0 };
        }
        scrolls
    }

    fn shift(&mut self, by: isize) {
        self.shift_scrolls(by);
    }

    fn next_row(&mut self) {
        self.shift((WIDTH - self.position % WIDTH) as isize);
    }

    fn clear(&mut self) {
        let blank = self.blank();
        for y in 0..self.memory.rows() * HEIGHT {
            self.memory.line(y).fill(blank);
        }
        self.position = 0;
    }

    fn edit(&mut self, code: Code) {
        let (row, span, blank) = (self.position / WIDTH, self.span(), self.blank());
        match code {
            HOME => self.position = 0,
            DELETE_ROW => self.memory.delete_row(row, blank),
            INSERT_ROW => self.memory.insert_row(row, blank),
            NEXT_ROW => self.next_row(),
            DELETE => self.edit_row(|rest| {
                rest[..span].fill(blank);
                rest.rotate_left(span);
            }),
            INSERT => self.edit_row(|rest| {
                rest.rotate_right(span);
                rest[..span].fill(blank);
            }),
            ERASE => {
                self.shift(-(span as isize));
                self.edit_row(|rest| rest[..span].fill(blank));
            }
            _ => self.edit_row(|rest| rest.fill(blank)),
        }
    }

    /// Changes each line of the cursor's row, from the cursor on.
    fn edit_row(&mut self, change: impl Fn(&mut [Byte])) {
        let (column, top) = (self.position % WIDTH, self.position / WIDTH * HEIGHT);
        for y in top..top + HEIGHT {
            change(&mut self.memory.line(y)[column..]);
        }
    }

    /// Takes one of the codes from 128 up that change a mode.
    fn switch(&mut self, code: Code) {
        match code {
            SHOW_CONTROLS => self.modes.shows_controls ^= true,
            SHOW_EDITS => self.modes.shows_edits ^= true,
            FOUR_ROWS => {
                self.memory.toggle_short();
                self.memory.paint_status(self.status[0], self.status[1]);
                self.clear();
            }
            RED..=BLACK if self.modes.is_wide => {
                self.ink = [0xFF, 0xAA, 0x55, 0][usize::from(code - RED)];
                self.modes.is_swapped = false;
            }
            GRAPHICS => self.toggle_graphics(),
            HIDE_CURSOR => self.modes.hides_cursor ^= true,
            COLUMNS => self.toggle_columns(),
            INVERSE => self.modes.is_inverse ^= true,
            SWAP_COLOURS => self.swap_colours(),
            COLOUR_STATUS => self.colour_status(),
            UNDERLINE => self.modes.is_underlined ^= true,
            _ => {}
        }
    }

    fn toggle_columns(&mut self) {
        self.modes.is_wide ^= true;
        if self.modes.is_wide {
            self.shift((self.position % 2) as isize);
        } else {
            (self.ink, self.background) = if self.modes.is_swapped { (0, 0xFF) } else { (0xFF, 0) };
        }
    }

    fn swap_colours(&mut self) {
        self.modes.is_swapped ^= true;
        std::mem::swap(&mut self.ink, &mut self.background);
        let (change, is_coloured) = (self.ink ^ self.background, self.modes.is_wide);
        for y in 0..self.memory.rows() * HEIGHT {
            for byte in self.memory.line(y) {
                if byte.dots == self.ink {
                    byte.is_coloured = is_coloured;
                }
                byte.dots ^= change;
            }
        }
    }

    fn colour_status(&mut self) {
        self.status = [self.blank(), self.byte(self.ink)];
        self.memory.paint_status(self.status[0], self.status[1]);
    }

    /// FK.
    pub(crate) fn move_cursor(&mut self, x: u16, y: u16) {
        self.is_changed = true;
        let (x, rows) = (usize::from(x) * self.span(), self.memory.rows());
        // The ROM works in bytes, so only ten bits of the row are left to it.
        let wrapped = |count: usize| ((y << 6) as i16 >> 6).rem_euclid(count as i16) as usize;
        match &mut self.pen {
            Some(pen) => pen.put_at(x, wrapped(rows * HEIGHT)),
            None => self.position = wrapped(rows) * WIDTH + x % WIDTH,
        }
    }

    /// The word at an even offset in the screen's memory.
    pub(crate) fn read(&self, offset: u16) -> u16 {
        let bytes = self.memory.word(offset.into());
        u16::from_le_bytes([bytes[0].dots, bytes[1].dots])
    }

    pub(crate) fn store(&mut self, offset: u16, value: u16) {
        let bytes = value.to_le_bytes().map(|dots| self.byte(dots));
        self.memory.word_mut(offset.into()).copy_from_slice(&bytes);
        self.is_changed = true;
    }

    pub(crate) fn scroll_register(&self) -> u16 {
        self.memory.scroll_register()
    }

    pub(crate) fn set_scroll_register(&mut self, value: u16) {
        self.memory.set_scroll_register(value);
        self.is_changed = true;
    }

    /// Brings the host's picture up to date.
    pub(crate) fn show(&mut self, canvas: &mut Canvas) {
        if std::mem::take(&mut self.is_changed) {
            let is_cursor_shown = !self.modes.hides_cursor && self.pen.is_none();
            let cursor = is_cursor_shown.then(|| Cursor {
                column: self.position % WIDTH,
                top: self.memory.top_of_row(self.position / WIDTH),
                span: self.span(),
                colour: self.byte(self.ink | self.background).colour(0),
            });
            let frame = self.painter.paint(&mut self.memory, cursor);
            canvas.show_raster(&SHAPE, Bitmap { bells: self.bells, ..frame });
        }
    }
}
