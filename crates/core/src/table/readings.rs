//! An instrument's readings, taken from a table or from any text as they are wanted.

use std::io::Read;

use super::Table;
use crate::decimal::Decimal;
use crate::error::FileError;
use crate::error::HostError;
use crate::text::TextStream;

/// More characters than any number needs.
const LONGEST_WORD: usize = 4096;

/// The numbers in a file, in order.
pub struct Readings(Source);

enum Source {
    Table(Box<Table>),
    Text(Box<Scanner>),
}

impl Readings {
    /// Reads a file as a table, if its name says that it is one.
    pub fn new(name: &str, file: impl Read + Send + 'static) -> Result<Self, HostError> {
        Ok(Self(match Table::is_named(name) {
            true => Source::Table(Box::new(Table::new(name, file)?)),
            false => Source::Text(Box::new(Scanner {
                name: name.to_owned(),
                text: TextStream::new(file),
                line: 1,
                has_only_words: None,
            })),
        }))
    }

    /// The next number, unless the file has ended.
    pub fn read(&mut self) -> Result<Option<Decimal>, HostError> {
        match &mut self.0 {
            Source::Table(table) => Ok(table.read()?),
            Source::Text(scanner) => scanner.next(),
        }
    }
}

/// Finds the numbers in a text that is no table. A name such as `ch1`, and a unit after a number,
/// are passed over.
struct Scanner {
    name: String,
    text: TextStream,
    line: usize,
    /// Whether all that has been found is words, once anything has been.
    has_only_words: Option<bool>,
}

impl Scanner {
    fn next(&mut self) -> Result<Option<Decimal>, HostError> {
        while let Some((line, word)) = self.word()? {
            let is_number = word.trim_start_matches(['+', '-', '.']).starts_with(char::is_numeric);
            if is_number {
                self.has_only_words = Some(false);
                let number = word.trim_end_matches(|c: char| c.is_alphabetic() || c == '.').parse();
                let refused = |error| format!("{}:{line}: {word:?}: {error}", self.name).into();
                return number.map(Some).map_err(refused);
            }
            self.has_only_words.get_or_insert(true);
        }
        match self.has_only_words {
            Some(true) => Err(format!("{} has no numbers in it", self.name).into()),
            _ => Ok(None),
        }
    }

    /// The next run of letters, digits, signs and points, and its line.
    fn word(&mut self) -> Result<Option<(usize, String)>, HostError> {
        let (mut word, mut line) = (String::new(), self.line);
        while let Some(next) =
            self.text.next_character().map_err(|it| FileError::from_io(&self.name, &it))?
        {
            self.line += usize::from(next == '\n');
            if next.is_alphanumeric() || "+-._".contains(next) {
                line = self.line;
                word.push(next);
            } else if !word.is_empty() {
                break;
            }
            if word.len() > LONGEST_WORD {
                return Err(format!("{}:{line}: this is too long to be a number", self.name).into());
            }
        }
        Ok((!word.is_empty()).then_some((line, word)))
    }
}
