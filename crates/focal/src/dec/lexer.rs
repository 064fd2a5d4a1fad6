//! FOCAL's tokens.
//!
//! The tape reads a character at a time, and what a character means depends on where it stands: a
//! letter may be a digit, and a quote may be part of a name. So each token is one character.

use std::mem::take;

use logos::Logos;
use rubout_core::parsing::Tokens;

use crate::dec::syntax::Sign;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    #[regex("[ \t]")]
    Space,
    #[regex("[A-Za-z]", |lexer| first(lexer.slice()).to_ascii_uppercase())]
    Letter(char),
    #[regex("[0-9]", |lexer| first(lexer.slice()))]
    Digit(char),
    #[token("+", |_| Sign::Plus)]
    #[token("-", |_| Sign::Minus)]
    #[token("/", |_| Sign::Slash)]
    #[token("*", |_| Sign::Star)]
    #[regex("[\\^↑]", |_| Sign::Arrow)]
    Sign(Sign),
    #[regex(r"[(\[<]", |lexer| first(lexer.slice()))]
    Open(char),
    #[regex(r"[)\]>]", |lexer| first(lexer.slice()))]
    Close(char),
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token("=")]
    Equals,
    #[regex("(?s).", |lexer| first(lexer.slice()), priority = 0)]
    Other(char),
}

fn first(text: &str) -> char {
    text.chars().next().unwrap_or_default()
}

impl Token {
    /// The character, if it can be part of a name. Every other token ends one.
    pub(crate) fn in_name(self) -> Option<char> {
        match self {
            Self::Letter(c) | Self::Digit(c) | Self::Other(c) => Some(c),
            _ => None,
        }
    }

    /// The character, as a numeral sees it.
    pub(crate) fn character(self) -> char {
        match self {
            Self::Space => ' ',
            Self::Sign(Sign::Plus) => '+',
            Self::Sign(Sign::Minus) => '-',
            other => other.in_name().unwrap_or(','),
        }
    }
}

/// Lexes a line from the byte `start`.
///
/// A `?` only turns the trace on or off, even in the middle of a name, so it is left out. The tape
/// has an oddity, though: straight after a quote it is an ordinary character.
pub(crate) fn lex(text: &str, start: usize) -> Tokens<Token> {
    let mut tokens = Tokens::lex(text, start, Token::Other('\0'));
    let all = take(&mut tokens.kinds).into_iter().zip(take(&mut tokens.spans));
    (tokens.kinds, tokens.spans) = all
        .filter(|&(kind, span)| {
            kind != Token::Other('?') || text[..span.start as usize].ends_with('"')
        })
        .unzip();
    tokens
}
