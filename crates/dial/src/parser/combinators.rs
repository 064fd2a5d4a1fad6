//! The pieces that DIAL's rules are made of, and how they go on after an error.
//!
//! The first token of each construct says which it is, so these commit to it: what fails after that
//! token fails the whole statement, and nothing is read twice.
//!
//! When chumsky recovers, it goes back to the start of the rule that failed, and forgets all that
//! was found inside it. A DIAL statement may hold whole blocks, with errors and procedures of their
//! own, and reading those again would double the work at each level. So they are kept in [`Notes`],
//! and recovery goes on from the error.

use chumsky::prelude::*;
use chumsky::primitive::select;
use rubout_core::parsing::Span;
use rubout_core::parsing::grammar::{self, Grammar, Matched};

use super::program::block;
use super::{Inner, Rule};
use crate::error::{Expected, SyntaxError};
use crate::lexer::Token;
use crate::syntax::{Definition, Expr};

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

/// What the grammar has found, whether or not the statements around it come to anything.
#[derive(Default)]
pub(crate) struct Notes {
    /// The errors in order, each with the index of its token.
    pub(super) errors: Vec<(usize, SyntaxError)>,
    pub(super) definitions: Vec<Definition>,
}

impl Notes {
    /// Keeps an error, unless it is only the last one making an outer rule fail.
    fn error(&mut self, token: usize, error: SyntaxError) {
        if self.errors.last().is_none_or(|&(last, _)| last < token) {
            self.errors.push((token, error));
        }
    }
}

/// Any token that has been read already, on the way to the latest error.
pub(super) fn already_read() -> impl Grammar<Token, ()> {
    select(|_, matched: &mut Matched<Token>| {
        let token = matched.span().start;
        let &(error, _) = matched.state().notes.errors.last()?;
        (token < error).then_some(())
    })
}

/// Matches what is known to be wrong, and notes the `error` at its first token.
pub(super) fn wrong<O: 'static>(
    rule: impl Grammar<Token, O>,
    error: SyntaxError,
) -> impl Grammar<Token, ()> {
    rule.validate(move |_, matched, _| {
        let token = matched.span().start;
        matched.state().notes.error(token, error.clone());
    })
}

/// Notes the error if `rule` fails.
pub(super) fn reported<O: 'static>(rule: impl Grammar<Token, O>) -> impl Grammar<Token, O> {
    rule.map_err_with_state(|error, _, state| {
        let expected = error.expected.unwrap_or(Expected::Statement);
        state.notes.error(error.token, SyntaxError::Expected(expected));
        error
    })
}

/// If `rule` fails, notes the error and gives nothing for the rest of the statement.
pub(super) fn recovering<O: 'static>(
    rule: impl Grammar<Token, O>,
    inner: &Inner,
) -> Rule<Option<O>> {
    let skip = inner.skip.clone().map(|()| None);
    reported(rule).map(Some).recover_with(via_parser(skip)).boxed()
}

/// skip := { block | "'" { token } "'" | token }
///
/// It goes from the latest error to the end of the statement. A block on the way is still searched
/// for errors.
pub(super) fn skip(statement: &Rule<Expr>) -> Rule<()> {
    recursive(|skip| {
        let inner = Inner { statement: statement.clone(), skip: skip.boxed() };
        let block = just(Token::Begin).rewind().ignore_then(block(&inner).nested());
        let procedure = just(Token::OpenQuote)
            .then(none_of(Token::CloseQuote).repeated())
            .then(just(Token::CloseQuote).or_not());
        let piece =
            choice((block.ignored(), procedure.ignored(), none_of(Token::ENDINGS).ignored()));
        already_read().repeated().ignore_then(piece.repeated())
    })
    .boxed()
}

/// Passes over the rest of an array's bounds, so that the names after it are still declared.
pub(super) fn skip_bounds() -> impl Grammar<Token, ()> {
    let bound = none_of(Token::ENDINGS).and_is(none_of(Token::CloseSquare));
    bound.repeated().then_ignore(just(Token::CloseSquare).or_not())
}
