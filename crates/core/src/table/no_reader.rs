//! What stands in for the reader of tables, in a build without the `tables` feature.

use crate::decimal::Decimal;
use crate::error::{CoreError, FileError};
use crate::text::TextStream;

/// A table, of which there can be none.
pub enum Table {}

impl Table {
    pub(super) fn is_in(name: &str, _: &mut TextStream, _: usize) -> Result<bool, FileError> {
        Ok(super::is_named(name))
    }

    pub(super) fn new(name: &str, _: TextStream, _: usize) -> Result<Self, FileError> {
        Err(FileError::NoTables(name.to_owned()))
    }

    /// The memory that it takes.
    pub fn bytes(&self) -> usize {
        match *self {}
    }

    /// Takes what the user should be told.
    pub fn take_warnings(&mut self) -> Vec<String> {
        match *self {}
    }

    /// The next number.
    pub fn read(&mut self) -> Result<Option<Decimal>, CoreError> {
        match *self {}
    }
}
