//! The parser's place among the tokens, and the small rules that the others are made of.
//!
//! The next token or two settle every choice, so the rules are methods, and no grammar has to be
//! built for a step. Chumsky's combinators read the stretches that hold no expression.

use chumsky::input::InputRef;
use chumsky::prelude::*;
use rubout_core::parsing::{Extra, Mismatch, Nesting, Span, Tokens};

use crate::lexer::Token;

pub(super) type Parsed<O> = Result<O, Mismatch>;

pub(super) struct Reader<'t: 'p, 'p, 'i> {
    input: &'i mut InputRef<'t, 'p, &'t [Token], Extra>,
    text: &'t str,
    tokens: &'t Tokens<Token>,
    nesting: &'t Nesting,
}

/// Applies a rule to the tokens of a text.
pub(super) fn read<O>(
    text: &str,
    tokens: &Tokens<Token>,
    nesting: &Nesting,
    rule: impl Fn(&mut Reader) -> Parsed<O>,
) -> Parsed<O> {
    let parser = custom(|input| Ok(rule(&mut Reader { input, text, tokens, nesting })));
    let outcome = parser.lazy().parse(&tokens.kinds).into_output();
    outcome.unwrap_or(Err(Mismatch { token: 0, expected: None }))
}

impl<'t> Reader<'t, '_, '_> {
    /// The index of the next token.
    pub(super) fn position(&self) -> usize {
        *self.input.cursor().inner()
    }

    /// The tokens that have not been read.
    pub(super) fn ahead(&self) -> &'t [Token] {
        &self.tokens.kinds[self.position()..]
    }

    pub(super) fn peek(&self) -> Option<Token> {
        self.ahead().first().copied()
    }

    /// The text of the next token.
    pub(super) fn spelling(&self) -> &'t str {
        &self.text[self.tokens.at(self.position()).range()]
    }

    /// The text from the token at `start` to the last that was read.
    pub(super) fn since(&self, start: usize) -> Span {
        self.tokens.span((start..self.position()).into())
    }

    /// Passes the next token, and gives its text.
    pub(super) fn skip(&mut self) -> Span {
        let span = self.tokens.at(self.position());
        self.input.skip();
        span
    }

    /// Passes the next token if it is this one.
    pub(super) fn take(&mut self, token: Token) -> bool {
        (self.peek() == Some(token)).then(|| self.skip()).is_some()
    }

    pub(super) fn fail<O>(&self, wanted: &'static str) -> Parsed<O> {
        Err(Mismatch { token: self.position(), expected: Some(wanted) })
    }

    pub(super) fn expect(&mut self, token: Token, wanted: &'static str) -> Parsed<Span> {
        if self.peek() == Some(token) { Ok(self.skip()) } else { self.fail(wanted) }
    }

    /// Reads a stretch with combinators, and says what was `wanted` if it is not there.
    pub(super) fn parse<O>(
        &mut self,
        wanted: &'static str,
        parser: impl Parser<'t, &'t [Token], O, Extra>,
    ) -> Parsed<O> {
        let token = self.position();
        self.input.parse(parser).map_err(|_| Mismatch { token, expected: Some(wanted) })
    }

    /// Applies a rule if `word` comes before it.
    pub(super) fn after<O>(
        &mut self,
        word: Token,
        rule: fn(&mut Self) -> Parsed<O>,
    ) -> Parsed<Option<O>> {
        self.take(word).then(|| rule(self)).transpose()
    }

    /// Applies a rule as one level of nesting.
    pub(super) fn nested<O>(&mut self, rule: fn(&mut Self) -> Parsed<O>) -> Parsed<O> {
        let outcome = self.nesting.within(self.position(), || rule(self));
        outcome.unwrap_or_else(|| self.fail("less nesting"))
    }

    /// list := item { "," item }
    ///
    /// A comma that has no item after it is left for a modifier, or for the end of a TYPE.
    pub(super) fn list<O>(&mut self, item: fn(&mut Self) -> Parsed<O>) -> Parsed<Vec<O>> {
        let mut items = vec![item(self)?];
        while matches!(self.ahead(), [Token::Comma, next, ..] if !next.is_modifier()) {
            self.skip();
            items.push(item(self)?);
        }
        Ok(items)
    }

    pub(super) fn name(&mut self) -> Parsed<Span> {
        self.expect(Token::Variable, "a variable")
    }

    pub(super) fn colon(&mut self) -> Parsed<Span> {
        self.expect(Token::Colon, "`:`")
    }

    /// What is between a pair of quotes, if that comes next.
    pub(super) fn quoted(&mut self) -> Option<Span> {
        let Span { start, end } = self.expect(Token::Text, "text").ok()?;
        Some(Span { start: start + 1, end: end - 1 })
    }
}
