//! What can go wrong with a file.

use std::io;

/// Why a file could not be used.
#[derive(Clone, Debug, thiserror::Error)]
#[allow(missing_docs)] // the messages say it
pub enum FileError {
    #[error("there is no file named {0}")]
    Missing(String),
    #[error("{0:?} does not name a file inside the program's folder")]
    BadName(String),
    #[error("cannot use {0}: this session has been given no files")]
    NoFiles(String),
    #[error("cannot use {name}: {reason}")]
    Refused { name: String, reason: String },
    #[error("{0} is in use: it is already being written")]
    InUse(String),
    #[error("{name}, line {line}, column {column}: {error}")]
    Cell { name: String, line: u64, column: usize, error: CellError },
    #[error(
        "no cell of {0} is a number; a table's cells are divided by commas, semicolons or tabs"
    )]
    NoNumbers(String),
    #[error("the program is empty, and would replace the one in {0}")]
    WouldEmpty(String),
    #[error("the file {name} is larger than the limit of {most} bytes")]
    TooLarge { name: String, most: usize },
    #[error("the file {name} is damaged, or is not {wanted}")]
    Damaged { name: String, wanted: &'static str },
    #[error("{name} is {kind}, and not text")]
    Binary { name: String, kind: &'static str },
    #[error("the file {name} is in format {version}, which needs a later Rubout")]
    Newer { name: String, version: u8 },
}

/// Why a cell of a table cannot be read.
#[derive(Clone, Debug, thiserror::Error)]
#[allow(missing_docs)] // the messages say it
pub enum CellError {
    #[error("this cell is empty, in a column of numbers; fill it in, or delete its row")]
    Empty,
    #[error(
        "{0:?} is text, in a column that has a number on line {1}; correct one, or delete its row"
    )]
    Text(String, u64),
    #[error("{0:?} is a number, in a column that has had none")]
    Stray(String),
    #[error(
        "{0:?} could be thousands or a fraction; save the table with no thousands separators, or with more decimals"
    )]
    Either(String),
    #[error(
        "{0:?} could be one number or two; make the file's first line `sep=;` for one, or `sep=,` for two"
    )]
    Comma(String),
    #[error("{0} is too large")]
    TooLarge(String),
}

impl FileError {
    /// What an error from the host means for the file with this name.
    pub fn from_io(name: &str, error: &io::Error) -> Self {
        let name = name.to_owned();
        match error.kind() {
            io::ErrorKind::NotFound => Self::Missing(name),
            io::ErrorKind::ResourceBusy => Self::InUse(name),
            _ => Self::Refused { name, reason: error.to_string() },
        }
    }
}
