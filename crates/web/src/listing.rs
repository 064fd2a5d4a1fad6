//! A visitor's file, as text for the editor, and which language it is in.

use rubout_core::{decode, text};
use rubout_focal::bk0010;
use serde::Serialize;
#[cfg(target_family = "wasm")]
use wasm_bindgen::prelude::wasm_bindgen;

use crate::language::Language;
use crate::program::Program;
use crate::to_json;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Listing {
    language: Option<Language>,
    text: String,
    is_image: bool,
}

/// Reads a file as the commands would, and gives a `Listing`, or says what is wrong with a tape
/// image. The `Program` that is open says which language and dialect are likeliest.
#[cfg_attr(target_family = "wasm", wasm_bindgen)]
pub fn recognise(name: &str, bytes: &[u8], open: &str) -> Result<String, String> {
    let (open, named) = (Program::read(open), Language::of_file(name));
    let is_bin = name.to_ascii_lowercase().ends_with(".bin");
    let is_image = bk0010::is_image(bytes) || is_bin && bk0010::read(bytes).is_err();
    let text = if is_image || open.is_bk0010() && matches!(named, None | Some(Language::Focal)) {
        editable(bk0010::read(bytes).map_err(|error| error.to_string())?)
    } else {
        editable(decode(bytes))
    };
    let language = if is_image { Some(Language::Focal) } else { named };
    let language = language.or_else(|| language_of(&text, &open));
    Ok(to_json(&Listing { language, text, is_image }))
}

/// The text as a language will see it, so that its errors fall on the editor's lines.
fn editable(text: String) -> String {
    // A bare LF among CR LFs may be the LINE FEED key, which only the language can judge.
    if (1..text.matches('\n').count()).contains(&text.matches("\r\n").count()) {
        return text;
    }
    let clean = text::clean(&text);
    text::transcribed(&clean).unwrap_or(clean)
}

/// The language that finds the fewest errors in a text, unless even that finds too many.
fn language_of(text: &str, open: &Program) -> Option<Language> {
    /// A longer text is judged by its start.
    const WORTH_PARSING: usize = 1 << 14;
    let text = &text[..text.floor_char_boundary(WORTH_PARSING)];
    let is_titled = text.split_whitespace().any(|word| word.eq_ignore_ascii_case("TITLE"));
    let errors = |language| match open.checker(language).review("", text).len() {
        // To DIAL, any amount of some other text is one error.
        1.. if language == Language::Dial && !is_titled => usize::MAX,
        errors => errors,
    };
    let verdicts = Language::ALL.map(|language| (language, errors(language)));
    let (language, errors) = verdicts
        .into_iter()
        .min_by_key(|&(language, errors)| (errors, language != open.language))?;
    let lines = text.lines().filter(|line| !line.trim().is_empty());
    let worded = lines.clone().filter(|line| line.contains(char::is_alphabetic)).count();
    let half = lines.count().div_ceil(2);
    (worded >= half && errors < half).then_some(language)
}
