//! Errors and warnings, as the editor marks them.

use nojson::DisplayJson;
use rubout_core::{Error, Location};
#[cfg(target_family = "wasm")]
use wasm_bindgen::prelude::wasm_bindgen;

use crate::program::Program;

/// Gives the `Diagnostic`s in a `Program`, without running it.
#[cfg_attr(target_family = "wasm", wasm_bindgen)]
pub fn review(program: &str) -> String {
    let program = Program::read(program);
    let errors = program.checker(program.language).review(&program.name, &program.text);
    nojson::Json(diagnostics(&errors)).to_string()
}

/// Those of the errors that have a place, as `Diagnostic`s.
pub(crate) fn diagnostics(errors: &[Error]) -> impl DisplayJson {
    let placed = || errors.iter().filter_map(|error| Some(diagnostic(error, error.location()?)));
    nojson::array(move |array| array.elements(placed()))
}

fn diagnostic(error: &Error, at: &Location) -> impl DisplayJson {
    // JavaScript counts in UTF-16.
    let column = |byte| at.text()[..at.text().floor_char_boundary(byte)].encode_utf16().count();
    nojson::object(move |diagnostic| {
        diagnostic.member("kind", if error.is_warning() { "warning" } else { "error" })?;
        diagnostic.member("explanation", error.explanation())?;
        diagnostic.member("advice", error.advice())?;
        diagnostic.member("file", at.file())?;
        diagnostic.member("line", at.line())?;
        diagnostic.member("text", at.text())?;
        diagnostic.member("start", column(at.span().start))?;
        diagnostic.member("end", column(at.span().end))
    })
}
