//! Reads a table's numbers, a cell at a time.

mod cell;
mod doubts;
mod layout;
mod rows;

use std::ops::Range;

use cell::{Cell, Mark, shortened};
use doubts::RowFilter;
use layout::{Layout, Sample};
use rows::{LONGEST_ROW, Row, Rows};

use super::{has_extension, is_named};
use crate::decimal::Decimal;
use crate::error::{CellError, CoreError, FileError};
use crate::text::TextStream;

/// So many bytes, or so many lines, settle the layout.
const SAMPLE_BYTES: usize = 1 << 18;
const SAMPLE_LINES: usize = 2000;

/// The numbers of a table, row by row. After an error it gives only that error again.
pub struct Table {
    name: String,
    layout: Layout,
    rows: Rows,
    filter: RowFilter,
    row: Row,
    /// The columns of that row that have not been read.
    unread: Range<usize>,
    /// The memory that the largest row has taken, which its buffers keep.
    row_bytes: usize,
    failure: Option<CoreError>,
}

/// The whole lines at the start of a text.
fn sample<'t>(name: &str, text: &'t mut TextStream, room: usize) -> Result<Sample<'t>, FileError> {
    // Where the sample ends. It has two lines if they are not too long, so that one is data.
    let end = |text: &str| {
        let mut ends = text.match_indices('\n').map(|(at, _)| at + 1).zip(1..);
        let end =
            ends.find(|&(end, lines)| lines == SAMPLE_LINES || lines > 1 && end > SAMPLE_BYTES);
        end.map(|(end, _)| end)
    };
    let is_enough = |text: &str| text.len() > 2 * LONGEST_ROW || end(text).is_some();
    let start = text.look_ahead(is_enough).map_err(|error| FileError::from_io(name, &error))?;
    Ok(Sample { text: &start[..end(start).unwrap_or(start.len())], room })
}

impl Table {
    /// Whether a file is a table: by its name, or as a `.txt` that has its cells between tabs.
    pub(super) fn is_in(name: &str, text: &mut TextStream, room: usize) -> Result<bool, FileError> {
        Ok(is_named(name) || has_extension(name, "txt") && sample(name, text, room)?.is_tabulated())
    }

    /// Reads enough of a text to know its layout.
    pub(super) fn new(name: &str, mut text: TextStream, room: usize) -> Result<Self, FileError> {
        let layout = Layout::of(sample(name, &mut text, room)?);
        Ok(Self {
            name: name.to_owned(),
            rows: Rows::new(text, layout.separator, room),
            filter: RowFilter::new(&layout),
            layout,
            row: Row::default(),
            unread: 0..0,
            row_bytes: 0,
            failure: None,
        })
    }

    /// The memory that it takes, which may grow with each read.
    pub fn bytes(&self) -> usize {
        self.layout.bytes() + self.rows.bytes() + self.filter.bytes() + self.row_bytes
    }

    /// Takes what the user should be told of the rows that have been reached.
    pub fn take_warnings(&mut self) -> Vec<String> {
        let mut warnings = Vec::new();
        while let Some((line, doubt)) = self.filter.next_doubt() {
            warnings.push(format!("{}, line {line}: {doubt}", self.name));
        }
        warnings
    }

    /// The next number, unless the table has ended.
    pub fn read(&mut self) -> Result<Option<Decimal>, CoreError> {
        if let Some(error) = &self.failure {
            return Err(error.clone());
        }
        let outcome = self.next_number();
        if let Err(error) = &outcome {
            self.failure = Some(error.clone());
        }
        outcome
    }

    fn next_number(&mut self) -> Result<Option<Decimal>, CoreError> {
        loop {
            while let Some(column) = self.unread.next() {
                let value = self.value(column).map_err(|error| FileError::Cell {
                    name: self.name.clone(),
                    line: self.row.line,
                    column: column + 1,
                    error,
                })?;
                if value.is_some() {
                    return Ok(value);
                }
            }
            if !self.next_row()? {
                return Ok(None);
            }
        }
    }

    /// Moves to the next row that ought to hold data. Returns false if there is none.
    fn next_row(&mut self) -> Result<bool, CoreError> {
        while self.rows.read(&mut self.row).map_err(|it| it.locate(&self.name, self.row.line))? {
            self.row_bytes = self.row_bytes.max(self.row.bytes());
            if self.filter.admits(&self.row, &self.layout) {
                self.unread = 0..self.row.cells.len().max(self.layout.least_width);
                return Ok(true);
            }
        }
        if self.filter.has_had_only_text() {
            return Err(FileError::NoNumbers(self.name.clone()).into());
        }
        Ok(false)
    }

    /// The number in a cell, unless it is in a column of text.
    fn value(&self, column: usize) -> Result<Option<Decimal>, CellError> {
        let (row, layout) = (&self.row, &self.layout);
        let text = || shortened(row.text(column));
        match (row.cell(column), layout.first_number(column)) {
            (Cell::Empty | Cell::Text, None) => Ok(None),
            (Cell::Empty, Some(_)) => Err(CellError::Empty),
            (Cell::Text, Some(line)) => Err(CellError::Text(text(), line)),
            (_, None) => Err(CellError::Stray(text())),
            _ if layout.has_doubtful_commas => {
                Err(CellError::Comma(shortened(&row.texts().collect::<Vec<_>>().join(","))))
            }
            (Cell::TooLarge, _) => Err(CellError::TooLarge(text())),
            (Cell::Number(value, _), _) => Ok(Some(value)),
            (Cell::Either(with_point), _) => match layout.mark(column) {
                Some(Mark::Point) => Ok(Some(with_point)),
                Some(Mark::Comma) => Ok(Cell::with_decimal_comma(row.text(column))),
                None if layout.is_plain() && !row.text(column).contains(',') => {
                    Ok(Some(with_point))
                }
                None => Err(CellError::Either(text())),
            },
        }
    }
}
