//! Parts a line into tokens, for an editor's colours and for warnings.
//!
//! It reads with the parser's own cursor, so its words and numbers end where the parser's do. But
//! it goes on past errors, and past whatever the ROM would never reach.

use rubout_core::TokenKind;
use rubout_core::parsing::Spanned;

use super::cursor::Cursor;
use super::numeral::{Digits, numeral};
use crate::bk0010::charset::{Code, END};
use crate::bk0010::source::is_numbered;
use crate::bk0010::syntax::Callee;

/// The letters that statements start with.
const STATEMENTS: &[Code] = b"ACDEFGHIKLMPQRSTVWX";

pub(crate) fn tokens(text: &str) -> Vec<Spanned<TokenKind>> {
    let mut tokenizer = Tokenizer { cursor: Cursor::new(text, 0), end: 0, tokens: Vec::new() };
    tokenizer.skip_spaces();
    if is_numbered(text) {
        tokenizer.number(Digits::Decimal, TokenKind::LineNumber);
    }
    while tokenizer.skip_spaces() != END {
        if tokenizer.cursor.rank().is_some() {
            tokenizer.separator();
        } else {
            tokenizer.statement();
        }
    }
    tokenizer.tokens
}

struct Tokenizer<'t> {
    cursor: Cursor<'t>,
    /// The byte up to which the text has been accounted for.
    end: usize,
    tokens: Vec<Spanned<TokenKind>>,
}

impl Tokenizer<'_> {
    fn statement(&mut self) {
        // A small letter is an error, but there is no doubt what it is meant for.
        let letter = self.cursor.current().to_ascii_uppercase();
        if letter == b'C' {
            return self.rest_of_line(TokenKind::Comment);
        }
        self.word(if STATEMENTS.contains(&letter) {
            TokenKind::Keyword
        } else {
            TokenKind::Invalid
        });
        match (letter, self.skip_spaces()) {
            (b'H', _) => self.rest_of_line(TokenKind::Text),
            (b'L', _) => {
                self.word(TokenKind::Keyword);
                self.skip_spaces();
                self.cursor.file_name();
                self.push(TokenKind::Text);
            }
            (b'P', _) | (b'D' | b'G' | b'W' | b'E', b'A') | (b'E', b'T') => {
                self.word(TokenKind::Keyword)
            }
            _ => {}
        }
        while !matches!(self.skip_spaces(), b';' | END) {
            self.operand(matches!(letter, b'A' | b'T'));
        }
    }

    /// Only the lists of ASK and TYPE have quotations and marks.
    fn operand(&mut self, is_in_list: bool) {
        match self.cursor.current() {
            b'"' if is_in_list => {
                self.cursor.quoted();
                self.cursor.eat(b'"');
                self.push(TokenKind::Text);
            }
            mark @ (b'!' | b'#' | b'$' | b'%') if is_in_list => {
                self.character(TokenKind::Punctuation);
                if mark == b'%' && self.cursor.current().is_ascii_digit() {
                    self.number(Digits::Decimal, TokenKind::Number);
                }
            }
            _ if self.cursor.rank().is_some() => self.separator(),
            b'.' | b'0'..=b'9' => self.number(Digits::Any, TokenKind::Number),
            b'F' => {
                let is_known = Callee::named(&self.cursor.word()).is_some();
                self.push(if is_known { TokenKind::Function } else { TokenKind::Invalid });
            }
            _ => self.word(TokenKind::Name),
        }
    }

    /// Russian letters are separators, and a run of them is one token.
    fn separator(&mut self) {
        match self.cursor.current() {
            b'+' | b'-' | b'*' | b'/' | b'^' | b'=' => self.character(TokenKind::Operator),
            ..0o200 => self.character(TokenKind::Punctuation),
            _ => {
                while self.cursor.current() >= 0o200 && self.cursor.current() != END {
                    self.cursor.advance();
                }
                self.push(TokenKind::Invalid);
            }
        }
    }

    fn character(&mut self, kind: TokenKind) {
        self.cursor.advance();
        self.push(kind);
    }

    fn word(&mut self, kind: TokenKind) {
        self.cursor.word();
        self.push(kind);
    }

    fn number(&mut self, allowed: Digits, kind: TokenKind) {
        let is_in_range = numeral(&mut self.cursor, allowed).is_ok();
        self.push(if is_in_range { kind } else { TokenKind::Invalid });
    }

    fn rest_of_line(&mut self, kind: TokenKind) {
        while self.cursor.current() != END {
            self.cursor.advance();
        }
        self.push(kind);
    }

    fn skip_spaces(&mut self) -> Code {
        let code = self.cursor.skip_spaces();
        for (at, _) in self.cursor.text_from(self.end).match_indices('?') {
            let mark = self.end + at;
            self.tokens.push(Spanned::new(TokenKind::Punctuation, mark..mark + 1));
        }
        self.end = self.cursor.at();
        code
    }

    /// Makes a token of all that has been read since the last. The cursor passes over the trace's
    /// `?`, so any at the end are left for [`Tokenizer::skip_spaces`].
    fn push(&mut self, kind: TokenKind) {
        let mut text = self.cursor.text_from(self.end);
        if kind != TokenKind::Comment {
            text = text.trim_end_matches('?');
        }
        if !text.is_empty() {
            self.tokens.push(Spanned::new(kind, self.end..self.end + text.len()));
        }
        self.end += text.len();
    }
}
