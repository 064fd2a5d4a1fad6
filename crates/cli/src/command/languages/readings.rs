//! `--adc`: FADC's readings, taken from a file as they are wanted.

use std::fs::File;
use std::path::{Path, PathBuf};

use rubout_core::table::Readings;
use rubout_core::{Call, Decimal, HostError};

use crate::error::{CliError, io_message};

/// How many readings are tried before the program starts. A later fault is met when it is reached.
const TRIED: usize = 10_000;

/// Refuses a file that is plainly of no use. A pipe can be read only once, so it is not tried.
pub(super) fn validate(path: &Path) -> Result<(), CliError> {
    let kind =
        path.metadata().map_err(CliError::cannot(format_args!("read {}", path.display())))?;
    if !(kind.is_file() || kind.is_dir()) {
        return Ok(());
    }
    let tried = open(path).and_then(|mut readings| {
        std::iter::from_fn(|| readings.read().transpose())
            .take(TRIED)
            .try_for_each(|it| it.map(drop))
    });
    tried.map_err(|error| CliError::Usage(error.to_string()))
}

/// FADC, which gives the readings in turn, whatever the channel, and then zero.
pub(super) fn converter(
    path: PathBuf,
) -> impl FnMut(&mut Call) -> Result<Decimal, HostError> + Send {
    let mut opened = None;
    move |_| {
        let readings = match &mut opened {
            Some(readings) => readings,
            None => opened.insert(open(&path)?),
        };
        Ok(readings.read()?.unwrap_or_default())
    }
}

fn open(path: &Path) -> Result<Readings, HostError> {
    let name = path.display().to_string();
    let file =
        File::open(path).map_err(|error| format!("cannot read {name}: {}", io_message(&error)))?;
    Readings::new(&name, file)
}
