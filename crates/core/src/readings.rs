//! An instrument's readings, taken from a table or from any text as they are wanted.

use std::fmt;
use std::io::Read;

use crate::decimal::Decimal;
use crate::error::{FileError, HostError};
use crate::table::{DataFile, Table};
use crate::text::TextStream;
use crate::world::Call;

/// More characters than any number needs.
const LONGEST_WORD: usize = 4096;

/// The numbers in a file, in order, read as they are wanted.
///
/// A `.csv` or `.tsv` file, or a `.txt` with its cells between tabs, is read as a table, which
/// needs the `tables` feature. In any other text, names such as `ch1` and units are passed over.
///
/// ```
/// let mut readings = rubout_core::Readings::new("log", &b"ch1 = 2.5V, ch2 = -1V"[..])?;
/// assert_eq!(readings.read()?, Some("2.5".parse()?));
/// assert_eq!(readings.read()?, Some((-1).into()));
/// assert_eq!(readings.read()?, None);
/// # Ok::<(), rubout_core::HostError>(())
/// ```
pub struct Readings {
    name: String,
    source: Source,
    /// How many numbers have been given.
    count: u64,
    /// Whether a program has been told that there are no more.
    has_run_out: bool,
}

enum Source {
    Table(Box<Table>),
    Text(Scanner),
}

impl Readings {
    /// Reads enough of a file to know what it is. Fails if it is binary, or cannot be read.
    pub fn new(name: &str, file: impl Read + Send + 'static) -> Result<Self, HostError> {
        let source = match DataFile::open(name, file, usize::MAX)? {
            DataFile::Table(table) => Source::Table(table),
            DataFile::Text(text) => Source::Text(Scanner { text, line: 1, has_words: false }),
        };
        Ok(Self { name: name.to_owned(), source, count: 0, has_run_out: false })
    }

    /// The next number, unless the file has ended. An error names the line at fault.
    pub fn read(&mut self) -> Result<Option<Decimal>, HostError> {
        let number = match &mut self.source {
            Source::Table(table) => table.read()?,
            Source::Text(scanner) => match scanner.number(&self.name)? {
                None if scanner.has_words && self.count == 0 => {
                    return Err(format!("{} has no numbers in it", self.name).into());
                }
                number => number,
            },
        };
        self.count += u64::from(number.is_some());
        Ok(number)
    }

    /// Takes what the user should be told of the rows that have been reached, such as that a total
    /// has been passed over.
    pub fn take_warnings(&mut self) -> Vec<String> {
        match &mut self.source {
            Source::Table(table) => table.take_warnings(),
            Source::Text(_) => Vec::new(),
        }
    }

    /// Answers a program's call with the next number, or with 0 when there are no more. Its
    /// session is warned of that, once, and of whatever [`Readings::take_warnings`] would give.
    ///
    /// ```
    /// use rubout_core::{Readings, Session};
    ///
    /// fn connect(session: &mut Session, mut readings: Readings) {
    ///     session.define("FADC", move |call| readings.sample(call));
    /// }
    /// ```
    pub fn sample(&mut self, call: &mut Call<'_>) -> Result<Decimal, HostError> {
        let number = self.read();
        for warning in self.take_warnings() {
            call.warn(warning);
        }
        let number = number?;
        if number.is_none() && !self.has_run_out {
            self.has_run_out = true;
            let Self { name, count, .. } = self;
            call.warn(format!("the readings have run out: {name} has {count}, and the rest are 0"));
        }
        Ok(number.unwrap_or_default())
    }
}

impl fmt::Debug for Readings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Readings").field("name", &self.name).finish_non_exhaustive()
    }
}

/// Finds the numbers in a text that is no table.
struct Scanner {
    text: Box<TextStream>,
    line: usize,
    /// Whether anything has been passed over.
    has_words: bool,
}

impl Scanner {
    fn number(&mut self, name: &str) -> Result<Option<Decimal>, HostError> {
        while let Some((line, word)) = self.word(name)? {
            if word.trim_start_matches(['+', '-', '.']).starts_with(char::is_numeric) {
                let digits = word.trim_end_matches(|c: char| c.is_alphabetic() || c == '.');
                let number =
                    digits.parse().map_err(|error| format!("{name}:{line}: {word:?}: {error}"))?;
                return Ok(Some(number));
            }
            self.has_words = true;
        }
        Ok(None)
    }

    /// The next run of letters, digits, signs and points, and its line.
    fn word(&mut self, name: &str) -> Result<Option<(usize, String)>, HostError> {
        let (mut word, mut line) = (String::new(), self.line);
        while let Some(next) =
            self.text.next_character().map_err(|it| FileError::from_io(name, &it))?
        {
            self.line += usize::from(next == '\n');
            if next.is_alphanumeric() || "+-._".contains(next) {
                line = self.line;
                word.push(next);
            } else if !word.is_empty() {
                break;
            }
            if word.len() > LONGEST_WORD {
                return Err(format!("{name}:{line}: this is too long to be a number").into());
            }
        }
        Ok((!word.is_empty()).then_some((line, word)))
    }
}
