//! What can go wrong in any language. Each front end adds its own causes and its period's message.

use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use super::{ErrorKind, FileError, HostError};
use crate::limits::Limit;
use crate::numbering::Target;

/// Why a calculation has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[allow(missing_docs)] // the messages say it
#[repr(u64)] // so that a function's `Result` comes back in registers
pub enum MathError {
    #[error("division by zero")]
    DivisionByZero,
    #[error("the number is too large")]
    Overflow,
    #[error("square root of a negative number")]
    NegativeRoot,
    #[error("logarithm of a number that is not positive")]
    Logarithm,
    #[error("this power has no value")]
    Power,
    #[error("subscript out of bounds")]
    Subscript,
}

/// A cause of failure that the languages share.
#[derive(Clone, Debug, thiserror::Error)]
#[allow(missing_docs)] // the messages say it
pub enum CoreError {
    #[error(transparent)]
    Math(#[from] MathError),
    #[error("{0} has never been set")]
    Unset(String),
    #[error("the program has no such line")]
    NoSuchLine(Target),
    #[error("calls are nested more than {0} deep, which is the limit")]
    Depth(usize),
    #[error("out of memory: the program has reached its memory limit")]
    Memory,
    #[error("the program has reached its limit of {0} steps")]
    Steps(u64),
    #[error("the text is longer than the limit of {0} bytes")]
    SourceSize(usize),
    #[error("the line is longer than the limit of {0} characters")]
    LineLength(usize),
    #[error("the text is nested more than {0} deep, which is the limit")]
    Nesting(usize),
    #[error("the program needs more variables, or more values at once, than the limit allows")]
    Registers,
    #[error("the program wants more input, but the input has ended")]
    InputEnded,
    #[error("more than the limit of {0} bytes of input were typed ahead; the last were dropped")]
    InputOverflow(usize),
    #[error(transparent)]
    File(#[from] FileError),
    #[error("the function {0} is not installed")]
    NoFunction(String),
    #[error("{name} failed: {cause}")]
    Host { name: String, cause: HostCause },
}

impl CoreError {
    /// The kind of error that a host sees.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::Math(MathError::Subscript) => ErrorKind::Misuse,
            Self::Math(_) => ErrorKind::Arithmetic,
            Self::Unset(_) | Self::NoSuchLine(_) | Self::NoFunction(_) => ErrorKind::Undefined,
            Self::Depth(_)
            | Self::Memory
            | Self::Steps(_)
            | Self::SourceSize(_)
            | Self::LineLength(_)
            | Self::Nesting(_)
            | Self::Registers
            | Self::InputOverflow(_) => ErrorKind::Limit,
            Self::InputEnded => ErrorKind::InputEnded,
            Self::File(_) => ErrorKind::File,
            Self::Host { .. } => ErrorKind::Host,
        }
    }

    /// The limit that was passed, if that is what this is.
    pub fn limit(&self) -> Option<Limit> {
        match self {
            Self::Depth(_) => Some(Limit::Depth),
            Self::Memory => Some(Limit::Memory),
            Self::Steps(_) => Some(Limit::Steps),
            Self::SourceSize(_)
            | Self::InputOverflow(_)
            | Self::File(FileError::TooLarge { .. }) => Some(Limit::SourceBytes),
            Self::LineLength(_) => Some(Limit::LineLength),
            Self::Nesting(_) => Some(Limit::Nesting),
            Self::Registers => Some(Limit::Registers),
            _ => None,
        }
    }

    /// What to do about it, where that is the same in every language.
    pub fn advice(&self) -> Option<&'static str> {
        match self {
            Self::Depth(_) => Some("look for a routine that calls itself and never stops"),
            Self::Steps(_) => Some("look for a loop that never ends, or allow more steps"),
            Self::Memory => Some("store, draw or print less, or allow more memory"),
            Self::File(error) => error.advice(),
            Self::InputEnded => Some("give it an answer for each question that it asks"),
            _ => None,
        }
    }
}

/// A host's own error, shared so that an [`Error`](super::Error) that carries it can be cloned.
/// Two are equal if they read the same. It is only ever read, so a panic cannot leave it half changed.
#[derive(Debug)]
pub struct HostCause(AssertUnwindSafe<Arc<dyn std::error::Error + Send + Sync>>);

impl HostCause {
    pub(super) fn get(&self) -> &(dyn std::error::Error + 'static) {
        &**self.0
    }
}

impl From<HostError> for HostCause {
    fn from(error: HostError) -> Self {
        Self(AssertUnwindSafe(error.into()))
    }
}

impl Clone for HostCause {
    fn clone(&self) -> Self {
        Self(AssertUnwindSafe(Arc::clone(&self.0)))
    }
}

impl PartialEq for HostCause {
    fn eq(&self, other: &Self) -> bool {
        self.to_string() == other.to_string()
    }
}

impl Eq for HostCause {}

impl fmt::Display for HostCause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
