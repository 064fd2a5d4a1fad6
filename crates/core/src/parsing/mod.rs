//! What the parsers share: text that knows its place, tokens, and support for grammars.

mod excerpt;
pub mod grammar;
mod lines;
mod origin;
mod stack;

use chumsky::span::SimpleSpan;
use logos::Logos;

pub use excerpt::{Excerpt, Span};
pub use lines::Lines;
pub(crate) use stack::DEEPEST;
pub use stack::Tree;

use crate::error::CoreError;
use crate::limits::Limits;

/// A value, and the text that it is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spanned<T> {
    /// The value.
    pub value: T,
    /// Its bytes in the text.
    pub span: Span,
}

impl<T> Spanned<T> {
    /// Gives a value its span.
    pub fn new(value: T, span: impl Into<Span>) -> Self {
        Self { value, span: span.into() }
    }

    /// Another value for the same text.
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Spanned<U> {
        Spanned { value: change(self.value), span: self.span }
    }
}

/// Fails, at the first character too many, if a line is longer than the limit.
pub fn check_length(line: &str, limits: &Limits) -> Result<(), Spanned<CoreError>> {
    // A line has no more characters than bytes, so most need no counting.
    if line.len() > limits.line_length
        && let Some((at, _)) = line.char_indices().nth(limits.line_length)
    {
        return Err(Spanned::new(CoreError::LineLength(limits.line_length), at..at));
    }
    Ok(())
}

/// A text's tokens. Parsers work on the kinds alone, so their spans count tokens and not bytes.
pub struct Tokens<T> {
    /// The tokens.
    pub kinds: Vec<T>,
    /// Where each is in the text.
    pub spans: Vec<Span>,
    length: u32,
}

impl<T> Tokens<T> {
    /// Lexes `text` from the byte `start`. What the lexer rejects becomes `stray`.
    pub fn lex<'s>(text: &'s str, start: usize, stray: T) -> Self
    where
        T: Logos<'s, Source = str, Extras: Default> + Copy,
    {
        let mut lexer = T::lexer(text);
        lexer.bump(text.floor_char_boundary(start));
        let tokens =
            lexer.spanned().map(|(token, span)| (token.unwrap_or(stray), Span::from(span)));
        // Room for a short line, whose lists would otherwise be grown several times over.
        let mut lists = (Vec::with_capacity(32), Vec::with_capacity(32));
        lists.extend(tokens);
        let (kinds, spans) = lists;
        Self { kinds, spans, length: text.len() as u32 }
    }

    /// The bytes of the token at `index`, or the end of the text if there is none.
    pub fn at(&self, index: usize) -> Span {
        self.spans.get(index).copied().unwrap_or(Span { start: self.length, end: self.length })
    }

    /// The bytes of a run of tokens. An empty run is at the start of the token after it.
    pub fn span(&self, tokens: SimpleSpan) -> Span {
        bytes_of(tokens, &self.spans, self.length)
    }
}

/// The bytes of a run of `tokens`, given the `spans` of them all and the `length` of their text.
fn bytes_of(tokens: SimpleSpan, spans: &[Span], length: u32) -> Span {
    let start = spans.get(tokens.start).map_or(length, |first| first.start);
    if tokens.end <= tokens.start {
        return Span { start, end: start };
    }
    Span { start, end: spans.get(tokens.end - 1).map_or(length, |last| last.end) }
}
