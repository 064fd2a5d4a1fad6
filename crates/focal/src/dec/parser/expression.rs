//! FOCAL's expressions.

use chumsky::prelude::*;

use super::{Grammar, Input, position, rest_of_command, spaces, take};
use crate::dec::arithmetic::Numeral;
use crate::dec::error::SyntaxError;
use crate::dec::lexer::Token;
use crate::dec::syntax::*;

/// How to read what is in brackets: [`Grammar::expression`], or [`Grammar::nested`] inside one.
type Inner<'t> = fn(&Grammar<'t>, &mut Input<'t, '_>) -> Expr;

fn is_ended(input: &mut Input) -> bool {
    matches!(
        input.peek(),
        None | Some(Token::Close(_) | Token::Comma | Token::Semicolon | Token::Equals)
    )
}

/// numeral := ( digit | "." ) { whatever a [`Numeral`] takes }
fn numeral(input: &mut Input) -> Numeral {
    let mut numeral = Numeral::default();
    while input.peek().is_some_and(|token| numeral.push(token.character())) {
        input.skip();
    }
    numeral
}

/// name := { letter | digit | any character that is not a terminator }
fn name(input: &mut Input) -> String {
    input.parse(any().filter_map(Token::in_name).repeated().collect()).unwrap_or_default()
}

fn opener(input: &mut Input) -> Option<char> {
    input.parse(select! { Token::Open(opener) => opener }.or_not()).ok()?
}

impl<'t> Grammar<'t> {
    /// expression := [ [ "+" ] term ] { operator term }
    pub(super) fn expression(&self, input: &mut Input<'t, '_>) -> Expr {
        let gap = spaces(input);
        let term = if is_ended(input) || input.peek() == Some(Token::Sign(Sign::Minus)) {
            Term::Empty
        } else {
            take(input, Token::Sign(Sign::Plus));
            spaces(input);
            self.term(input)
        };
        let first = self.operand(term, gap.end, input);
        let mut rest = Vec::new();
        while let Some(Token::Sign(sign)) = input.peek() {
            input.skip();
            let start = spaces(input).end;
            rest.push((sign, self.operand(self.term(input), start, input)));
        }
        let interrupted = match input.peek() {
            _ if is_ended(input) => None,
            Some(Token::Open(_)) => Some(self.error(input, SyntaxError::BareBracket)),
            _ => Some(self.error(input, SyntaxError::NoOperator)),
        };
        let span = first.span.to(self.since(gap.start, input));
        Expr { first, rest, interrupted, ending: None, span }
    }

    /// An expression inside another. Past the limit of nesting it is empty, and the line is refused.
    fn nested(&self, input: &mut Input<'t, '_>) -> Expr {
        let inner =
            self.nesting.and_then(|it| it.within(position(input), || self.expression(input)));
        inner.unwrap_or_default()
    }

    /// Reads the spaces after a term that began at the token `start`.
    fn operand(&self, term: Term, start: usize, input: &mut Input) -> Operand {
        spaces(input);
        Operand { term, span: self.since(start, input) }
    }

    /// term := numeral | call | variable | bracketed
    fn term(&self, input: &mut Input<'t, '_>) -> Term {
        match input.peek() {
            Some(Token::Digit(_) | Token::Other('.')) => Term::Number(numeral(input)),
            Some(Token::Letter('F')) => self.call(input),
            _ if let Some(variable) = self.variable(input, Self::nested) => {
                Term::Variable(variable)
            }
            _ if let Some(inner) = self.bracketed(input, Self::nested) => Term::Group(inner),
            _ => Term::Bad(None, self.error(input, SyntaxError::NoOperand)),
        }
    }

    /// Reads the bracket that matches `opener`.
    fn closing(&self, input: &mut Input, opener: char) -> Option<DeferredError> {
        let closer = match opener {
            '(' => ')',
            '[' => ']',
            _ => '>',
        };
        (!take(input, Token::Close(closer))).then(|| self.error(input, SyntaxError::Brackets))
    }

    /// bracketed := "(" expression ")" | "[" expression "]" | "<" expression ">"
    pub(super) fn bracketed(
        &self,
        input: &mut Input<'t, '_>,
        inner: Inner<'t>,
    ) -> Option<Box<Expr>> {
        let opener = opener(input)?;
        let mut inner = Box::new(inner(self, input));
        inner.ending = self.closing(input, opener);
        Some(inner)
    }

    /// variable := name [ bracketed ], where the name starts with neither F nor a numeral
    pub(super) fn variable(&self, input: &mut Input<'t, '_>, inner: Inner<'t>) -> Option<Variable> {
        input.peek()?.in_name().filter(|first| !matches!(first, 'F' | '0'..='9' | '.'))?;
        let start = position(input);
        let name = name(input).chars().take(2).collect();
        let subscript = self.bracketed(input, inner);
        Some(Variable { name, subscript, span: self.since(start, input) })
    }

    /// call := "F" name opener expression { "," expression } closer
    ///
    /// The name is looked up after the first argument has been worked out, and it is the function
    /// that reads any others.
    fn call(&self, input: &mut Input<'t, '_>) -> Term {
        let start = position(input);
        let function = Function::named(&name(input)[1..]).map(|(_, function)| function);
        let span = self.since(start, input);
        let Some(opener) = opener(input) else {
            rest_of_command(input);
            return Term::Bad(None, self.note(SyntaxError::NoArgument, span));
        };
        let first = self.nested(input);
        let error = match function {
            None => SyntaxError::UnknownFunction,
            Some(Function::Display) if input.peek() != Some(Token::Comma) => SyntaxError::Display,
            Some(function) => {
                let mut arguments = vec![first];
                while arguments.len() < function.most_arguments() && take(input, Token::Comma) {
                    arguments.push(self.nested(input));
                }
                return Term::Call(function, arguments, self.closing(input, opener));
            }
        };
        rest_of_command(input);
        let error = self.record(DeferredError { cause: error, span, noticed: first.span.end });
        Term::Bad(Some(Box::new(first)), error)
    }
}
