//! The host's files, behind a check of each name.

use std::collections::BTreeMap;
use std::io::{self, Cursor};
use std::sync::{Arc, Weak};

use super::{Files, Input, Stream};
use crate::error::FileError;

/// The host's files, if it has supplied any.
#[derive(Default)]
pub(super) struct Folder {
    files: Option<Box<dyn Files>>,
    /// The real names of files that were found in another letter case. Writing to a name that has
    /// been read must change the file that was read, and not make a second.
    spellings: BTreeMap<String, String>,
    /// The names of the files that have been opened for reading.
    inputs: Vec<Weak<str>>,
}

impl Folder {
    pub(super) fn supply(&mut self, files: Box<dyn Files>) {
        self.files = Some(files);
        self.spellings.clear();
    }

    /// The name of the file that `name` has last been found to mean.
    pub(super) fn real_name(&self, name: &str) -> String {
        self.spellings.get(name).map_or(name, String::as_str).to_owned()
    }

    /// Opens a file by its name as it is, or else in another letter case: the Teletype had only
    /// capitals.
    pub(super) fn find(&mut self, name: &str) -> Result<Input, FileError> {
        self.spellings.remove(name);
        match self.open(name) {
            Err(missing @ FileError::Missing(_)) => {
                let other = self.list()?.into_iter().find(|other| other.eq_ignore_ascii_case(name));
                let other = other.ok_or(missing)?;
                let input = self.open(&other)?;
                self.spellings.insert(name.to_owned(), other);
                Ok(input)
            }
            outcome => outcome,
        }
    }

    pub(super) fn open(&mut self, name: &str) -> Result<Input, FileError> {
        let input = self.with(name, |files| match files.read_stream(name)? {
            Some(stream) => Input::new(name, stream, 0),
            None => {
                let bytes = files.read(name)?;
                let held = bytes.len();
                Input::new(name, Box::new(Cursor::new(bytes)) as Box<dyn Stream>, held)
            }
        })?;
        // Closed files are forgotten only when the list would grow, so that opening stays quick.
        if self.inputs.len() == self.inputs.capacity() {
            self.inputs.retain(|name| name.strong_count() > 0);
            self.inputs.reserve(self.inputs.len());
        }
        self.inputs.push(input.name_while_open());
        Ok(input)
    }

    /// The name of some file that is open for reading.
    pub(super) fn open_input(&self) -> Option<Arc<str>> {
        self.inputs.iter().find_map(Weak::upgrade)
    }

    pub(super) fn forget(&mut self, name: &str) {
        self.spellings.remove(name);
    }

    pub(super) fn list(&mut self) -> Result<Vec<String>, FileError> {
        let mut names = self.with("the folder", |files| files.list())?;
        names.sort();
        Ok(names)
    }

    pub(super) fn unlock(&mut self, name: &str) {
        if let Some(files) = &mut self.files {
            files.unlock_file(name);
        }
    }

    /// Does something to the file with this real name.
    pub(super) fn with<T>(
        &mut self,
        name: &str,
        action: impl FnOnce(&mut dyn Files) -> io::Result<T>,
    ) -> Result<T, FileError> {
        let is_odd = |c: char| c.is_control() || matches!(c, '\\' | ':');
        if name.contains(is_odd) || name.split('/').any(|part| matches!(part, "" | "." | "..")) {
            return Err(FileError::BadName(name.to_owned()));
        }
        let files = self.files.as_mut().ok_or_else(|| FileError::NoFiles(name.to_owned()))?;
        action(files.as_mut()).map_err(|error| FileError::from_io(name, &error))
    }
}
