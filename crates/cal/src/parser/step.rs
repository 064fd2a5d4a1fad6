//! CAL's commands and steps.

use chumsky::prelude::*;
use rubout_core::parsing::Span;
use rubout_core::parsing::grammar::Grammar;

use super::basics::*;
use super::devices::{display_step, file_name, file_step, pair};
use super::expression::{expression, modifiers, place, setting};
use crate::error::Expected;
use crate::lexer::Token;
use crate::syntax::*;

/// command := [ number ] [ step | definition | "GO" | "STEP" | "CANCEL" ]
///
/// A step comes out as a direct one, even if it has a number.
pub(super) fn command() -> Rule<Command> {
    let expression = expression();
    let step = step(&expression);
    let blank = || Step { action: Action::Nothing, span: Span::default(), modifiers: Vec::new() };
    let command = choice((
        step.clone().map(Box::new).map(Command::Direct),
        definition(&expression, step).map(Box::new).map(Command::Define),
        just(Token::Go).map(|_| Command::Go),
        just(Token::Step).map(|_| Command::Step),
        just(Token::Cancel).map(|_| Command::Cancel),
        end().map(move |()| Command::Direct(Box::new(blank()))),
    ));
    just(Token::Number)
        .or_not()
        .ignore_then(command)
        .then_ignore(end().expecting(Expected::EndOfStep))
        .boxed()
}

/// definition := "DEFINE" name "[" [ names ] "]" ( "=" expression | [ ":" ] step )
fn definition(expression: &Rule<Expr>, step: Rule<Step>) -> Rule<Definition> {
    let body = choice((
        after(Token::Equals, expression.clone()).map(Body::Value),
        just(Token::Colon).or_not().ignore_then(step.expecting(Expected::Body)).map(Body::Step),
    ));
    after(Token::Define, group((name(), bracketed(name()), body)))
        .map(|(name, locals, body)| Definition { name, locals, body })
        .boxed()
}

/// step := action modifiers
fn step(expression: &Rule<Expr>) -> Rule<Step> {
    let parts = action(expression).located().then(modifiers(expression));
    parts
        .map(|(action, modifiers)| Step { action: action.value, span: action.span, modifiers })
        .boxed()
}

/// action := [ "SET" ] setting | "TYPE" typed | transfer | demand | write | "PAGE" | "LINE"
///         | editing | display step | file step
fn action(expression: &Rule<Expr>) -> Rule<Action> {
    let set = just(Token::Set).or_not().ignore_then(setting(expression, expression));
    choice((
        set.map(|(place, value)| Action::Set(place, value)),
        after(Token::Type, typed(expression)).map(|typed| Action::Type(Device::Paper, typed)),
        transfer(expression),
        demand(expression),
        write(expression),
        just(Token::Page).map(|_| Action::Page),
        just(Token::Line).map(|_| Action::Line),
        editing(expression),
        display_step(expression).map(Action::Display),
        file_step(expression).map(Action::File),
    ))
    .boxed()
}

/// transfer := ( "TO" | "DO" ) [ "STEP" | "PART" ] expression | "RETURN" expression
///           | "DONE" | "PAUSE"
fn transfer(expression: &Rule<Expr>) -> Rule<Action> {
    let to = one_of([Token::Step, Token::Part]).or_not().ignore_then(expression.clone());
    let part = after(Token::Part, expression.clone()).map(Action::DoPart);
    let step = just(Token::Step).or_not().ignore_then(expression.clone()).map(Action::DoStep);
    choice((
        after(Token::To, to).map(Action::To),
        after(Token::Do, part.or(step)),
        after(Token::Return, expression.clone()).map(Action::Return),
        just(Token::Done).map(|_| Action::Done),
        just(Token::Pause).map(|_| Action::Pause),
    ))
    .boxed()
}

/// demand := "DEMAND" [ in form ":" ] places
fn demand(expression: &Rule<Expr>) -> Rule<Action> {
    let form = in_form(expression).then_ignore(colon());
    after(Token::Demand, form.or_not().then(list(place(expression))))
        .map(|(form, places)| Action::Demand(form, places))
        .boxed()
}

/// in form := "IN" "FORM" expression
fn in_form(expression: &Rule<Expr>) -> Rule<Expr> {
    after(Token::In, expect(Token::Form, Expected::Form).ignore_then(expression.clone())).boxed()
}

/// typed := in form [ ":" [ expressions ] ] | listed | item { "," item } [ "," ]
/// item  := quoted | expression
fn typed(expression: &Rule<Expr>) -> Rule<Typed> {
    let values = after(Token::Colon, list(expression.clone()).or_not()).or_not();
    let filled = in_form(expression).then(values.map(Option::flatten));
    let item = quoted().map(Item::Text).or(expression.clone().map(Item::Value));
    let last_comma = just(Token::Comma).then(end());
    choice((
        filled.map(|(form, values)| Typed::InForm(form, values.unwrap_or_default())),
        listed(expression).map(Typed::Listing),
        list(item).then_ignore(last_comma.or_not()).map(Typed::Items),
    ))
    .boxed()
}

/// write := "WRITE" "ON" ( "DISPLAY" [ "AT" pair ] | expression ) [ ":" ] typed
///
/// Only a form does without the colon.
fn write(expression: &Rule<Expr>) -> Rule<Action> {
    let device = choice((
        after(Token::Display, after(Token::At, pair(expression)).or_not()).map(Device::Display),
        expression.clone().map(Device::File),
    ));
    just(Token::Write)
        .ignore_then(expect(Token::On, Expected::On))
        .ignore_then(device)
        .then_ignore(just(Token::In).rewind().or(colon()))
        .then(typed(expression))
        .map(|(device, typed)| Action::Type(device, typed))
        .boxed()
}

/// editing := "DELETE" deleted | ( "EDIT" | "MODIFY" ) edited
///          | ( "DUMP" [ "TO" ] | "LOAD" [ "FROM" ] ) file name
fn editing(expression: &Rule<Expr>) -> Rule<Action> {
    let shown = select! {
        Token::Edit => Shown::Typed,
        Token::Modify | Token::Mod => Shown::Silent,
    };
    choice((
        after(Token::Delete, deleted(expression)).map(Action::Delete),
        shown.then(edited(expression)).map(|(shown, subject)| Action::Edit(subject, shown)),
        after(Token::Dump, just(Token::To).or_not().ignore_then(file_name())).map(Action::Dump),
        after(Token::Load, just(Token::From).or_not().ignore_then(file_name())).map(Action::Load),
    ))
    .boxed()
}

/// listed := ( "STEP" | "PART" | "FORM" ) expressions
///         | "ALL" [ "STEPS" | "FORMS" | "FUNCTIONS" | "VALUES" ]
fn listed(expression: &Rule<Expr>) -> Rule<Subject> {
    let what = select! {
        Token::Step | Token::Steps => Numbered::Step,
        Token::Part => Numbered::Part,
        Token::Form => Numbered::Form,
    };
    let kind = select! {
        Token::Steps => Kind::Steps,
        Token::Forms => Kind::Forms,
        Token::Functions => Kind::Functions,
        Token::Values => Kind::Values,
    };
    choice((
        what.then(list(expression.clone())).map(|(what, numbers)| Subject::Numbered(what, numbers)),
        after(Token::All, kind.or_not()).map(Subject::All),
    ))
    .boxed()
}

/// deleted := listed | numbers of steps | names
fn deleted(expression: &Rule<Expr>) -> Rule<Subject> {
    let numbers = just(Token::Number).rewind().ignore_then(list(expression.clone()));
    choice((
        listed(expression),
        numbers.map(|numbers| Subject::Numbered(Numbered::Step, numbers)),
        list(name()).map(Subject::Names),
    ))
    .expecting(Expected::Deleted)
    .boxed()
}

/// edited := ( "STEP" | "FORM" ) expression | number of a step | name
fn edited(expression: &Rule<Expr>) -> Rule<Subject> {
    let what = choice((
        just(Token::Step).to(Numbered::Step),
        just(Token::Form).to(Numbered::Form),
        just(Token::Number).rewind().to(Numbered::Step),
    ));
    choice((
        what.then(expression.clone()).map(|(what, number)| Subject::Numbered(what, vec![number])),
        name().map(|name| Subject::Names(vec![name])),
    ))
    .expecting(Expected::Edited)
    .boxed()
}
