//! Notices that a listing is in a later FOCAL.

use rubout_core::error::Hints;

use crate::dec::words::{self, OPENERS, Phrase};

/// What a listing may be written in, from the vaguest guess to the surest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Dialect {
    Later,
    /// FOCAL-11, or the BK-0010's FOCAL, which comes from it.
    Eleven,
    Washington,
    Bk0010,
}

const FUNCTIONS: Hints<Dialect> = Hints(&[
    ("FCHR FSBR FCLK", Dialect::Eleven),
    ("FIN FOUT FIND FRAC FLEN FTRM FMIN FMAX FRA FBUF FDAY FTIM FJOY FSR", Dialect::Washington),
    ("FK FT FV FASIN FACOS", Dialect::Bk0010),
]);

const COMMANDS: Hints<Dialect> = Hints(&[
    ("X XECUTE KILL VACANT", Dialect::Eleven),
    ("O ON OPEN OUTPUT J JUMP Y YNCREMENT Z ZERO H HESITATE", Dialect::Washington),
]);

/// What only a later FOCAL has in a numbered line, and which FOCAL that is.
fn marks(line: &str) -> Vec<(Dialect, String)> {
    let mark = |table: Hints<Dialect>, word: &str| Some((table.for_word(word)?, word.to_owned()));
    let is_high = |number: &str| number.parse().is_ok_and(|it: f32| (32.0..128.0).contains(&it));
    let high = |number| is_high(number).then(|| (Dialect::Eleven, "a group above 31".to_owned()));
    let (number, phrases) = (words::split_number(line).0, words::phrases(line));
    let is_listed = number.contains('.')
        && phrases.first().is_some_and(|it| it.word.starts_with(char::is_alphabetic));
    let mut marks = Vec::from_iter(high(number).filter(|_| is_listed));
    for Phrase { word, rest, .. } in &phrases {
        let calls = words::names(rest).filter(|(_, after)| after.starts_with(OPENERS));
        marks.extend(calls.filter_map(|(name, _)| mark(FUNCTIONS, name)));
        if word == "XECUTE" || is_listed && !rest.is_empty() && !rest.contains('=') {
            let name = if word == "X" { "XECUTE" } else { word };
            marks.extend(mark(COMMANDS, name));
        }
        match word.as_str() {
            "D" | "DO" | "G" | "GO" | "GOTO" if rest.starts_with("-.") || rest.starts_with('.') => {
                marks.push((Dialect::Washington, "a line number with no group".to_owned()));
            }
            "D" | "DO" | "G" | "GO" | "GOTO" if is_listed => marks.extend(high(rest)),
            "I" | "IF" if is_listed && is_bare_test(rest) => {
                marks.push((Dialect::Later, "IF without brackets".to_owned()));
            }
            _ => {}
        }
    }
    marks
}

/// Whether what follows an IF is an expression with no brackets round it, and then line numbers.
fn is_bare_test(text: &str) -> bool {
    let test = text.trim_end_matches(|c| matches!(c, '0'..='9' | '.' | ',' | ' '));
    !text.starts_with(OPENERS)
        && !test.is_empty()
        && text[test.len()..].contains('.')
        && !test.contains(['=', '<', '>'])
        && !words::names(test).any(|(name, _)| matches!(name, "THEN" | "GOTO"))
}

/// Which later FOCAL some lines look like, if any, and what to do about that.
pub(crate) fn advice(lines: &mut dyn Iterator<Item = &str>) -> Option<String> {
    let (dialect, mark) = lines.flat_map(marks).max_by_key(|&(dialect, _)| dialect)?;
    let name = match dialect {
        Dialect::Later => "a later FOCAL: FOCAL,1969 needs `IF (X-Y) 1.1, 1.2, 1.3`",
        Dialect::Eleven => "FOCAL-11 or the BK-0010's FOCAL: try `--dialect bk0010`",
        Dialect::Washington => "U/W FOCAL, a later dialect for OS/8 that Rubout does not run",
        Dialect::Bk0010 => "the BK-0010's FOCAL: try `--dialect bk0010`",
    };
    Some(format!("with {mark}, this looks like {name}"))
}
