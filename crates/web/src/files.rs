//! The programs' files: in memory, with a note of what has been done to them.

use std::collections::BTreeSet;
use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rubout::{Files, MemoryFiles};

/// Clones share the same files.
#[derive(Clone, Default)]
pub(crate) struct TrackedFiles {
    files: MemoryFiles,
    activity: Arc<Mutex<Activity>>,
    is_read_only: bool,
}

#[derive(Default)]
struct Activity {
    /// The files that the page has yet to store.
    changed: BTreeSet<String>,
    has_read: bool,
    has_changed: bool,
}

impl TrackedFiles {
    /// The same files, for a session that must leave no trace.
    pub(crate) fn read_only(&self) -> Self {
        Self { files: self.files.clone(), activity: Arc::default(), is_read_only: true }
    }

    /// Makes a file, or with no bytes removes it, as the page has done already.
    pub(crate) fn put(&mut self, name: &str, bytes: Option<&[u8]>) -> io::Result<()> {
        self.activity().has_changed = true;
        match bytes {
            Some(bytes) => self.files.replace(name, bytes),
            None => self.files.remove(name),
        }
    }

    /// Reads a file for the page.
    pub(crate) fn get(&mut self, name: &str) -> Option<Vec<u8>> {
        self.files.read(name).ok()
    }

    /// The names of the files that have been written or removed since this was last called.
    pub(crate) fn take_changed(&self) -> Vec<String> {
        std::mem::take(&mut self.activity().changed).into_iter().collect()
    }

    /// Whether a session has read a file since this was last called.
    pub(crate) fn take_has_read(&self) -> bool {
        std::mem::take(&mut self.activity().has_read)
    }

    /// Whether anyone has changed a file since this was last called.
    pub(crate) fn take_has_changed(&self) -> bool {
        std::mem::take(&mut self.activity().has_changed)
    }

    fn activity(&self) -> MutexGuard<'_, Activity> {
        self.activity.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn change(
        &mut self,
        name: &str,
        action: impl FnOnce(&mut MemoryFiles) -> io::Result<()>,
    ) -> io::Result<()> {
        if self.is_read_only {
            return Err(io::ErrorKind::ReadOnlyFilesystem.into());
        }
        action(&mut self.files)?;
        let mut activity = self.activity();
        activity.changed.insert(name.to_owned());
        activity.has_changed = true;
        Ok(())
    }
}

impl Files for TrackedFiles {
    fn read(&mut self, name: &str) -> io::Result<Vec<u8>> {
        self.activity().has_read = true;
        self.files.read(name)
    }

    fn replace(&mut self, name: &str, bytes: &[u8]) -> io::Result<()> {
        self.change(name, |files| files.replace(name, bytes))
    }

    fn append(&mut self, name: &str, bytes: &[u8]) -> io::Result<()> {
        self.change(name, |files| files.append(name, bytes))
    }

    fn remove(&mut self, name: &str) -> io::Result<()> {
        self.change(name, |files| files.remove(name))
    }

    fn list(&mut self) -> io::Result<Vec<String>> {
        self.files.list()
    }
}
