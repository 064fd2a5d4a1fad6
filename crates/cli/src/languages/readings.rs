//! `--adc`: FADC's readings, taken from a file as they are wanted.

use std::fs::File;
use std::path::{Path, PathBuf};

use rubout_core::devices::Table;
use rubout_core::text::TextStream;
use rubout_core::{Call, Decimal, HostError};

use crate::trouble::{Trouble, plainly};

/// How many readings are tried before the program starts. A later fault is met when it is reached.
const TRIED: usize = 10_000;
/// More characters than any number needs.
const LONGEST_WORD: usize = 4096;

/// Refuses a file that is plainly of no use. A pipe can be read only once, so it is not tried.
pub(super) fn try_out(path: &Path) -> Result<(), Trouble> {
    let kind = path.metadata().map_err(Trouble::cannot(format_args!("read {}", path.display())))?;
    if !(kind.is_file() || kind.is_dir()) {
        return Ok(());
    }
    let tried = Readings::open(path).and_then(|mut readings| {
        std::iter::from_fn(|| readings.next().transpose())
            .take(TRIED)
            .try_for_each(|it| it.map(drop))
    });
    tried.map_err(|error| Trouble::Usage(error.to_string()))
}

/// FADC, which gives the readings in turn, whatever the channel, and then zero.
pub(super) fn converter(
    path: PathBuf,
) -> impl FnMut(&mut Call) -> Result<Decimal, HostError> + Send {
    let mut opened = None;
    move |_| {
        let readings = match &mut opened {
            Some(readings) => readings,
            None => opened.insert(Readings::open(&path)?),
        };
        Ok(readings.next()?.unwrap_or_default())
    }
}

enum Readings {
    Table(Box<Table>),
    Text(Box<Scanner>),
}

impl Readings {
    fn open(path: &Path) -> Result<Self, HostError> {
        let name = path.display().to_string();
        let file = File::open(path).map_err(|error| unreadable(&name, &error))?;
        Ok(match Table::is_named(&name) {
            true => Self::Table(Box::new(Table::new(&name, file)?)),
            false => Self::Text(Box::new(Scanner {
                name,
                text: TextStream::new(file),
                line: 1,
                has_only_words: None,
            })),
        })
    }

    fn next(&mut self) -> Result<Option<Decimal>, HostError> {
        match self {
            Self::Table(table) => Ok(table.read()?),
            Self::Text(scanner) => scanner.next(),
        }
    }
}

fn unreadable(name: &str, error: &std::io::Error) -> String {
    format!("cannot read {name}: {}", plainly(error))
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
            self.text.next_character().map_err(|it| unreadable(&self.name, &it))?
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
