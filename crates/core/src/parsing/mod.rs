//! What the parsers share: tokens with spans, a light error type, and a guard on nesting.

mod excerpt;
pub mod grammar;
mod lines;
mod nesting;
mod stack;

use std::cmp::Ordering;

use chumsky::label::LabelError;
use chumsky::prelude::*;
use chumsky::util::MaybeRef;
use chumsky::{Boxed, DefaultExpected};
use logos::Logos;

pub use excerpt::{Excerpt, Span};
pub use lines::Lines;
pub use nesting::Nesting;
pub use stack::Tree;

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

/// A parser of `T`s that makes an `O`. It is boxed to keep compile times short.
pub type Rule<'t, T, O> = Boxed<'t, 't, &'t [T], O, Extra>;

/// The error type, as chumsky wants it.
pub type Extra = extra::Err<Mismatch>;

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
        let start = self.at(tokens.start).start;
        let end = if tokens.end > tokens.start { self.at(tokens.end - 1).end } else { start };
        Span { start, end }
    }
}

/// Where a parse failed, and what would have let it go on.
#[derive(Clone, Copy, Debug)]
pub struct Mismatch {
    /// The index of the token that did not fit.
    pub token: usize,
    /// The label of the last rule that was tried there.
    pub expected: Option<&'static str>,
}

impl<'t, T: 't> chumsky::error::Error<'t, &'t [T]> for Mismatch {
    /// What may follow is tried before what must, so the later label is the more useful.
    fn merge(self, later: Self) -> Self {
        match later.token.cmp(&self.token) {
            Ordering::Less => self,
            Ordering::Equal => Self { expected: later.expected.or(self.expected), ..self },
            Ordering::Greater => later,
        }
    }
}

impl<'t, T: 't> LabelError<'t, &'t [T], DefaultExpected<'t, T>> for Mismatch {
    fn expected_found<E>(_: E, _: Option<MaybeRef<'t, T>>, span: SimpleSpan) -> Self {
        Self { token: span.start, expected: None }
    }
}

impl<'t, T: 't> LabelError<'t, &'t [T], &'static str> for Mismatch {
    fn expected_found<E>(expected: E, _: Option<MaybeRef<'t, T>>, span: SimpleSpan) -> Self
    where
        E: IntoIterator<Item = &'static str>,
    {
        Self { token: span.start, expected: expected.into_iter().next() }
    }

    fn label_with(&mut self, label: &'static str) {
        self.expected = Some(label);
    }
}

/// Matches one token, and says what was `wanted` if it is not there.
pub fn expect<'t, T: PartialEq + Clone + 't>(
    token: T,
    wanted: &'static str,
) -> impl Parser<'t, &'t [T], T, Extra> + Clone {
    just(token).labelled(wanted)
}
