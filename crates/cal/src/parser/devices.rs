//! The steps that use files and the display.

use chumsky::prelude::*;
use rubout_core::parsing::Span;
use rubout_core::parsing::grammar::{Grammar, text};

use super::basics::*;
use super::expression::place;
use crate::error::Expected;
use crate::lexer::Token;
use crate::syntax::*;

/// file name := ( quoted | "/" text "/" ) [ "." ]
pub(super) fn file_name() -> Rule<Span> {
    let open = just(Token::Slash).to_bytes().then_ignore(none_of(Token::Slash).repeated());
    let close = expect(Token::Slash, Expected::Slash).to_bytes();
    let slashed = open.then(close).map(|(open, close)| Span { start: open.end, end: close.start });
    quoted()
        .or(slashed)
        .expecting(Expected::FileName)
        .then_ignore(just(Token::Period).or_not())
        .boxed()
}

/// file step := "OPEN" open | "CLOSE" [ "FILE" ] expression | read | output | "DRUM" names
///            | "CALL" function name "ON" "END" "OF" "FILE"
pub(super) fn file_step(expression: &Rule<Expr>) -> Rule<FileAction> {
    let closed = just(Token::File).or_not().ignore_then(expression.clone());
    let at_end = phrase(&[Token::On, Token::End, Token::Of, Token::File], Expected::OnEndOfFile);
    let called = function_name().expecting(Expected::Variable).then_ignore(at_end);
    choice((
        after(Token::Open, open(expression)),
        after(Token::Close, closed).map(FileAction::Close),
        read(expression),
        output(expression),
        after(Token::Drum, list(name())).map(FileAction::Drum),
        after(Token::Call, called).map(FileAction::AtEnd),
    ))
    .boxed()
}

/// open := file name ( "FOR" ( "INPUT" | "OUTPUT" ) "AS" "FILE" expression | "AS" "DRUM" )
fn open(expression: &Rule<Expr>) -> Rule<FileAction> {
    let direction = select! {
        Token::Input => Direction::Input,
        Token::Output => Direction::Output,
    };
    let as_file = after(Token::For, direction.expecting(Expected::Direction))
        .then_ignore(phrase(&[Token::As, Token::File], Expected::AsFile))
        .then(expression.clone());
    let as_drum = after(Token::As, expect(Token::Drum, Expected::Drum));
    let purpose = as_file.map(Some).or(as_drum.map(|_| None)).expecting(Expected::Purpose);
    let open = file_name().then(purpose).map(|(name, purpose)| match purpose {
        Some((direction, number)) => FileAction::Open(name, direction, number),
        None => FileAction::OpenDrum(name),
    });
    open.boxed()
}

/// read := ( "READ" | "INPUT" ) "FROM" expression ":" places
fn read(expression: &Rule<Expr>) -> Rule<FileAction> {
    let coding = select! { Token::Read => Coding::Text, Token::Input => Coding::Binary };
    let file = expression.clone().delimited_by(expect(Token::From, Expected::From), colon());
    group((coding, file, list(place(expression))))
        .map(|(coding, file, places)| FileAction::Read(coding, file, places))
        .boxed()
}

/// output := "OUTPUT" ( "ON" | "TO" ) expression ":" expressions
fn output(expression: &Rule<Expr>) -> Rule<FileAction> {
    let on = one_of([Token::On, Token::To]).expecting(Expected::On);
    after(Token::Output, expression.clone().delimited_by(on, colon()))
        .then(list(expression.clone()))
        .map(|(file, values)| FileAction::Output(file, values))
        .boxed()
}

/// display step := "OPEN" "DISPLAY" expression | ( "CLOSE" | "CLEAR" ) "DISPLAY"
///               | "SCALE" range | "DISPLAY" [ range ] | "PLOT" plot
pub(super) fn display_step(expression: &Rule<Expr>) -> Rule<DisplayAction> {
    let screen_range = just(Token::Variable).rewind().ignore_then(range(Side::Screen, expression));
    choice((
        just(Token::Open)
            .ignore_then(after(Token::Display, expression.clone()))
            .map(DisplayAction::Open),
        just([Token::Close, Token::Display]).map(|_| DisplayAction::Close),
        after(Token::Clear, expect(Token::Display, Expected::Display))
            .map(|_| DisplayAction::Clear),
        after(Token::Scale, range(Side::Program, expression)),
        after(Token::Display, screen_range.or(empty().map(|()| DisplayAction::Show))),
        after(Token::Plot, plot(expression)),
    ))
    .boxed()
}

/// range := ( "X" | "Y" ) [ "AXIS" ] "FROM" expression "TO" expression
fn range(side: Side, expression: &Rule<Expr>) -> Rule<DisplayAction> {
    let letter = just(Token::Variable).map_with(|_, matched| match text(matched) {
        "X" => Some(Axis::X),
        "Y" => Some(Axis::Y),
        _ => None,
    });
    let axis = letter
        .filter_map(|axis| axis)
        .expecting(Expected::Axis)
        .then_ignore(just(Token::Axis).or_not());
    let from = expect(Token::From, Expected::From).ignore_then(expression.clone());
    let to = expect(Token::To, Expected::To).ignore_then(expression.clone());
    group((axis, from, to))
        .map(move |(axis, from, to)| DisplayAction::Range(side, axis, from, to))
        .required()
        .boxed()
}

/// plot := [ "ON" "CURVE" expression ] [ "," ] [ "SOLID" | "DASHED" | "DOTS" | "BLANK" ] ":" pair
fn plot(expression: &Rule<Expr>) -> Rule<DisplayAction> {
    let curve = expect(Token::Curve, Expected::Curve).ignore_then(expression.clone());
    let pen = select! {
        Token::Solid => Pen::Solid,
        Token::Dashed => Pen::Dashed,
        Token::Dots => Pen::Dots,
        Token::Blank => Pen::Blank,
    };
    group((
        after(Token::On, curve).or_not(),
        just(Token::Comma).or_not().ignore_then(pen.or_not()),
        colon().ignore_then(pair(expression)),
    ))
    .map(|(curve, pen, point)| DisplayAction::Plot { curve, pen, point })
    .boxed()
}

/// pair := expression "," expression
pub(super) fn pair(expression: &Rule<Expr>) -> Rule<(Expr, Expr)> {
    let comma = expect(Token::Comma, Expected::Comma);
    expression.clone().then_ignore(comma).then(expression.clone()).boxed()
}
