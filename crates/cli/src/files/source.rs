//! Programs and other texts that the command line names.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use rubout_core::Limits;

use crate::error::CliError;
use crate::profile::{Decode, PLAIN_TEXT, Profile};

/// A file of program text.
pub(crate) struct Source {
    pub(crate) name: String,
    pub(crate) text: String,
}

/// Reads a file of text, however it was saved.
pub(crate) fn read_text(path: &Path) -> Result<String, CliError> {
    read(&path.display().to_string(), File::open(path), PLAIN_TEXT)
}

pub(crate) fn read(
    name: &str,
    file: io::Result<impl Read>,
    decode: Decode,
) -> Result<String, CliError> {
    let (most, mut bytes) = (Limits::default().source_bytes, Vec::new());
    let read = file.and_then(|file| file.take(most as u64 + 1).read_to_end(&mut bytes));
    if read.map_err(CliError::cannot(format_args!("read {name}")))? > most {
        return Err(CliError::Failed(format!(
            "{name} is larger than the limit of {} MiB",
            most >> 20
        )));
    }
    decode(&bytes).map_err(|error| CliError::Usage(format!("cannot read {name}: {error}")))
}

pub(crate) fn source(path: &Path, profile: &Profile) -> Result<Source, CliError> {
    if !path.exists() {
        // LIBRARY SAVE writes a name in capitals.
        let capitals =
            path.with_file_name(path.file_name().unwrap_or_default().to_ascii_uppercase());
        let mut others = [path, &capitals].into_iter().flat_map(|path| {
            profile.extensions.iter().map(move |extension| path.with_extension(extension))
        });
        let advice = match others.find(|other| other.exists()) {
            Some(other) => format!("did you mean {}?", other.display()),
            None => format!(
                "check the name, or run `{}` with no file to type a program in",
                profile.command
            ),
        };
        return Err(CliError::Usage(format!(
            "cannot read {}: no such file; {advice}",
            path.display()
        )));
    }
    let name = path.display().to_string();
    Ok(Source { text: read(&name, File::open(path), profile.decode)?, name })
}
