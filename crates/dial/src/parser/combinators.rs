//! The pieces that DIAL's rules are made of.
//!
//! The first token of each construct says which it is, so these commit to it: what fails after that
//! token fails the whole statement, and nothing is read twice.

use chumsky::prelude::*;
use chumsky::primitive::select;
use rubout_core::parsing::Span;
use rubout_core::parsing::grammar::{self, Grammar};

use super::Rule;
use crate::error::Expected;
use crate::lexer::Token;

/// A token that must come next.
pub(super) fn expect(token: Token, expected: Expected) -> impl Grammar<Token, Token> {
    just(token).expecting(expected)
}

/// Any name.
pub(super) fn name() -> impl Grammar<Token, Span> {
    expect(Token::Name, Expected::Name).to_bytes()
}

/// A name that has a meaning only in one place, and so is not reserved.
pub(super) fn word(spelling: &'static str) -> impl Grammar<Token, ()> {
    select(move |token, matched| {
        (token == Token::Name && grammar::text(matched).eq_ignore_ascii_case(spelling))
            .then_some(())
    })
}

/// `[ opener rest ]`
pub(super) fn optional<A: 'static, O: 'static>(
    opener: impl Grammar<Token, A>,
    rest: impl Grammar<Token, O>,
) -> Rule<Option<O>> {
    let absent = opener.clone().not().map(|()| None);
    absent.or(opener.ignore_then(rest).map(Some)).boxed()
}

/// list(item) := item { "," item }
///
/// A comma before AT belongs to the AT.
pub(super) fn list<O: 'static>(item: impl Grammar<Token, O>) -> Rule<Vec<O>> {
    let comma = just([Token::Comma, Token::At]).not().then(just(Token::Comma));
    item.separated_by(comma).at_least(1).collect().then_ignore(comma.not()).boxed()
}

/// Looks ahead for whatever can end a statement.
pub(super) fn ending() -> impl Grammar<Token, ()> {
    one_of(Token::ENDINGS).ignored().or(end()).rewind()
}
