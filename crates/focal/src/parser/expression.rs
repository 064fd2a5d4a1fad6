//! FOCAL's expressions.

use chumsky::prelude::*;
use rubout_core::parsing::Span;

use super::{Grammar, Rule, spaces};
use crate::arithmetic::Numeral;
use crate::error::Mistake;
use crate::lexer::Token;
use crate::syntax::*;

fn closer(opener: char) -> Token {
    Token::Close(match opener {
        '(' => ')',
        '[' => ']',
        _ => '>',
    })
}

/// Matches what may end an expression, and takes nothing.
fn ending<'t>() -> Rule<'t, ()> {
    let token = select! { Token::Close(_) | Token::Comma | Token::Semicolon | Token::Equals => () };
    token.or(end()).rewind().boxed()
}

/// numeral := ( digit | "." ) { whatever a [`Numeral`] takes }
fn numeral<'t>() -> Rule<'t, Numeral> {
    let start = select! { Token::Digit(_) | Token::Other('.') => () }.rewind();
    let rest = custom(|input| {
        let mut numeral = Numeral::default();
        while input.peek().is_some_and(|token: Token| numeral.push(token.character())) {
            input.skip();
        }
        Ok(numeral)
    });
    start.ignore_then(rest).boxed()
}

/// name := { letter | digit | any character that is not a terminator }
fn name<'t>() -> Rule<'t, String> {
    any().filter_map(Token::in_name).repeated().collect().boxed()
}

impl<'t> Grammar<'t> {
    /// expression := [ [ "+" ] operand ] { operator operand }
    pub(super) fn expression(&'t self) -> Rule<'t, Expr> {
        recursive(|expression| {
            let term = self.term(&self.nesting.nested(expression));
            let spanned = |term: Rule<'t, Term>| {
                let padded = term.then_ignore(spaces());
                spaces().ignore_then(
                    padded.map_with(|term, e| Operand { term, span: self.tokens.span(e.span()) }),
                )
            };
            let nothing = ending().or(just(Token::Sign(Sign::Minus)).ignored().rewind());
            let plus = just(Token::Sign(Sign::Plus)).then(spaces()).or_not();
            let first = spanned(nothing.to(Term::Empty).or(plus.ignore_then(term.clone())).boxed());
            let rest =
                select! { Token::Sign(sign) => sign }.then(spanned(term)).repeated().collect();
            let interrupted = choice((
                ending().to(None),
                select! { Token::Open(_) => () }
                    .rewind()
                    .ignore_then(self.flaw(Mistake::BareBracket))
                    .map(Some),
                self.flaw(Mistake::NoOperator).map(Some),
            ));
            first.then(rest).then(interrupted).map_with(|((first, rest), interrupted), e| {
                let span = first.span.to(self.tokens.span(e.span()));
                Expr { first, rest, interrupted, ending: None, span }
            })
        })
        .boxed()
    }

    /// term := numeral | call | variable | bracketed
    fn term(&'t self, expression: &Rule<'t, Expr>) -> Rule<'t, Term> {
        choice((
            numeral().map(Term::Number),
            self.call(expression),
            self.variable(expression).map(Term::Variable),
            self.bracketed(expression).map(Term::Group),
            self.flaw(Mistake::NoOperand).map(|flaw| Term::Bad(None, flaw)),
        ))
        .boxed()
    }

    /// Reads the bracket that matches `opener`.
    fn closing(&'t self) -> impl Fn(char) -> Rule<'t, Option<Flaw>> + Clone + 't {
        let rules =
            ['(', '[', '<'].map(|opener| self.expect(just(closer(opener)), Mistake::Brackets));
        move |opener| rules["([<".find(opener).unwrap_or(0)].clone()
    }

    /// bracketed := "(" expression ")" | "[" expression "]" | "<" expression ">"
    pub(super) fn bracketed(&'t self, expression: &Rule<'t, Expr>) -> Rule<'t, Box<Expr>> {
        let (expression, closing) = (expression.clone(), self.closing());
        custom(move |input| {
            let opener = input.parse(select! { Token::Open(opener) => opener })?;
            let inner = input.parse(&expression)?;
            Ok(Box::new(Expr { ending: input.parse(closing(opener))?, ..inner }))
        })
        .boxed()
    }

    /// variable := name [ bracketed ], where the name starts with neither F nor a numeral
    pub(super) fn variable(&'t self, expression: &Rule<'t, Expr>) -> Rule<'t, Variable> {
        let start = select! {
            Token::Letter(letter) if letter != 'F' => (),
            Token::Other(other) if other != '.' => (),
        };
        let variable = start.rewind().ignore_then(name()).then(self.bracketed(expression).or_not());
        variable
            .map_with(|(name, subscript), e| Variable {
                name: name.chars().take(2).collect(),
                subscript,
                span: self.tokens.span(e.span()),
            })
            .boxed()
    }

    /// call := "F" name opener expression { "," expression } closer
    ///
    /// The name is looked up after the first argument has been worked out, and it is the function
    /// that reads any others.
    fn call(&'t self, expression: &Rule<'t, Expr>) -> Rule<'t, Term> {
        let name =
            just(Token::Letter('F')).ignore_then(name()).map_with(|name, e| (name, e.span()));
        let more = just(Token::Comma).ignore_then(expression.clone());
        let (expression, closing) = (expression.clone(), self.closing());
        let skip = none_of(Token::Semicolon).repeated();
        custom(move |input| {
            let (name, span) = input.parse(&name)?;
            let span: Span = self.tokens.span(span);
            let Some(Token::Open(opener)) = input.peek() else {
                input.parse(skip)?;
                return Ok(Term::Bad(None, self.note(Mistake::NoArgument, span)));
            };
            input.skip();
            let first: Expr = input.parse(&expression)?;
            let noticed = first.span.end;
            let rest: Result<Vec<Expr>, _> = match Function::named(&name) {
                None => Err(Mistake::UnknownFunction),
                Some(Function::Maths(_)) => Ok(Vec::new()),
                Some(Function::Display) => {
                    input.parse(more.clone().or_not())?.map(|y| vec![y]).ok_or(Mistake::Display)
                }
                Some(Function::Host(_)) => Ok(input.parse(more.clone().repeated().collect())?),
            };
            Ok(match (Function::named(&name), rest) {
                (Some(function), Ok(mut arguments)) => {
                    arguments.insert(0, first);
                    Term::Call(function, arguments, input.parse(closing(opener))?)
                }
                (_, rest) => {
                    input.parse(skip)?;
                    let mistake = rest.err().unwrap_or(Mistake::UnknownFunction);
                    Term::Bad(Some(Box::new(first)), self.record(Flaw { mistake, span, noticed }))
                }
            })
        })
        .boxed()
    }
}
