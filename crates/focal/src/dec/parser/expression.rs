//! The grammar of FOCAL's expressions.

use chumsky::prelude::*;
use rubout_core::parsing::grammar::{self, Grammar};
use rubout_core::parsing::{Span, Spanned};

use super::{Rule, command_end, error, expect, rest_of_command, rest_of_line, spaces};
use crate::dec::arithmetic::Numeral;
use crate::dec::error::SyntaxError;
use crate::dec::lexer::Token::{self, Close, Comma, Digit, Equals, Letter, Open, Other};
use crate::dec::syntax::{DeferredError, Expr, Function, Operand, Sign, Term, Variable};

/// expression := [ [ "+" ] term ] { operator term }
///
/// The first term may be left out before a minus, or if there is no other. It is then zero.
pub(super) fn expression() -> Rule<Expr> {
    recursive(|expression| {
        let term = term(&expression.nested().boxed());
        let minus = just(Token::Sign(Sign::Minus)).ignored().rewind();
        let plus = just(Token::Sign(Sign::Plus)).then(spaces());
        let first = choice((
            expression_end().or(minus).map(|()| Term::Empty),
            plus.or_not().ignore_then(term.clone()),
        ));
        let operator = select! { Token::Sign(sign) => sign };
        let rest = operator.then(operand(term)).repeated().collect();
        let no_operator = choice((
            opener().rewind().ignore_then(error(SyntaxError::BareBracket)),
            error(SyntaxError::NoOperator),
        ));
        let end = expression_end().to(None).recover_with(via_parser(no_operator.map(Some)));
        group((operand(first), rest, end)).map_with(|(first, rest, interrupted), matched| {
            let span = first.span.to(grammar::span(matched));
            Expr { first, rest, interrupted, ending: None, span }
        })
    })
    .boxed()
}

/// lone_expression := expression, at the end of the text
pub(super) fn lone_expression() -> Rule<Expr> {
    expression()
        .then(expect(end(), SyntaxError::NotOneExpression))
        .then_ignore(rest_of_line())
        .map(|(expr, ending)| Expr { ending, ..expr })
        .boxed()
}

/// Matches what may follow an expression, and takes nothing.
fn expression_end() -> impl Grammar<Token, ()> {
    select! { Close(_) | Comma | Equals => () }.rewind().or(command_end())
}

/// operand := { " " } term { " " }
fn operand(term: impl Grammar<Token, Term>) -> Rule<Operand> {
    spaces().ignore_then(term.then_ignore(spaces()).located()).boxed()
}

/// term := numeral | variable | bracketed | call
fn term(expression: &Rule<Expr>) -> Rule<Term> {
    let missing = error(SyntaxError::NoOperand).map(|error| Term::Bad(None, error));
    choice((
        numeral().map(Term::Number),
        variable(expression).map(Term::Variable),
        bracketed(expression).map(Term::Group),
        call(expression),
    ))
    .recover_with(via_parser(missing))
    .boxed()
}

/// numeral := { figure } [ "." { figure } ] [ "E" [ "+" | "-" ] { figure } ]
///
/// It starts with a digit or the point. ASK reads the same numbers a key at a time, and the two
/// must agree, so it is [`Numeral`] that says where one ends.
fn numeral() -> Rule<Numeral> {
    let characters = custom(|input| {
        let mut numeral = Numeral::default();
        while input.peek().is_some_and(|token: Token| numeral.push(token.character())) {
            input.skip();
        }
        Ok(numeral)
    });
    select! { Digit(_) | Other('.') => () }.rewind().ignore_then(characters).boxed()
}

/// name := { letter | digit | any character that has no other meaning in an expression }
fn name() -> impl Grammar<Token, String> {
    any().filter_map(Token::in_name).repeated().collect()
}

/// variable := name [ bracketed ]
///
/// The name starts neither with F nor as a numeral does.
pub(super) fn variable(expression: &Rule<Expr>) -> Rule<Variable> {
    let initial =
        select! { Letter(initial) | Other(initial) if !matches!(initial, 'F' | '.') => () };
    initial
        .rewind()
        .ignore_then(name())
        .then(bracketed(expression).or_not())
        .map_with(|(name, subscript), matched| Variable {
            name,
            subscript,
            span: grammar::span(matched),
        })
        .boxed()
}

/// bracketed := in_brackets(expression)
pub(super) fn bracketed(expression: &Rule<Expr>) -> Rule<Box<Expr>> {
    in_brackets(expression.clone())
        .map(|(inner, ending)| Box::new(Expr { ending, ..inner }))
        .boxed()
}

/// in_brackets(inner) := "(" inner ")" | "[" inner "]" | "<" inner ">"
fn in_brackets<O: 'static>(inner: impl Grammar<Token, O>) -> Rule<(O, Option<DeferredError>)> {
    let pair = |open, close| {
        let closer = expect(just(Close(close)), SyntaxError::Brackets);
        just(Open(open)).ignore_then(inner.clone()).then(closer)
    };
    choice([pair('(', ')'), pair('[', ']'), pair('<', '>')]).boxed()
}

fn opener() -> impl Grammar<Token, ()> {
    select! { Open(_) => () }
}

/// call := math_function in_brackets(expression)
///       | host_function in_brackets(expression { "," expression })
///       | display
fn call(expression: &Rule<Expr>) -> Rule<Term> {
    let one = expression.clone().map(|argument| vec![argument]);
    let several = expression.clone().separated_by(just(Comma)).at_least(1).collect();
    choice((
        function(|it| matches!(it, Function::Math(_))).then(in_brackets(one)),
        function(|it| matches!(it, Function::Host(_))).then(in_brackets(several)),
    ))
    .map(|(function, (arguments, ending))| Term::Call(function, arguments, ending))
    .or(display(expression))
    .recover_with(via_parser(bad_call(expression)))
    .boxed()
}

/// function := "F" name
fn function(is_wanted: fn(&Function) -> bool) -> Rule<Function> {
    let known = name().filter_map(|name| Some(Function::named(&name)?.1));
    just(Letter('F')).ignore_then(known).filter(is_wanted).boxed()
}

/// display := "FDIS" in_brackets(expression "," expression)
fn display(expression: &Rule<Expr>) -> Rule<Term> {
    let y = just(Comma).ignore_then(expression.clone()).map(Some);
    let y = y.recover_with(via_parser(rest_of_command().map(|()| None)));
    function(|it| *it == Function::Display)
        .located()
        .then(in_brackets(expression.clone().then(y)))
        .map(|(Spanned { value: function, span }, ((x, y), ending))| match y {
            Some(y) => Term::Call(function, vec![x, y], ending),
            None => failed_call(SyntaxError::Display, span, x),
        })
        .boxed()
}

/// bad_call := "F" name [ opener expression ]
fn bad_call(expression: &Rule<Expr>) -> Rule<Term> {
    let name = just(Letter('F')).then(name()).to_bytes();
    name.then(opener().ignore_then(expression.clone()).or_not())
        .then_ignore(rest_of_command())
        .map(|(name, argument)| match argument {
            Some(argument) => failed_call(SyntaxError::UnknownFunction, name, argument),
            None => Term::Bad(None, DeferredError::after(SyntaxError::NoArgument, name)),
        })
        .boxed()
}

/// The tape works out a function's first argument before it looks up the name.
fn failed_call(cause: SyntaxError, name: Span, argument: Expr) -> Term {
    let error = DeferredError { cause, span: name, noticed: argument.span.end };
    Term::Bad(Some(Box::new(argument)), error)
}
