//! The programs' files: in memory, with a note of those that the page has yet to store.

use std::collections::BTreeSet;
use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rubout_core::{Files, MemoryFiles};

/// Clones share the same files.
#[derive(Clone, Default)]
pub(crate) struct TrackedFiles {
    files: MemoryFiles,
    changed: Arc<Mutex<BTreeSet<String>>>,
}

impl TrackedFiles {
    /// Makes a file as the page has it already.
    pub(crate) fn restore(&mut self, name: &str, bytes: &[u8]) -> io::Result<()> {
        self.files.replace(name, bytes)
    }

    /// The names of the files that have been written or removed since this was last called.
    pub(crate) fn take_changed(&mut self) -> Vec<String> {
        std::mem::take(&mut *self.changed()).into_iter().collect()
    }

    fn changed(&self) -> MutexGuard<'_, BTreeSet<String>> {
        self.changed.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn note(&self, name: &str) {
        self.changed().insert(name.to_owned());
    }
}

impl Files for TrackedFiles {
    fn read(&mut self, name: &str) -> io::Result<Vec<u8>> {
        self.files.read(name)
    }

    fn replace(&mut self, name: &str, bytes: &[u8]) -> io::Result<()> {
        self.files.replace(name, bytes)?;
        self.note(name);
        Ok(())
    }

    fn append(&mut self, name: &str, bytes: &[u8]) -> io::Result<()> {
        self.files.append(name, bytes)?;
        self.note(name);
        Ok(())
    }

    fn remove(&mut self, name: &str) -> io::Result<()> {
        self.files.remove(name)?;
        self.note(name);
        Ok(())
    }

    fn list(&mut self) -> io::Result<Vec<String>> {
        self.files.list()
    }
}
