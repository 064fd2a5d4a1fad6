//! Files of data, and the numbers of those that are tables, as any spreadsheet saves them.
//!
//! The start of a table settles its layout, and the rest is read as a stream. Whatever would shift
//! the numbers after it, or could be two different numbers, is an error when it is reached.
//! Whatever is passed over but might have been data, or the other way about, gets a warning.

#[cfg(feature = "tables")]
mod reader;
#[cfg(not(feature = "tables"))]
#[path = "no_reader.rs"]
mod reader;

use std::io::{Cursor, Read};

pub use reader::Table;

use crate::error::FileError;
use crate::text::{TextStream, binary_kind};

/// A file of data that is open for reading.
pub enum DataFile {
    /// A table, which is read cell by cell.
    Table(Box<Table>),
    /// Any other text, which is for its reader to scan.
    Text(Box<TextStream>),
}

impl DataFile {
    /// Finds out what a file is, and refuses a binary one. No row of a table may take more than
    /// `room` bytes of memory.
    pub fn open(
        name: &str,
        mut file: impl Read + Send + 'static,
        room: usize,
    ) -> Result<Self, FileError> {
        let mut start = Vec::new();
        let read = file.by_ref().take(TextStream::PIECE).read_to_end(&mut start);
        read.map_err(|error| FileError::from_io(name, &error))?;
        if let Some(kind) = binary_kind(&start) {
            return Err(FileError::Binary { name: name.to_owned(), kind });
        }
        let mut text = TextStream::new(Cursor::new(start).chain(file));
        Ok(if Table::is_in(name, &mut text, room)? {
            Self::Table(Box::new(Table::new(name, text, room)?))
        } else {
            Self::Text(Box::new(text))
        })
    }
}

/// Whether a file's name says that it is a table.
pub(crate) fn is_named(name: &str) -> bool {
    has_extension(name, "csv") || has_extension(name, "tsv")
}

fn has_extension(name: &str, wanted: &str) -> bool {
    name.rsplit_once('.').is_some_and(|(_, extension)| extension.eq_ignore_ascii_case(wanted))
}
