//! Turns the lines of a file into the lines that the tape would have stored.

mod titles;

pub(crate) use titles::role;

use rubout_core::parsing::{Excerpt, Lines};
use rubout_core::text::key;

use crate::dec::words::{Verb, Vocabulary};

/// The next line of a file that has anything on it, without the prompt that a captured listing has.
pub(crate) fn next_command(lines: &mut Lines) -> Option<Excerpt> {
    loop {
        let line = lines.next()?;
        let typed = line.text.trim_matches([' ', '\t', key::LINE_FEED]);
        let text = without_prompt(typed);
        // A capture starts with the WRITE that made it, and ends with the next prompt.
        let made_listing = text != typed
            && text.starts_with(['W', 'w'])
            && lines
                .peek()
                .is_some_and(|next| next.starts_with("C-") || next.starts_with(is_digit));
        if text == "*" && typed.len() > 2 {
            return Some(line); // a row of stars is more than a prompt
        }
        if !(text.is_empty() || text == "*" || made_listing) {
            return Some(line.with_text(without_prompt(line.text.trim_start())));
        }
    }
}

/// Drops the asterisks before a command, unless they are the `*` command themselves.
pub(crate) fn without_prompt(line: &str) -> &str {
    let rest = line.trim_start_matches('*');
    match rest.trim_start().chars().next() {
        Some(first) if first.is_ascii_alphanumeric() => rest,
        None if rest.len() < line.len() => "*",
        _ => line,
    }
}

fn is_digit(character: char) -> bool {
    character.is_ascii_digit()
}

/// Whether a file has more in it than the title that WRITE prints.
pub(crate) fn holds_program(text: &str) -> bool {
    text.split(['\n', '\r']).any(|line| !line.trim().is_empty() && !line.starts_with("C-"))
}

/// Whether a name given to LIBRARY is a file's whole name.
pub(crate) fn has_extension(name: &str) -> bool {
    name.rsplit_once('.').is_some_and(|(_, extension)| {
        !extension.is_empty() && extension.chars().all(char::is_alphanumeric)
    })
}

/// Folds lower case to upper outside quotes, comments and whole file names, and drops what the tape
/// cannot store: LINE FEED, and the `@` that was punched as leader.
pub(crate) fn fold(line: &str, vocabulary: Vocabulary) -> String {
    #[derive(Clone, Copy)]
    enum In {
        Start,
        Command,
        Quotes,
        Library,
        FileName,
        CommentWord,
        Comment,
    }
    let is_library = |word| vocabulary.command(word).is_some_and(|(verb, _)| verb == Verb::Library);
    let mut state = In::Start;
    let stored = line.char_indices().filter(|(_, c)| !matches!(*c, '@' | key::LINE_FEED));
    let folded = stored.map(|(at, character)| {
        let next_word = || line[at + 1..].split([' ', ';']).next().unwrap_or_default();
        state = match (state, character) {
            (In::Start, 'C' | 'c') => In::CommentWord,
            (In::Start, '0'..='9' | '.' | ' ' | '\t' | ',' | '?') => In::Start,
            (In::Start, _) if is_library(&line[at..]) => In::Library,
            (In::Start | In::Command | In::Library | In::FileName, ';') => In::Start,
            (In::Start | In::Command | In::Library, '"') => In::Quotes,
            (In::Library, ' ') if has_extension(next_word()) => In::FileName,
            (In::Start, _) | (In::Quotes, '"') => In::Command,
            (In::CommentWord, ' ' | '\t' | ',' | ';') => In::Comment,
            (state, _) => state,
        };
        match state {
            In::Quotes | In::Comment | In::FileName => character,
            _ => character.to_ascii_uppercase(),
        }
    });
    folded.collect()
}
