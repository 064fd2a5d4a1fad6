//! Turns the lines of a file into the lines that the tape would have stored.

use rubout_core::parsing::{Excerpt, Lines};
use rubout_core::session::Role;
use rubout_core::text::key;

use crate::dec::words::{self, OPENERS, Phrase, Verb, Vocabulary, abbreviates};

/// The next line of a file that has anything on it, without the prompt that a captured listing has.
pub(crate) fn next_command(lines: &mut Lines) -> Option<Excerpt> {
    loop {
        let line = without_feeds(lines.next()?);
        let typed = line.text.trim_matches([' ', '\t']);
        let text = without_prompt(typed);
        // A capture starts with the WRITE that made it, and ends with the next prompt.
        let made_listing = text != typed
            && text.starts_with(['W', 'w'])
            && lines.peek().is_some_and(starts_listing);
        if text == "*" && typed.len() > 2 {
            return Some(line); // a row of stars is more than a prompt
        }
        if !(text.is_empty() || text == "*" || made_listing) {
            return Some(line.with_text(without_prompt(line.text.trim_start())));
        }
    }
}

/// In a file whose first line ends in a lone CR, an LF is the LINE FEED key, which the tape ignores.
fn without_feeds(line: Excerpt) -> Excerpt {
    if line.text.contains(key::LINE_FEED) {
        line.with_text(&line.text.replace(key::LINE_FEED, ""))
    } else {
        line
    }
}

/// Whether a line could be the first that WRITE prints.
fn starts_listing(line: &str) -> bool {
    let line = line.trim_start_matches(key::LINE_FEED);
    line.starts_with("C-") || line.starts_with(|first: char| first.is_ascii_digit())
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

/// The highest group in any FOCAL. A later dialect's line is an error, and no title.
const HIGHEST_GROUP: u8 = 127;

/// Tells the lines of a listing from the titles, headers and trailers round it.
///
/// The parser cannot, because only a command's first letter counts: DICE is a DO and ECONOMY is an
/// ERASE. So a line is taken for a command only if it is written as someone who meant one would.
pub(crate) fn role(line: &str, vocabulary: Vocabulary) -> Role {
    let (number, text) = words::split_number(line);
    let is_command = || words::phrases(line).first().is_some_and(|it| is_meant(it, vocabulary));
    match number {
        "" if text.starts_with(['C', 'c']) => Role::Comment,
        "" if is_command() && only_sets_up(line, vocabulary) => Role::Setup,
        "" if is_command() => Role::Direct,
        "" => Role::Foreign,
        _ if is_line_number(number) => Role::Program,
        _ if text.starts_with([' ', '\t']) && is_command() => Role::Program,
        _ => Role::Foreign,
    }
}

/// Whether a direct command does nothing but erase and assign.
fn only_sets_up(line: &str, vocabulary: Vocabulary) -> bool {
    for phrase in words::phrases(line) {
        match vocabulary.command(&phrase.word) {
            // The tape reads no further, so `E;G` starts nothing.
            Some((Verb::Erase, _)) => break,
            Some((Verb::Set | Verb::For | Verb::Comment, _)) => {}
            _ => return false,
        }
    }
    true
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
        Verb::Set | Verb::For => {
            rest.split_once('=').is_some_and(|(variable, _)| !is_prose(variable))
        }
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
