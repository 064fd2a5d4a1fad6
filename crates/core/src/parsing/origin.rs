//! Where a piece of text was in what the host supplied, before it was cleaned and folded.

use std::ops::Range;
use std::sync::Arc;

use super::Span;
use crate::text::key;

/// A map from the bytes of a text to those of the host's.
#[derive(Clone, Debug)]
pub(super) enum Origin {
    /// Byte for byte, from this offset.
    Unchanged(u32),
    /// In runs, of which there is at least one.
    Runs(Arc<[Run]>),
}

/// Some bytes, and the host's that they came from. If these are as many they go one for one, and
/// otherwise the run is a single character, or has none of the host's.
#[derive(Clone, Copy, Debug)]
pub(super) struct Run {
    own: Span,
    host: Span,
}

impl Run {
    fn is_one_for_one(&self) -> bool {
        self.own.range().len() == self.host.range().len()
    }

    fn goes_on_with(&self, next: &Self) -> bool {
        let are_alike = self.is_one_for_one() && next.is_one_for_one();
        self.host.end == next.host.start && (are_alike || self.host.start == next.host.end)
    }

    fn map(&self, offset: u32) -> u32 {
        if offset >= self.own.end {
            self.host.end
        } else if self.is_one_for_one() {
            self.host.start + offset.saturating_sub(self.own.start)
        } else {
            self.host.start
        }
    }
}

impl Origin {
    /// The origin of a text, given each of its characters and the host's bytes for it.
    pub(super) fn of(characters: impl IntoIterator<Item = (char, Range<usize>)>) -> Self {
        let (mut runs, mut at) = (Vec::<Run>::new(), 0);
        for (character, host) in characters {
            let next = Run { own: (at..at + character.len_utf8()).into(), host: host.into() };
            at += character.len_utf8();
            match runs.last_mut() {
                Some(last) if last.goes_on_with(&next) => {
                    (last.own.end, last.host.end) = (next.own.end, next.host.end);
                }
                _ => runs.push(next),
            }
        }
        Self::from_runs(runs, 0)
    }

    fn from_runs(runs: Vec<Run>, if_empty: u32) -> Self {
        match runs[..] {
            [] => Self::Unchanged(if_empty),
            [only] if only.is_one_for_one() => Self::Unchanged(only.host.start),
            _ => Self::Runs(runs.into()),
        }
    }

    /// The host's bytes for a span. An empty span goes with the character before it.
    pub(super) fn map(&self, span: Span) -> Span {
        match self {
            Self::Unchanged(start) => Span { start: start + span.start, end: start + span.end },
            Self::Runs(runs) => {
                let run = |index: usize| runs[index.min(runs.len() - 1)];
                let end = run(runs.partition_point(|run| run.own.end < span.end)).map(span.end);
                let start =
                    run(runs.partition_point(|run| run.own.end <= span.start)).map(span.start);
                Span { start: start.min(end), end }
            }
        }
    }

    /// The origin of a part of the text.
    pub(super) fn slice(&self, part: Span) -> Self {
        let Self::Runs(runs) = self else { return Self::Unchanged(self.map(part).start) };
        let first = runs.partition_point(|run| run.own.end <= part.start);
        let inside =
            runs[first..].iter().take_while(|run| run.own.start.max(part.start) < part.end);
        let cut = |run: &Run| {
            let (start, end) = (run.own.start.max(part.start), run.own.end.min(part.end));
            let own = Span { start: start - part.start, end: end - part.start };
            Run { own, host: Span { start: run.map(start), end: run.map(end) } }
        };
        Self::from_runs(inside.map(cut).collect(), self.map(part).start)
    }

    /// The origin of `new`, which a language has made from the `old` text by dropping characters,
    /// changing their case, or spelling out LINE FEED. From the first character that is none of
    /// these, the rest has no bytes of its own.
    pub(super) fn aligned(&self, old: &str, new: &str) -> Self {
        let (mut unread, mut end) = (old.char_indices().peekable(), 0);
        Self::of(new.chars().map(|wanted| {
            let is_at_feed =
                unread.peek().is_some_and(|&(_, next)| matches!(next, key::LINE_FEED | '\n'));
            let is_wanted = |&(_, found): &(usize, char)| {
                found.eq_ignore_ascii_case(&wanted) || (found, wanted) == (key::LINE_FEED, '\n')
            };
            let found = if is_at_feed && wanted == '\\' { None } else { unread.find(is_wanted) };
            let bytes = found.map_or(end..end, |(at, found)| at..at + found.len_utf8());
            end = bytes.end;
            (wanted, self.map(bytes.into()).range())
        }))
    }
}
