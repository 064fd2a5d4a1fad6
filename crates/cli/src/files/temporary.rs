//! The file that a save writes before it takes its real name.
//!
//! Where the system allows, it has no name at all until it is whole. It must have one for a moment
//! if it is to replace another, and a kill could leave it so. That name is therefore plainly ours,
//! and its writer holds a lock on it, so that a later save can clear it away.

use std::fs::File;
use std::io;
use std::path::Path;

use cap_std::fs::{Dir, OpenOptions};

use crate::system;

const PREFIX: &str = ".rubout-";
const SUFFIX: &str = ".tmp";

/// It is removed if it is dropped before it has been put in place.
pub(super) struct TemporaryFile<'a> {
    folder: &'a Dir,
    file: File,
    name: Option<String>,
}

impl<'a> TemporaryFile<'a> {
    pub(super) fn new(folder: &'a Dir) -> io::Result<Self> {
        let temporary = match system::create_unnamed(folder) {
            Some(file) => Self { folder, file, name: None },
            None => {
                let name = fresh_name()?;
                let file =
                    folder.open_with(&name, OpenOptions::new().write(true).create_new(true))?;
                Self { folder, file: file.into_std(), name: Some(name) }
            }
        };
        system::lock(&temporary.file)?;
        Ok(temporary)
    }

    pub(super) fn file(&self) -> &File {
        &self.file
    }

    /// Gives it its real name, in place of any file that has that.
    pub(super) fn persist(mut self, target: &Path) -> io::Result<()> {
        let name = match &self.name {
            Some(name) => name,
            None if system::link_unnamed(&self.file, self.folder, target).is_ok() => return Ok(()),
            None => {
                let name = fresh_name()?;
                system::link_unnamed(&self.file, self.folder, Path::new(&name))?;
                self.name.insert(name)
            }
        };
        self.folder.rename(name, self.folder, target)?;
        self.name = None;
        Ok(())
    }
}

impl Drop for TemporaryFile<'_> {
    fn drop(&mut self) {
        if let Some(name) = &self.name {
            let _ = self.folder.remove_file(name);
        }
    }
}

fn fresh_name() -> io::Result<String> {
    let number = getrandom::u64().map_err(|error| io::Error::other(error.to_string()))?;
    Ok(format!("{PREFIX}{number:016x}{SUFFIX}"))
}

pub(super) fn is_temporary(name: &str) -> bool {
    let number = name.strip_prefix(PREFIX).and_then(|rest| rest.strip_suffix(SUFFIX));
    number.is_some_and(|digits| digits.len() == 16 && u64::from_str_radix(digits, 16).is_ok())
}

/// Removes the temporary files whose writers have died.
pub(super) fn remove_strays(folder: &Dir) {
    let Ok(entries) = folder.entries() else { return };
    for entry in entries.flatten() {
        if entry.file_name().to_str().is_some_and(is_temporary)
            && entry.file_type().is_ok_and(|kind| kind.is_file())
            && let Ok(file) = entry.open_with(system::for_locking().write(true))
            && system::lock(&file.into_std()).is_ok()
        {
            let _ = entry.remove_file();
        }
    }
}
