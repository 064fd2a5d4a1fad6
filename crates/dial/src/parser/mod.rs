//! DIAL's grammar. The rules are in `program`, `statement` and `expression`, from the top down.

mod combinators;
mod expression;
mod program;
mod statement;

use std::mem::take;
use std::ops::Range;
use std::thread::LocalKey;

use chumsky::prelude::*;
use rubout_core::Limits;
use rubout_core::error::{CoreError, MOST_ERRORS};
use rubout_core::parsing::grammar;
use rubout_core::parsing::{Span, Spanned, Tokens, Tree};

use combinators::Notes;

use crate::error::{Expected, SyntaxError};
use crate::lexer::{Token, lex};
use crate::source;
use crate::syntax::{Expr, Program};

impl grammar::Token for Token {
    type Expected = Expected;
    type Notes = Notes;
}

type Rule<O> = grammar::Rule<Token, O>;

/// The two rules that the others come back to.
struct Inner {
    statement: Rule<Expr>,
    /// Passes over what is left of a statement that has an error.
    skip: Rule<()>,
}

impl Inner {
    fn new(statement: Rule<Expr>) -> Self {
        Self { skip: combinators::skip(&statement), statement }
    }
}

/// All that comes of reading some tokens.
struct Parsed {
    program: Program,
    /// The errors in order, each with the index of its token.
    errors: Vec<(usize, SyntaxError)>,
    /// The index of the first token that is left over.
    end: usize,
}

/// Makes a whole grammar of a rule that recovers from every error.
fn root(rule: fn(&Inner) -> Rule<Program>) -> Rule<Parsed> {
    rule(&Inner::new(statement::statement()))
        .map_with(|program, matched| {
            let Notes { errors, definitions } = take(&mut matched.state().notes);
            let program = Program { definitions, ..program };
            Parsed { program, errors, end: matched.span().end }
        })
        .lazy()
        .boxed()
}

thread_local! {
    static PROGRAM: Rule<Parsed> = root(program::program);
    static ENTRY: Rule<Parsed> = root(program::entry);
    static EXPRESSION: Rule<Parsed> = root(program::lone_expression);
    static EARLIER: Rule<Parsed> = root(program::earlier);
}

/// What a text is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mode {
    Program,
    /// An entry of the conversation.
    Entry,
    /// One expression, from a host.
    Expression,
}

/// Parses a text, and gives its tree and its errors to `then`, on a stack that is big enough for
/// the tree's depth. It fails only if the text is too long or too deep.
///
/// An entry or an expression is from the byte `start` on, and earlier procedures come before it.
pub(crate) fn parse<T>(
    text: &str,
    start: u32,
    mode: Mode,
    limits: &Limits,
    then: impl FnOnce(&Program, Vec<Spanned<SyntaxError>>) -> T,
) -> Result<T, Spanned<SyntaxError>> {
    match mode {
        Mode::Program => parse_program(text, limits, then),
        Mode::Entry => parse_entry(&ENTRY, text, start as usize, limits, then),
        Mode::Expression => parse_entry(&EXPRESSION, text, start as usize, limits, then),
    }
}

fn parse_program<T>(
    text: &str,
    limits: &Limits,
    then: impl FnOnce(&Program, Vec<Spanned<SyntaxError>>) -> T,
) -> Result<T, Spanned<SyntaxError>> {
    let title = source::title(text);
    let Range { start, end } = title.clone().unwrap_or_default();
    let (above, tokens) = (lex(&text[..start], 0), lex(text, end));
    let tree = apply(&PROGRAM, text, &tokens, limits)?;
    Ok(tree.consume(|Parsed { mut program, mut errors, end }| {
        // One error is enough for a program that has neither its BEGIN nor its END.
        if tokens.kinds.first() != Some(&Token::Begin) {
            errors.pop_if(|(_, error)| matches!(error, SyntaxError::Expected(Expected::End)));
        }
        match title {
            Some(title) => program.title = title.into(),
            None => errors.insert(0, (0, SyntaxError::NoTitle)),
        }
        if source::is_more_program(text, &tokens, end) {
            errors.push((end, SyntaxError::Expected(Expected::NothingMore)));
        }
        program.above = source::lines(text, &above, 0).map(|(_, line)| line).collect();
        program.below = source::lines(text, &tokens, end).map(|(_, line)| line).collect();
        then(&program, locate(errors, &tokens))
    }))
}

fn parse_entry<T>(
    grammar: &'static LocalKey<Rule<Parsed>>,
    text: &str,
    start: usize,
    limits: &Limits,
    then: impl FnOnce(&Program, Vec<Spanned<SyntaxError>>) -> T,
) -> Result<T, Spanned<SyntaxError>> {
    let earlier = apply(&EARLIER, text, &lex(&text[..start], 0), limits)?;
    let tokens = lex(text, start);
    let entry = apply(grammar, text, &tokens, limits)?;
    Ok(earlier.consume(|earlier| {
        entry.consume(|Parsed { program, errors, .. }| {
            let program = Program { earlier: earlier.program.earlier, ..program };
            then(&program, locate(errors, &tokens))
        })
    }))
}

fn apply(
    grammar: &'static LocalKey<Rule<Parsed>>,
    text: &str,
    tokens: &Tokens<Token>,
    limits: &Limits,
) -> Result<Tree<Parsed>, Spanned<SyntaxError>> {
    /// The least that a token comes to take as tree and code. The whole tree is held at once, so a
    /// program that cannot fit is refused before it is parsed.
    const BYTES_PER_TOKEN: usize = 64;
    if tokens.kinds.len() > limits.memory / BYTES_PER_TOKEN {
        return Err(Spanned::new(CoreError::Memory.into(), Span::default()));
    }
    let parsed = grammar::parse(grammar, text, tokens, limits.nesting);
    let tree = parsed.map_err(|error| error.map(SyntaxError::Limit))?.tree;
    tree.ok_or(Spanned::new(SyntaxError::Expected(Expected::Statement), tokens.at(0)))
}

/// Gives errors their bytes, and keeps the first for each token.
fn locate(
    mut errors: Vec<(usize, SyntaxError)>,
    tokens: &Tokens<Token>,
) -> Vec<Spanned<SyntaxError>> {
    // Whatever is missing at the very end is missing just after the last token.
    let end = tokens.at(tokens.kinds.len().saturating_sub(1)).end;
    let span = |token| tokens.spans.get(token).copied().unwrap_or(Span { start: end, end });
    errors.dedup_by_key(|(token, _)| *token);
    let errors = errors.into_iter().take(MOST_ERRORS);
    errors.map(|(token, error)| Spanned::new(error, span(token))).collect()
}

/// Whether all that is wrong with an entry is that it ends too soon.
pub(crate) fn is_incomplete(entry: &str, limits: &Limits) -> bool {
    let tokens = lex(entry, 0);
    let is_at_end =
        |it: &Parsed| it.errors.first().is_some_and(|&(at, _)| at == tokens.kinds.len());
    apply(&ENTRY, entry, &tokens, limits).is_ok_and(|tree| tree.walk(is_at_end))
}
