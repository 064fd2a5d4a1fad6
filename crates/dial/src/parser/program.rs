//! DIAL's programs, declarations, blocks and procedures.

use chumsky::prelude::*;
use rubout_core::parsing::Span;
use rubout_core::parsing::grammar::{self, Grammar};

use super::combinators::{
    ending, expect, list, name, optional, recovering, reported, skip_bounds, wrong,
};
use super::{Inner, Rule};
use crate::error::{Expected, SyntaxError};
use crate::lexer::{self, Token};
use crate::syntax::{Declaration, DeclarationKind, Definition, Expr, Formal, Program};

/// program := "BEGIN" declarations statements "END" { ";" }
pub(super) fn program(inner: &Inner) -> Rule<Program> {
    reported(expect(Token::Begin, Expected::Begin))
        .or_not()
        .ignore_then(declarations(inner).located())
        .then(statements_and_end(inner))
        .then_ignore(just(Token::Semicolon).repeated())
        .map(|(declarations, statements)| Program {
            declarations: declarations.value,
            declarations_span: declarations.span,
            statements,
            ..Program::default()
        })
        .boxed()
}

/// entry := ( "BEGIN" declarations statements "END" | declarations ) statements
pub(super) fn entry(inner: &Inner) -> Rule<Program> {
    let block = just(Token::Begin)
        .then(declaration_ahead())
        .ignore_then(declarations(inner))
        .then(statements_and_end(inner));
    let bare = declarations(inner).map(|declarations| (declarations, Vec::new()));
    block
        .or(bare)
        .then(statements(inner))
        .then_ignore(recovering(end(), inner))
        .map(|((declarations, mut statements), more)| {
            statements.extend(more);
            Program { declarations, statements, ..Program::default() }
        })
        .boxed()
}

/// lone expression := statement
///
/// The grammar makes no difference between the two, so the lowering refuses any other statement.
pub(super) fn lone_expression(inner: &Inner) -> Rule<Program> {
    recovering(inner.statement.clone(), inner)
        .then_ignore(recovering(end().expecting(Expected::EndOfExpression), inner))
        .map(|statement| Program { statements: Vec::from_iter(statement), ..Program::default() })
        .boxed()
}

/// earlier := { definition }
///
/// These are the procedures that are compiled again with an entry. Any definition inside one of
/// them comes by itself, in its latest form.
pub(super) fn earlier(inner: &Inner) -> Rule<Program> {
    let definitions = definition(inner).repeated().collect();
    definitions.map(|earlier| Program { earlier, ..Program::default() }).boxed()
}

/// declarations := { ( new | display | linkage ) ";" }
fn declarations(inner: &Inner) -> Rule<Vec<Declaration>> {
    choice((new(inner), display(inner), linkage(inner)))
        .then_ignore(semicolons(inner))
        .repeated()
        .collect()
        .map(|lists: Vec<_>| lists.into_iter().flatten().collect())
        .boxed()
}

fn declaration_ahead() -> impl Grammar<Token, ()> {
    let word = one_of([Token::New, Token::Internal, Token::External]);
    word.ignored().or(just([Token::Display, Token::Procedure]).ignored()).rewind()
}

/// What ends a declaration. The last in a block needs no semicolon.
fn semicolons(inner: &Inner) -> impl Grammar<Token, ()> + use<> {
    recovering(ending().expecting(Expected::Semicolon), inner)
        .ignore_then(just(Token::Semicolon).repeated())
}

/// The list of a declaration. The names before an error are declared all the same.
fn declared<O: 'static>(item: impl Grammar<Token, O>, inner: &Inner) -> Rule<Vec<O>> {
    list(recovering(item, inner)).map(|items| items.into_iter().flatten().collect()).boxed()
}

/// new := "NEW" list( name [ "[" list(number) "]" ] )
fn new(inner: &Inner) -> Rule<Vec<Declaration>> {
    let bounds = list(expect(Token::Number, Expected::Bound).to_bytes())
        .then_ignore(expect(Token::CloseSquare, Expected::EndOfBound))
        .map(DeclarationKind::New);
    let invalid = skip_bounds().to(DeclarationKind::Invalid);
    let bounds = reported(bounds).recover_with(via_parser(invalid));
    let item = name().then(optional(just(Token::OpenSquare), bounds)).map(|(name, kind)| {
        Declaration { name, kind: kind.unwrap_or(DeclarationKind::New(Vec::new())) }
    });
    just(Token::New).ignore_then(declared(item, inner)).boxed()
}

/// display := "DISPLAY" "PROCEDURE" list( [ number ":" ] name )
///
/// A size holds for every name up to the next size.
fn display(inner: &Inner) -> Rule<Vec<Declaration>> {
    let size = just(Token::Number).to_bytes().then_ignore(expect(Token::Colon, Expected::Colon));
    let item = optional(just(Token::Number).rewind(), size).then(name());
    let sized = |items: Vec<(Option<Span>, Span)>| {
        let (mut size, mut declarations) = (None, Vec::new());
        for (given, name) in items {
            size = given.or(size);
            declarations.push(Declaration { name, kind: DeclarationKind::Display(size) });
        }
        declarations
    };
    just([Token::Display, Token::Procedure]).ignore_then(declared(item, inner)).map(sized).boxed()
}

/// linkage := ( "INTERNAL" | "EXTERNAL" ) list(name)
fn linkage(inner: &Inner) -> Rule<Vec<Declaration>> {
    let names = |word, kind: DeclarationKind| {
        let item = name().map(move |name| Declaration { name, kind: kind.clone() });
        just(word).ignore_then(declared(item, inner))
    };
    names(Token::Internal, DeclarationKind::Internal)
        .or(names(Token::External, DeclarationKind::External))
        .boxed()
}

/// block := "BEGIN" statements "END"
pub(super) fn block(inner: &Inner) -> Rule<Vec<Expr>> {
    just(Token::Begin).ignore_then(statements_and_end(inner)).boxed()
}

/// A quote in place of the END is most likely an outer procedure's, so it is left for that.
fn statements_and_end(inner: &Inner) -> Rule<Vec<Expr>> {
    statements(inner).then_ignore(recovering(expect(Token::End, Expected::End), inner)).boxed()
}

/// formals := { "NEW" list(name) ";" }
fn formals(inner: &Inner) -> Rule<Vec<Formal>> {
    let bounds = wrong(just(Token::OpenSquare), SyntaxError::ArrayFormal).then(skip_bounds());
    let formal = name()
        .then(bounds.or_not())
        .map(|(name, bounds)| Formal { name, is_invalid: bounds.is_some() });
    just(Token::New)
        .ignore_then(declared(formal, inner))
        .then_ignore(semicolons(inner))
        .repeated()
        .collect()
        .map(|lists: Vec<_>| lists.concat())
        .boxed()
}

/// definition := name "←" "'" formals statements "'"
pub(super) fn definition(inner: &Inner) -> Rule<Definition> {
    name()
        .then_ignore(just([Token::Arrow, Token::OpenQuote]))
        .then(formals(inner))
        .then(statements(inner))
        .then_ignore(recovering(expect(Token::CloseQuote, Expected::ClosingQuote), inner))
        .map_with(|((name, formals), body), matched| Definition {
            name,
            formals,
            body,
            span: grammar::span(matched),
        })
        .boxed()
}

/// statements := ( statement | nothing ) { ";" ( statement | nothing ) }
fn statements(inner: &Inner) -> Rule<Vec<Expr>> {
    let nothing = ending().map(|()| None);
    let late =
        wrong(declaration_ahead(), SyntaxError::LateDeclaration).ignore_then(inner.skip.clone());
    choice((nothing, late.map(|()| None), whole_statement(inner)))
        .separated_by(just(Token::Semicolon))
        .collect()
        .map(|statements: Vec<_>| statements.into_iter().flatten().collect())
        .boxed()
}

/// A statement, up to whatever ends it.
///
/// One that stops short is kept, for the sake of its other errors. But if it stops at a name, as
/// `A(1)` does, the name would only be blamed for the same thing again.
fn whole_statement(inner: &Inner) -> Rule<Option<Expr>> {
    recovering(inner.statement.clone(), inner)
        .then(recovering(ending().expecting(Expected::Semicolon), inner))
        .map_with(|(statement, ended), matched| {
            let text = matched.state().text();
            statement.filter(|it| ended.is_some() || !lexer::ends_with_name(&text[it.span.range()]))
        })
        .boxed()
}
