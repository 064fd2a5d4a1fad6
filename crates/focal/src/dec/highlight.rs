//! Classifies a line's tokens, for an editor to colour.
//!
//! It works from the lexer and not from the tree, so that the colours go on past an error.

use rubout_core::TokenKind;
use rubout_core::parsing::{Spanned, Tokens};

use crate::dec::arithmetic::Numeral;
use crate::dec::lexer::Token::{self, Comma, Digit, Letter, Other, Semicolon, Space};
use crate::dec::lexer::lex;
use crate::dec::syntax::{Function, Sign};
use crate::dec::words::{Verb, Vocabulary};

/// The words and signs of a line. Those that a `?` is inside come before it.
pub(crate) fn classify(text: &str, vocabulary: Vocabulary) -> Vec<Spanned<TokenKind>> {
    let mut line = Highlighter { tokens: lex(text, 0), next: 0, found: Vec::new() };
    line.skip(|token| token == Space);
    line.mark_while(TokenKind::LineNumber, |token| matches!(token, Digit(_) | Other('.')));
    while let Some(token) = line.peek() {
        match token {
            Space => line.next += 1,
            Comma | Semicolon => line.mark(TokenKind::Punctuation, 1),
            _ => line.command(token, vocabulary),
        }
    }
    for (at, _) in text.match_indices('?') {
        line.found.push(Spanned::new(TokenKind::Operator, at..at + 1));
    }
    line.found
}

struct Highlighter {
    tokens: Tokens<Token>,
    /// The index of the first token that has not been dealt with.
    next: usize,
    found: Vec<Spanned<TokenKind>>,
}

impl Highlighter {
    fn command(&mut self, initial: Token, vocabulary: Vocabulary) {
        let verb = vocabulary.command(&initial.character().to_string()).map(|(verb, _)| verb);
        if verb == Some(Verb::Comment) {
            return self.mark_while(TokenKind::Comment, |_| true);
        }
        let is_known = verb.is_some() || initial == Token::Sign(Sign::Star);
        let kind = if is_known { TokenKind::Keyword } else { TokenKind::Invalid };
        self.mark_while(kind, in_word);
        self.skip(|token| token == Space);
        match (verb, self.peek()) {
            (Some(Verb::Library), _) => {
                self.mark_while(TokenKind::Keyword, in_word);
                self.skip(|token| token == Space);
                self.mark_while(TokenKind::Text, |token| !matches!(token, Space | Semicolon));
            }
            (Some(Verb::Do | Verb::Erase | Verb::Goto | Verb::Write), Some(Letter('A'))) => {
                self.mark_while(TokenKind::Keyword, in_word);
            }
            _ => {}
        }
        while let Some(token) = self.peek().filter(|&token| token != Semicolon) {
            self.argument(token);
        }
    }

    fn argument(&mut self, first: Token) {
        match first {
            Space => self.next += 1,
            Token::Sign(_) | Token::Equals => self.mark(TokenKind::Operator, 1),
            Token::Open(_) | Token::Close(_) | Comma | Semicolon | Other('!' | '#' | '$' | '%') => {
                self.mark(TokenKind::Punctuation, 1);
            }
            Other('"') => {
                let closing = self.rest()[1..].iter().position(|&token| token == first);
                self.mark(TokenKind::Text, closing.map_or(self.rest().len(), |at| at + 2));
            }
            Digit(_) | Other('.') => {
                let mut numeral = Numeral::default();
                self.mark_while(TokenKind::Number, |token| {
                    token != Space && numeral.push(token.character())
                });
            }
            Letter('F') => {
                let name: String = self.rest().iter().map_while(|token| token.in_name()).collect();
                let is_known = Function::named(&name[1..]).is_some();
                let kind = if is_known { TokenKind::Function } else { TokenKind::Invalid };
                self.mark(kind, name.chars().count());
            }
            Letter(_) | Other(_) => {
                self.mark_while(TokenKind::Name, |token| token.in_name().is_some())
            }
        }
    }

    fn rest(&self) -> &[Token] {
        &self.tokens.kinds[self.next..]
    }

    fn peek(&self) -> Option<Token> {
        self.rest().first().copied()
    }

    fn count(&self, mut wanted: impl FnMut(Token) -> bool) -> usize {
        self.rest().iter().take_while(|&&token| wanted(token)).count()
    }

    fn skip(&mut self, wanted: impl FnMut(Token) -> bool) {
        self.next += self.count(wanted);
    }

    fn mark_while(&mut self, kind: TokenKind, wanted: impl FnMut(Token) -> bool) {
        self.mark(kind, self.count(wanted));
    }

    /// Takes the next `count` characters as one token.
    fn mark(&mut self, kind: TokenKind, count: usize) {
        if count > 0 {
            let span = self.tokens.at(self.next).to(self.tokens.at(self.next + count - 1));
            self.found.push(Spanned::new(kind, span));
            self.next += count;
        }
    }
}

fn in_word(token: Token) -> bool {
    !matches!(token, Space | Comma | Semicolon)
}
