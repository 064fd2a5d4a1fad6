//! DIAL's statements. Each has a value, so each is also a prime of an expression.

use chumsky::prelude::*;
use rubout_core::control::Section;
use rubout_core::parsing::grammar::{self, Grammar};

use super::combinators::{expect, list, name, optional, word};
use super::expression::expression;
use super::program::{block, definition};
use super::{Inner, Rule};
use crate::error::Expected;
use crate::lexer::Token;
use crate::syntax::{
    Expr, ExprKind, Graphic, Interaction, Item, Named, Placement, Stroke, Trigger,
};

/// statement := expression | named placement
pub(super) fn statement() -> Rule<Expr> {
    recursive(|statement| {
        let inner = Inner::new(statement.nested().boxed());
        let expression = recursive(|it| expression(prime(&inner, &it.nested().boxed())));

        // Both start alike, so a placement is looked for once the expression proves to be a name.
        let is_named = |_, callee: &Expr| matches!(*callee.kind, ExprKind::Named(_));
        let at = just(Token::At).contextual().configure(is_named);
        let placement = placement(&inner.statement).map(Some).with_ctx(());
        let placement = at.not().map(|()| None).or(placement);

        expression.then_with_ctx(placement).map_with(|(expr, placement), matched| {
            match (*expr.kind, placement) {
                (ExprKind::Named(named), Some(placement)) => {
                    let call = Graphic::Call(named, placement);
                    Expr::new(ExprKind::Graphic(call), grammar::span(matched))
                }
                (kind, _) => Expr::new(kind, expr.span),
            }
        })
    })
    .boxed()
}

/// prime := definition | assignment | named | number | string | "(" statement ")" | block
///        | "CALL" named | "TYPE" items | conditional | while | for | graphic | interaction
fn prime(inner: &Inner, expression: &Rule<Expr>) -> Rule<Expr> {
    let statement = &inner.statement;
    // A definition takes effect when it is compiled, so nothing is left in its place.
    let definition = definition(inner).validate(|definition, matched, _| {
        matched.state().notes.definitions.push(definition);
        ExprKind::Nothing
    });
    let close = expect(Token::CloseRound, Expected::CloseRound);
    let bracketed = statement.clone().delimited_by(just(Token::OpenRound), close);
    choice((
        definition,
        named_or_assignment(statement),
        select! { Token::Number => ExprKind::Number, Token::Text => ExprKind::Text },
        bracketed.map(|inner| ExprKind::Block(vec![inner])),
        block(inner).map(ExprKind::Block),
        just(Token::Call).ignore_then(named(statement)).map(ExprKind::External),
        just(Token::Type).ignore_then(items(expression)).map(ExprKind::Type),
        conditional(statement),
        while_loop(statement),
        for_loop(statement),
        graphic(statement, expression).map(ExprKind::Graphic),
        interaction(statement).map(ExprKind::Interaction),
    ))
    .expecting(Expected::Value)
    .map_with(|kind, matched| Expr::new(kind, grammar::span(matched)))
    .boxed()
}

/// named := name [ "[" [ list(statement) ] "]" ]
fn named(statement: &Rule<Expr>) -> Rule<Named> {
    let none = just(Token::CloseSquare).map(|_| Vec::new());
    let some =
        list(statement.clone()).then_ignore(expect(Token::CloseSquare, Expected::CloseSquare));
    name()
        .then(optional(just(Token::OpenSquare), none.or(some)))
        .map_with(|(name, arguments), matched| Named {
            name,
            arguments: arguments.unwrap_or_default(),
            span: grammar::span(matched),
        })
        .boxed()
}

/// assignment := named "←" statement
fn named_or_assignment(statement: &Rule<Expr>) -> Rule<ExprKind> {
    named(statement)
        .then(optional(just(Token::Arrow), statement.clone()))
        .map(|(named, value)| match value {
            Some(value) => ExprKind::Assign(named, value),
            None => ExprKind::Named(named),
        })
        .boxed()
}

/// items := list( [ "$" ] expression )
///
/// An item cannot have a placement, since an AT after it is DISPLAY's.
fn items(expression: &Rule<Expr>) -> Rule<Vec<Item>> {
    let characters = just(Token::Dollar).ignore_then(expression.clone()).map(Item::Characters);
    list(characters.or(expression.clone().map(Item::Value)))
}

/// body(word) := word [ statement ]
fn body(word: impl Grammar<Token, Token>, statement: &Rule<Expr>) -> Rule<Expr> {
    let nothing = one_of(Token::ENDINGS).or(just(Token::Else)).rewind().map(|_| None);
    word.to_bytes()
        .then(nothing.or(statement.clone().map(Some)))
        .map(|(word, body)| body.unwrap_or_else(|| Expr::new(ExprKind::Nothing, word)))
        .boxed()
}

fn do_body(statement: &Rule<Expr>) -> Rule<Expr> {
    body(expect(Token::Do, Expected::Do), statement)
}

/// conditional := arm { "ELSE" arm } [ body("ELSE") ]
/// arm := "IF" statement body("THEN")
fn conditional(statement: &Rule<Expr>) -> Rule<ExprKind> {
    let arm = just(Token::If)
        .ignore_then(statement.clone())
        .then(body(expect(Token::Then, Expected::Then), statement));
    let last_else = just(Token::Else).then_ignore(just(Token::If).not());
    arm.separated_by(just(Token::Else))
        .at_least(1)
        .collect()
        .then(optional(just(Token::Else).rewind(), body(last_else, statement)))
        .map(|(arms, otherwise)| ExprKind::If(arms, otherwise))
        .boxed()
}

/// while := "WHILE" statement body("DO")
fn while_loop(statement: &Rule<Expr>) -> Rule<ExprKind> {
    just(Token::While)
        .ignore_then(statement.clone())
        .then(do_body(statement))
        .map(|(condition, body)| ExprKind::While(condition, body))
        .boxed()
}

/// for := "FOR" named "←" statement "STEP" statement "UNTIL" statement body("DO")
fn for_loop(statement: &Rule<Expr>) -> Rule<ExprKind> {
    let after = |token, expected| expect(token, expected).ignore_then(statement.clone());
    group((
        just(Token::For).ignore_then(named(statement)),
        after(Token::Arrow, Expected::Arrow),
        after(Token::Step, Expected::Step),
        after(Token::Until, Expected::Until),
        do_body(statement),
    ))
    .map(|(counter, from, by, to, body)| {
        ExprKind::For(counter, Section { from, by: Some(by), to: Some(to), guard: None }, body)
    })
    .boxed()
}

/// pair := statement "," statement
fn pair(statement: &Rule<Expr>) -> Rule<(Expr, Expr)> {
    let comma = expect(Token::Comma, Expected::Comma);
    statement.clone().then_ignore(comma).then(statement.clone()).boxed()
}

/// clause(word, rest) := [ [ "," ] word rest ]
fn clause<O: 'static>(word: Token, rest: Rule<O>) -> Rule<Option<O>> {
    optional(just(Token::Comma).or_not().then(just(word)), rest)
}

/// placement := "AT" pair clause("SIZE", statement) clause("AS", statement)
fn placement(statement: &Rule<Expr>) -> Rule<Placement> {
    group((
        expect(Token::At, Expected::At).ignore_then(pair(statement)),
        clause(Token::Size, statement.clone()),
        clause(Token::As, statement.clone()),
    ))
    .map(|(at, size, name)| Placement { at, size, name })
    .boxed()
}

/// graphic := ( "LINE" | "ZIP" | "MOVE" ) [ "TO" ] pair | "DISPLAY" items clause("AT", pair)
///          | "WINDOW" named placement | "FRAME" named | "DELETE" ( "ALL" | name )
fn graphic(statement: &Rule<Expr>, expression: &Rule<Expr>) -> Rule<Graphic> {
    let stroke = one_of([Token::Line, Token::Move])
        .then(just(Token::To).or_not())
        .map(|(word, to)| Stroke { is_visible: word == Token::Line, is_absolute: to.is_some() })
        .then(pair(statement))
        .map(|(stroke, (x, y))| Graphic::Stroke(stroke, x, y));
    let display = just(Token::Display)
        .ignore_then(items(expression))
        .then(clause(Token::At, pair(statement)))
        .map(|(items, at)| Graphic::Display(items, at));
    let window = just(Token::Window)
        .ignore_then(named(statement))
        .then(placement(statement))
        .map(|(named, placement)| Graphic::Window(named, placement));
    let frame = just(Token::Frame).ignore_then(named(statement)).map(Graphic::Frame);
    let delete = just(Token::Delete)
        .ignore_then(word("ALL").to(None).or(name().map(Some)))
        .map(Graphic::Delete);
    choice((stroke, display, window, frame, delete)).boxed()
}

/// interaction := "DURING" ( "ALL" | statement ) body("DO") | "ENTERING" statement body("DO")
///              | "ON" trigger [ statement ] body("DO")
///              | ( "ENTER" | "SET" "FLAG" | "PAUSE" ) statement
fn interaction(statement: &Rule<Expr>) -> Rule<Interaction> {
    let during = just(Token::During)
        .ignore_then(word("ALL").map(|()| None).or(statement.clone().map(Some)))
        .then(do_body(statement))
        .map(|(state, body)| Interaction::During(state, body));
    let entering = just(Token::Entering)
        .ignore_then(statement.clone())
        .then(do_body(statement))
        .map(|(state, body)| Interaction::Entering(state, body));
    let on = just(Token::On)
        .ignore_then(trigger())
        .then(optional(just(Token::Do).not(), statement.clone()))
        .then(do_body(statement))
        .map(|((trigger, wanted), body)| Interaction::On(trigger, wanted, body));
    let enter = just(Token::Enter).ignore_then(statement.clone()).map(Interaction::Enter);
    let set_flag = just(Token::Set)
        .then(word("FLAG").expecting(Expected::Flag))
        .ignore_then(statement.clone())
        .map(Interaction::SetFlag);
    let pause = just(Token::Pause).ignore_then(statement.clone()).map(Interaction::Pause);
    choice((during, entering, on, enter, set_flag, pause)).boxed()
}

/// trigger := "CHAR" | "SYM" | "NUM" | "SW" | "HIT" | "PFLAG"
fn trigger() -> Rule<Trigger> {
    choice(Trigger::WORDS.map(|(spelling, trigger)| word(spelling).to(trigger)))
        .expecting(Expected::Trigger)
        .boxed()
}
