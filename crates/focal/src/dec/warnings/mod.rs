//! Warnings about text that the tape takes in silence, but not as its writer would expect.

mod file;
mod prompt;

use std::collections::BTreeSet;

pub(crate) use file::in_file;
pub(crate) use prompt::allows;
use rubout_core::Location;
use rubout_core::error::Report;
use rubout_core::parsing::{Excerpt, Span};

use crate::common::{Spellings, latin_twin};
use crate::dec::error::hints;
use crate::dec::summary::{Mention, Summary};
use crate::dec::syntax::Function;
use crate::dec::words::{self, Verb, Vocabulary};

/// Looks over lines one at a time, as they are stored or obeyed.
#[derive(Clone, Default)]
pub(crate) struct LineChecker {
    spellings: Spellings,
    /// The Russian letters that have been warned of.
    russian: BTreeSet<char>,
}

impl LineChecker {
    /// The warnings about a line, in the light of those before it.
    pub(crate) fn check(
        &mut self,
        line: &Excerpt,
        summary: &Summary,
        vocabulary: Vocabulary,
    ) -> Vec<Report> {
        let mut warnings = Vec::from_iter(misnamed_function(line));
        // What passes for a name in a line that is wrong is seldom meant as one.
        if summary.has_errors() {
            return warnings;
        }
        for &word in &summary.loops {
            if let Some((Verb::Set, name)) = vocabulary.command(line.slice(word)) {
                let explanation = format!("with a comma, {name} repeats the rest of its line");
                warnings.push(warning(line, word, explanation, hints::ONE_VALUE));
            }
        }
        for mention in &summary.variables {
            let location = || line.locate(mention.span);
            let clash = self.spellings.note(&mention.name, mention.has_subscript, location);
            if let Some(warning) = clash.or_else(|| self.russian_name(line, mention)) {
                warnings.push(warning);
            }
        }
        warnings
    }

    /// A name that would pass for a Latin one, but has a Russian letter where it counts.
    fn russian_name(&mut self, line: &Excerpt, mention: &Mention) -> Option<Report> {
        let Mention { name, span, .. } = mention;
        let looks_latin = name.chars().all(|it| it.is_ascii() || latin_twin(it).is_some());
        let (letter, twin) = name.chars().take(2).find_map(|it| Some((it, latin_twin(it)?)))?;
        if !looks_latin || !self.russian.insert(letter) {
            return None;
        }
        let explanation = format!(
            "this {letter} is a Russian letter, so the name is not the one that it looks like"
        );
        Some(warning(line, *span, explanation, &format!("type the Latin {twin}")))
    }
}

/// A warning about an array that has never been set, if it has the name of a function elsewhere.
pub(crate) fn mistaken_array(location: Location) -> Option<Report> {
    let name = location.text().get(location.span())?.split(words::OPENERS).next()?;
    let hint = hints::function(name)?;
    let explanation = format!("{name} is not a function, but an array that holds zeros");
    Some(Report::warning(explanation, Some(location)).advise(Some(hint)))
}

/// A warning about the first name in a line that is taken for another function's, as FINT is for
/// FEXP.
fn misnamed_function(line: &Excerpt) -> Option<Report> {
    if !line.text.contains('F') {
        return None;
    }
    for phrase in words::phrases(&line.text) {
        for (name, after) in words::names(&phrase.rest) {
            if let Some(letters) = name.strip_prefix('F')
                && after.starts_with(words::OPENERS)
                && let Some((proper, _)) = Function::named(letters)
                && proper != letters
            {
                let advice = hints::function(letters).unwrap_or("HELP lists the functions");
                let explanation = format!("FOCAL takes {name} for F{proper}");
                return Some(line_warning(line, explanation, advice));
            }
        }
    }
    None
}

fn warning(line: &Excerpt, span: Span, explanation: String, advice: &str) -> Report {
    Report::warning(explanation, Some(line.locate(span))).advise(Some(advice))
}

/// A warning about the whole of a line.
fn line_warning(line: &Excerpt, explanation: String, advice: &str) -> Report {
    warning(line, (0..line.text.len()).into(), explanation, advice)
}
