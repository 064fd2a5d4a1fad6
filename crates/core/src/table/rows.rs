//! Divides a table's text into rows and cells.

use std::io::{self, BufRead};

use csv_core::ReadFieldResult;

use super::cell::Cell;
use crate::text::TextStream;

/// A row may have this many bytes. One that has more is most likely from a quote that never ends.
pub(super) const LONGEST_ROW: usize = 1 << 20;

pub(super) struct Row {
    /// The line of the file that it starts on.
    pub(super) line: u64,
    pub(super) cells: Vec<Cell>,
    /// Each cell as the file has it, without the space around it.
    pub(super) words: Vec<String>,
}

impl Row {
    /// A cell as the file has it.
    pub(super) fn text(&self, column: usize) -> &str {
        self.words.get(column).map_or("", String::as_str)
    }

    pub(super) fn has_number(&self) -> bool {
        self.cells.iter().any(|cell| cell.is_number())
    }

    /// How many of its cells are not empty.
    pub(super) fn filled(&self) -> usize {
        self.cells.iter().filter(|&&cell| cell != Cell::Empty).count()
    }

    pub(super) fn is_comment(&self) -> bool {
        self.text(0).starts_with("# ")
            || self.text(0).starts_with('#')
                && self.cells.len() == 1
                && self.text(0).contains(char::is_lowercase)
    }
}

/// The rows of a text. A blank line is a row too.
pub(super) struct Rows {
    parser: Box<csv_core::Reader>,
    /// Text that has been taken from the file, and that the parser reads next.
    ready: io::Cursor<String>,
    rest: Option<TextStream>,
}

/// The parser passes over an empty line in silence, so every line is given a space.
fn padded(text: &str) -> io::Cursor<String> {
    io::Cursor::new(text.replace('\n', " \n"))
}

impl Rows {
    pub(super) fn new(start: &str, rest: Option<TextStream>, separator: u8) -> Self {
        let parser = Box::new(csv_core::ReaderBuilder::new().delimiter(separator).build());
        Self { parser, ready: padded(start), rest }
    }

    /// The line that the next row starts on.
    pub(super) fn line(&self) -> u64 {
        self.parser.line()
    }

    pub(super) fn read(&mut self) -> io::Result<Option<Row>> {
        let (line, mut words) = (self.line(), Vec::new());
        let (mut field, mut piece, mut length) = (Vec::new(), [0; 64], 0);
        while length <= LONGEST_ROW {
            self.refill()?;
            let (result, taken, given) = self.parser.read_field(self.ready.fill_buf()?, &mut piece);
            self.ready.consume(taken);
            field.extend_from_slice(&piece[..given]);
            length += taken;
            match result {
                ReadFieldResult::InputEmpty | ReadFieldResult::OutputFull => {}
                ReadFieldResult::End => return Ok(None),
                ReadFieldResult::Field { record_end } => {
                    words.push(String::from_utf8_lossy(&field).trim().to_owned());
                    field.clear();
                    if record_end {
                        let cells = words.iter().map(|text| Cell::read(text)).collect();
                        return Ok(Some(Row { line, cells, words }));
                    }
                }
            }
        }
        Err(io::Error::other("a row is longer than 1 MiB, or a quote is never closed"))
    }

    /// Leaves nothing ready only at the end of the text.
    fn refill(&mut self) -> io::Result<()> {
        if let Some(rest) = &mut self.rest
            && self.ready.fill_buf()?.is_empty()
        {
            let (_, text) = rest.around()?;
            let length = text.len();
            self.ready = padded(text);
            rest.skip(length);
        }
        Ok(())
    }
}
