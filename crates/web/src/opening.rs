//! A visitor's file, as text for the editor, and which language it is in.

use rubout::{Archive, DecodeError, Language, Limits};
use serde::Serialize;
#[cfg(target_family = "wasm")]
use wasm_bindgen::prelude::wasm_bindgen;

use crate::program::Program;
use crate::to_json;

#[derive(Serialize)]
struct Listing<'f> {
    name: &'f str,
    /// The command that runs it, unless it seems to be data.
    language: Option<&'static str>,
    text: String,
    /// The file itself, if it is the image of a BK-0010's tape.
    image: Option<&'f [u8]>,
}

/// Reads a file as the commands would, and gives its `Listing`s, or says in a line why it has none.
/// The `Program` that is open says which language and dialect are likeliest.
#[cfg_attr(target_family = "wasm", wasm_bindgen)]
pub fn open_file(name: &str, bytes: &[u8], open: &str) -> Result<String, String> {
    let open = Program::read(open).language();
    if !Archive::is_zip(bytes) {
        let listing = Listing::new(name, bytes, Language::detect(name, bytes), open);
        return Ok(to_json(&[listing.map_err(|error| error.to_string())?]));
    }
    let archive = Archive::open(bytes, &Limits::default()).map_err(|error| error.to_string())?;
    let mut listings = Vec::new();
    for program in archive.programs() {
        let name = program.name().rsplit('/').next().unwrap_or_default();
        let listing = Listing::new(name, program.bytes(), Some(program.language()), open);
        listings.push(listing.map_err(|error| format!("{name}: {error}"))?);
    }
    Ok(to_json(&listings))
}

impl<'f> Listing<'f> {
    fn new(
        name: &'f str,
        bytes: &'f [u8],
        detected: Option<Language>,
        open: Language,
    ) -> Result<Self, DecodeError> {
        // Only its user can say that a listing is in a dialect.
        let reader = match detected {
            Some(Language::Focal) if open == Language::Bk0010 => open,
            _ => detected.unwrap_or(open),
        };
        let text = reader.session().tidy(&reader.decode(bytes)?);
        let language = detected.or_else(|| Language::detect("", text.as_bytes())).or_else(|| {
            [open, Language::Focal, Language::Cal].into_iter().find(|&it| is_program(&text, it))
        });
        let image = (detected == Some(Language::Bk0010)).then_some(bytes);
        Ok(Self { name, language: language.map(Language::command), text, image })
    }
}

/// Whether a text with none of any language's marks is a program in this one, and not data.
fn is_program(text: &str, language: Language) -> bool {
    /// A longer text would have had a mark.
    const LONGEST: usize = 1 << 14;
    let lines = text.lines().filter(|line| !line.trim().is_empty());
    let worded = lines.clone().filter(|line| line.contains(char::is_alphabetic)).count();
    let session = language.session();
    text.len() <= LONGEST
        && 2 * worded > lines.count()
        && session.outline(text).iter().any(|command| command.is_stored)
        && session.check("", text).is_ok()
}
