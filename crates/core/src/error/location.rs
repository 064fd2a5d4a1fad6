//! Places in source text.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

/// A place in source text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    pub(crate) file: Arc<str>,
    pub(crate) line: usize,
    pub(crate) text: String,
    pub(crate) span: Range<usize>,
}

impl Location {
    /// The name of text that comes from no file.
    pub(crate) const TYPED: &str = "<input>";

    pub(crate) fn is_typed(&self) -> bool {
        &*self.file == Self::TYPED
    }

    /// The name that the text was loaded under, or `<input>` if it was typed.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line of the file, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The text of that line, as the language holds it.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The bytes of [`Location::text`] that are at fault. It is empty where something is missing.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }
}

/// Writes `file:line`.
impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)
    }
}
