//! What the editor asks about a text: its colours, its errors, and what its words mean.

use std::ops::Range;

use rubout::{Error, TokenKind};
use serde::Serialize;
#[cfg(target_family = "wasm")]
use wasm_bindgen::prelude::wasm_bindgen;

use crate::program::Program;
use crate::to_json;

/// A stretch of text as JavaScript counts it, in UTF-16.
#[derive(Clone, Copy, Serialize)]
struct Span {
    from: usize,
    to: usize,
}

/// Turns ranges of bytes into spans. It is quickest when they come in order.
struct SpanCounter<'t> {
    text: &'t str,
    bytes: usize,
    units: usize,
}

impl<'t> SpanCounter<'t> {
    fn new(text: &'t str) -> Self {
        Self { text, bytes: 0, units: 0 }
    }

    fn span(&mut self, range: Range<usize>) -> Span {
        Span { from: self.units_before(range.start), to: self.units_before(range.end) }
    }

    fn units_before(&mut self, byte: usize) -> usize {
        let byte = self.text.floor_char_boundary(byte);
        if byte < self.bytes {
            self.units -= self.text[byte..self.bytes].encode_utf16().count();
        } else {
            self.units += self.text[self.bytes..byte].encode_utf16().count();
        }
        self.bytes = byte;
        self.units
    }
}

#[derive(Serialize)]
struct Token {
    kind: &'static str,
    #[serde(flatten)]
    span: Span,
}

/// Gives those `Token`s of a `Program` that have a colour.
#[cfg_attr(target_family = "wasm", wasm_bindgen)]
pub fn tokens(program: &str) -> String {
    let program = Program::read(program);
    let mut counter = SpanCounter::new(&program.text);
    let mut tokens = Vec::new();
    for token in program.checker().tokens(&program.text) {
        let kind = match token.kind {
            TokenKind::Keyword => "keyword",
            TokenKind::Function => "function",
            TokenKind::Name => "name",
            TokenKind::Number => "number",
            TokenKind::LineNumber => "label",
            TokenKind::Text => "text",
            TokenKind::Comment => "comment",
            _ => continue,
        };
        tokens.push(Token { kind, span: counter.span(token.range) });
    }
    to_json(&tokens)
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Severity {
    Error,
    Warning,
}

/// An error or a warning, as the editor marks it.
#[derive(Serialize)]
pub(crate) struct Diagnostic {
    severity: Severity,
    explanation: String,
    advice: Option<String>,
    #[serde(flatten)]
    span: Span,
}

/// Those of the errors that are in a program's text.
pub(crate) fn diagnostics(errors: &[Error], program: &Program) -> Vec<Diagnostic> {
    let mut counter = SpanCounter::new(&program.text);
    let mut diagnostics = Vec::new();
    for error in errors {
        let Some(at) = error.location().filter(|at| at.file() == program.name) else { continue };
        diagnostics.push(Diagnostic {
            severity: if error.is_warning() { Severity::Warning } else { Severity::Error },
            explanation: error.explanation().to_owned(),
            advice: error.advice().map(str::to_owned),
            span: counter.span(at.source_range()),
        });
    }
    diagnostics
}

/// Gives the `Diagnostic`s of a `Program`, without running it.
#[cfg_attr(target_family = "wasm", wasm_bindgen)]
pub fn review(program: &str) -> String {
    let program = Program::read(program);
    to_json(&diagnostics(&program.checker().review(&program.name, &program.text), &program))
}

/// Gives a `Program`'s text with one kind of line end, which is all that an editor has.
#[cfg_attr(target_family = "wasm", wasm_bindgen)]
pub fn tidy(program: &str) -> String {
    let program = Program::read(program);
    program.checker().tidy(&program.text)
}

#[derive(Serialize)]
struct Help {
    summary: &'static str,
    topics: Vec<Topic>,
    /// The words that are worth completing.
    words: Vec<&'static str>,
}

#[derive(Serialize)]
struct Topic {
    names: Vec<&'static str>,
    explanation: &'static str,
    example: &'static str,
    prints: &'static str,
}

/// Gives the `Help` for a `Program`'s language.
#[cfg_attr(target_family = "wasm", wasm_bindgen)]
pub fn help(program: &str) -> String {
    let program = Program::read(program);
    let help = program.language().help();
    let topics = help.topics().map(|topic| Topic {
        names: topic.names().collect(),
        explanation: topic.explanation.trim_end(),
        example: topic.example.trim_end(),
        prints: topic.prints.trim_end(),
    });
    let words = program.checker().words();
    to_json(&Help { summary: help.summary(), topics: topics.collect(), words })
}
