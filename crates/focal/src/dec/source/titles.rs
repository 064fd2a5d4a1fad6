//! Tells the lines of a listing from the titles, headers and trailers round it.
//!
//! The parser cannot, because only a command's first letter counts: DICE is a DO and ECONOMY is an
//! ERASE. So a line is taken for a command only if it is written as someone who meant one would.

use rubout_core::session::Role;

use crate::dec::words::{self, OPENERS, Phrase, Verb, Vocabulary, abbreviates};

/// The highest group in any FOCAL. A later dialect's line is an error, and no title.
const HIGHEST_GROUP: u8 = 127;

pub(crate) fn role(line: &str, vocabulary: Vocabulary) -> Role {
    let (number, text) = words::split_number(line);
    let is_command = || words::phrases(line).first().is_some_and(|it| is_meant(it, vocabulary));
    match number {
        "" if text.starts_with(['C', 'c']) => Role::Comment,
        "" if is_command() => Role::Direct,
        "" => Role::Foreign,
        _ if is_line_number(number) => Role::Program,
        _ if text.starts_with([' ', '\t']) && is_command() => Role::Program,
        _ => Role::Foreign,
    }
}

fn is_line_number(number: &str) -> bool {
    number.split_once('.').is_some_and(|(group, step)| {
        matches!(group.parse(), Ok(1..=HIGHEST_GROUP))
            && matches!((step.parse::<u8>(), step.len()), (Ok(1..), ..=2))
    })
}

fn is_meant(Phrase { word, rest, .. }: &Phrase, vocabulary: Vocabulary) -> bool {
    let Some((verb, _)) = vocabulary.command(word) else { return word == "*" && rest.is_empty() };
    match verb {
        Verb::Set => rest.split_once('=').is_some_and(|(variable, _)| !is_prose(variable)),
        _ if !vocabulary.spells(word) => false,
        Verb::Comment => true,
        Verb::Quit | Verb::Return => rest.is_empty(),
        Verb::Do | Verb::Erase | Verb::Goto | Verb::Modify | Verb::Write => selects(rest),
        Verb::If => rest.starts_with(OPENERS) && !is_prose(rest) && rest.contains('.'),
        Verb::Type => !is_prose(rest),
        // A is also the article, and ASK needs no commas between its variables.
        Verb::Ask if word.len() == 1 && !rest.starts_with('"') => {
            words::names(rest).next().is_some_and(|(name, _)| name.len() <= 2) && !is_prose(rest)
        }
        Verb::Ask => !is_prose(rest) || words::names(rest).all(|(name, _)| name.len() <= 2),
        Verb::Library => match rest.split_whitespace().collect::<Vec<_>>()[..] {
            [what] => abbreviates(what, "LIST"),
            [what, _] => ["SAVE", "CALL", "DELETE"].iter().any(|name| abbreviates(what, name)),
            _ => false,
        },
    }
}

/// Whether a text names a line, a group or the whole program.
fn selects(text: &str) -> bool {
    "ALL".starts_with(text) || is_line_number(text) || text.parse().is_ok_and(|at: f32| at < 32.0)
}

/// Whether a word is followed by another, or by a bracket, with only spaces between.
fn is_prose(text: &str) -> bool {
    words::names(text).any(|(_, after)| {
        after.starts_with(' ')
            && after.trim_start().starts_with(|c: char| c.is_alphanumeric() || c == '(')
    })
}
