//! Locks, owners and names of files.

use std::fs::{File, Metadata, TryLockError};
use std::io;
use std::os::unix::fs::{MetadataExt, fchown};

use cap_std::fs::OpenOptions;

/// Whether one file can be renamed over another that is open.
pub(crate) const REPLACES_OPEN_FILES: bool = true;

/// How to open a file that is to be locked.
pub(crate) fn for_locking() -> OpenOptions {
    OpenOptions::new()
}

/// Takes the system's lock on a file. Where the disk has no locks, there is none to take.
pub(crate) fn lock(file: &File) -> io::Result<()> {
    match file.try_lock() {
        Err(TryLockError::WouldBlock) => Err(io::ErrorKind::ResourceBusy.into()),
        Ok(()) | Err(TryLockError::Error(_)) => Ok(()),
    }
}

/// Whether a file could not be opened because of a lock. Here a lock hinders only another lock.
pub(crate) fn is_locked_out(_: &io::Error) -> bool {
    false
}

/// Only the superuser can give a file away, so anyone else is refused another's file.
pub(crate) fn keep_owner(file: &File, old: &Metadata) -> io::Result<()> {
    let is_given = fchown(file, Some(old.uid()), Some(old.gid())).is_ok();
    if is_given || file.metadata()?.uid() == old.uid() {
        return Ok(());
    }
    Err(io::Error::other("it belongs to another user, and saving would change its owner"))
}

/// Whether the system takes a name for an ordinary file's.
pub(crate) fn is_plain_name(_: &str) -> bool {
    true
}
