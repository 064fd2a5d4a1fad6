//! The small rules that the others are made of.

use chumsky::prelude::*;
use rubout_core::parsing::Span;
use rubout_core::parsing::grammar::{self, Grammar};

use crate::error::Expected;
use crate::lexer::Token;

pub(super) type Rule<O> = grammar::Rule<Token, O>;

impl grammar::Token for Token {
    type Expected = Expected;
    type Notes = ();
}

/// A token that must come next.
pub(super) fn expect(token: Token, expected: Expected) -> impl Grammar<Token, Token> {
    just(token).expecting(expected)
}

/// Several words that must come next. Any error is at the first of them.
pub(super) fn phrase(words: &'static [Token], expected: Expected) -> impl Grammar<Token, ()> {
    just(words).or_not().filter(Option::is_some).ignored().expecting(expected)
}

/// A token that settles which rule follows it.
pub(super) fn after<O: 'static>(
    token: Token,
    rule: impl Grammar<Token, O>,
) -> impl Grammar<Token, O> {
    just(token).ignore_then(rule.required())
}

/// list := item { "," item }
///
/// A comma that has no item after it is left for a modifier, or for the end of a TYPE.
pub(super) fn list<O: 'static>(item: impl Grammar<Token, O>) -> Rule<Vec<O>> {
    let no_item = any().filter(|token: &Token| token.is_modifier()).ignored().or(end());
    let comma = just(Token::Comma).and_is(any().then(no_item).not());
    let more = comma.ignore_then(item.clone().required());
    let add = |mut items: Vec<O>, item| {
        items.push(item);
        items
    };
    item.map(|first| vec![first]).foldl(more.repeated(), add).boxed()
}

/// name := letter [ digit ]
pub(super) fn name() -> impl Grammar<Token, Span> {
    expect(Token::Variable, Expected::Variable).to_bytes()
}

/// function name := name | a longer word, for a function of the host's
pub(super) fn function_name() -> impl Grammar<Token, Span> {
    select! { Token::Variable | Token::Word => () }.to_bytes()
}

/// quoted := '"' text '"'
pub(super) fn quoted() -> impl Grammar<Token, Span> {
    just(Token::Text).to_bytes().map(|Span { start, end }| Span { start: start + 1, end: end - 1 })
}

pub(super) fn colon() -> impl Grammar<Token, Token> {
    expect(Token::Colon, Expected::Colon)
}

pub(super) fn close_round() -> impl Grammar<Token, Token> {
    expect(Token::CloseRound, Expected::CloseRound)
}

/// bracketed := "[" [ list ] "]"
pub(super) fn bracketed<O: 'static>(item: impl Grammar<Token, O>) -> Rule<Vec<O>> {
    let open = expect(Token::OpenSquare, Expected::OpenSquare);
    let close = expect(Token::CloseSquare, Expected::CloseSquare);
    list(item).or_not().map(Option::unwrap_or_default).delimited_by(open, close).boxed()
}
