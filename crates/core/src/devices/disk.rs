//! A program's way to its host's files: names are checked, and small writes are gathered up.

use std::collections::BTreeMap;
use std::io;

use super::Files;
use crate::error::FileFault;

/// The host's files, if it has supplied any.
#[derive(Default)]
pub struct Disk {
    pub(crate) files: Option<Box<dyn Files>>,
    /// What is still to be appended to each file.
    pending: BTreeMap<String, Vec<u8>>,
    /// The real names of files that were found in another letter case. Writing to a name that has
    /// been read must change the file that was read, and not make a second.
    spellings: BTreeMap<String, String>,
}

impl Disk {
    /// One file's pending bytes are written out when there are this many.
    const BUFFER: usize = 1 << 16;

    /// The contents of a file, which may have at `most` so many bytes.
    pub fn read(&mut self, name: &str, most: usize) -> Result<Vec<u8>, FileFault> {
        let bytes = self.in_any_case(name, |files, name| files.read(name))?;
        if bytes.len() > most {
            Err(FileFault::TooLarge { name: name.to_owned(), most })
        } else {
            Ok(bytes)
        }
    }

    /// Deletes a file.
    pub fn remove(&mut self, name: &str) -> Result<(), FileFault> {
        self.in_any_case(name, |files, name| files.remove(name))?;
        self.spellings.remove(name);
        Ok(())
    }

    /// Makes or replaces a file, whole or not at all.
    pub fn replace(&mut self, name: &str, bytes: &[u8]) -> Result<(), FileFault> {
        self.flush()?;
        self.with(name, |files, name| files.replace(name, bytes))
    }

    /// Adds to a file. The bytes reach it before the session next returns to its host.
    pub fn append(&mut self, name: &str, bytes: &[u8]) -> Result<(), FileFault> {
        let pending = match self.pending.get_mut(name) {
            Some(pending) => pending,
            None => self.pending.entry(name.to_owned()).or_default(),
        };
        pending.extend_from_slice(bytes);
        if pending.len() >= Self::BUFFER { self.flush() } else { Ok(()) }
    }

    /// The names of all the files, in order.
    pub fn list(&mut self) -> Result<Vec<String>, FileFault> {
        let mut names = self.with("the folder", |files, _| files.list())?;
        names.sort();
        Ok(names)
    }

    /// Writes out whatever has been appended.
    pub fn flush(&mut self) -> Result<(), FileFault> {
        let mut outcome = Ok(());
        while let Some((name, bytes)) = self.pending.pop_first() {
            outcome = outcome.and(self.with(&name, |files, name| files.append(name, &bytes)));
        }
        outcome
    }

    /// Tries `name` as it is, and then in another letter case: the Teletype had only capitals.
    fn in_any_case<T>(
        &mut self,
        name: &str,
        action: impl Fn(&mut dyn Files, &str) -> io::Result<T>,
    ) -> Result<T, FileFault> {
        self.flush()?;
        self.spellings.remove(name);
        match self.with(name, &action) {
            Err(missing @ FileFault::Missing(_)) => {
                let other = self.list()?.into_iter().find(|other| other.eq_ignore_ascii_case(name));
                self.spellings.insert(name.to_owned(), other.ok_or(missing)?);
                self.with(name, &action)
            }
            outcome => outcome,
        }
    }

    fn with<T>(
        &mut self,
        name: &str,
        action: impl FnOnce(&mut dyn Files, &str) -> io::Result<T>,
    ) -> Result<T, FileFault> {
        let name = self.spellings.get(name).map_or(name, String::as_str);
        let is_odd = |c: char| c.is_control() || matches!(c, '\\' | ':');
        if name.contains(is_odd) || name.split('/').any(|part| matches!(part, "" | "." | "..")) {
            return Err(FileFault::BadName(name.to_owned()));
        }
        let files = self.files.as_mut().ok_or_else(|| FileFault::NoFiles(name.to_owned()))?;
        action(files.as_mut(), name).map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => FileFault::Missing(name.to_owned()),
            _ => FileFault::Refused { name: name.to_owned(), reason: error.to_string() },
        })
    }
}
