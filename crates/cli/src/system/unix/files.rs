//! Locks, owners and names of files.

use std::fs::{DirBuilder, File, Metadata, TryLockError};
use std::io;
use std::os::fd::AsRawFd;
use std::os::unix::fs::{DirBuilderExt, MetadataExt, fchown};
use std::path::{Path, PathBuf};

use cap_std::fs::{Dir, OpenOptions};
use rustix::fs::{AtFlags, CWD, linkat};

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

/// Has a folder's names survive a loss of power. Not every disk can, and the save is made by now.
pub(crate) fn sync_folder(folder: &Dir) {
    if let Ok(folder) = folder.open(".") {
        let _ = folder.sync_all();
    }
}

/// A new file that is in no folder's list until [`link_unnamed`], if the disk can make one.
#[cfg(target_os = "linux")]
pub(crate) fn create_unnamed(folder: &Dir) -> Option<File> {
    use rustix::fs::{Mode, OFlags, openat};
    let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
    let file = File::from(openat(folder, ".", flags, Mode::from_raw_mode(0o666)).ok()?);
    path_of_unnamed(&file).exists().then_some(file)
}

#[cfg(not(target_os = "linux"))]
pub(crate) fn create_unnamed(_: &Dir) -> Option<File> {
    None
}

/// Gives a name that is not taken to a file from [`create_unnamed`].
pub(crate) fn link_unnamed(file: &File, folder: &Dir, name: &Path) -> io::Result<()> {
    Ok(linkat(CWD, path_of_unnamed(file), folder, name, AtFlags::SYMLINK_FOLLOW)?)
}

fn path_of_unnamed(file: &File) -> PathBuf {
    format!("/proc/self/fd/{}", file.as_raw_fd()).into()
}

/// Makes a folder, and any above it, that only its owner can look into.
pub(crate) fn create_private_folder(path: &Path) -> io::Result<()> {
    DirBuilder::new().recursive(true).mode(0o700).create(path)
}
