//! All that differs between Unix and Windows. Each has a module with the same items.

#[cfg(unix)]
mod unix;

#[cfg(unix)]
pub(crate) use unix::*;
