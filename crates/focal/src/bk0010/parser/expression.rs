//! Reads expressions. Open brackets wait on a stack of its own, so no nesting can overflow Rust's.

use rubout_core::error::CoreError;
use rubout_core::ir::Operator;

use super::cursor::{Cursor, Parsed};
use super::numeral::{Digits, numeral};
use crate::bk0010::charset::{self, Code};
use crate::bk0010::error::SyntaxError;
use crate::bk0010::syntax::{Action, Callee, Function, Variable};

/// The operators, the loosest first. `a/b*c` is `a/(b*c)`.
const OPERATORS: &[Code] = b"+-/*^";
/// How far a closing bracket is from its opening one among the separators.
const PAIRED: usize = 3;

/// A bracket that is open.
struct Bracket {
    kind: Kind,
    /// Where its operand's text began.
    start: usize,
    /// The rank of the separator that opened it.
    opener: Option<usize>,
    /// How many of its arguments have been read.
    count: usize,
    /// The operators that wait outside it.
    outside: Vec<Waiting>,
}

enum Kind {
    Group,
    Element(String),
    Function(OpenCall),
}

/// A function whose arguments are being read.
struct OpenCall {
    /// The ROM reads the first argument before it finds that there is no such function.
    callee: Option<Callee>,
    /// The byte after its opening bracket.
    inside: usize,
    /// How many constants had been read before its latest argument.
    constants: usize,
}

/// An operator, and where its left operand began.
type Waiting = (Code, usize);

/// What the reader expects.
enum State {
    Expression,
    Operand,
    /// FX's address or FP's mask, which is octal digits or a variable.
    Address,
    /// An operator or an ending, after the operand that began here.
    Operator(usize),
    /// The end of an argument.
    Ending,
}

pub(super) struct ExpressionParser<'c, 't> {
    cursor: &'c mut Cursor<'t>,
    max_depth: usize,
    brackets: Vec<Bracket>,
    waiting: Vec<Waiting>,
    constants: usize,
}

pub(super) fn is_opener(code: Code) -> bool {
    matches!(code, b'(' | b'[' | b'<')
}

/// Takes the bracket that closes the one of this rank, whose text began at `start`.
pub(super) fn close(cursor: &mut Cursor, opener: Option<usize>, start: usize) -> Parsed {
    if opener.is_none_or(|opener| cursor.rank() != Some(opener + PAIRED)) {
        return cursor.fail(start, SyntaxError::Brackets);
    }
    cursor.advance();
    Ok(())
}

/// name = any word that does not start with F, a digit or a point. Two characters count.
pub(super) fn name(cursor: &mut Cursor) -> Parsed<String> {
    let start = cursor.at();
    match cursor.word()[..] {
        [] => cursor.fail(start, SyntaxError::Assignment),
        [b'F' | b'.' | b'0'..=b'9', ..] => cursor.fail(start, SyntaxError::Variable),
        ref word => Ok(charset::spell(&word[..word.len().min(2)])),
    }
}

impl<'c, 't> ExpressionParser<'c, 't> {
    pub(super) fn new(cursor: &'c mut Cursor<'t>, max_depth: usize) -> Self {
        Self { cursor, max_depth, brackets: Vec::new(), waiting: Vec::new(), constants: 0 }
    }

    /// expression = [["+" | "-"] operand {operator operand}]
    pub(super) fn expression(mut self) -> Parsed {
        let mut state = State::Expression;
        loop {
            state = match state {
                State::Expression => self.begin(),
                State::Operand => self.operand()?,
                State::Address => self.address()?,
                State::Operator(start) => self.operator(start)?,
                State::Ending => match self.brackets.pop() {
                    Some(bracket) => self.end_argument(bracket)?,
                    None => return Ok(()),
                },
            };
        }
    }

    /// An expression that is empty, or starts with a minus sign, starts with zero.
    fn begin(&mut self) -> State {
        let first = self.cursor.skip_spaces();
        let is_ending =
            self.cursor.rank().is_some() && !is_opener(first) && !OPERATORS.contains(&first);
        if first == b'-' || is_ending {
            self.cursor.emit(self.cursor.at(), Action::Word(0));
            return State::Operator(self.cursor.at());
        }
        self.cursor.eat(b'+');
        State::Operand
    }

    /// operand = numeral | variable | function separator arguments closer
    ///         | opener expression closer
    fn operand(&mut self) -> Parsed<State> {
        let (first, start) = (self.cursor.skip_spaces(), self.cursor.at());
        match first {
            _ if is_opener(first) => self.open(Kind::Group, start),
            _ if self.cursor.rank().is_some() => self.cursor.fail(start, SyntaxError::NoOperand),
            b'.' | b'0'..=b'9' => {
                let value = numeral(self.cursor, Digits::Any)?;
                self.cursor.emit(start, Action::Number(value));
                self.constants += 1;
                Ok(State::Operator(start))
            }
            b'F' => {
                let callee = Callee::named(&self.cursor.word());
                let inside = self.cursor.after();
                self.open(
                    Kind::Function(OpenCall { callee, inside, constants: self.constants }),
                    start,
                )
            }
            _ => self.variable(),
        }
    }

    /// variable = name [opener expression ["," expression] closer]
    fn variable(&mut self) -> Parsed<State> {
        let start = self.cursor.at();
        let name = name(self.cursor)?;
        if is_opener(self.cursor.current()) {
            return self.open(Kind::Element(name), start);
        }
        self.cursor.emit(start, Action::Load(Variable { name, has_subscript: false }));
        Ok(self.after_operand(start))
    }

    /// No operator may follow an address.
    fn after_operand(&self, start: usize) -> State {
        let is_address = self.brackets.last().is_some_and(|bracket| {
            let Kind::Function(call) = &bracket.kind else { return false };
            let takes_one =
                matches!(call.callee, Some(Callee::Function(Function::Bus | Function::Port)));
            takes_one && bracket.count == 1
        });
        if is_address { State::Ending } else { State::Operator(start) }
    }

    fn address(&mut self) -> Parsed<State> {
        let (start, mut address) = (self.cursor.at(), 0_u16);
        while let digit @ b'0'..=b'7' = self.cursor.current() {
            address = address << 3 | u16::from(digit - b'0');
            self.cursor.advance();
        }
        if self.cursor.rank().is_none() {
            return self.variable();
        }
        self.cursor.emit(start, Action::Word(address));
        Ok(State::Ending)
    }

    fn operator(&mut self, mut start: usize) -> Parsed<State> {
        let next = self.cursor.skip_spaces();
        if self.cursor.rank().is_none() || is_opener(next) {
            return self.cursor.fail(self.cursor.at(), SyntaxError::NoOperator);
        }
        let binding = |code| OPERATORS.iter().position(|&operator| operator == code);
        while let Some((operator, left)) = self.waiting.pop_if(|it| binding(it.0) >= binding(next))
        {
            start = left;
            let action = match operator {
                b'+' => Action::Operate(Operator::Add),
                b'-' => Action::Operate(Operator::Subtract),
                b'/' => Action::Operate(Operator::Divide),
                b'*' => Action::Operate(Operator::Multiply),
                _ => Action::Power,
            };
            self.cursor.emit(start, action);
        }
        if binding(next).is_none() {
            return Ok(State::Ending);
        }
        self.waiting.push((next, start));
        self.cursor.advance();
        Ok(State::Operand)
    }

    fn open(&mut self, kind: Kind, start: usize) -> Parsed<State> {
        if self.brackets.len() >= self.max_depth {
            return self.cursor.fail(start, CoreError::Nesting(self.max_depth));
        }
        let (opener, outside) = (self.cursor.rank(), std::mem::take(&mut self.waiting));
        self.brackets.push(Bracket { kind, start, opener, count: 0, outside });
        self.cursor.advance();
        Ok(State::Expression)
    }

    fn end_argument(&mut self, mut bracket: Bracket) -> Parsed<State> {
        bracket.count += 1;
        let Bracket { start, count, .. } = bracket;
        let has_comma = self.cursor.current() == b',';
        let more = match &mut bracket.kind {
            Kind::Element(_) if count == 1 && has_comma => Some(State::Expression),
            Kind::Function(call) => self.call(call, start, count)?,
            _ => None,
        };
        if let Some(state) = more {
            self.cursor.advance();
            self.brackets.push(bracket);
            return Ok(state);
        }
        close(self.cursor, bracket.opener, start)?;
        if let Kind::Element(name) = bracket.kind {
            if count == 2 {
                self.cursor.emit(start, Action::Pair);
            }
            self.cursor.emit(start, Action::Load(Variable { name, has_subscript: true }));
        }
        self.waiting = bracket.outside;
        Ok(self.after_operand(start))
    }

    /// Calls a function that has `count` arguments so far, or says how to read its next. One that
    /// needs another takes it after any separator at all.
    fn call(&mut self, call: &mut OpenCall, start: usize, count: usize) -> Parsed<Option<State>> {
        let has_comma = self.cursor.current() == b',';
        let has_constant = call.constants < self.constants;
        call.constants = self.constants;
        let Some(callee) = call.callee else {
            return self.cursor.fail(start, SyntaxError::Function);
        };
        let action = match callee {
            Callee::Arithmetic(function) => Action::Apply(function),
            Callee::Function(Function::Character) if has_comma => {
                self.cursor.emit(start, Action::Call(Function::Character));
                self.cursor.emit(start, Action::Drop);
                return Ok(Some(State::Expression));
            }
            Callee::Function(function @ (Function::Bus | Function::Port)) => {
                if has_comma && count < function.arity() {
                    return Ok(Some(if count == 1 { State::Address } else { State::Expression }));
                }
                for _ in count..function.arity() {
                    self.cursor.emit(start, Action::Word(0));
                }
                Action::Call(function)
            }
            Callee::Function(function) if count < function.arity() => {
                return Ok(Some(State::Expression));
            }
            Callee::Function(function) => Action::Call(function),
            Callee::Subroutine if count == 1 => return Ok(Some(State::Expression)),
            Callee::Subroutine => Action::Subroutine { runs_rest_of_group: has_constant },
            Callee::Host(_) if has_comma => return Ok(Some(State::Expression)),
            // Empty brackets have been read as a zero.
            Callee::Host(name) if self.cursor.text_from(call.inside).trim().is_empty() => {
                self.cursor.emit(start, Action::Drop);
                Action::CallHost(name, 0)
            }
            Callee::Host(name) => Action::CallHost(name, count),
        };
        self.cursor.emit(start, action);
        Ok(None)
    }
}
