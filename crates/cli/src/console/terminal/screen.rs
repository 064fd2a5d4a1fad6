//! Shows a language's own screen of text on the terminal.
//!
//! The screen starts at the line that the terminal is on, and takes more lines only as it needs
//! them. So every move is relative, and a short run looks like any other command's output.

use rubout::{Letter, Raster};

const SHOW_CURSOR: &str = "\x1B[?25h";
const HIDE_CURSOR: &str = "\x1B[?25l";
const BELL: char = '\x07';
const ERASE_REST: &str = "\x1B[K";
/// The first of the terminal's codes for each kind of colour.
const BRIGHT_INK: u8 = 90;
const BRIGHT_BACKGROUND: u8 = 100;
/// A longer note might wrap.
const LONGEST_NOTE: usize = 78;

#[derive(Default)]
pub(super) struct Screen {
    has_colours: bool,
    /// What is on each line that has been taken.
    lines: Vec<String>,
    /// The one of those that the terminal's cursor is on.
    row: usize,
    edition: Option<u64>,
    /// How often the program had rung the bell at the last painting.
    bells: u64,
    /// Our own words, shown among the rows.
    note: Option<String>,
}

impl Screen {
    pub(super) fn new(has_colours: bool) -> Self {
        Self { has_colours, ..Self::default() }
    }

    /// Puts up a note, or takes one down.
    pub(super) fn note(&mut self, note: Option<&str>) {
        let shown =
            |note: &str| note.chars().filter(|it| !it.is_control()).take(LONGEST_NOTE).collect();
        let note = note.map(shown);
        if note != self.note {
            (self.note, self.edition) = (note, None);
        }
    }

    /// What the terminal must be sent to show a raster's text.
    pub(super) fn paint(&mut self, raster: &Raster) -> String {
        if self.edition.replace(raster.edition()) == Some(raster.edition()) {
            return String::new();
        }
        let mut rows: Vec<_> =
            raster.letters().map(|row| self.styled(row, raster.palette())).collect();
        let cursor_row = raster.cursor().map(|(_, row)| row);
        if let Some(note) = &self.note {
            // It goes under the text. On a full screen it covers a top row that the cursor is not on.
            let below = rows
                .iter()
                .rposition(|row| !row.is_empty())
                .max(cursor_row)
                .map_or(0, |last| last + 1);
            let row = if below < rows.len() { below } else { usize::from(cursor_row == Some(0)) };
            if let Some(row) = rows.get_mut(row) {
                *row = format!("\x1B[7m{note}\x1B[m");
            }
        }
        let mut sent = HIDE_CURSOR.to_owned();
        if raster.bells() > self.bells {
            sent.push(BELL);
        }
        self.bells = raster.bells();
        for (row, text) in rows.into_iter().enumerate() {
            if text != self.lines.get(row).map_or("", String::as_str) {
                sent += &[&self.go_to(row), &text, ERASE_REST].concat();
                self.lines[row] = text;
            }
        }
        if let Some((column, row)) = raster.cursor() {
            sent += &format!("{}\x1B[{}G{SHOW_CURSOR}", self.go_to(row), column + 1);
        }
        sent
    }

    /// What the terminal must be sent to go on below the screen. The next painting starts afresh.
    pub(super) fn leave(&mut self) -> String {
        if self.lines.is_empty() && self.edition.is_none() {
            return String::new();
        }
        let below = self.lines.iter().rposition(|line| !line.is_empty()).map_or(0, |last| last + 1);
        let sent = SHOW_CURSOR.to_owned() + &self.go_to(below);
        *self = Self { bells: self.bells, ..Self::new(self.has_colours) };
        sent
    }

    /// Goes to the start of a row. Only a new line can take another line from the terminal.
    fn go_to(&mut self, row: usize) -> String {
        self.lines.resize(self.lines.len().max(row + 1), String::new());
        match std::mem::replace(&mut self.row, row) {
            from if from > row => format!("\x1B[{}A\r", from - row),
            from => "\n".repeat(row - from) + "\r",
        }
    }

    fn styled(&self, row: &[Letter], palette: &[[u8; 3]]) -> String {
        let is_blank = |it: &Letter| it.character == ' ' && it.background == 0 && !it.is_underlined;
        let row = &row[..row.iter().rposition(|it| !is_blank(it)).map_or(0, |last| last + 1)];
        let (mut text, mut style) = (String::new(), String::new());
        for letter in row {
            let wanted = if is_blank(letter) { String::new() } else { self.style(letter, palette) };
            if wanted != style {
                text += &format!("\x1B[0{wanted}m");
                style = wanted;
            }
            text.push(letter.character);
        }
        if style.is_empty() { text } else { text + "\x1B[m" }
    }

    /// Black and white are left to be the terminal's own colours, whichever way round those are.
    fn style(&self, letter: &Letter, palette: &[[u8; 3]]) -> String {
        let colour = |base: u8, index: u8| {
            // The terminal's eight colours have one bit each for red, green and blue.
            let [red, green, blue] =
                palette.get(usize::from(index)).unwrap_or(&[0; 3]).map(|it| it >> 7);
            match red | green << 1 | blue << 2 {
                code @ 1..7 if self.has_colours => format!(";{}", base + code),
                _ => String::new(),
            }
        };
        let colours = match letter.background {
            0 => colour(BRIGHT_INK, letter.ink),
            background => format!(
                ";7{}{}",
                colour(BRIGHT_INK, background),
                colour(BRIGHT_BACKGROUND, letter.ink)
            ),
        };
        colours + if letter.is_underlined { ";4" } else { "" }
    }
}
