//! Reads the numbers of a table, as a spreadsheet in any country saves it.
//!
//! The start of the file settles its layout, and the rest is read as a stream. Titles, headings,
//! blank rows and columns of text are passed over. Nothing else is: whatever would shift the
//! numbers after it, or could be two different numbers, is an error when it is reached.

mod cell;
mod layout;
mod readings;
mod rows;

use std::io::Read;

use cell::{Cell, Mark};
use layout::Layout;
pub use readings::Readings;
use rows::{Row, Rows};

use crate::decimal::Decimal;
use crate::error::{CellError, FileError};
use crate::text::TextStream;

/// How many bytes, and how many lines, settle the layout.
const SAMPLE: (usize, usize) = (1 << 18, 2000);

/// The numbers of a table, row by row. After an error it gives only that error again.
pub struct Table {
    name: String,
    layout: Layout,
    rows: Rows,
    /// The row being read, and its next column.
    row: Option<(Row, usize)>,
    is_after_blank: bool,
    has_given: bool,
    failure: Option<FileError>,
}

impl Table {
    /// Whether a file's name says that it is a table.
    pub fn is_named(name: &str) -> bool {
        let extension = name.rsplit_once('.').map_or("", |(_, extension)| extension);
        ["csv", "tsv"].iter().any(|known| extension.eq_ignore_ascii_case(known))
    }

    /// Reads enough of a file to know its layout.
    pub fn new(name: &str, file: impl Read + Send + 'static) -> Result<Self, FileError> {
        let (mut text, mut start, mut lines) = (TextStream::new(file), String::new(), 0);
        let mut is_whole = false;
        while !is_whole
            && lines < SAMPLE.1
            && start.len() < if lines < 2 { rows::LONGEST_ROW } else { SAMPLE.0 }
        {
            let (_, piece) = text.around().map_err(|error| FileError::from_io(name, &error))?;
            let line = piece.split_inclusive('\n').next().unwrap_or_default();
            let length = line.len();
            (is_whole, lines) = (length == 0, lines + usize::from(line.ends_with('\n')));
            start += line;
            text.skip(length);
        }
        let end = start.rfind('\n').filter(|_| !is_whole).unwrap_or(start.len());
        let layout = Layout::of(&start[..end]);
        let rows = Rows::new(&start, Some(text), layout.separator);
        let name = name.to_owned();
        Ok(Self {
            name,
            layout,
            rows,
            row: None,
            is_after_blank: false,
            has_given: false,
            failure: None,
        })
    }

    /// The next number, unless the table has ended.
    pub fn read(&mut self) -> Result<Option<Decimal>, FileError> {
        self.failure.clone().map_or(Ok(()), Err)?;
        self.advance().inspect_err(|error| self.failure = Some(error.clone()))
    }

    fn advance(&mut self) -> Result<Option<Decimal>, FileError> {
        loop {
            let Some((row, column)) = self.row.take() else {
                match self.next_row()? {
                    Some(row) => self.row = Some((row, 0)),
                    None if self.has_given || self.layout.first_line == 0 => return Ok(None),
                    None => return Err(FileError::NoNumbers(self.name.clone())),
                }
                continue;
            };
            if column < row.cells.len().max(self.layout.numbers.len()) {
                let value = self.value(&row, column).map_err(|error| FileError::Cell {
                    name: self.name.clone(),
                    line: row.line,
                    column: column + 1,
                    error,
                })?;
                self.row = Some((row, column + 1));
                if value.is_some() {
                    self.has_given = true;
                    return Ok(value);
                }
            }
        }
    }

    /// The next row that ought to hold data.
    fn next_row(&mut self) -> Result<Option<Row>, FileError> {
        loop {
            let line = self.rows.line();
            let refused = |error| FileError::Refused {
                name: self.name.clone(),
                reason: format!("line {line}: {error}"),
            };
            let Some(row) = self.rows.read().map_err(refused)? else { return Ok(None) };
            if row.line < self.layout.first_line || row.is_comment() {
                continue;
            }
            // A note under the table stands apart from it, or has no separators.
            let is_note = self.is_after_blank && row.filled() == 1 || row.cells.len() == 1;
            let is_note = is_note && self.layout.numbers.len() > 1;
            let is_aside = row.filled() == 0
                || !row.has_number() && (is_note || row.words == self.layout.heading);
            self.is_after_blank = is_aside;
            if !is_aside {
                return Ok(Some(row));
            }
        }
    }

    /// The number in a cell, unless it is in a column of text.
    fn value(&self, row: &Row, column: usize) -> Result<Option<Decimal>, CellError> {
        let text = || row.text(column).chars().take(40).collect::<String>();
        let has_numbers = self.layout.numbers.get(column).copied().flatten();
        let value = match (row.cells.get(column).copied().unwrap_or(Cell::Empty), has_numbers) {
            (Cell::Empty | Cell::Text, None) => return Ok(None),
            (Cell::Empty, Some(_)) => return Err(CellError::Empty),
            (Cell::Text, Some(line)) => return Err(CellError::Text(text(), line)),
            (_, None) => return Err(CellError::Stray(text())),
            _ if self.layout.has_doubtful_commas => {
                return Err(CellError::Comma(row.words.join(",")));
            }
            (Cell::Number(value, _), _) => value,
            (Cell::Either { point, comma }, _) => match self.layout.mark(column) {
                Some(Mark::Point) => point,
                Some(Mark::Comma) => comma,
                None if self.layout.is_plain() && !row.text(column).contains(',') => point,
                None => return Err(CellError::Either(text())),
            },
        };
        value.map(Some).map_err(|_| CellError::TooLarge(text()))
    }
}
