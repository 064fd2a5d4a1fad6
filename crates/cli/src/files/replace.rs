//! Replaces a file whole or not at all, so that only its contents change.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use cap_std::fs::{Dir, OpenOptions};

use super::temporary::{TemporaryFile, remove_strays};
use crate::system;

/// Replaces the file at `path`, or the one that it is a link to, by what `write` writes.
pub(crate) fn replace_atomically(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    if path.metadata().is_ok_and(|old| !old.is_file()) {
        // A pipe or a device has no contents to lose.
        let mut out = BufWriter::new(File::create(path)?);
        return write(&mut out).and_then(|()| out.flush());
    }
    let path = follow_links(path, |link| Some(link.with_file_name(link.read_link().ok()?)))?;
    let (parent, name) = split(&path)?;
    let parent = Dir::open_ambient_dir(parent, cap_std::ambient_authority())?;
    remove_strays(&parent);
    replace(&parent, name, write, || ()).map(drop)
}

/// Follows a path's last part through any links, each to where `target` says that it leads.
pub(super) fn follow_links(
    path: &Path,
    target: impl Fn(&Path) -> Option<PathBuf>,
) -> io::Result<PathBuf> {
    const MOST_LINKS: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Some(next) = target(&path) else { return Ok(path) };
        path = next;
    }
    Err(io::Error::other("its links go round in a circle"))
}

/// The system lets a read-only file be removed or renamed over, and lets the superuser write it.
pub(super) fn ensure_writable(is_read_only: bool) -> io::Result<()> {
    if is_read_only { Err(io::Error::other("it is read-only")) } else { Ok(()) }
}

/// A path's folder, and its last part.
pub(super) fn split(path: &Path) -> io::Result<(&Path, &Path)> {
    let parent = path.parent().filter(|parent| !parent.as_os_str().is_empty());
    let name = path.file_name().ok_or(io::ErrorKind::InvalidFilename)?;
    Ok((parent.unwrap_or(Path::new(".")), Path::new(name)))
}

/// Writes a new file beside the old, and renames it into place. Gives the new file, which is locked
/// from before anyone else can see it. `close_old` is called at the last moment, if the old file must be
/// closed first.
pub(super) fn replace(
    parent: &Dir,
    name: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    close_old: impl FnOnce(),
) -> io::Result<File> {
    // Renaming needs only the right to write the folder, so the right to write the file is tested.
    let old = match parent.open_with(name, OpenOptions::new().write(true)) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) if system::is_locked_out(&error) => {
            Some(parent.open(name)?.into_std().metadata()?)
        }
        old => Some(old?.into_std().metadata()?),
    };
    let new = TemporaryFile::new(parent)?;
    let file = new.file().try_clone()?;
    if let Some(old) = old {
        ensure_writable(old.permissions().readonly())?;
        system::keep_owner(&file, &old)?;
        file.set_permissions(old.permissions())?;
    }
    let mut out = BufWriter::new(&file);
    write(&mut out).and_then(|()| out.flush())?;
    drop(out);
    // An empty file has nothing to lose, and a program may begin thousands.
    let is_worth_syncing = file.metadata()?.len() > 0;
    if is_worth_syncing {
        file.sync_data()?;
    }
    if !system::REPLACES_OPEN_FILES {
        close_old();
    }
    new.persist(name)?;
    if is_worth_syncing {
        system::sync_folder(parent);
    }
    if system::REPLACES_OPEN_FILES {
        return Ok(file);
    }
    // Wine goes on knowing a handle by the name that it was opened under.
    Ok(parent.open_with(name, OpenOptions::new().write(true)).map_or(file, |it| it.into_std()))
}
