//! A file's text, read a line at a time.

use std::ops::Range;
use std::sync::Arc;

use super::Excerpt;
use super::origin::Origin;
use crate::error::CoreError;
use crate::limits::Limits;
use crate::text;

/// A file, read a line at a time.
#[derive(Clone)]
pub struct Lines {
    file: Excerpt,
    at: usize,
    /// Where reading stops.
    end: usize,
    /// The lines that end in a bare LF, where others end in CR LF.
    feeds: Arc<[usize]>,
}

impl Lines {
    /// Takes a file's text, however it was saved.
    pub fn new(name: &str, text: &str, limits: &Limits) -> Result<Self, CoreError> {
        if text.len() > limits.source_bytes {
            return Err(CoreError::SourceSize(limits.source_bytes));
        }
        let clean = text::clean(text);
        if let Some(tape) = text::transcribed(&clean) {
            let origin = Origin::of(tape.chars().map(|character| (character, 0..0)));
            return Ok(Excerpt { origin, ..Excerpt::new(name, &tape) }.into());
        }
        let mut file = Excerpt::new(name, &clean);
        if clean != text {
            file.origin = Origin::of(text::kept(text));
        }
        Ok(Self { feeds: text::bare_feeds(text).into(), ..file.into() })
    }

    /// Whether the line last read ended in a bare LF, in a file whose lines end in CR LF.
    pub fn is_after_feed(&self) -> bool {
        self.feeds.binary_search(&self.file.line.wrapping_sub(1)).is_ok()
    }

    /// The next line, left unread.
    pub fn peek(&self) -> Option<&str> {
        let rest = Some(&self.file.text[self.at..self.end]).filter(|rest| !rest.is_empty())?;
        Some(&rest[..rest.bytes().position(|byte| byte == b'\n').unwrap_or(rest.len())])
    }

    /// The length of the whole file.
    pub fn bytes(&self) -> usize {
        self.file.text.len()
    }

    /// How many lines the whole file has, counting what follows its last line end.
    pub(crate) fn line_count(&self) -> usize {
        1 + self.file.text.bytes().filter(|&byte| byte == b'\n').count()
    }

    /// How many bytes have been read.
    pub fn offset(&self) -> usize {
        self.at
    }

    pub(crate) fn share_read(&self) -> f32 {
        self.at as f32 / self.bytes().max(1) as f32
    }

    /// All that has been read since an earlier [`Lines::offset`], for a command of several lines.
    pub fn since(&self, offset: usize) -> Excerpt {
        let mut earlier = self.clone();
        earlier.back_to(offset);
        earlier.file.with_text(&earlier.file.text[offset..self.at])
    }

    /// Goes back to an earlier [`Lines::offset`].
    pub(crate) fn back_to(&mut self, offset: usize) {
        let lines = self.file.text[offset..self.at].split_terminator('\n').count();
        (self.at, self.file.line) = (offset, self.file.line.wrapping_sub(lines));
    }

    /// Takes the lines before a later [`Lines::offset`], to be read by themselves.
    pub(crate) fn split_to(&mut self, offset: usize) -> Self {
        let head = Self { end: offset, ..self.clone() };
        let lines = self.file.text[self.at..offset].split_terminator('\n').count();
        (self.at, self.file.line) = (offset, self.file.line.wrapping_add(lines));
        head
    }

    /// The same file, with the lines in some ranges of bytes left blank. The ranges are in order,
    /// and none has been read.
    pub fn without(&self, ranges: &[Range<usize>]) -> Self {
        let (mut text, mut kept) = (String::new(), 0);
        for range in ranges {
            text += &self.file.text[kept..range.start];
            text.extend(self.file.text[range.clone()].matches('\n'));
            kept = range.end;
        }
        let file = self.file.with_text(&(text + &self.file.text[kept..]));
        Self { end: file.text.len(), file, ..self.clone() }
    }

    /// All that has not been read, as one piece.
    pub fn rest(&mut self) -> Excerpt {
        let rest = self.file.with_text(&self.file.text[self.at..self.end]);
        self.at = self.end;
        rest
    }
}

impl From<Excerpt> for Lines {
    fn from(file: Excerpt) -> Self {
        Self { at: 0, end: file.text.len(), file, feeds: Arc::default() }
    }
}

impl Iterator for Lines {
    type Item = Excerpt;

    fn next(&mut self) -> Option<Excerpt> {
        let line = self.file.with_text(self.peek()?);
        self.at = (self.at + line.text.len() + 1).min(self.end);
        self.file.line = self.file.line.wrapping_add(1);
        Some(line)
    }
}
