//! The one folder that a program can use.
//!
//! A lock is the system's own, on the file itself, so it dies with its holder and leaves no litter.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use cap_std::fs::{Dir, OpenOptions};
use rubout::{Files, Stream};
use same_file::Handle;

use super::replace::{self, ensure_writable, follow_links};
use super::temporary::{is_temporary, remove_strays};
use crate::error::io_message;
use crate::system;

/// A folder that nothing can be reached from, even by a link: `cap-std` resolves every name
/// beneath it.
pub(crate) struct Folder {
    dir: Dir,
    path: PathBuf,
    locks: HashMap<String, Lock>,
    used: UsedFiles,
    /// The folders that have been cleared of stray temporary files, which takes a look at every name.
    swept: HashSet<PathBuf>,
}

struct Lock {
    file: File,
    /// Where the file is, past any links.
    path: PathBuf,
    /// Whether the file was made only so as to be locked, and has not been written.
    is_placeholder: bool,
}

/// The files that a program has read or written.
#[derive(Clone, Default)]
pub(crate) struct UsedFiles(Arc<Mutex<BTreeSet<PathBuf>>>);

impl UsedFiles {
    pub(crate) fn paths(&self) -> Vec<PathBuf> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).iter().cloned().collect()
    }

    fn add(&self, path: PathBuf) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).insert(path);
    }
}

impl Folder {
    pub(crate) fn open(path: &Path) -> io::Result<Self> {
        let dir = Dir::open_ambient_dir(path, cap_std::ambient_authority())?;
        Ok(Self {
            dir,
            path: path.canonicalize()?,
            locks: HashMap::new(),
            used: UsedFiles::default(),
            swept: HashSet::new(),
        })
    }

    /// A view of the files that are used, which stays up to date.
    pub(crate) fn used(&self) -> UsedFiles {
        self.used.clone()
    }

    /// Where a name leads, and whether there is a file there. Fails for a device, a pipe, a folder,
    /// or a link that leads outside.
    fn find(&self, name: &str) -> io::Result<(PathBuf, bool)> {
        if !system::is_plain_name(name) {
            return Err(io::Error::other("this system does not take that for the name of a file"));
        }
        let path = follow_links(Path::new(name), |link| self.target(link))?;
        match self.dir.metadata(&path) {
            Ok(metadata) if metadata.is_file() => Ok((path, true)),
            Ok(_) => Err(io::Error::other("it is not an ordinary file")),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok((path, false)),
            Err(error) if error.raw_os_error().is_none() => {
                Err(io::Error::other("it leads outside the program's folder"))
            }
            Err(error) => Err(error),
        }
    }

    /// Where a link leads, from the top of the folder if that is inside it.
    fn target(&self, link: &Path) -> Option<PathBuf> {
        let target = self.dir.read_link_contents(link).ok()?;
        // A link may spell out the folder's own path, and is then as good as a relative one.
        if target.is_absolute()
            && let Some(inside) = self.relative(&target)
        {
            return Some(inside);
        }
        Some(link.with_file_name(target))
    }

    /// An absolute path as it is from the top of the folder, if it is inside.
    fn relative(&self, path: &Path) -> Option<PathBuf> {
        let real = path.parent()?.canonicalize().ok()?.join(path.file_name()?);
        real.strip_prefix(&self.path).ok().map(Path::to_owned)
    }

    fn open_to_read(&self, name: &str) -> io::Result<File> {
        let (path, _) = self.find(name)?;
        let file = self.dir.open(&path)?.into_std();
        self.used.add(self.path.join(path));
        Ok(file)
    }

    fn write_atomically(&mut self, name: &str, bytes: &[u8]) -> io::Result<()> {
        let (path, _) = self.find(name)?;
        let (parent_path, last) = replace::split(&path)?;
        let parent = self.dir.open_dir(parent_path)?;
        if self.swept.insert(parent_path.to_owned()) {
            remove_strays(&parent);
        }
        let held = self.locks.get(name).map(|lock| lock.is_placeholder);
        let close_old = || drop(self.locks.remove(name));
        let replaced = replace::replace(&parent, last, |out| out.write_all(bytes), close_old);
        if let Some(is_placeholder) = held
            && replaced.is_err()
            && !self.locks.contains_key(name)
        {
            self.locks.insert(name.to_owned(), Lock { is_placeholder, ..self.take_lock(name)? });
        }
        let file = replaced?;
        self.used.add(self.path.join(&path));
        if held.is_some() {
            self.locks.insert(name.to_owned(), Lock { file, path, is_placeholder: false });
        }
        Ok(())
    }

    fn append_to_existing(&mut self, name: &str, bytes: &[u8]) -> io::Result<()> {
        let (path, _) = self.find(name)?;
        let opened = self.dir.open_with(&path, OpenOptions::new().write(true));
        let mut file = match (opened, self.locks.get(name)) {
            (Err(error), Some(lock)) if system::is_locked_out(&error) => lock.file.try_clone()?,
            (opened, _) => opened?.into_std(),
        };
        ensure_writable(file.metadata()?.permissions().readonly())?;
        if let Some(lock) = self.locks.get_mut(name) {
            if !is_same(&self.dir.open(&path)?.into_std(), &lock.file)? {
                return Err(io::Error::other("something else has replaced it since it was opened"));
            }
            lock.is_placeholder = false;
        }
        let length = file.seek(SeekFrom::End(0))?;
        let written = file.write_all(bytes);
        if written.is_err() {
            // Half a line of text could be taken for a whole one.
            let _ = file.set_len(length);
        }
        written
    }

    fn delete(&self, name: &str) -> io::Result<()> {
        if let (path, true) = self.find(name)? {
            ensure_writable(self.dir.metadata(path)?.permissions().readonly())?;
        }
        self.dir.remove_file(name)
    }

    fn take_lock(&self, name: &str) -> io::Result<Lock> {
        let (path, exists) = self.find(name)?;
        let mut options = system::for_locking();
        let file = match self.dir.open_with(&path, options.read(true).write(true).create(true)) {
            Err(error) if system::is_locked_out(&error) => {
                return Err(io::ErrorKind::ResourceBusy.into());
            }
            Err(_) if exists => self.dir.open(&path)?, // it can still be read
            file => file?,
        };
        let file = file.into_std();
        system::lock(&file)?;
        // Its last holder may have replaced or removed it between the opening and the locking.
        let now = self.dir.open(&path).map_err(|_| io::ErrorKind::ResourceBusy)?.into_std();
        if !is_same(&file, &now)? {
            return Err(io::ErrorKind::ResourceBusy.into());
        }
        let is_placeholder = !exists && file.metadata()?.len() == 0;
        Ok(Lock { file, path, is_placeholder })
    }
}

fn is_same(a: &File, b: &File) -> io::Result<bool> {
    Ok(Handle::from_file(a.try_clone()?)? == Handle::from_file(b.try_clone()?)?)
}

fn without_number(error: io::Error) -> io::Error {
    io::Error::new(error.kind(), io_message(&error))
}

impl Files for Folder {
    fn read(&mut self, name: &str) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.open_to_read(name)
            .and_then(|mut file| file.read_to_end(&mut bytes))
            .map_err(without_number)?;
        Ok(bytes)
    }

    fn replace(&mut self, name: &str, bytes: &[u8]) -> io::Result<()> {
        self.write_atomically(name, bytes).map_err(without_number)
    }

    fn append(&mut self, name: &str, bytes: &[u8]) -> io::Result<()> {
        match self.append_to_existing(name, bytes) {
            Err(error)
                if error.kind() == io::ErrorKind::NotFound && !self.locks.contains_key(name) =>
            {
                self.replace(name, bytes)
            }
            outcome => outcome.map_err(without_number),
        }
    }

    fn remove(&mut self, name: &str) -> io::Result<()> {
        self.delete(name).map_err(without_number)
    }

    fn list(&mut self) -> io::Result<Vec<String>> {
        let names =
            self.dir.entries()?.filter_map(|entry| entry.ok()?.file_name().into_string().ok());
        Ok(names
            .filter(|name| !is_temporary(name) && matches!(self.find(name), Ok((_, true))))
            .collect())
    }

    fn read_stream(&mut self, name: &str) -> io::Result<Option<Box<dyn Stream>>> {
        Ok(Some(Box::new(self.open_to_read(name).map_err(without_number)?)))
    }

    fn lock_file(&mut self, name: &str) -> io::Result<()> {
        self.locks.insert(name.to_owned(), self.take_lock(name).map_err(without_number)?);
        Ok(())
    }

    fn unlock_file(&mut self, name: &str) {
        if let Some(lock) = self.locks.remove(name).filter(|lock| lock.is_placeholder) {
            let _ = self.dir.remove_file(&lock.path);
        }
    }
}
