//! DIAL's operators, from the loosest to the tightest.

use chumsky::prelude::*;
use rubout_core::ir::Operator;
use rubout_core::parsing::Spanned;
use rubout_core::parsing::grammar::Grammar;

use super::Rule;
use super::combinators::{already_read, reported, wrong};
use crate::error::SyntaxError;
use crate::lexer::Token;
use crate::syntax::{Connective, Expr, ExprKind};

/// expression := conjunction { "OR" conjunction }
pub(super) fn expression(prime: Rule<Expr>) -> Rule<Expr> {
    joined(Token::Or, Connective::Or, conjunction(prime))
}

/// conjunction := negation { "AND" negation }
fn conjunction(prime: Rule<Expr>) -> Rule<Expr> {
    joined(Token::And, Connective::And, negation(prime))
}

/// negation := { "NOT" } comparison
fn negation(prime: Rule<Expr>) -> Rule<Expr> {
    let negation = just(Token::Not).repeated().count().then(comparison(prime));
    negation
        .located()
        .map(|Spanned { value: (nots, operand), span }| {
            let not = |inner| Expr::new(ExprKind::Not(inner), span);
            // Any more than two mean the same as one or two, and the tree must stay shallow.
            match nots {
                0 => operand,
                _ if nots % 2 == 1 => not(operand),
                _ => not(not(operand)),
            }
        })
        .boxed()
}

/// comparison := sum [ ( "=" | "#" | "<" | ">" | "<=" | ">=" ) sum ]
fn comparison(prime: Rule<Expr>) -> Rule<Expr> {
    let (relation, sum) = (select! { Token::Relation(holds) => holds }, sum(prime));
    let chained = operation(wrong(relation, SyntaxError::ChainedRelation), sum.clone());
    sum.clone()
        .then(operation(relation, sum).then_ignore(chained.repeated()).or_not())
        .map(|(left, rest)| match rest {
            Some((holds, right)) => {
                let span = left.span.to(right.span);
                Expr::new(ExprKind::Relation(left, holds, right), span)
            }
            None => left,
        })
        .boxed()
}

/// sum := product { ( "+" | "-" ) product }
fn sum(prime: Rule<Expr>) -> Rule<Expr> {
    let operator = select! { Token::Plus => Operator::Add, Token::Minus => Operator::Subtract };
    chain(operator, product(prime), ExprKind::Chain)
}

/// product := factor { ( "*" | "/" ) factor }
fn product(prime: Rule<Expr>) -> Rule<Expr> {
    let operator = select! { Token::Star => Operator::Multiply, Token::Slash => Operator::Divide };
    chain(operator, factor(prime), ExprKind::Chain)
}

/// factor := { "+" | "-" } prime
fn factor(prime: Rule<Expr>) -> Rule<Expr> {
    let sign = select! { Token::Plus => false, Token::Minus => true };
    let is_negative = empty().to(false).foldl(sign.repeated(), |a, b| a != b);
    is_negative
        .then(prime)
        .located()
        .map(
            |Spanned { value: (is_negative, operand), span }| {
                if is_negative { Expr::new(ExprKind::Negate(operand), span) } else { operand }
            },
        )
        .boxed()
}

/// Conditions with one connective between them.
fn joined(word: Token, connective: Connective, condition: Rule<Expr>) -> Rule<Expr> {
    chain(just(word), condition, move |first, rest| {
        let rest = rest.into_iter().map(|(_, condition)| condition);
        ExprKind::Logic(connective, std::iter::once(first).chain(rest).collect())
    })
}

/// `operand { operator operand }`
fn chain<O: 'static>(
    operator: impl Grammar<Token, O>,
    operand: Rule<Expr>,
    join: impl Fn(Expr, Vec<(O, Expr)>) -> ExprKind + 'static,
) -> Rule<Expr> {
    let rest = operation(operator, operand.clone()).repeated().collect::<Vec<_>>();
    operand
        .then(rest)
        .map(move |(first, rest)| match rest.last() {
            Some((_, last)) => {
                let span = first.span.to(last.span);
                Expr::new(join(first, rest), span)
            }
            None => first,
        })
        .boxed()
}

/// `operator operand`
///
/// If the operand is wrong, the expression ends before the operator. An expression around that one,
/// as there is in `X ← 1 + )`, must not then try the same operator again.
fn operation<O: 'static>(
    operator: impl Grammar<Token, O>,
    operand: Rule<Expr>,
) -> impl Grammar<Token, (O, Expr)> {
    operator.and_is(already_read().not()).then(reported(operand))
}
