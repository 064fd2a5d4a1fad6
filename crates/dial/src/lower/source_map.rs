//! The text that is compiled in one go, and where each part of it came from.
//!
//! An entry of the conversation is compiled together with every earlier procedure that it could
//! reach. So a call always goes to the latest definition, and no old code has to be patched.

use std::collections::HashSet;

use rubout_core::Location;
use rubout_core::error::{MOST_ERRORS, Report};
use rubout_core::parsing::{Excerpt, Span, Spanned};

use super::workspace::{ProcedureText, Workspace};
use crate::error::Diagnostic;
use crate::lexer::{Token, lex, normalize};
use crate::syntax::Program;

pub(super) struct SourceMap {
    /// The earlier procedures, and then the source.
    text: Excerpt,
    /// The earlier procedures, each with the byte at which it starts.
    earlier: Vec<(u32, ProcedureText)>,
    source: Excerpt,
    /// Each procedure's name, and all of its definition.
    procedures: Vec<(Span, Span)>,
}

/// A position in the compiled text, as the user knows it.
pub(super) struct Position {
    pub(super) location: Location,
    /// What it is called, if it was typed.
    typed: Option<String>,
}

impl SourceMap {
    /// Puts before `source` each procedure that it names, and each that they name, unless that
    /// would take more than `most` bytes.
    pub(super) fn new(source: &Excerpt, workspace: &Workspace, most: usize) -> Option<Self> {
        let (mut text, mut earlier, mut seen) = (String::new(), Vec::new(), HashSet::new());
        let mut unread = if workspace.is_empty() { Vec::new() } else { vec![&*source.text] };
        while let Some(piece) = unread.pop() {
            let tokens = lex(piece, 0);
            let names = tokens.kinds.iter().zip(&tokens.spans).filter(|it| *it.0 == Token::Name);
            for name in names.map(|(_, span)| normalize(&piece[span.range()])) {
                let Some(procedure) = workspace.text(&name).filter(|_| seen.insert(name)) else {
                    continue;
                };
                let definition = procedure.source.slice(procedure.span);
                earlier.push((text.len() as u32, procedure.clone()));
                text.extend([definition, "\n"]);
                unread.push(definition);
                if text.len() > most {
                    return None;
                }
            }
        }
        let text =
            if text.is_empty() { source.clone() } else { source.with_text(&(text + &source.text)) };
        Some(Self { text, earlier, source: source.clone(), procedures: Vec::new() })
    }

    pub(super) fn source(&self) -> &Excerpt {
        &self.source
    }

    pub(super) fn text(&self) -> &Excerpt {
        &self.text
    }

    /// The byte at which the source starts.
    pub(super) fn start(&self) -> u32 {
        (self.text.text.len() - self.source.text.len()) as u32
    }

    pub(super) fn note_procedures(&mut self, program: &Program) {
        let definitions = program.earlier.iter().chain(&program.definitions);
        self.procedures = definitions.map(|it| (it.name, it.span)).collect();
    }

    /// The text that a span came from, and its bytes there.
    pub(super) fn origin(&self, span: Span) -> (&Excerpt, Span) {
        let piece = self.earlier.iter().rfind(|(start, _)| *start <= span.start);
        let (source, from, to) = match piece.filter(|_| span.start < self.start()) {
            Some((start, procedure)) => (&procedure.source, *start, procedure.span.start),
            None => (&self.source, self.start(), 0),
        };
        (source, Span { start: span.start - from + to, end: span.end - from + to })
    }

    /// The reports of some errors or warnings, in the order of the text and none twice.
    pub(super) fn reports(&self, mut found: Vec<Spanned<impl Diagnostic>>) -> Vec<Report> {
        found.sort_by_key(|it| it.span.start);
        found.dedup_by(|a, b| a.span == b.span && a.value.to_string() == b.value.to_string());
        let find = self.finder();
        found.iter().take(MOST_ERRORS).map(|it| find(it.span).report(&it.value)).collect()
    }

    /// Finds many positions for the price of one pass over the source.
    pub(super) fn finder(&self) -> impl Fn(Span) -> Position {
        let locate = self.source.locator();
        move |span| {
            let (source, there) = self.origin(span);
            let location =
                if span.start < self.start() { source.locate(there) } else { locate(there) };
            let line = location.line().wrapping_sub(source.line) + 1;
            let typed = source.is_typed().then(|| match self.procedure_around(span) {
                Some(name) if source.text.contains('\n') => {
                    format!("procedure {name}, line {line}")
                }
                Some(name) => format!("procedure {name}"),
                None => format!("line {line}"),
            });
            Position { location, typed }
        }
    }

    /// The name of the innermost procedure in which a span starts, if it does in one.
    fn procedure_around(&self, span: Span) -> Option<String> {
        // A definition is listed after any that are inside it.
        let &(name, _) =
            self.procedures.iter().find(|(_, all)| (all.start..all.end).contains(&span.start))?;
        Some(normalize(self.text.slice(name)))
    }
}

impl Position {
    pub(super) fn report(self, diagnostic: &impl Diagnostic) -> Report {
        Report { place: self.typed, ..diagnostic.report(Some(self.location)) }
    }

    /// Says that a call was made here.
    pub(super) fn as_caller(&self) -> String {
        match &self.typed {
            Some(place) => format!("called from {place}"),
            None => format!("called at {}", self.location),
        }
    }
}
