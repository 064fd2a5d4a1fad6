//! How a command ends, and why it may have to.

use std::io;

/// How a command ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Status {
    Done = 0,
    Failed = 1,
    Usage = 2,
}

/// Why the command itself cannot go on.
#[derive(Debug, thiserror::Error)]
pub(crate) enum CliError {
    #[error("{0}")]
    Usage(String),
    #[error("{0}")]
    Failed(String),
}

impl CliError {
    pub(crate) fn status(&self) -> Status {
        match self {
            Self::Usage(_) => Status::Usage,
            Self::Failed(_) => Status::Failed,
        }
    }

    /// Makes an I/O error into a reason why the command could not `act`.
    pub(crate) fn cannot(act: impl std::fmt::Display) -> impl FnOnce(io::Error) -> Self {
        move |error| Self::Usage(format!("cannot {act}: {}", io_message(&error)))
    }
}

/// An I/O error without its number.
pub(crate) fn io_message(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_lowercase()
}
