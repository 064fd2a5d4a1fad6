//! Programs and other texts that the command line names.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use rubout::{Language, Limits};

use crate::error::CliError;
use crate::system;

/// A program's text.
pub(crate) struct Source {
    pub(crate) name: String,
    pub(crate) text: String,
}

/// A program as it was saved. How to decode it depends on the dialect, which it may itself decide.
pub(crate) struct ProgramFile {
    pub(crate) name: String,
    pub(crate) bytes: Vec<u8>,
}

impl ProgramFile {
    pub(crate) fn read(path: &Path, language: Language) -> Result<Self, CliError> {
        let name = path.display().to_string();
        let file = File::open(path);
        if file.as_ref().is_err_and(|error| error.kind() == io::ErrorKind::NotFound) {
            let advice = advice_for_missing(path, language);
            return Err(CliError::Usage(format!("cannot read {name}: no such file; {advice}")));
        }
        Ok(Self { bytes: read_bytes(&name, file)?, name })
    }

    pub(crate) fn standard_input() -> Result<Self, CliError> {
        let bytes = read_bytes("standard input", Ok(system::Input))?;
        Ok(Self { name: "<input>".to_owned(), bytes })
    }

    /// Whether it is a BK-0010's tape image, or is named as one and is no listing.
    pub(crate) fn is_tape_image(&self) -> bool {
        let is_bk0010 = |name| Language::detect(name, &self.bytes) == Some(Language::Bk0010);
        is_bk0010("") || is_bk0010(&self.name) && Language::Bk0010.decode(&self.bytes).is_err()
    }

    pub(crate) fn decode(self, language: Language) -> Result<Source, CliError> {
        let Self { name, bytes } = self;
        match language.decode(&bytes) {
            Ok(text) => Ok(Source { name, text }),
            Err(error) => Err(CliError::Usage(format!("cannot read {name}: {error}"))),
        }
    }
}

/// Reads a file of text, however it was saved.
pub(crate) fn read_text(path: &Path) -> Result<String, CliError> {
    Ok(rubout::decode(&read_bytes(&path.display().to_string(), File::open(path))?))
}

fn read_bytes(name: &str, file: io::Result<impl Read>) -> Result<Vec<u8>, CliError> {
    let limit = Limits::default().source_bytes;
    let mut bytes = Vec::new();
    file.and_then(|file| file.take(limit as u64 + 1).read_to_end(&mut bytes))
        .map_err(CliError::cannot(format_args!("read {name}")))?;
    if bytes.len() > limit {
        let mebibytes = limit >> 20;
        return Err(CliError::Failed(format!(
            "{name} is larger than the limit of {mebibytes} MiB"
        )));
    }
    Ok(bytes)
}

fn advice_for_missing(path: &Path, language: Language) -> String {
    // LIBRARY SAVE writes a name in capitals.
    let capitals = path.with_file_name(path.file_name().unwrap_or_default().to_ascii_uppercase());
    let command = language.command();
    let dialects = Language::ALL.iter().filter(|dialect| dialect.command() == command);
    for extension in dialects.flat_map(|dialect| dialect.extensions()) {
        for other in [path.with_extension(extension), capitals.with_extension(extension)] {
            if other.exists() {
                return format!("did you mean {}?", other.display());
            }
        }
    }
    format!("check the name, or run `{command}` with no file to type a program in")
}
