//! DIAL's expressions and conditions.

use chumsky::prelude::*;
use rubout_core::ir::Operator;
use rubout_core::parsing::{Extra, expect};

use super::{Grammar, Rule, list};
use crate::lexer::Token;
use crate::syntax::*;

/// chain := operand { operator operand }
fn chain<'t>(
    operand: Rule<'t, Expr>,
    operator: impl Parser<'t, &'t [Token], Operator, Extra> + 't,
) -> Rule<'t, Expr> {
    let chain = operand.clone().then(operator.then(operand).repeated().collect::<Vec<_>>());
    chain
        .map(|(first, rest)| match rest.last().map(|(_, last)| first.span.to(last.span)) {
            Some(span) => Expr::new(Term::Chain(first, rest), span),
            None => first,
        })
        .boxed()
}

/// logic := operand { word operand }
fn logic<'t>(operand: Rule<'t, Expr>, word: Token) -> Rule<'t, Expr> {
    let logic =
        operand.clone().then(just(word).ignore_then(operand).repeated().collect::<Vec<_>>());
    logic
        .map(move |(first, mut rest)| match rest.last().map(|last| first.span.to(last.span)) {
            Some(span) => {
                rest.insert(0, first);
                Expr::new(Term::Logic(word == Token::Or, rest), span)
            }
            None => first,
        })
        .boxed()
}

impl<'t> Grammar<'t> {
    pub(super) fn spanned(
        &'t self,
        term: impl Parser<'t, &'t [Token], Term, Extra> + 't,
    ) -> Rule<'t, Expr> {
        term.map_with(|term, e| Expr::new(term, self.tokens.span(e.span()))).boxed()
    }

    /// named := name [ "[" statements "]" ]
    pub(super) fn named(&'t self, statement: &Rule<'t, Expr>) -> Rule<'t, Named> {
        let arguments = list(statement)
            .or_not()
            .delimited_by(just(Token::OpenSquare), expect(Token::CloseSquare, "`]`"));
        let named = self.name().then(arguments.or_not()).map_with(|(name, arguments), e| Named {
            name,
            arguments: arguments.flatten().unwrap_or_default(),
            span: self.tokens.span(e.span()),
        });
        named.boxed()
    }

    /// expression := both { "OR" both }
    /// both := truth { "AND" truth }
    /// truth := { "NOT" } sum [ relation sum ]
    /// sum := product { ( "+" | "-" ) product }
    /// product := factor { ( "*" | "/" ) factor }
    /// factor := { "+" | "-" } prime
    pub(super) fn expression(&'t self, prime: Rule<'t, Expr>) -> Rule<'t, Expr> {
        let signs = select! { Token::Plus => false, Token::Minus => true }
            .repeated()
            .fold(false, |negative, minus| negative != minus);
        let factor = signs.then(prime).map_with(|(negative, prime), e| match negative {
            true => Expr::new(Term::Negate(prime), self.tokens.span(e.span())),
            false => prime,
        });
        let product = chain(
            factor.boxed(),
            select! { Token::Star => Operator::Multiply, Token::Slash => Operator::Divide },
        );
        let sum = chain(
            product,
            select! { Token::Plus => Operator::Add, Token::Minus => Operator::Subtract },
        );
        let comparison =
            sum.clone().then(select! { Token::Relation(when) => when }.then(sum).or_not());
        let comparison = comparison.map(|(left, rest)| match rest {
            Some((when, right)) => {
                let span = left.span.to(right.span);
                Expr::new(Term::Relation(left, when, right), span)
            }
            None => left,
        });
        // Any more than two NOTs mean the same as one or two.
        let truth =
            just(Token::Not).repeated().count().then(comparison).map_with(|(nots, inner), e| {
                let nots = if nots > 2 { 2 - nots % 2 } else { nots };
                (0..nots)
                    .fold(inner, |inner, _| Expr::new(Term::Not(inner), self.tokens.span(e.span())))
            });
        logic(logic(truth.boxed(), Token::And), Token::Or)
    }
}
