//! CAL's expressions and modifiers, which each contain the other.

use chumsky::prelude::*;
use rubout_core::control::{Guard, Section};
use rubout_core::decimal::math;
use rubout_core::ir::Operator;
use rubout_core::number::Orderings;
use rubout_core::parsing::grammar::{Grammar, Matched, span, text};

use super::basics::*;
use crate::arithmetic::{self, Value};
use crate::error::Expected;
use crate::lexer::Token;
use crate::syntax::*;

fn to_expr(term: Term, matched: &mut Matched<Token>) -> Expr {
    Expr::new(term, span(matched))
}

/// An expression with nothing after it.
pub(super) fn lone_expression() -> Rule<Expr> {
    expression().then_ignore(end().expecting(Expected::EndOfExpression)).boxed()
}

/// expression := value { "WHERE" settings }
///
/// The later of two WHEREs is done first.
pub(super) fn expression() -> Rule<Expr> {
    recursive(|expression| {
        let expression = expression.boxed();
        let value = value(&expression);
        let wheres = after(Token::Where, settings(&expression, &value)).repeated();
        let whole = value.then(wheres.collect::<Vec<_>>()).map_with(|(value, wheres), matched| {
            if wheres.is_empty() {
                return value;
            }
            to_expr(Term::Where(value, wheres.into_iter().rev().flatten().collect()), matched)
        });
        whole.nested()
    })
    .boxed()
}

/// value  := either { "NOT" either }
/// either := both { "OR" both }
/// both   := negation { "AND" negation }
///
/// AND is a product and OR a sum. A NOT between two values means AND NOT.
fn value(expression: &Rule<Expr>) -> Rule<Expr> {
    const TIMES: Binary = Binary::Arithmetic(Operator::Multiply);
    const PLUS: Binary = Binary::Arithmetic(Operator::Add);
    recursive(|value| {
        let negation = negation(product(expression, &value.boxed()));
        let both = chain(negation, just(Token::And).to(TIMES));
        let either = chain(both, just(Token::Or).to(PLUS));
        let and_not = after(Token::Not, either.clone()).map(|operand| {
            let span = operand.span();
            (TIMES, Expr::new(Term::Not(operand), span))
        });
        linked(either, and_not)
    })
    .boxed()
}

/// negation   := "NOT" negation | comparison
/// comparison := sum { ( "=" | "#" | "<" | "<=" | ">" | ">=" ) sum }
/// sum        := product { ( "+" | "-" ) product }
fn negation(product: Rule<Expr>) -> Rule<Expr> {
    let adding = select! {
        Token::Plus => Binary::Arithmetic(Operator::Add),
        Token::Minus => Binary::Arithmetic(Operator::Subtract),
    };
    let relation = select! {
        Token::Equals => Binary::Relation(Orderings::EQUAL),
        Token::Relation(when) => Binary::Relation(when),
    };
    let comparison = chain(chain(product, adding), relation);
    recursive(|negation| {
        after(Token::Not, negation.nested()).map(Term::Not).map_with(to_expr).or(comparison)
    })
    .boxed()
}

/// product := signed power { ( "*" | "/" | "MOD" ) signed power }
/// power   := operand { "^" signed operand }
fn product(expression: &Rule<Expr>, value: &Rule<Expr>) -> Rule<Expr> {
    let multiplying = select! {
        Token::Star => Binary::Arithmetic(Operator::Multiply),
        Token::Slash => Binary::Arithmetic(Operator::Divide),
        Token::Mod => Binary::Modulo,
    };
    recursive(|product| {
        let operand = operand(expression, value, &product.boxed());
        let exponent = after(Token::Power, signed(operand.clone()));
        let power = linked(operand, exponent.map(|exponent| (Binary::Power, exponent)));
        chain(signed(power), multiplying)
    })
    .boxed()
}

/// signed := { "+" | "-" } operand
fn signed(operand: Rule<Expr>) -> Rule<Expr> {
    let is_minus = select! { Token::Plus => false, Token::Minus => true };
    let is_negative = is_minus.foldl(is_minus.repeated(), |so_far, next| so_far ^ next);
    let with_signs = is_negative.then(operand.clone()).map(|(is_negative, operand)| {
        if is_negative { Term::Negate(operand) } else { Term::Group(operand) }
    });
    with_signs.map_with(to_expr).or(operand).boxed()
}

/// chain := operand { operator operand }
fn chain(operand: Rule<Expr>, operator: impl Grammar<Token, Binary>) -> Rule<Expr> {
    linked(operand.clone(), operator.then(operand.required()))
}

/// linked := first { link }
fn linked(first: Rule<Expr>, link: impl Grammar<Token, (Binary, Expr)>) -> Rule<Expr> {
    let parts = first.then(link.repeated().collect::<Vec<_>>());
    let whole = parts.map_with(|(first, rest), matched| {
        if rest.is_empty() { first } else { to_expr(Term::Chain(first, rest), matched) }
    });
    whole.boxed()
}

/// operand := number | function name "[" [ expressions ] "]" | place [ "←" value ]
///          | "(" expression ")" | special | fold | conditional | "PI" | "$"
fn operand(expression: &Rule<Expr>, value: &Rule<Expr>, product: &Rule<Expr>) -> Rule<Expr> {
    let inner_value = value.clone().nested().boxed();
    let number = just(Token::Number).map_with(|_, matched| arithmetic::read(text(matched)));
    let call = function_name().then(bracketed(expression.clone()));
    let replaced = after(Token::Replace, inner_value.clone());
    let variable = place(expression).then(replaced.or_not()).map(|(place, value)| match value {
        Some(value) => Term::Replace(place, value),
        None => Term::Place(place),
    });
    let term = choice((
        number.map(Term::Number),
        call.map(|(name, arguments)| Term::Call(name, arguments)),
        variable,
        parenthesized(expression.clone()).map(Term::Group),
        special(expression, product),
        fold(expression),
        conditional(expression, &inner_value),
        just(Token::Pi).map(|_| Term::Number(Value::new(math::PI).ok())),
        just(Token::Dollar).map(|_| Term::LineOnPage),
    ));
    term.map_with(to_expr).expecting(Expected::Value).boxed()
}

/// parenthesized := "(" inside ")"
fn parenthesized<O: 'static>(inside: impl Grammar<Token, O>) -> impl Grammar<Token, O> {
    after(Token::OpenRound, inside.then_ignore(close_round()))
}

/// place := name [ "(" expressions ")" ]
pub(super) fn place(expression: &Rule<Expr>) -> Rule<Place> {
    let subscripts = parenthesized(list(expression.clone()));
    let place = name().then(subscripts.or_not()).map_with(|(name, subscripts), matched| Place {
        name,
        subscripts: subscripts.unwrap_or_default(),
        span: span(matched),
    });
    place.boxed()
}

/// special := "ATAN" "(" expression [ "," expression ] ")"
///          | function ( "(" expression ")" | product )
fn special(expression: &Rule<Expr>, product: &Rule<Expr>) -> Rule<Term> {
    let sides = expression.clone().then(after(Token::Comma, expression.clone()).or_not());
    let angle = parenthesized(sides).map(|(rise, run)| match run {
        Some(run) => Term::Chain(rise, vec![(Binary::Angle, run)]),
        None => Term::Special(Special::Atan, rise),
    });
    let function = select! { Token::Special(function) => function };
    let argument = parenthesized(expression.clone()).or(product.clone().nested());
    choice((
        just(Token::Special(Special::Atan)).ignore_then(angle),
        function.then(argument).map(|(function, argument)| Term::Special(function, argument)),
    ))
    .boxed()
}

/// fold := ( "SUM" | "PROD" | "MAX" | "MIN" )
///         "(" ( clause ":" expression | expressions modifiers ) ")"
fn fold(expression: &Rule<Expr>) -> Rule<Term> {
    let clause_first = after(Token::OpenClause, clause(expression))
        .then_ignore(colon())
        .then(expression.clone())
        .map(|(clause, item)| (vec![item], vec![clause]));
    let items_first = expect(Token::OpenRound, Expected::OpenRound)
        .ignore_then(list(expression.clone()))
        .then(modifiers(expression));
    select! { Token::Fold(fold) => fold }
        .then(clause_first.or(items_first))
        .then_ignore(close_round())
        .map(|(fold, (items, modifiers))| Term::Fold(fold, items, modifiers))
        .boxed()
}

/// conditional := arm { "ELSE" arm } [ "ELSE" value ]
/// arm         := "IF" expression "THEN" value
fn conditional(expression: &Rule<Expr>, value: &Rule<Expr>) -> Rule<Term> {
    let then = expect(Token::Then, Expected::Then);
    let arm = after(Token::IfThen, expression.clone().then_ignore(then).then(value.clone()));
    arm.separated_by(just(Token::Else))
        .at_least(1)
        .collect()
        .then(after(Token::Else, value.clone()).or_not())
        .map(|(arms, otherwise)| Term::Conditional(arms, otherwise))
        .boxed()
}

/// setting := place ( "=" | "←" ) value
pub(super) fn setting(expression: &Rule<Expr>, value: &Rule<Expr>) -> Rule<(Place, Expr)> {
    let becomes = just(Token::Replace).or(expect(Token::Equals, Expected::Equals));
    place(expression).then_ignore(becomes).then(value.clone()).boxed()
}

/// settings := setting { "&" setting }
fn settings(expression: &Rule<Expr>, value: &Rule<Expr>) -> Rule<Vec<(Place, Expr)>> {
    let setting = setting(expression, value).required();
    setting.separated_by(just(Token::Ampersand)).at_least(1).collect().boxed()
}

/// modifiers := { [ "," ] modifier }
/// modifier  := ( "IF" | "UNLESS" | "WHILE" | "UNTIL" ) expression | "FOR" clause
///            | "WHERE" settings
pub(super) fn modifiers(expression: &Rule<Expr>) -> Rule<Vec<Modifier>> {
    let modifier = choice((
        guard(Token::If, Token::Unless, expression).map(Modifier::Once),
        guard(Token::While, Token::Until, expression).map(Modifier::Repeat),
        after(Token::For, clause(expression)),
        after(Token::Where, settings(expression, expression)).map(Modifier::Where),
    ))
    .boxed();
    let after_comma = after(Token::Comma, modifier.clone().expecting(Expected::MoreAfterComma));
    modifier.or(after_comma).repeated().collect().boxed()
}

/// guard := ( runs | stops ) expression
fn guard(runs: Token, stops: Token, expression: &Rule<Expr>) -> Rule<Guard<Expr>> {
    let word = just(runs).to(true).or(just(stops).to(false));
    word.then(expression.clone().required()).map(|(runs, condition)| Guard(condition, runs)).boxed()
}

/// clause := place "=" section { "," section }
fn clause(expression: &Rule<Expr>) -> Rule<Modifier> {
    place(expression)
        .then_ignore(expect(Token::Equals, Expected::Equals))
        .then(list(section(expression)))
        .map(|(place, sections)| Modifier::For(place, sections))
        .boxed()
}

/// section := expression [ [ "BY" expression ] limit ]
/// limit   := "TO" expression [ guard ] | guard
fn section(expression: &Rule<Expr>) -> Rule<Section<Expr>> {
    let guard = guard(Token::While, Token::Until, expression);
    let limit = choice((
        after(Token::To, expression.clone()).map(Some).then(guard.clone().or_not()),
        guard.map(|guard| (None, Some(guard))),
    ));
    let stepping = choice((
        after(
            Token::By,
            expression.clone().map(Some).then(limit.clone().expecting(Expected::Limit)),
        ),
        limit.map(|limit| (None, limit)),
    ));
    let section = expression.clone().then(stepping.or_not()).map(|(from, stepping)| {
        let (by, (to, guard)) = stepping.unwrap_or_default();
        Section { from, by, to, guard }
    });
    section.boxed()
}
