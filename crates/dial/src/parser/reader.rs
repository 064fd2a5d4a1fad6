//! The steps that rules are made of, and the recovery from an error.

use chumsky::input::InputRef;
use rubout_core::parsing::{Extra, Mismatch, Span, expect};

use super::{Grammar, Rule};
use crate::lexer::Token;

pub(super) type Parsed<T> = Result<T, Mismatch>;

/// A place in the tokens, and the rule for the expressions that are found there.
pub(super) struct Reader<'r, 't: 'p, 'p> {
    pub(super) input: &'r mut InputRef<'t, 'p, &'t [Token], Extra>,
    pub(super) grammar: &'t Grammar<'t>,
    pub(super) expression: &'r Rule<'t>,
}

impl<'t> Reader<'_, 't, '_> {
    /// How many tokens have been read.
    pub(super) fn position(&mut self) -> usize {
        self.input.span_since(&self.input.cursor()).start
    }

    /// The tokens that have not.
    pub(super) fn ahead(&mut self) -> &'t [Token] {
        &self.grammar.tokens.kinds[self.position()..]
    }

    /// The text of the tokens from `start` to here.
    pub(super) fn since(&mut self, start: usize) -> Span {
        self.grammar.tokens.span((start..self.position()).into())
    }

    /// Takes these tokens, if they come next.
    pub(super) fn take(&mut self, tokens: &[Token]) -> bool {
        let is_next = self.ahead().starts_with(tokens);
        tokens.iter().filter(|_| is_next).for_each(|_| self.input.skip());
        is_next
    }

    /// Takes a name that has a meaning only in one place, if it comes next.
    pub(super) fn take_word(&mut self, word: &str) -> bool {
        let next = self.grammar.tokens.at(self.position());
        self.grammar.text[next.range()].eq_ignore_ascii_case(word) && self.take(&[Token::Name])
    }

    /// Takes a token that must come next.
    pub(super) fn expect(&mut self, token: Token, wanted: &'static str) -> Parsed<Span> {
        let start = self.position();
        self.input.parse(expect(token, wanted))?;
        Ok(self.since(start))
    }

    /// Fails here, unless some rule has got further before it failed.
    pub(super) fn fail<T>(&mut self, wanted: &'static str) -> Parsed<T> {
        let here = Mismatch { token: self.position(), expected: Some(wanted) };
        Err(self.expect(Token::Never, wanted).err().unwrap_or(here))
    }

    pub(super) fn name(&mut self) -> Parsed<Span> {
        self.expect(Token::Name, "a name")
    }

    /// list := item { "," item }
    pub(super) fn list<T>(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while !self.ahead().starts_with(&[Token::Comma, Token::At]) && self.take(&[Token::Comma]) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    pub(super) fn is_at_ending(&mut self) -> bool {
        matches!(self.ahead(), [] | [Token::Semicolon | Token::End | Token::CloseQuote, ..])
    }

    /// Reads a declaration or a statement, up to whatever ends it. If that fails, notes why and
    /// skips the rest.
    pub(super) fn attempt(&mut self, rule: &mut dyn FnMut(&mut Self) -> Parsed<()>) {
        let start = self.input.save();
        let ended =
            rule(self).and_then(|()| if self.is_at_ending() { Ok(()) } else { self.fail("`;`") });
        if let Err(mismatch) = ended {
            self.grammar.note_mismatch(mismatch);
            self.input.rewind(start);
            (self.position()..mismatch.token).for_each(|_| self.input.skip());
            self.skip_statement();
        }
    }

    /// Skips to the end of a statement. Any block on the way is still looked through.
    pub(super) fn skip_statement(&mut self) {
        while !self.is_at_ending() {
            let before = self.position();
            match self.ahead() {
                [Token::Begin, ..] if self.grammar.nesting.exceeded_at().is_none() => {
                    let _ = self.input.parse(self.expression);
                }
                [Token::OpenQuote, ..] => {
                    while self.input.next().is_some_and(|token| token != Token::CloseQuote) {}
                }
                _ => {}
            }
            if self.position() == before {
                self.input.skip();
            }
        }
    }
}
