//! `--adc`: FADC's readings, taken from a file as they are wanted.

use std::fs::File;
use std::path::PathBuf;

use rubout::{Call, Decimal, HostError, Readings};

use crate::error::{CliError, io_message};

/// How many readings are tried before the program starts. A later error is met when it is reached.
const TRIED: usize = 10_000;

#[derive(Clone)]
pub(crate) struct ReadingsFile(PathBuf);

impl ReadingsFile {
    /// Refuses a file that is plainly of no use. A pipe can be read only once, so it is not tried.
    pub(crate) fn new(path: PathBuf) -> Result<Self, CliError> {
        let metadata =
            path.metadata().map_err(CliError::cannot(format_args!("read {}", path.display())))?;
        let file = Self(path);
        if metadata.is_file() || metadata.is_dir() {
            file.try_reading().map_err(|error| CliError::Usage(error.to_string()))?;
        }
        Ok(file)
    }

    /// FADC, which gives the readings in turn, whatever the channel, and then zero.
    pub(crate) fn into_function(
        self,
    ) -> impl FnMut(&mut Call) -> Result<Decimal, HostError> + Send {
        let mut opened = None;
        move |call| {
            let readings = match &mut opened {
                Some(readings) => readings,
                None => opened.insert(self.open()?),
            };
            readings.sample(call)
        }
    }

    fn try_reading(&self) -> Result<(), HostError> {
        let mut readings = self.open()?;
        for _ in 0..TRIED {
            if readings.read()?.is_none() {
                break;
            }
        }
        Ok(())
    }

    fn open(&self) -> Result<Readings, HostError> {
        let name = self.0.display().to_string();
        let file = File::open(&self.0)
            .map_err(|error| format!("cannot read {name}: {}", io_message(&error)))?;
        Readings::new(&name, file)
    }
}
