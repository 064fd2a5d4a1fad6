//! Divides a table's text into rows and cells.

use std::io::{self, Read};

use csv::StringRecord;

use super::cell::Cell;
use crate::error::{CoreError, FileError};
use crate::text::{TextStream, key};

/// A row may have this many bytes. One that has more is most likely from a quote that never ends.
pub(super) const LONGEST_ROW: usize = 1 << 20;

/// One row of a table. A blank line is a row too.
#[derive(Clone, Default)]
pub(super) struct Row {
    /// The line of the file that it starts on.
    pub(super) line: u64,
    /// Whether a cell of it goes on to other lines.
    pub(super) has_line_break: bool,
    /// Whether the row above it has nothing in it.
    pub(super) follows_blank: bool,
    pub(super) cells: Vec<Cell>,
    record: StringRecord,
}

impl Row {
    /// A cell as the file has it, without the space around it.
    pub(super) fn text(&self, column: usize) -> &str {
        self.record.get(column).map_or("", str::trim)
    }

    pub(super) fn texts(&self) -> impl Iterator<Item = &str> {
        self.record.iter().map(str::trim)
    }

    pub(super) fn cell(&self, column: usize) -> Cell {
        self.cells.get(column).copied().unwrap_or(Cell::Empty)
    }

    pub(super) fn has_number(&self) -> bool {
        self.cells.iter().any(|cell| cell.is_number())
    }

    pub(super) fn is_blank(&self) -> bool {
        self.cells.iter().all(|cell| matches!(cell, Cell::Empty))
    }

    /// How many of its cells are not empty.
    pub(super) fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !matches!(cell, Cell::Empty)).count()
    }

    /// Whether it starts as a comment does, and not as `#1`, `#N/A` or a heading's `#` do.
    pub(super) fn is_like_comment(&self) -> bool {
        if !matches!(self.cell(0), Cell::Text) {
            return false;
        }
        match self.text(0).strip_prefix('#') {
            Some("") => self.filled() == 1,
            Some(rest) => rest.starts_with(' ') || rest.contains(char::is_lowercase),
            None => false,
        }
    }

    /// The memory that it takes.
    pub(super) fn bytes(&self) -> usize {
        row_bytes(self.record.as_slice().len(), self.cells.len())
    }
}

/// The memory for a row, with its buffers at their emptiest.
fn row_bytes(length: usize, cells: usize) -> usize {
    4 * length + 2 * cells * (size_of::<Cell>() + size_of::<usize>())
}

/// Why there is no next row.
#[derive(Debug)]
pub(super) enum RowError {
    OpenQuote,
    TooLong,
    NoMemory,
    Io(io::Error),
}

impl RowError {
    /// What it means for the row on a `line` of the file with this name.
    pub(super) fn locate(self, name: &str, line: u64) -> CoreError {
        let name = name.to_owned();
        match self {
            Self::OpenQuote => FileError::OpenQuote { name, line }.into(),
            Self::TooLong => FileError::LongRow { name, line }.into(),
            Self::NoMemory => CoreError::Memory,
            Self::Io(error) => FileError::from_io(&name, &error).into(),
        }
    }
}

/// The rows of a text.
pub(super) struct Rows(csv::Reader<LineFeeder>);

impl Rows {
    /// What the parser's tables and buffer take.
    const OVERHEAD: usize = 1 << 14;

    /// No row may take more than `room` bytes of memory.
    pub(super) fn new(text: TextStream, separator: u8, room: usize) -> Self {
        let feeder = LineFeeder {
            text,
            separator,
            room,
            line: String::new(),
            fed: 0,
            lines: 0,
            row_length: 0,
            error: None,
        };
        let mut builder = csv::ReaderBuilder::new();
        Self(builder.delimiter(separator).has_headers(false).flexible(true).from_reader(feeder))
    }

    /// The memory that it takes.
    pub(super) fn bytes(&self) -> usize {
        let feeder = self.0.get_ref();
        Self::OVERHEAD + feeder.text.bytes() + feeder.line.capacity()
    }

    /// Reads the next row over the last one. Returns false if there are no more.
    pub(super) fn read(&mut self, row: &mut Row) -> Result<bool, RowError> {
        let feeder = self.0.get_mut();
        feeder.row_length = 0;
        row.line = feeder.lines + 1;
        row.follows_blank = row.is_blank();
        row.cells.clear();
        let outcome = self.0.read_record(&mut row.record);
        let feeder = self.0.get_mut();
        if let Some(error) = feeder.error.take() {
            return Err(error);
        }
        if !outcome.map_err(|error| RowError::Io(error.into()))? {
            return Ok(false);
        }
        if row.record.as_slice().ends_with('\n') {
            return Err(RowError::OpenQuote);
        }
        row.has_line_break = feeder.lines > row.line;
        row.cells.extend(row.record.iter().map(Cell::read));
        Ok(true)
    }
}

/// Gives the parser a line at a time, so that it is known where each row starts and how long it is.
///
/// Each line is mended on the way. It loses any blanks before a quote, which would keep the quote
/// from opening a cell. It gains a blank at its end: the parser then takes an empty line for a row,
/// and only a quote that is never closed leaves a line end as the last thing in a row.
struct LineFeeder {
    text: TextStream,
    separator: u8,
    room: usize,
    line: String,
    /// How many bytes of the line the parser has had.
    fed: usize,
    /// How many lines have been begun.
    lines: u64,
    /// How many bytes the row has had so far.
    row_length: usize,
    /// Why the parser has been told that the text has ended, if it has not.
    error: Option<RowError>,
}

impl LineFeeder {
    /// A shorter line is not worth weighing.
    const WEIGHTY: usize = 1 << 12;

    /// Readies the next line, or leaves none at the end of the text.
    fn next_line(&mut self) -> Result<(), RowError> {
        self.line.clear();
        self.fed = 0;
        loop {
            let (_, ahead) = self.text.around().map_err(RowError::Io)?;
            // In a table, the Teletype's LINE FEED is only another line end.
            let end = ahead.bytes().position(|byte| byte == b'\n' || byte == key::LINE_FEED as u8);
            let length = end.unwrap_or(ahead.len());
            if ahead.is_empty() && self.line.is_empty() {
                return Ok(());
            }
            let is_whole = end.is_some() || ahead.is_empty();
            self.line.push_str(&ahead[..length]);
            self.text.skip(length + usize::from(end.is_some()));
            self.row_length += length + usize::from(is_whole);
            if self.row_length > LONGEST_ROW {
                return Err(RowError::TooLong);
            }
            if is_whole {
                break;
            }
        }
        if self.line.len() > Self::WEIGHTY {
            let cells = self.line.bytes().filter(|&byte| byte == self.separator).count();
            if row_bytes(self.line.len(), cells) > self.room {
                return Err(RowError::NoMemory);
            }
        }
        if self.line.contains('"') && self.separator != b' ' {
            self.drop_blanks_before_quotes();
        }
        self.line.push_str(" \n");
        self.lines += 1;
        Ok(())
    }

    fn drop_blanks_before_quotes(&mut self) {
        if self.line.contains(" \"") {
            let pieces: Vec<_> = self.line.split('"').map(|it| it.trim_end_matches(' ')).collect();
            self.line = pieces.join("\"");
        }
    }
}

impl Read for LineFeeder {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.fed == self.line.len()
            && let Err(error) = self.next_line()
        {
            self.line.clear();
            self.error = Some(error);
        }
        let length = (&self.line.as_bytes()[self.fed..]).read(buffer)?;
        self.fed += length;
        Ok(length)
    }
}
