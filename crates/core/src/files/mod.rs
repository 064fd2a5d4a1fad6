//! The files that a host lets a program use.

mod disk;
mod folder;
mod input;
pub mod records;

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

pub use disk::{Disk, Writer};
pub use input::Input;

/// An open file that can be read a piece at a time.
pub trait Stream: io::Read + io::Seek + Send {}

impl<T: io::Read + io::Seek + Send> Stream for T {}

/// A folder of files. A session has none until its host supplies one.
///
/// The session passes only relative names, with `/` between their parts and no `..` among them.
/// A missing file is an error of kind [`io::ErrorKind::NotFound`]. The first five methods are enough;
/// the others add large files and sharing.
pub trait Files: Send {
    /// The whole contents of a file.
    fn read(&mut self, name: &str) -> io::Result<Vec<u8>>;

    /// Makes or replaces a file. If this fails, any old file must be left whole.
    fn replace(&mut self, name: &str, bytes: &[u8]) -> io::Result<()>;

    /// Adds to the end of a file, which is made if need be. If this fails, some first part of the
    /// bytes may have been added.
    fn append(&mut self, name: &str, bytes: &[u8]) -> io::Result<()>;

    /// Deletes a file.
    fn remove(&mut self, name: &str) -> io::Result<()>;

    /// The names of the files, in any order.
    fn list(&mut self) -> io::Result<Vec<String>>;

    /// Opens a file that is to be read a piece at a time. By default this gives `None`: the file is
    /// then read whole, and counts against the memory limit.
    fn read_stream(&mut self, _name: &str) -> io::Result<Option<Box<dyn Stream>>> {
        Ok(None)
    }

    /// Keeps other sessions from locking a file, which need not exist yet, until it is unlocked.
    /// Fails with [`io::ErrorKind::ResourceBusy`] if one has locked it already. A session locks a
    /// file before it changes it. By default this does nothing.
    fn lock_file(&mut self, _name: &str) -> io::Result<()> {
        Ok(())
    }

    /// Undoes [`Files::lock_file`].
    fn unlock_file(&mut self, _name: &str) {}
}

/// Files held in memory. Clones share the same files, so a host can keep one to look at.
///
/// ```
/// use rubout_core::{Files, MemoryFiles};
///
/// let mut files = MemoryFiles::default();
/// files.clone().replace("DATA", b"1 2 3")?;
/// assert_eq!(files.read("DATA")?, b"1 2 3");
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct MemoryFiles(Arc<Mutex<Contents>>);

#[derive(Debug)]
struct Contents {
    files: BTreeMap<String, Vec<u8>>,
    locked: BTreeSet<String>,
    free: usize,
}

/// Holds up to 64 MiB.
impl Default for MemoryFiles {
    fn default() -> Self {
        Self::with_capacity(64 << 20)
    }
}

impl MemoryFiles {
    /// An empty folder that refuses to hold more than `bytes`. Each file counts for its name and
    /// 128 bytes as well as its contents.
    ///
    /// ```
    /// use rubout::{Files, MemoryFiles};
    ///
    /// assert!(MemoryFiles::with_capacity(1000).replace("BIG", &[0; 2000]).is_err());
    /// ```
    pub fn with_capacity(bytes: usize) -> Self {
        Self(Arc::new(Mutex::new(Contents {
            files: BTreeMap::new(),
            locked: BTreeSet::new(),
            free: bytes,
        })))
    }

    fn contents(&self) -> MutexGuard<'_, Contents> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Contents {
    fn cost(name: &str, length: usize) -> usize {
        128 + name.len() + length
    }

    /// Keeps the first `kept` bytes of a file, and puts `bytes` after them.
    fn write(&mut self, name: &str, kept: usize, bytes: &[u8]) -> io::Result<()> {
        let old = self.files.get(name).map(Vec::len);
        let kept = kept.min(old.unwrap_or(0));
        let free = self.free + old.map_or(0, |length| Self::cost(name, length));
        let free = free.checked_sub(Self::cost(name, kept + bytes.len()));
        self.free = free.ok_or(io::ErrorKind::StorageFull)?;
        let file = self.files.entry(name.to_owned()).or_default();
        if kept == 0 {
            *file = Vec::new();
        }
        file.extend_from_slice(bytes);
        Ok(())
    }
}

impl Files for MemoryFiles {
    fn read(&mut self, name: &str) -> io::Result<Vec<u8>> {
        Ok(self.contents().files.get(name).ok_or(io::ErrorKind::NotFound)?.clone())
    }

    fn replace(&mut self, name: &str, bytes: &[u8]) -> io::Result<()> {
        self.contents().write(name, 0, bytes)
    }

    fn append(&mut self, name: &str, bytes: &[u8]) -> io::Result<()> {
        self.contents().write(name, usize::MAX, bytes)
    }

    fn remove(&mut self, name: &str) -> io::Result<()> {
        let mut contents = self.contents();
        let length = contents.files.remove(name).ok_or(io::ErrorKind::NotFound)?.len();
        contents.free += Contents::cost(name, length);
        Ok(())
    }

    fn list(&mut self) -> io::Result<Vec<String>> {
        Ok(self.contents().files.keys().cloned().collect())
    }

    fn lock_file(&mut self, name: &str) -> io::Result<()> {
        let is_new = self.contents().locked.insert(name.to_owned());
        if is_new { Ok(()) } else { Err(io::ErrorKind::ResourceBusy.into()) }
    }

    fn unlock_file(&mut self, name: &str) {
        self.contents().locked.remove(name);
    }
}
