//! Pieces of source text that know where they came from.

use std::ops::Range;
use std::sync::Arc;

use super::origin::Origin;
use crate::error::Location;

/// A range of bytes in an [`Excerpt`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    /// The first byte.
    pub start: u32,
    /// The byte after the last.
    pub end: u32,
}

impl Span {
    /// The same bytes, for slicing.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// From the start of this span to the end of a later one.
    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end.max(self.start) }
    }
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Self {
        Self { start: range.start as u32, end: range.end as u32 }
    }
}

/// A line, a step or a whole program, with its place in its file.
#[derive(Clone, Debug)]
pub struct Excerpt {
    /// The name of the file.
    pub file: Arc<str>,
    /// The line of the file that the text starts on, from 1. It wraps below that if lines have
    /// been put in front of the file's first.
    pub line: usize,
    /// The text.
    pub text: Arc<str>,
    pub(super) origin: Origin,
}

impl Excerpt {
    /// Text that starts on the first line of `file`.
    pub fn new(file: &str, text: &str) -> Self {
        Self { file: file.into(), line: 1, text: text.into(), origin: Origin::Unchanged(0) }
    }

    /// Text that comes from no file.
    pub fn typed(text: &str) -> Self {
        Self::new(Location::TYPED, text)
    }

    /// Whether the text comes from no file.
    pub fn is_typed(&self) -> bool {
        &*self.file == Location::TYPED
    }

    /// Other text from the same place: a slice of this text, or what is left of it when characters
    /// have been dropped, their case changed, or LINE FEED spelt out. It can still be traced to the
    /// host's own text.
    pub fn with_text(&self, text: &str) -> Self {
        let start = text.as_ptr().addr().wrapping_sub(self.text.as_ptr().addr());
        let origin = if start <= self.text.len() && text.len() <= self.text.len() - start {
            self.origin.slice((start..start + text.len()).into())
        } else if text.eq_ignore_ascii_case(&self.text) {
            self.origin.clone()
        } else {
            self.origin.aligned(&self.text, text)
        };
        Self { file: self.file.clone(), line: self.line, text: text.into(), origin }
    }

    /// The same text, as the given line of its file.
    pub(crate) fn on_line(self, line: usize) -> Self {
        Self { line, ..self }
    }

    /// The bytes that `span` came from, in the text that the host supplied.
    pub fn source_range(&self, span: Span) -> Range<usize> {
        let boundary = |offset: u32| self.text.floor_char_boundary(offset as usize);
        let start = boundary(span.start);
        self.origin.map((start..boundary(span.end).max(start)).into()).range()
    }

    /// The text that `span` covers.
    pub fn slice(&self, span: Span) -> &str {
        self.text.get(span.range()).unwrap_or_default()
    }

    /// Where `span` is in the file.
    pub fn locate(&self, span: Span) -> Location {
        self.locator()(span)
    }

    /// Finds many spans for the price of one pass over the text.
    pub fn locator(&self) -> impl Fn(Span) -> Location {
        /// A longer line is cut to this many bytes each side of the fault.
        const CONTEXT: usize = 4096;
        let text = &*self.text;
        let breaks: Vec<usize> = text.match_indices('\n').map(|(at, _)| at).collect();
        move |span| {
            let at = text.floor_char_boundary(span.start as usize);
            let row = breaks.partition_point(|&end| end < at);
            let start = row.checked_sub(1).map_or(0, |above| breaks[above] + 1);
            let end = breaks.get(row).copied().unwrap_or(text.len());
            let start = start.max(text.floor_char_boundary(at.saturating_sub(CONTEXT)));
            let end = end.min(text.floor_char_boundary(at + CONTEXT));
            let last = text.floor_char_boundary(span.end as usize).clamp(at, end);
            Location {
                file: self.file.clone(),
                line: self.line.wrapping_add(row),
                text: text[start..end].to_owned(),
                span: at - start..last - start,
                source_range: self.source_range((at..last).into()),
            }
        }
    }
}
