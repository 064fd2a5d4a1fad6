//! Catches what is typed at the prompt and would do, in silence, what was not meant.
//!
//! Only a command's first letter counts, so `EDIT 1.1` erases that line and `ECHO A` the program.

use rubout_core::Console;
use rubout_core::error::Report;
use rubout_core::parsing::Excerpt;
use rubout_core::world::World;

use super::line_warning;
use crate::dec::error::hints;
use crate::dec::numbering::Selection;
use crate::dec::parser;
use crate::dec::words::{self, Phrase, Verb, Vocabulary};

/// Looks over a line that a user has typed, and says whether it is to be taken. `stored` gives the
/// text of any line of the program.
pub(crate) fn allows<'p>(
    line: &Excerpt,
    vocabulary: Vocabulary,
    stored: &dyn Fn(Selection) -> Option<&'p str>,
    world: &mut World,
) -> bool {
    if !world.is_helpful || world.console == Console::Teletype || !line.is_typed() {
        return true;
    }
    if words::is_numbered(&line.text) {
        if let Ok(head) = parser::head(&line.text)
            && let Some(warning) = stray_line(line, stored(head.number))
        {
            world.warn(warning);
        }
        return true;
    }
    let phrases = words::phrases(&line.text);
    if let Some(warning) = phrases.iter().find_map(|it| destructive_command(line, it, vocabulary)) {
        world.warn(warning);
        return false;
    }
    if let Some(warning) = phrases.first().and_then(|it| misleading_command(line, it, vocabulary)) {
        world.warn(warning);
    }
    true
}

/// A command that would destroy something, and is not spelled as if it were meant to.
fn destructive_command(line: &Excerpt, phrase: &Phrase, vocabulary: Vocabulary) -> Option<Report> {
    let Phrase { word, rest, .. } = phrase;
    let (verb, name) = vocabulary.command(word)?;
    let (text, usual) = match verb {
        Verb::Erase if !vocabulary.spells(word) => (word.clone(), "to erase, type ERASE or E"),
        Verb::Erase if rest.starts_with('A') && !"ALL".starts_with(rest) => (
            format!("{word} {rest}"),
            "ERASE by itself clears the variables; ERASE ALL, everything",
        ),
        Verb::Library if !vocabulary.spells(word) && uses_a_file(rest) => {
            (word.clone(), "to use a file, type LIBRARY or L")
        }
        _ => return None,
    };
    let all = if vocabulary.spells(word) { " ALL" } else { "" };
    let explanation = format!("passed over this line: FOCAL would take {text} for {name}{all}");
    Some(line_warning(line, explanation, hints::command(phrase).unwrap_or(usual)))
}

fn uses_a_file(text: &str) -> bool {
    text.starts_with(['S', 'C', 'D']) && text.split_whitespace().count() == 2
}

/// A command that will not fail, but will not do what its word suggests either.
fn misleading_command(line: &Excerpt, phrase: &Phrase, vocabulary: Vocabulary) -> Option<Report> {
    let (verb, name) = vocabulary.command(&phrase.word)?;
    let (explanation, advice) = match (verb, hints::command(phrase)) {
        (Verb::Set | Verb::For | Verb::If | Verb::Library, _) => return None,
        (Verb::Quit, None) => (format!("{name} only stops a program"), hints::LEAVE),
        (_, hint) => (format!("FOCAL takes {} for {name}", phrase.word), hint?),
    };
    Some(line_warning(line, explanation, advice))
}

/// A numbered line that seems to be a sum or a stray answer. It replaces the text `old`.
fn stray_line(line: &Excerpt, old: Option<&str>) -> Option<Report> {
    let (number, text) = words::split_number(&line.text);
    let text = text.trim_start();
    let is_product =
        text.strip_prefix('*').is_some_and(|it| !it.is_empty() && !it.starts_with(';'));
    let is_sum = is_product || text.starts_with(['+', '-', '/', '^']);
    let old = old.map(str::trim).filter(|old| !old.is_empty());
    let explanation = match old {
        Some(old) if is_sum || text.is_empty() => {
            format!("this has replaced line {number}, which was: {old}")
        }
        None if is_sum => format!("this has been stored as line {number}"),
        _ => return None,
    };
    let advice = if is_sum { hints::CALCULATE } else { "type it again to have it back" };
    Some(line_warning(line, explanation, advice))
}
