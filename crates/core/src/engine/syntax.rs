//! What the parsers share: tokens with spans, a light error type, and a guard on nesting.

use std::cell::Cell;
use std::cmp::Ordering;

use chumsky::label::LabelError;
use chumsky::prelude::*;
use chumsky::util::MaybeRef;
use chumsky::{Boxed, DefaultExpected};
use logos::Logos;

use super::Span;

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
        let (kinds, spans) = tokens.unzip();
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

/// Counts how deep a parse has gone, and stops it at a limit.
pub struct Nesting {
    left: Cell<usize>,
    exceeded_at: Cell<Option<usize>>,
}

impl Nesting {
    /// The highest limit, which takes a stack of about 1 GiB.
    pub(crate) const DEEPEST: usize = 8000;
    /// This many levels fit on any thread's stack, even in a debug build.
    const SHALLOW: usize = 12;
    /// Stack for one level of parsing, lowering and dropping, with a wide margin for debug builds.
    const STACK_PER_LEVEL: usize = 128 << 10;

    /// Runs `work`, which parses under the guard that it is given and then uses the tree.
    ///
    /// The work is first tried with a low limit on the caller's stack. If the text nests deeper
    /// than that, it is done again on a thread whose stack is big enough for `limit` levels, so no
    /// text and no limit can overflow a host's stack. `work` must change nothing if
    /// [`Nesting::exceeded_at`] is set after parsing. Where no thread can be had, the low limit
    /// stands.
    pub fn guard<T: Send>(limit: usize, mut work: impl FnMut(&Self) -> T + Send) -> T {
        let new = |levels| Self { left: Cell::new(levels), exceeded_at: Cell::new(None) };
        let shallow = new(limit.min(Self::SHALLOW));
        let outcome = work(&shallow);
        if shallow.exceeded_at().is_none() || limit <= Self::SHALLOW {
            return outcome;
        }
        let levels = limit.min(Self::DEEPEST);
        let stack = (levels + 16) * Self::STACK_PER_LEVEL;
        std::thread::scope(|scope| {
            let thread = std::thread::Builder::new().stack_size(stack);
            match thread.spawn_scoped(scope, || work(&new(levels))) {
                Ok(deep) => deep.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
                Err(_) => outcome,
            }
        })
    }

    /// The index of the token at which the limit was passed, if it was.
    pub fn exceeded_at(&self) -> Option<usize> {
        self.exceeded_at.get()
    }

    /// Makes `rule` count as one level. Once the limit has been passed, it always fails.
    pub fn nested<'t, T: 't, O: 't>(
        &'t self,
        rule: impl Parser<'t, &'t [T], O, Extra> + Clone + 't,
    ) -> Rule<'t, T, O> {
        custom(move |input| {
            let here = input.cursor();
            let token = SimpleSpan::<usize>::into_range(input.span_since(&here)).start;
            let left = self.left.get();
            if left == 0 || self.exceeded_at().is_some() {
                self.exceeded_at.set(self.exceeded_at().or(Some(token)));
                return Err(Mismatch { token, expected: None });
            }
            self.left.set(left - 1);
            let outcome = input.parse(&rule);
            self.left.set(left);
            outcome
        })
        .boxed()
    }
}
