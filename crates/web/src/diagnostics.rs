//! Errors and warnings, as the editor marks them.

use nojson::DisplayJson;
use rubout_core::{Error, Location};
#[cfg(target_family = "wasm")]
use wasm_bindgen::prelude::wasm_bindgen;

use crate::program::Program;

/// Gives the `Problem`s in a `Program`, without running it.
#[cfg_attr(target_family = "wasm", wasm_bindgen)]
pub fn review(program: &str) -> String {
    let program = Program::read(program);
    let errors = program.checker(program.language).review(&program.name, &program.text);
    nojson::Json(problems(&errors)).to_string()
}

/// Those of the errors that have a place, as `Problem`s.
pub(crate) fn problems(errors: &[Error]) -> impl DisplayJson {
    let placed = || errors.iter().filter_map(|error| Some(problem(error, error.location()?)));
    nojson::array(move |array| array.elements(placed()))
}

fn problem(error: &Error, at: &Location) -> impl DisplayJson {
    // JavaScript counts in UTF-16.
    let column = |byte| at.text()[..at.text().floor_char_boundary(byte)].encode_utf16().count();
    nojson::object(move |problem| {
        problem.member("kind", if error.is_warning() { "warning" } else { "error" })?;
        problem.member("explanation", error.explanation())?;
        problem.member("advice", error.advice())?;
        problem.member("file", at.file())?;
        problem.member("line", at.line())?;
        problem.member("text", at.text())?;
        problem.member("start", column(at.span().start))?;
        problem.member("end", column(at.span().end))
    })
}
