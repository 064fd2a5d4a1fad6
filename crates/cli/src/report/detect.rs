//! Notices that a file is in one of the other languages.
//!
//! It goes by marks that only one language has, so that no command carries another's parser, and
//! so that a slip in one language is not taken for another language.

use std::path::Path;

use rubout_core::{Error, ErrorKind};

use crate::files::Source;
use crate::profile::{CAL, DIAL, FOCAL, Profile};

/// How much of a file is looked at.
const SAMPLE: usize = 1 << 16;
const LANGUAGES: [&Profile; 3] = [&CAL, &DIAL, &FOCAL];

/// Advice to use another command, if that is the likely cure for an error in `source`.
pub(super) fn advice(error: &Error, source: &Source, own: &Profile) -> Option<String> {
    let Source { name, text } = source;
    let is_syntax = error.kind() == ErrorKind::Syntax;
    let command = language(name, text, own, is_syntax)?.command;
    let language = command.to_uppercase();
    Some(format!("{name} looks like a {language} program: run it with `{command} {name}`"))
}

fn language(name: &str, text: &str, own: &Profile, is_syntax: bool) -> Option<&'static Profile> {
    let text = text[..text.floor_char_boundary(SAMPLE)].to_uppercase();
    let has_title = text.split(['\n', '\r']).any(|line| line.trim_start().starts_with("TITLE"));
    let marks: Vec<_> = text.split(['\n', '\r']).filter_map(|line| mark(line, has_title)).collect();
    let count = |profile: &Profile| marks.iter().filter(|it| it.command == profile.command).count();
    let extension = Path::new(name).extension().unwrap_or_default().to_ascii_lowercase();
    let is_named = |profile: &Profile| profile.extensions.iter().any(|&known| extension == known);
    // One borrowed word does not outweigh a file's name.
    let needed = 3 * count(own) + if is_named(own) { 3 } else { 1 };
    let is_likely = |other: &&Profile| match marks.len() {
        0 => is_syntax && is_named(other),
        all => count(other) >= needed && 2 * count(other) > all,
    };
    LANGUAGES.into_iter().filter(|other| other.command != own.command).find(is_likely)
}

/// The one language that a line, in capitals, can be from.
fn mark(line: &str, has_title: bool) -> Option<&'static Profile> {
    let unquoted: String = line.split('"').step_by(2).collect::<Vec<_>>().join("\"");
    let line = unquoted.trim_start_matches(['*', '>', ' ', '\t']);
    let body = line.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    let is_numbered = line[..line.len() - body.len()].trim_matches('.').contains('.');
    let body = body.trim();
    let words: Vec<_> = body.split(|c: char| !c.is_alphanumeric()).collect();
    let has = |marks: &str| marks.split(' ').any(|mark| words.contains(&mark));
    let has_pair = |pair: &[&str]| matches!(pair, ["DO" | "TO", "PART" | "STEP"] | ["IN", "FORM"]);
    if !is_numbered {
        return match words[..] {
            ["C", "FOCAL", ..] => Some(&FOCAL),
            ["DO" | "TO", "PART" | "STEP", ..] => Some(&CAL),
            ["FORM", _, ""] if body.ends_with(':') => Some(&CAL),
            _ => (has_title && has("BEGIN END")).then_some(&DIAL),
        };
    }
    let is_focal = body.split(';').any(is_abbreviated)
        || body.contains(",!")
        || has("ASK GOTO QUIT COMMENT FABS FSGN FITR FSQT FRAN FEXP FLOG FSIN FCOS FATN");
    let is_cal = has("DEMAND UNLESS WHERE DONE")
        || words.windows(2).any(has_pair)
        || words[0] != "FOR" && has("FOR") && has("TO");
    is_focal.then_some(&FOCAL).or(is_cal.then_some(&CAL))
}

/// Whether a command starts with one of FOCAL's initials, and is no assignment to that letter.
fn is_abbreviated(command: &str) -> bool {
    let mut words = command.split_whitespace();
    words.next().is_some_and(|word| word.len() == 1 && "ACDFGIQRST".contains(word))
        && !words.next().is_some_and(|next| next.starts_with(['=', '_', '←']))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_language_is_named_only_on_good_evidence() {
        for (own, name, text, wanted) in [
            (&FOCAL, "p", "1.1 DEMAND X\n1.2 TYPE X", "cal"),
            (&FOCAL, "p.cal", "1.1 X = 1", "cal"),
            (&CAL, "p.txt", "01.10 s x=1; t x", "focal"),
            (&CAL, "p.cal", "1.1 ASK X\n1.2 T X\n1.3 QUIT", "focal"),
            (&DIAL, "p.cal", "1.1 ASK X\n1.2 T X", "focal"),
            (&CAL, "p", "TITLE T\nBEGIN TYPE 1 END", "dial"),
            (&CAL, "p.cal", "1.1 ASK X\n1.2 TYPE X", ""),
            (&CAL, "p.fc", "1.1 DEMAND X\n1.2 S = (", ""),
            (&FOCAL, "p", "1.1 X=1\n1.2 TYPE \"DO PART 1\"", ""),
            (&FOCAL, "p", "1.1 C DO PART OF IT\n1.2 DEMAND X", ""),
            (&FOCAL, "p", "200\n200\n260\n261\n", ""),
            (&FOCAL, "p", "10 PRINT X\n20 GOTO 10", ""),
            (&FOCAL, "p", "program P;\nbegin\nend.", ""),
        ] {
            let found = language(name, text, own, true).map_or("", |it| it.command);
            assert_eq!(found, wanted, "{text}");
        }
        assert!(language("p.cal", "1.1 TYPE 1/0", &FOCAL, false).is_none());
    }
}
