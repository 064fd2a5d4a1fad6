//! Reads a line's statements, a character at a time, as the ROM does.
//!
//! The other front ends have a lexer and a grammar. This one has neither, because the ROM has no
//! tokens, and real programs rely on what follows from that:
//!
//! - Where a word ends depends on who is reading it. `T"A"` is one word, `1E-5` one number, and the
//!   same `177662` is octal or decimal by which argument it is.
//! - A `?` may come between any two characters, and the trace prints exactly as far as the ROM
//!   has read when each thing is done.
//! - IF finds its place by counting commas, so one stretch of text is read in up to four ways.
//! - All that comes before a syntax error is done, even within an expression.
//!
//! A grammar would have to step outside its combinators for each of these. Each function has the
//! rule that it follows above it.

mod cursor;
mod expression;
mod numeral;
mod tokens;

use std::ops::ControlFlow::{self, Break, Continue};

use cursor::{Cursor, Parsed};
use expression::{ExpressionParser, close, is_opener};
use numeral::{Digits, numeral};
use rubout_core::Limits;
use rubout_core::parsing::{Spanned, check_length};
pub(super) use tokens::tokens;

use super::charset::{self, Code, END, NEW_LINE, RETURN, SEPARATORS};
use super::error::{RuntimeError, SyntaxError};
use super::numbering::LineSpec;
use super::source::is_numbered;
use super::syntax::{self, Action, FileAction, Statement, Step, ValueStatement, Variable};

/// Whether the rest of the line can be reached.
type Flow = Parsed<ControlFlow<()>>;

/// A line's number, if it has one, and the byte at which its statements start.
pub(super) fn head(text: &str) -> Result<(Option<LineSpec>, usize), Spanned<RuntimeError>> {
    if !is_numbered(text) {
        return Ok((None, 0));
    }
    let mut cursor = Cursor::new(text, text.len() - text.trim_start().len());
    let start = cursor.at();
    let value = numeral(&mut cursor, Digits::Decimal)?;
    let spec = match LineSpec::from_value(value) {
        Some(spec) if spec.is_line() && value.get() < 128.into() => spec,
        _ => return cursor.fail(start, SyntaxError::LineNumber),
    };
    // The cursor has passed over any `?` after the number, which belongs to the statements.
    let number_end = text[..cursor.at()].trim_end_matches('?').len();
    let body = text[number_end..].trim_start_matches([' ', '\t']);
    Ok((Some(spec), text.len() - body.len()))
}

/// A line's number, if it has one, and its steps. It is refused if it cannot be stored at all.
pub(super) fn command(
    text: &str,
    limits: &Limits,
) -> Result<(Option<LineSpec>, Vec<Step>), Spanned<RuntimeError>> {
    check_length(text, limits).map_err(|error| error.map(Into::into))?;
    let (spec, start) = head(text)?;
    Ok((spec, line(text, start, limits.nesting)))
}

/// Whether a line may turn the trace on.
pub(super) fn traces(text: &str, steps: &[Step]) -> bool {
    syntax::flatten(steps).any(|step| {
        let read = step.read.range();
        text.bytes().take(read.end).skip(read.start).any(|byte| byte == b'?')
    })
}

/// The steps of the statements from the byte `start` on. Brackets may nest `max_depth` deep.
pub(super) fn line(text: &str, start: usize, max_depth: usize) -> Vec<Step> {
    let mut parser = Parser { cursor: Cursor::new(text, start), max_depth };
    let outcome = parser.statements();
    parser.cursor.finish(outcome)
}

/// The steps of one expression. Whatever follows it is not read.
pub(super) fn answer(text: &str, max_depth: usize) -> Vec<Step> {
    let mut cursor = Cursor::new(text, 0);
    let outcome = ExpressionParser::new(&mut cursor, max_depth).expression();
    cursor.finish(outcome)
}

/// The steps of one expression, which must be all that there is.
pub(super) fn lone_expression(
    text: &str,
    limits: &Limits,
) -> Result<Vec<Step>, Spanned<RuntimeError>> {
    check_length(text, limits).map_err(|error| error.map(Into::into))?;
    // To the ROM, a new line is one more digit or letter.
    if let Some(at) = text.find('\n').or(text.is_empty().then_some(0)) {
        return Err(Spanned::new(SyntaxError::NotOneExpression.into(), at..at));
    }
    let mut cursor = Cursor::new(text, 0);
    ExpressionParser::new(&mut cursor, limits.nesting).expression()?;
    if cursor.current() != END {
        return cursor.fail(cursor.at(), SyntaxError::NotOneExpression);
    }
    Ok(cursor.finish(Ok(())))
}

/// The part of a name that counts, if it is a variable's.
pub(super) fn name(text: &str) -> Option<String> {
    let mut cursor = Cursor::new(text, 0);
    expression::name(&mut cursor).ok().filter(|_| cursor.current() == END)
}

struct Parser<'t> {
    cursor: Cursor<'t>,
    max_depth: usize,
}

impl Parser<'_> {
    /// line = {separator | statement}
    fn statements(&mut self) -> Parsed {
        while self.cursor.current() != END {
            if self.cursor.rank().is_some() {
                self.cursor.advance();
            } else if self.statement()?.is_break() {
                break;
            }
        }
        Ok(())
    }

    /// statement = word operands, where only the word's first letter counts
    fn statement(&mut self) -> Flow {
        let (start, letter) = (self.cursor.at(), self.cursor.current());
        self.cursor.word();
        let (action, flow) = match letter {
            b'A' | b'T' => return self.list(letter),
            b'C' => return Ok(Break(())),
            b'E' => return self.erase(start),
            b'F' | b'S' => return self.set(start).map(Continue),
            b'I' => return self.condition(),
            b'L' => return self.library(start),
            b'D' => {
                self.lines()?;
                (Action::Do, Continue(()))
            }
            b'G' => {
                self.lines()?;
                (Action::Goto, Break(()))
            }
            b'M' => {
                self.lines()?;
                (Action::ValueStatement(ValueStatement::Modify), Break(()))
            }
            b'W' => {
                self.lines()?;
                (Action::ValueStatement(ValueStatement::Write), Continue(()))
            }
            b'X' => {
                self.expression()?;
                (Action::Drop, Continue(()))
            }
            b'H' => {
                (Action::Statement(Statement::Help(self.cursor.rest().trim().into())), Break(()))
            }
            b'K' => (Action::Statement(Statement::Kill), Continue(())),
            b'P' if matches!(self.cursor.skip_spaces(), b'M' | b'T') => {
                (Action::Statement(Statement::Pass), Break(()))
            }
            b'Q' => (Action::Statement(Statement::Quit), Break(())),
            b'R' => (Action::Return, Break(())),
            b'V' => (Action::Statement(Statement::Vacant), Continue(())),
            _ => return self.cursor.fail(start, SyntaxError::Statement),
        };
        self.cursor.emit(start, action);
        Ok(flow)
    }

    fn expression(&mut self) -> Parsed {
        ExpressionParser::new(&mut self.cursor, self.max_depth).expression()
    }

    /// Passes over one character, and reads an expression.
    fn next_expression(&mut self) -> Parsed {
        self.cursor.advance();
        self.expression()
    }

    /// variable = name [opener expression ["," expression] closer]
    fn variable(&mut self) -> Parsed<Variable> {
        self.cursor.skip_spaces();
        let start = self.cursor.at();
        let name = expression::name(&mut self.cursor)?;
        let (has_subscript, opener) = (is_opener(self.cursor.current()), self.cursor.rank());
        if has_subscript {
            self.next_expression()?;
            if self.cursor.current() == b',' {
                self.next_expression()?;
                self.cursor.emit(start, Action::Pair);
            }
            close(&mut self.cursor, opener, start)?;
        }
        Ok(Variable { name, has_subscript })
    }

    /// lines = [digits ["." digits] | variable]. Nothing, or anything that starts with A, is zero.
    fn lines(&mut self) -> Parsed {
        let (first, start) = (self.cursor.skip_spaces(), self.cursor.at());
        let action = match first {
            b'0'..=b'9' => Action::Number(numeral(&mut self.cursor, Digits::Decimal)?),
            _ if first == b'A' || self.cursor.rank().is_some() => Action::Word(0),
            _ => Action::Load(self.variable()?),
        };
        self.cursor.emit(start, action);
        Ok(())
    }

    /// set = variable "=" expression [["," expression] "," expression ";"]
    fn set(&mut self, start: usize) -> Parsed {
        let variable = self.variable()?;
        if self.cursor.skip_spaces() != b'=' {
            return self.cursor.fail(start, SyntaxError::Assignment);
        }
        self.next_expression()?;
        if self.cursor.current() != b',' {
            self.cursor.emit(start, Action::Set(variable));
            return match self.cursor.current() {
                b';' | END => Ok(()),
                _ => self.cursor.fail(start, SyntaxError::Assignment),
            };
        }
        self.cursor.emit(start, Action::Begin(variable.clone()));
        self.next_expression()?;
        let has_step = self.cursor.current() == b',';
        if has_step {
            self.next_expression()?;
        }
        if !has_step && self.cursor.current() == b'=' {
            return self.cursor.fail(start, SyntaxError::SecondAssignment);
        }
        // After three values the ROM takes any separator for the semicolon.
        if self.cursor.current() == END || !has_step && self.cursor.current() != b';' {
            return self.cursor.fail(start, SyntaxError::Assignment);
        }
        self.cursor.emit(start, Action::Loop { variable, has_step });
        Ok(())
    }

    /// if = opener expression closer lines ["," lines ["," lines]]
    ///
    /// The ROM finds its place in the list by counting commas, whatever they are part of.
    fn condition(&mut self) -> Flow {
        self.cursor.skip_spaces();
        let (start, opener) = (self.cursor.at(), self.cursor.rank());
        self.next_expression()?;
        close(&mut self.cursor, opener, start)?;
        self.cursor.emit(start, Action::Read);
        let mut ahead = self.cursor.fork();
        let jumps = [true, false, false].map(|is_first| {
            (is_first || pass_comma(&mut ahead)).then(|| {
                let mut jump = Parser { cursor: ahead.fork(), max_depth: self.max_depth };
                let start = jump.cursor.at();
                let outcome = jump.lines().map(|()| jump.cursor.emit(start, Action::Goto));
                jump.cursor.finish(outcome)
            })
        });
        let is_full = jumps.iter().all(Option::is_some);
        self.cursor.emit(start, Action::If(jumps));
        while !is_full && pass_comma(&mut self.cursor) {}
        Ok(if is_full { Break(()) } else { Continue(()) })
    }

    /// list = {quotation | "!" | "#" | "$" | "%" lines | expression, or for ASK a variable}
    fn list(&mut self, letter: Code) -> Flow {
        let text = |codes: Vec<Code>| Action::Statement(Statement::Text(codes.into()));
        loop {
            let start = self.cursor.at();
            match self.cursor.current() {
                b';' | END => return Ok(Continue(())),
                b'"' => self.cursor.quotation(text),
                b'$' => {
                    self.cursor.emit(start, Action::Statement(Statement::Table));
                    return Ok(Break(()));
                }
                b'%' => {
                    self.cursor.advance();
                    self.lines()?;
                    self.cursor.emit(start, Action::ValueStatement(ValueStatement::Format));
                }
                mark @ (b'!' | b'#') => {
                    let code = if mark == b'!' { NEW_LINE } else { RETURN };
                    self.cursor.emit(start, text(vec![code]));
                    self.cursor.advance();
                }
                b' ' | b',' | b'<' | b')' | b']' | b'>' | b'=' | 0o200.. => self.cursor.advance(),
                _ if letter == b'A' => {
                    let variable = self.variable()?;
                    self.cursor.emit(start, Action::Ask(variable));
                }
                _ => {
                    self.expression()?;
                    self.cursor.emit(start, Action::ValueStatement(ValueStatement::Type));
                }
            }
        }
    }

    /// erase = ["A" | "T" | lines]
    fn erase(&mut self, start: usize) -> Flow {
        let (action, flow) = match self.cursor.skip_spaces() {
            _ if self.cursor.rank().is_some() => {
                (Action::Statement(Statement::EraseVariables), Continue(()))
            }
            b'A' => (Action::Statement(Statement::EraseAll), Break(())),
            b'T' => (Action::Statement(Statement::EraseText), Break(())),
            b'F' => return self.cursor.fail(self.cursor.at(), SyntaxError::LineNumber),
            _ => {
                self.lines()?;
                (Action::ValueStatement(ValueStatement::Erase), Break(()))
            }
        };
        self.cursor.emit(start, action);
        Ok(flow)
    }

    /// library = word [" " name], where the word starts with S, G, F, O or I; or else with M or R,
    /// which work a motor that is not there
    fn library(&mut self, start: usize) -> Flow {
        let file_action = match self.cursor.skip_spaces() {
            b'S' => Some(FileAction::Save),
            b'G' => Some(FileAction::Get),
            b'F' => Some(FileAction::Find),
            b'O' => Some(FileAction::Output),
            b'I' => Some(FileAction::Input),
            b'M' | b'R' => None,
            _ => return self.cursor.fail(start, SyntaxError::Statement),
        };
        self.cursor.word();
        self.cursor.skip_spaces();
        let start = self.cursor.at();
        let name = self.cursor.file_name();
        let is_named =
            if file_action.is_some() { matches!(name.len(), 1..=15) } else { name.is_empty() };
        if !is_named || !matches!(self.cursor.skip_spaces(), b';' | END) {
            return self.cursor.fail(start, SyntaxError::FileName);
        }
        if let Some(file_action) = file_action {
            let (name, rest) = (charset::spell(&name).into(), self.cursor.rest().into());
            self.cursor.emit(start, Action::Statement(Statement::Library(file_action, name, rest)));
        }
        Ok(Continue(()))
    }
}

/// Goes past the next comma. Returns false, at the statement's end, if there is none.
fn pass_comma(cursor: &mut Cursor) -> bool {
    let comma = SEPARATORS.iter().position(|&separator| separator == b',');
    while cursor.rank() < comma {
        cursor.advance();
    }
    cursor.eat(b',')
}
