//! Divides a table's text into rows and cells.

use std::io::{self, Read};

use super::cell::Cell;
use crate::text::TextStream;

/// A row may have this many bytes. One that has more is most likely from a quote that never ends.
pub(super) const LONGEST_ROW: usize = 1 << 20;

pub(super) struct Row {
    /// The line of the file that it starts on.
    pub(super) line: u64,
    pub(super) cells: Vec<Cell>,
    spelled: csv::StringRecord,
}

impl Row {
    /// A cell as the file has it.
    pub(super) fn text(&self, column: usize) -> &str {
        self.spelled.get(column).unwrap_or_default().trim()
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

    /// The texts of its cells.
    pub(super) fn words(&self) -> Vec<String> {
        self.spelled.iter().map(|text| text.trim().to_owned()).collect()
    }
}

/// The rows of a text. A blank line is a row too.
pub(super) struct Rows(csv::Reader<Feed>);

/// Gives the `csv` crate some text that has been read already, and then any more.
struct Feed {
    ready: io::Cursor<Vec<u8>>,
    rest: Option<TextStream>,
    /// How many bytes it has given since the last row.
    given: usize,
}

impl Feed {
    /// The crate passes over an empty line in silence, so every line is given a space.
    fn padded(text: &str) -> io::Cursor<Vec<u8>> {
        io::Cursor::new(text.replace('\n', " \n").into_bytes())
    }
}

impl Read for Feed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.given > LONGEST_ROW {
            return Err(io::Error::other("a row is longer than 1 MiB, or a quote is never closed"));
        }
        let is_spent = self.ready.position() == self.ready.get_ref().len() as u64;
        if let Some(rest) = self.rest.as_mut().filter(|_| is_spent) {
            let (_, text) = rest.around()?;
            let length = text.len();
            self.ready = Self::padded(text);
            rest.skip(length);
        }
        self.ready.read(buffer).inspect(|length| self.given += length)
    }
}

impl Rows {
    pub(super) fn new(start: &str, rest: Option<TextStream>, separator: u8) -> Self {
        let mut builder = csv::ReaderBuilder::new();
        builder.has_headers(false).flexible(true).delimiter(separator);
        Self(builder.from_reader(Feed { ready: Feed::padded(start), rest, given: 0 }))
    }

    /// The line that the next row starts on.
    pub(super) fn line(&self) -> u64 {
        self.0.position().line()
    }

    pub(super) fn read(&mut self) -> Result<Option<Row>, csv::Error> {
        let (line, mut spelled) = (self.line(), csv::StringRecord::new());
        self.0.get_mut().given = 0;
        let has_row = self.0.read_record(&mut spelled)?;
        Ok(has_row.then(|| Row { line, cells: spelled.iter().map(Cell::read).collect(), spelled }))
    }
}
