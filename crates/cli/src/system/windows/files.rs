//! Locks, owners and names of files.
//!
//! The system's own locks would shut out readers too. So a lock is a handle that can write, and it
//! is taken by opening the file so as to share it with no other writer.

use std::fs::{File, Metadata};
use std::io;
use std::path::Path;

use cap_std::fs::{Dir, OpenOptions, OpenOptionsExt};

const SHARE_READ: u32 = 0x1;
const SHARE_DELETE: u32 = 0x4;
const SHARING_VIOLATION: i32 = 32;

/// Whether one file can be renamed over another that is open. Only some disks allow it.
pub(crate) const REPLACES_OPEN_FILES: bool = false;

/// How to open a file that is to be locked.
pub(crate) fn for_locking() -> OpenOptions {
    OpenOptions::new().share_mode(SHARE_READ | SHARE_DELETE).clone()
}

/// A file that is open for writing is locked already.
pub(crate) fn lock(_: &File) -> io::Result<()> {
    Ok(())
}

/// Whether a file could not be opened because of a lock, which may be this process's own.
pub(crate) fn is_locked_out(error: &io::Error) -> bool {
    error.raw_os_error() == Some(SHARING_VIOLATION)
}

/// A new file takes its rights from its folder.
pub(crate) fn keep_owner(_: &File, _: &Metadata) -> io::Result<()> {
    Ok(())
}

/// Whether the system takes a name for an ordinary file's. A device's name is that device in every
/// folder and with any extension, and a point or a blank at the end of a name is dropped.
pub(crate) fn is_plain_name(name: &str) -> bool {
    name.split('/').all(|part| {
        let stem = part.split('.').next().unwrap_or_default().trim_end().to_uppercase();
        let port = stem.strip_prefix("COM").or(stem.strip_prefix("LPT"));
        let is_device = matches!(&*stem, "CON" | "PRN" | "AUX" | "NUL" | "CONIN$" | "CONOUT$")
            || port.is_some_and(|it| it.chars().count() == 1 && "0123456789¹²³".contains(it));
        !(is_device
            || part.contains(['<', '>', ':', '"', '\\', '|', '?', '*'])
            || part.ends_with(['.', ' ']))
    })
}

/// A folder cannot be synced here.
pub(crate) fn sync_folder(_: &Dir) {}

/// Every file has a name here.
pub(crate) fn create_unnamed(_: &Dir) -> Option<File> {
    None
}

pub(crate) fn link_unnamed(_: &File, _: &Dir, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

/// Makes a folder, and any above it. One under the user's own is private already.
pub(crate) fn create_private_folder(path: &Path) -> io::Result<()> {
    std::fs::create_dir_all(path)
}
