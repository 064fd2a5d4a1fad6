//! DIAL's operators.
//!
//! Each combinator that is written out is compiled anew, so the six levels share two.

use chumsky::prelude::*;
use rubout_core::ir::Operator;

use super::reader::Reader;
use super::{Grammar, Rule};
use crate::lexer::Token;
use crate::syntax::{Expr, ExprKind};

/// The operands after the first, each with the operator before it.
type Rest = Vec<(Token, Expr)>;

impl<'t> Grammar<'t> {
    /// expression := both { "OR" both }
    /// both := truth { "AND" truth }
    /// truth := { "NOT" } sum [ relation sum ]
    /// sum := product { ( "+" | "-" ) product }
    /// product := factor { ( "*" | "/" ) factor }
    /// factor := { "+" | "-" } prime
    pub(super) fn expression(&'t self) -> Rule<'t> {
        use Token::{And, Minus, Not, Or, Plus, Relation, Slash, Star};
        let rule = recursive(|expression| {
            let inner = self.nesting.nested(expression);
            let prime =
                custom(move |input| Reader { input, grammar: self, expression: &inner }.prime());
            let factor = self.prefixed(prime.boxed(), |it| matches!(it, Plus | Minus));
            let product = infixed(factor, |it| matches!(it, Star | Slash), usize::MAX, chain);
            let sum = infixed(product, |it| matches!(it, Plus | Minus), usize::MAX, chain);
            let comparison = infixed(sum, |it| matches!(it, Relation(_)), 1, relation);
            let truth = self.prefixed(comparison, |it| *it == Not);
            infixed(
                infixed(truth, |it| *it == And, usize::MAX, logic),
                |it| *it == Or,
                usize::MAX,
                logic,
            )
        });
        rule.boxed()
    }

    /// prefixed := { operator } operand
    fn prefixed(&'t self, operand: Rule<'t>, is_operator: fn(&Token) -> bool) -> Rule<'t> {
        let operators = any().filter(is_operator).repeated().collect::<Vec<_>>();
        let prefixed = operators.then(operand).map_with(|(operators, operand), e| {
            let count = |token| operators.iter().filter(|&&it| it == token).count();
            let span = self.tokens.span(e.span());
            let around = |kind: fn(Expr) -> ExprKind, inner| Expr::new(kind(inner), span);
            // Any more than two NOTs mean the same as one or two.
            match (count(Token::Minus) % 2, count(Token::Not)) {
                (0, 0) => operand,
                (_, 0) => around(ExprKind::Negate, operand),
                (_, nots) if nots % 2 == 1 => around(ExprKind::Not, operand),
                _ => around(ExprKind::Not, around(ExprKind::Not, operand)),
            }
        });
        prefixed.boxed()
    }
}

/// infixed := operand { operator operand }
fn infixed<'t>(
    operand: Rule<'t>,
    is_operator: fn(&Token) -> bool,
    most: usize,
    join: fn(Expr, Rest) -> ExprKind,
) -> Rule<'t> {
    let rest = any().filter(is_operator).then(operand.clone()).repeated().at_most(most);
    let infixed = operand.then(rest.collect::<Rest>()).map(move |(first, rest)| {
        match rest.last().map(|(_, last)| first.span.to(last.span)) {
            Some(span) => Expr::new(join(first, rest), span),
            None => first,
        }
    });
    infixed.boxed()
}

fn chain(first: Expr, rest: Rest) -> ExprKind {
    let operator = |token| match token {
        Token::Plus => Operator::Add,
        Token::Minus => Operator::Subtract,
        Token::Star => Operator::Multiply,
        _ => Operator::Divide,
    };
    ExprKind::Chain(first, rest.into_iter().map(|(token, it)| (operator(token), it)).collect())
}

fn relation(left: Expr, mut rest: Rest) -> ExprKind {
    match rest.pop() {
        Some((Token::Relation(holds), right)) => ExprKind::Relation(left, holds, right),
        _ => *left.kind,
    }
}

fn logic(first: Expr, rest: Rest) -> ExprKind {
    let is_or = matches!(rest[..], [(Token::Or, _), ..]);
    ExprKind::Logic(is_or, std::iter::once(first).chain(rest.into_iter().map(|it| it.1)).collect())
}
