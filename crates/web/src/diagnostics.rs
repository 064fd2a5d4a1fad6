//! Errors and warnings, as the editor marks them.

use rubout_core::Error;
use serde::Serialize;
#[cfg(target_family = "wasm")]
use wasm_bindgen::prelude::wasm_bindgen;

use crate::program::Program;
use crate::to_json;

/// Gives the `Diagnostic`s in a `Program`, without running it.
#[cfg_attr(target_family = "wasm", wasm_bindgen)]
pub fn review(program: &str) -> String {
    let program = Program::read(program);
    let errors = program.checker(program.language).review(&program.name, &program.text);
    to_json(&errors.iter().filter_map(Diagnostic::new).collect::<Vec<_>>())
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Severity {
    Error,
    Warning,
}

#[derive(Serialize)]
pub(crate) struct Diagnostic {
    kind: Severity,
    explanation: String,
    advice: Option<String>,
    file: String,
    line: usize,
    text: String,
    start: usize,
    end: usize,
}

impl Diagnostic {
    /// Gives nothing for an error that has no place.
    pub(crate) fn new(error: &Error) -> Option<Self> {
        let at = error.location()?;
        // JavaScript counts in UTF-16.
        let column = |byte| at.text()[..at.text().floor_char_boundary(byte)].encode_utf16().count();
        Some(Self {
            kind: if error.is_warning() { Severity::Warning } else { Severity::Error },
            explanation: error.explanation().to_owned(),
            advice: error.advice().map(str::to_owned),
            file: at.file().to_owned(),
            line: at.line(),
            text: at.text().to_owned(),
            start: column(at.span().start),
            end: column(at.span().end),
        })
    }
}
