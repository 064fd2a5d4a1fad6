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
    #[error("{name}, line {line}: a quote in this row is never closed")]
    OpenQuote { name: String, line: u64 },
    #[error("{name}, line {line}: a row is longer than 1 MiB, or a quote is never closed")]
    LongRow { name: String, line: u64 },
    #[error("cannot read the table {0}: Rubout has been built without its `tables` feature")]
    NoTables(String),
    #[error("{}", .loss.explanation(.name))]
    NotSaved { name: String, loss: Loss },
    #[error("{0} has not been loaded, and the program is as it was")]
    NotLoaded(String),
    #[error("the file {name} is larger than the limit of {most} bytes")]
    TooLarge { name: String, most: usize },
    #[error("the file {name} is damaged, or is not {wanted}")]
    Damaged { name: String, wanted: &'static str },
    #[error("{name} is {kind}, and not text")]
    Binary { name: String, kind: &'static str },
    #[error("the file {name} is in format {version}, which needs a later Rubout")]
    Newer { name: String, version: u8 },
}

/// What a save would destroy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Loss {
    /// A program, when the new one is empty.
    Program,
    /// Variables, when there are none to save.
    Variables,
    /// Something that is no program, in words that follow "is".
    Other(&'static str),
    /// What someone else has saved since.
    Changes,
    /// A comment or a direct command, which starts like this.
    Line(String),
}

impl Loss {
    pub(crate) const LONGEST_LINE: usize = 40;

    fn explanation(&self, name: &str) -> String {
        match self {
            Self::Program => format!("the program is empty, and would replace the one in {name}"),
            Self::Variables => format!("there are no variables to replace those in {name}"),
            Self::Other(kind) => format!("{name} is {kind}, and the program would replace it"),
            Self::Changes => format!(
                "{name} has changed: it is not what was last loaded or saved under that name"
            ),
            Self::Line(line) => format!(
                "saving would drop the lines of {name} that are not stored in the program, such as `{line}`"
            ),
        }
    }

    /// What to ask the user.
    pub(crate) fn question(&self, name: &str) -> String {
        match self {
            Self::Program => format!("The program is empty. Save it over {name}?"),
            Self::Variables => format!("There are no variables. Erase those in {name}?"),
            Self::Other(kind) => format!("{name} is {kind}. Save the program over it?"),
            Self::Changes => {
                format!("{name} has changed since it was loaded or saved. Save over it?")
            }
            Self::Line(line) => {
                format!("{name} has lines that a save drops, such as `{line}`. Save over it?")
            }
        }
    }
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
    /// What to do about it, where that is the same in every language.
    pub(super) fn advice(&self) -> Option<&'static str> {
        match self {
            Self::NotSaved { loss: Loss::Program | Loss::Variables, .. } => {
                Some("load the file to see it, or save under another name")
            }
            Self::NotSaved { .. } => Some("the file is as it was; save under another name"),
            Self::NotLoaded(_) => Some("save the program first"),
            Self::InUse(_) => Some(
                "wait until whatever is writing it has closed it or ended, or use another name",
            ),
            _ => None,
        }
    }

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
