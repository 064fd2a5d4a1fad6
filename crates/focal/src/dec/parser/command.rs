//! FOCAL's commands.

use rubout_core::control::Section;
use rubout_core::parsing::Span;

use super::{Grammar, Input, position, rest_of_command, run, spaces, take};
use crate::dec::error::SyntaxError;
use crate::dec::lexer::Token::{self, Comma, Letter, Other, Semicolon, Space};
use crate::dec::syntax::*;
use crate::dec::words::{Verb, Vocabulary};

fn is_gap(token: &Token) -> bool {
    matches!(token, Space | Comma | Semicolon)
}

fn is_ended(input: &mut Input) -> bool {
    matches!(input.peek(), None | Some(Semicolon))
}

/// Passes over the rest of the line, which the tape never reads after `last`.
fn ending_line<T>(last: T, input: &mut Input) -> T {
    run(input, |_| true);
    last
}

impl<'t> Grammar<'t> {
    /// commands := { " " | "," | ";" | word action }
    ///
    /// The word runs to the next space, comma or semicolon, and only its first letter counts.
    pub(super) fn commands(
        &self,
        input: &mut Input<'t, '_>,
        vocabulary: Vocabulary,
    ) -> Vec<Command> {
        let mut commands = Vec::new();
        while let (_, Some(first)) = (run(input, is_gap), input.peek()) {
            let word = self.tokens.span(run(input, |token| !is_gap(token)));
            let action = match vocabulary.command(first.character().encode_utf8(&mut [0; 4])) {
                Some((verb, _)) => self.action(input, verb),
                None if first == Token::Sign(Sign::Star) => Action::SwitchTape,
                None => {
                    rest_of_command(input);
                    Action::Bad(None, self.note(SyntaxError::Command, word))
                }
            };
            commands.push(Command { word, action });
        }
        commands
    }

    fn action(&self, input: &mut Input<'t, '_>, verb: Verb) -> Action {
        spaces(input);
        let last = match verb {
            Verb::Set => return self.set(input),
            Verb::Type | Verb::Ask => return self.items(input, verb),
            Verb::If => return self.condition(input),
            Verb::Do => return Action::Do(self.reference(input)),
            Verb::Library => return self.library(input),
            Verb::Goto => Action::Goto(self.reference(input)),
            Verb::Write => Action::Write(self.reference(input)),
            Verb::Modify => Action::Modify(self.reference(input)),
            Verb::Erase => self.erase(input),
            Verb::Comment => Action::Comment,
            Verb::Quit => Action::Quit,
            Verb::Return => Action::Return,
        };
        ending_line(last, input)
    }

    /// What follows a value must be a comma or the end of the command.
    fn value_ending(&self, input: &mut Input, error: SyntaxError) -> Option<DeferredError> {
        (!is_ended(input) && input.peek() != Some(Comma)).then(|| self.error(input, error))
    }

    /// set := variable "=" expression [ "," expression [ "," expression ] ]
    fn set(&self, input: &mut Input<'t, '_>) -> Action {
        let Some(variable) = self.variable(input, Self::expression) else {
            return Action::Bad(None, self.error(input, SyntaxError::NotAVariable));
        };
        spaces(input);
        if !take(input, Token::Equals) {
            return Action::Bad(Some(variable), self.error(input, SyntaxError::Equals));
        }
        let mut from = self.expression(input);
        from.ending = self.value_ending(input, SyntaxError::Closer);
        let (mut by, mut to) = (None, None);
        if take(input, Comma) {
            let second = to.insert(self.expression(input));
            second.ending = match input.peek() {
                None => Some(self.error(input, SyntaxError::NoBody)),
                Some(_) => self.value_ending(input, SyntaxError::ForEnding),
            };
            if take(input, Comma) {
                by = to.replace(self.expression(input));
                // Whatever ends the third expression is passed over unexamined.
                if !is_ended(input) {
                    input.skip();
                }
            }
        }
        Action::Set(variable, Box::new(Section { from, by, to, guard: None }))
    }

    /// items := { " " | "," | item }
    fn items(&self, input: &mut Input<'t, '_>, verb: Verb) -> Action {
        let next = || {
            run(input, |token| matches!(token, Space | Comma));
            (!is_ended(input)).then(|| self.item(input, verb))
        };
        Action::TypeOrAsk(std::iter::from_fn(next).collect())
    }

    /// item := "!" | "#" | "%" reference | "$" | '"' text '"' | expression | variable
    fn item(&self, input: &mut Input<'t, '_>, verb: Verb) -> Item {
        let mark = self.tokens.at(position(input));
        if take(input, Other('!')) {
            Item::Control("\n", mark)
        } else if take(input, Other('#')) {
            Item::Control("\r", mark)
        } else if take(input, Other('%')) {
            Item::Format(self.reference(input))
        } else if take(input, Other('$')) {
            ending_line(Item::Table(mark), input)
        } else if take(input, Other('"')) {
            let close = self.tokens.at(run(input, |token| *token != Other('"')).end);
            take(input, Other('"'));
            Item::Text(Span { start: mark.end, end: close.start }, close.end)
        } else if verb == Verb::Type {
            // After a stray bracket or `=`, the tape types zeros for ever. Here that is an error.
            Item::Type(self.expression(input), self.value_ending(input, SyntaxError::Closer))
        } else {
            let variable = self.variable(input, Self::expression);
            variable
                .map_or_else(|| Item::Bad(self.error(input, SyntaxError::NotAVariable)), Item::Ask)
        }
    }

    /// condition := bracketed reference [ "," reference [ "," reference ] ]
    fn condition(&self, input: &mut Input<'t, '_>) -> Action {
        let Some(test) = self.bracketed(input, Self::expression) else {
            return Action::Bad(None, self.error(input, SyntaxError::BareTest));
        };
        let mut targets = Vec::new();
        loop {
            let reference = self.reference(input);
            let junk = run(input, |token| !matches!(token, Comma | Semicolon));
            targets.push(Target { reference, end: self.tokens.at(junk.end).start });
            if targets.len() == 3 {
                return ending_line(Action::If(test, targets), input);
            } else if !take(input, Comma) {
                return Action::If(test, targets);
            }
        }
    }

    /// erase := [ "ALL" | reference ]
    fn erase(&self, input: &mut Input) -> Action {
        match input.peek().and_then(Token::in_name) {
            Some('0'..='9' | '.' | 'A') => Action::Erase(Some(self.reference(input))),
            Some(_) => Action::Bad(None, self.error(input, SyntaxError::Erase)),
            None => Action::Erase(None),
        }
    }

    /// library := ( "SAVE" | "CALL" | "DELETE" ) name | "LIST"
    fn library(&self, input: &mut Input) -> Action {
        let start = input.save();
        let command = match input.peek() {
            Some(Letter('S')) => Some(LibraryCommand::Save),
            Some(Letter('C')) => Some(LibraryCommand::Call),
            Some(Letter('D')) => Some(LibraryCommand::Delete),
            Some(Letter('L')) => Some(LibraryCommand::List),
            _ => None,
        };
        let mut word =
            || (run(input, |token| !matches!(token, Space | Semicolon)), spaces(input)).0;
        let first = word();
        let name = if command == Some(LibraryCommand::List) { first } else { word() };
        match command {
            Some(command) if name.start < name.end && is_ended(input) => {
                Action::Library(command, self.tokens.span(name))
            }
            _ => {
                input.rewind(start);
                Action::Bad(None, self.error(input, SyntaxError::Library))
            }
        }
    }
}
