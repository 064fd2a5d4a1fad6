//! A place in a line, and the steps that have led to it.

use rubout_core::parsing::{Span, Spanned};

use crate::bk0010::charset::{self, Code, END, SEPARATORS};
use crate::bk0010::error::RuntimeError;
use crate::bk0010::syntax::{Action, Step};

/// Nothing can be read past an error. It is a [`RuntimeError`] because the ROM reads a line only
/// as it runs it, and so raises it only when it is reached.
pub(super) type Parsed<T = ()> = Result<T, Spanned<RuntimeError>>;

/// Looks at one character at a time, as the ROM does, and passes over the `?` that turns the trace
/// on and off.
pub(super) struct Cursor<'t> {
    text: &'t str,
    at: usize,
    current: Code,
    /// The byte after the current character.
    next: usize,
    /// The byte up to which steps account for the text.
    noted: usize,
    steps: Vec<Step>,
}

impl<'t> Cursor<'t> {
    pub(super) fn new(text: &'t str, start: usize) -> Self {
        let mut cursor =
            Self { text, at: start, current: 0, next: start, noted: start, steps: Vec::new() };
        cursor.advance();
        cursor
    }

    /// A cursor at the same place, with no steps.
    pub(super) fn fork(&self) -> Self {
        Self { steps: Vec::new(), ..*self }
    }

    pub(super) fn current(&self) -> Code {
        self.current
    }

    /// The byte at which the current character starts.
    pub(super) fn at(&self) -> usize {
        self.at
    }

    /// The byte after the current character.
    pub(super) fn after(&self) -> usize {
        self.next
    }

    /// The text from the byte `start` up to the current character.
    pub(super) fn text_from(&self, start: usize) -> &'t str {
        self.text.get(start..self.at).unwrap_or_default()
    }

    /// The text from the current character on.
    pub(super) fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    /// Moves on, but never beyond the end.
    pub(super) fn advance(&mut self) {
        while self.advance_exactly() == b'?' {}
    }

    fn advance_exactly(&mut self) -> Code {
        self.at = self.next.min(self.text.len());
        let (code, length) = charset::first(self.rest()).unwrap_or((END, 1));
        (self.current, self.next) = (code, self.at + length);
        code
    }

    /// Moves on if the current character is `code`.
    pub(super) fn eat(&mut self, code: Code) -> bool {
        let is_there = self.current == code;
        if is_there {
            self.advance();
        }
        is_there
    }

    pub(super) fn skip_spaces(&mut self) -> Code {
        while self.eat(b' ') {}
        self.current
    }

    /// The current character's place among the separators, if it is one. Every code from 0200 up
    /// is, and comes after the others.
    pub(super) fn rank(&self) -> Option<usize> {
        let listed = SEPARATORS.iter().position(|&separator| separator == self.current);
        listed.or((self.current >= 0o200).then_some(SEPARATORS.len()))
    }

    /// Takes everything up to the next separator.
    pub(super) fn word(&mut self) -> Vec<Code> {
        let mut word = Vec::new();
        while self.rank().is_none() {
            word.push(self.current);
            self.advance();
        }
        word
    }

    /// Takes letters of either alphabet, and digits.
    pub(super) fn file_name(&mut self) -> Vec<Code> {
        let mut name = Vec::new();
        while self.current.is_ascii_alphanumeric() || self.current >= 0o300 {
            name.push(self.current);
            self.advance();
        }
        name
    }

    /// Takes the text after an opening quote, up to the closing one or the line's end.
    pub(super) fn quoted(&mut self) -> Vec<Code> {
        let codes = std::iter::repeat_with(|| self.advance_exactly());
        codes.take_while(|&code| code != b'"' && code != END).collect()
    }

    /// Takes a quotation, which the trace does not see, and makes it a step.
    pub(super) fn quotation(&mut self, action: impl FnOnce(Vec<Code>) -> Action) {
        let start = self.at;
        self.emit(start, Action::Read);
        let text = self.quoted();
        self.noted = self.next;
        self.emit(start, action(text));
        self.eat(b'"');
    }

    /// The text from `start` to here, or else the current character.
    fn since(&self, start: usize) -> Span {
        let end = start + self.text[start..self.at].trim_end().len();
        if end > start {
            Span::from(start..end)
        } else {
            Span::from(start..self.next.min(self.text.len()))
        }
    }

    /// Adds a step, whose text began at `start`.
    pub(super) fn emit(&mut self, start: usize, action: Action) {
        let read = Span::from(self.noted..self.next);
        self.noted = self.next;
        self.steps.push(Step { read, span: self.since(start), action });
    }

    /// Fails because of the text that began at `start`.
    pub(super) fn fail<T>(&self, start: usize, error: impl Into<RuntimeError>) -> Parsed<T> {
        Err(Spanned::new(error.into(), self.since(start)))
    }

    /// The steps, with a last one for how the reading has ended.
    pub(super) fn finish(mut self, outcome: Parsed) -> Vec<Step> {
        self.emit(self.at, Action::Read);
        if let (Err(error), Some(last)) = (outcome, self.steps.last_mut()) {
            last.span = error.span;
            last.action = Action::Fail(error.value);
        }
        self.steps
    }
}
