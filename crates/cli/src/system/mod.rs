//! All that differs between Unix and Windows. Each has a module with the same items.

#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

use std::io;
use std::path::PathBuf;

#[cfg(unix)]
pub(crate) use unix::*;
#[cfg(windows)]
pub(crate) use windows::*;

/// Where the commands keep what they remember from run to run. It may not exist yet.
pub(crate) fn state_folder() -> Option<PathBuf> {
    Some(state_home()?.join("rubout"))
}

/// Standard input, waited for even if it does not block.
pub(crate) struct Input;

impl io::Read for Input {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        read_input(bytes)
    }
}
