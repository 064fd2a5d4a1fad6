//! The tokens of a text, for an editor to colour.

use std::ops::Range;

use super::{Session, loading};
use crate::limits::Limits;
use crate::parsing::{Excerpt, Lines, Span};

/// A word or a sign in a program's text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Token {
    /// What it is.
    pub kind: TokenKind,
    /// Its bytes in the text that the host supplied.
    pub range: Range<usize>,
}

/// What a [`Token`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TokenKind {
    /// A command, or another of the language's own words.
    Keyword,
    /// A built-in function, or one that can only be the host's.
    Function,
    /// A name that the program has chosen.
    Name,
    /// A number.
    Number,
    /// The number that a step or a line begins with.
    LineNumber,
    /// Text in quotes, with its quotes. Or a CAL form, or the name of a file.
    Text,
    /// A comment, a title, or anything else that is passed over.
    Comment,
    /// An operator, such as `+` or `=`.
    Operator,
    /// A bracket, a separator, or a sign that lays out the paper.
    Punctuation,
    /// Something that is no part of the language.
    Invalid,
}

/// The token at `span` in a command.
pub fn token(kind: TokenKind, command: &Excerpt, span: Span) -> Token {
    Token { kind, range: command.source_range(span) }
}

impl Session {
    /// Classifies any text, right or wrong, as this session's own lexer reads it. The tokens are in
    /// order, and none is empty or overlaps another. Blanks and prompts are in none.
    ///
    /// ```
    /// use rubout::{Language, TokenKind};
    ///
    /// let mut options = rubout::Options::default();
    /// options.focal.french = true;
    /// let first = Language::Focal.session_with(&options).tokens("TAPE X").next();
    /// assert_eq!(first.map(|it| (it.kind, it.range)), Some((TokenKind::Keyword, 0..4)));
    /// ```
    pub fn tokens(&self, text: &str) -> impl Iterator<Item = Token> + use<> {
        let syntax = self.front_end.syntax();
        let limits = Limits { source_bytes: Limits::MOST_SOURCE_BYTES, ..self.world.limits };
        let mut tokens = Vec::new();
        if text.starts_with("#!") {
            let range = 0..text.find(['\r', '\n']).unwrap_or(text.len());
            tokens.push(Token { kind: TokenKind::Comment, range });
        }
        if let Ok(lines) = Lines::new("", text, &limits) {
            let (mut lines, titles) = loading::split_titles(syntax, lines);
            for title in titles {
                tokens.push(token(TokenKind::Comment, &title.command, title.span()));
            }
            while let Some(command) = syntax.next_command(&mut lines) {
                tokens.extend(syntax.tokens(&command));
            }
        }
        tokens.sort_by_key(|token| token.range.start);
        // What the language has spelt out for itself has no bytes of its own in the host's text.
        let mut end = 0;
        tokens.retain_mut(|Token { range, .. }| {
            range.start = range.start.max(end);
            end = end.max(range.end);
            range.start < range.end
        });
        tokens.into_iter()
    }
}
