//! The one folder that a program can use.

use std::io::{self, Read, Write};
use std::path::Path;

use cap_std::fs::{Dir, Metadata, OpenOptions};
use cap_tempfile::TempFile;
use rubout_core::Files;

use crate::trouble::plainly;

/// A file is read whole, so one larger than this is refused.
const LARGEST_FILE: u64 = 256 << 20;

/// A folder that nothing can be reached from, even by a link: `cap-std` resolves every name
/// beneath it.
pub(crate) struct Folder(Dir);

impl Folder {
    pub(crate) fn open(path: &Path) -> io::Result<Self> {
        Dir::open_ambient_dir(path, cap_std::ambient_authority()).map(Self)
    }

    /// What is known of a file, if there is one. Fails for a device, a pipe, a folder, or a link
    /// that leads outside.
    fn existing(&self, name: &str) -> io::Result<Option<Metadata>> {
        match self.0.metadata(name) {
            Ok(metadata) if metadata.is_file() => Ok(Some(metadata)),
            Ok(_) => Err(io::Error::other("it is not an ordinary file")),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
            Err(error) if error.raw_os_error().is_none() => {
                Err(io::Error::other("it leads outside the program's folder"))
            }
            Err(error) => Err(error),
        }
    }

    fn write_whole(&self, name: &str, bytes: &[u8]) -> io::Result<()> {
        let old = self.existing(name)?;
        let (parent, name) = name.rsplit_once('/').unwrap_or((".", name));
        let parent = self.0.open_dir(parent)?;
        let mut new = TempFile::new(&parent)?;
        if let Some(permissions) = old.map(|old| old.permissions()) {
            if permissions.readonly() {
                return Err(io::Error::other("it is read-only"));
            }
            new.as_file().set_permissions(permissions)?;
        }
        if !bytes.is_empty() {
            new.write_all(bytes)?;
            new.as_file().sync_data()?;
        }
        new.replace(name)
    }
}

fn plain(error: io::Error) -> io::Error {
    io::Error::new(error.kind(), plainly(&error))
}

impl Files for Folder {
    fn read(&mut self, name: &str) -> io::Result<Vec<u8>> {
        if self.existing(name).map_err(plain)?.is_some_and(|file| file.len() > LARGEST_FILE) {
            return Err(io::Error::other(format!(
                "it is larger than the limit of {} MiB",
                LARGEST_FILE >> 20
            )));
        }
        let mut bytes = Vec::new();
        self.0
            .open(name)
            .and_then(|file| file.take(LARGEST_FILE).read_to_end(&mut bytes))
            .map_err(plain)?;
        Ok(bytes)
    }

    fn replace(&mut self, name: &str, bytes: &[u8]) -> io::Result<()> {
        self.write_whole(name, bytes).map_err(plain)
    }

    fn append(&mut self, name: &str, bytes: &[u8]) -> io::Result<()> {
        let length = self.existing(name).map_err(plain)?.map_or(0, |file| file.len());
        let mut file =
            self.0.open_with(name, OpenOptions::new().append(true).create(true)).map_err(plain)?;
        // Half a record would make the whole of a binary file unreadable.
        file.write_all(bytes).inspect_err(|_| drop(file.set_len(length))).map_err(plain)
    }

    fn remove(&mut self, name: &str) -> io::Result<()> {
        self.existing(name).and_then(|_| self.0.remove_file(name)).map_err(plain)
    }

    fn list(&mut self) -> io::Result<Vec<String>> {
        let names =
            self.0.entries()?.filter_map(|entry| entry.ok()?.file_name().into_string().ok());
        Ok(names.filter(|name| self.0.is_file(name)).collect())
    }
}
