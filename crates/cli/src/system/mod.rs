//! All that differs between Unix and Windows. Each has a module with the same items.

#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

use std::io;

#[cfg(unix)]
pub(crate) use unix::*;
#[cfg(windows)]
pub(crate) use windows::*;

/// Standard input, waited for even if it does not block.
pub(crate) struct Input;

impl io::Read for Input {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        read_input(bytes)
    }
}
