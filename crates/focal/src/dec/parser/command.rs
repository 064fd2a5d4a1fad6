//! The grammar of FOCAL's commands.

use chumsky::prelude::*;
use rubout_core::control::Section;
use rubout_core::parsing::Span;
use rubout_core::parsing::grammar::Grammar;

use super::expression::{bracketed, expression, variable};
use super::{
    Rule, command_end, error, expect, next_token, reference, rest_of_command, rest_of_line, spaces,
};
use crate::dec::error::SyntaxError;
use crate::dec::lexer::Token::{self, Comma, Digit, Equals, Letter, Other, Semicolon, Space};
use crate::dec::syntax::{
    Action, Command, DeferredError, Expr, Item, LibraryCommand, Sign, Target,
};
use crate::dec::words::{Verb, Vocabulary};

/// A rule for what follows a value, which gives any error there.
type Ending = Rule<Option<DeferredError>>;

const SEPARATORS: [Token; 3] = [Space, Comma, Semicolon];

/// commands := { " " | "," | ";" | command }
pub(super) fn commands(vocabulary: Vocabulary) -> Rule<Vec<Command>> {
    let gap = one_of(SEPARATORS).repeated();
    gap.ignore_then(command(vocabulary).then_ignore(gap).repeated().collect()).boxed()
}

/// command := ( "SET" | "FOR" ) assignment | "TYPE" items(typed) | "ASK" items(asked)
///          | "IF" condition | "DO" reference | "LIBRARY" library | "*"
///          | ( "GOTO" | "WRITE" | "MODIFY" ) reference rest_of_line | "ERASE" erasure rest_of_line
///          | ( "COMMENT" | "CONTINUE" | "QUIT" | "RETURN" ) rest_of_line
fn command(vocabulary: Vocabulary) -> Rule<Command> {
    let expression = expression();
    let verb = |verb| keyword(vocabulary.initials(verb).map(Letter).collect());
    let unknown = word()
        .then_ignore(rest_of_command())
        .map(|word| (word, Action::Bad(None, DeferredError::after(SyntaxError::Command, word))));
    choice((
        verb(Verb::Set).then(assignment(&expression, end_of_second_in_set())),
        verb(Verb::For).then(assignment(&expression, end_of_second_in_for())),
        verb(Verb::Type).then(items(typed(&expression))),
        verb(Verb::Ask).then(items(asked(&expression))),
        verb(Verb::If).then(condition(&expression)),
        verb(Verb::Do).then(reference().map(Action::Do)),
        verb(Verb::Library).then(library()),
        keyword(vec![Token::Sign(Sign::Star)]).map(|word| (word, Action::SwitchTape)),
        choice((
            verb(Verb::Goto).then(reference().map(Action::Goto)),
            verb(Verb::Write).then(reference().map(Action::Write)),
            verb(Verb::Modify).then(reference().map(Action::Modify)),
            verb(Verb::Erase).then(erasure()),
            verb(Verb::Comment).map(|word| (word, Action::Comment)),
            verb(Verb::Quit).map(|word| (word, Action::Quit)),
            verb(Verb::Return).map(|word| (word, Action::Return)),
        ))
        .then_ignore(rest_of_line()),
    ))
    .recover_with(via_parser(unknown))
    .map(|(word, action)| Command { word, action })
    .boxed()
}

/// keyword := word { " " }
///
/// Only the word's first character counts, which is one of the `initials`.
fn keyword(initials: Vec<Token>) -> Rule<Span> {
    one_of(initials).rewind().ignore_then(word()).then_ignore(spaces()).boxed()
}

/// word := all that comes before the next space, comma or semicolon
fn word() -> impl Grammar<Token, Span> {
    none_of(SEPARATORS).repeated().at_least(1).to_bytes()
}

/// Recovers from a command that cannot be begun.
fn bad_command(cause: SyntaxError) -> Rule<Action> {
    error(cause).map(|error| Action::Bad(None, error)).boxed()
}

/// value := expression, before a comma or the end of the command
fn value(expression: &Rule<Expr>, ending: Ending) -> Rule<Expr> {
    expression.clone().then(ending).map(|(expr, ending)| Expr { ending, ..expr }).boxed()
}

/// Matches what may follow a value, and takes nothing.
fn value_end(cause: SyntaxError) -> Ending {
    expect(just(Comma).ignored().rewind().or(command_end()), cause)
}

/// assignment := variable { " " } "=" values
///
/// SET and FOR are one command, and differ only in how an error after a second value is explained.
fn assignment(expression: &Rule<Expr>, end_of_second: Ending) -> Rule<Action> {
    let values = just(Equals).ignore_then(values(expression, end_of_second)).map(Ok);
    let values = values.recover_with(via_parser(error(SyntaxError::Equals).map(Err)));
    variable(expression)
        .then_ignore(spaces())
        .then(values)
        .map(|(variable, values)| match values {
            Ok(values) => Action::Set(variable, Box::new(values)),
            Err(error) => Action::Bad(Some(variable), error),
        })
        .recover_with(via_parser(bad_command(SyntaxError::NotAVariable)))
        .boxed()
}

/// values := value [ "," value [ "," expression ] ]
///
/// With more than one, the command is a FOR. The last is then its limit, and any other its step.
fn values(expression: &Rule<Expr>, end_of_second: Ending) -> Rule<Section<Expr>> {
    let first = value(expression, value_end(SyntaxError::Closer));
    let second = value(expression, end_of_second);
    // Whatever ends the third is passed over unexamined.
    let third = expression.clone().then_ignore(none_of(Semicolon).or_not());
    let others = just(Comma).ignore_then(second).then(just(Comma).ignore_then(third).or_not());
    first
        .then(others.or_not())
        .map(|(from, others)| {
            let (by, to) = match others {
                None => (None, None),
                Some((to, None)) => (None, Some(to)),
                Some((by, Some(to))) => (Some(by), Some(to)),
            };
            Section { from, by, to, guard: None }
        })
        .boxed()
}

/// The line must go on, with a third value or with a command to repeat.
fn end_of_second_in_for() -> Ending {
    let no_body = end().ignore_then(error(SyntaxError::NoBody));
    no_body.map(Some).or(value_end(SyntaxError::ForEnding)).boxed()
}

fn end_of_second_in_set() -> Ending {
    let no_body = end().ignore_then(error(SyntaxError::SecondValue));
    no_body.map(Some).or(value_end(SyntaxError::SecondAssignment)).boxed()
}

/// items(other) := { " " | "," | "!" | "#" | "%" reference | text | other } [ "$" rest_of_line ]
fn items(other: Rule<Item>) -> Rule<Action> {
    let mark = |mark| just(Other(mark)).to_bytes();
    let item = choice((
        mark('!').map(|span| Item::Control("\n", span)),
        mark('#').map(|span| Item::Control("\r", span)),
        mark('%').ignore_then(reference()).map(Item::Format),
        mark('$').then_ignore(rest_of_line()).map(Item::Table),
        text(),
        command_end().not().ignore_then(other),
    ));
    let gap = one_of([Space, Comma]).repeated();
    gap.ignore_then(item.then_ignore(gap).repeated().collect()).map(Action::TypeOrAsk).boxed()
}

/// text := '"' { any other character } [ '"' ]
fn text() -> Rule<Item> {
    const QUOTE: Token = Other('"');
    just(QUOTE)
        .to_bytes()
        .then_ignore(none_of(QUOTE).repeated())
        .then(just(QUOTE).or_not().to_bytes())
        .map(|(open, close)| Item::Text(Span { start: open.end, end: close.start }, close.end))
        .boxed()
}

/// typed := value
///
/// After a stray bracket or `=`, the tape types zeros for ever. Here that is an error.
fn typed(expression: &Rule<Expr>) -> Rule<Item> {
    value(expression, value_end(SyntaxError::Closer)).map(Item::Type).boxed()
}

/// asked := variable
fn asked(expression: &Rule<Expr>) -> Rule<Item> {
    let missing = error(SyntaxError::NotAVariable).map(Item::Bad);
    variable(expression).map(Item::Ask).recover_with(via_parser(missing)).boxed()
}

/// condition := bracketed target [ "," target [ "," target rest_of_line ] ]
fn condition(expression: &Rule<Expr>) -> Rule<Action> {
    let targets = target().separated_by(just(Comma)).at_least(1);
    let three = targets.clone().exactly(3).collect().then_ignore(rest_of_line());
    bracketed(expression)
        .then(three.or(targets.collect()))
        .map(|(test, targets)| Action::If(test, targets))
        .recover_with(via_parser(bad_command(SyntaxError::BareTest)))
        .boxed()
}

/// target := reference { any character but a comma or a semicolon }
fn target() -> Rule<Target> {
    reference()
        .then_ignore(none_of([Comma, Semicolon]).repeated())
        .then(next_token())
        .map(|(reference, next)| Target { reference, end: next.start })
        .boxed()
}

/// erasure := [ reference ]
fn erasure() -> Rule<Action> {
    let lines = select! { Digit(_) | Other('.') | Letter('A') => () }.rewind();
    let nothing = any().filter_map(Token::in_name).not();
    choice((lines.ignore_then(reference()).map(Some), nothing.to(None)))
        .map(Action::Erase)
        .recover_with(via_parser(bad_command(SyntaxError::Erase)))
        .boxed()
}

/// library := ( "SAVE" | "CALL" | "DELETE" ) { " " } file_name | "LIST"
fn library() -> Rule<Action> {
    let word = none_of([Space, Semicolon]).repeated().at_least(1).to_bytes();
    let on_file = select! {
        Letter('S') => LibraryCommand::Save,
        Letter('C') => LibraryCommand::Call,
        Letter('D') => LibraryCommand::Delete,
    };
    let on_file = on_file.rewind().then_ignore(word.clone()).then_ignore(spaces());
    let list = just(Letter('L')).rewind().to(LibraryCommand::List);
    on_file
        .or(list)
        .then(word)
        .then_ignore(spaces())
        .then_ignore(command_end())
        .map(|(command, last_word)| Action::Library(command, last_word))
        .recover_with(via_parser(bad_command(SyntaxError::Library)))
        .boxed()
}
