//! Warnings about text that the tape takes in silence, but not as its writer would expect.

mod prompt;

use std::collections::{BTreeMap, BTreeSet};

pub(crate) use prompt::allows;
use rubout_core::error::Report;
use rubout_core::numbering::Target;
use rubout_core::parsing::{Excerpt, Lines, Span};
use rubout_core::session::{Purpose, Role};
use rubout_core::{Limits, Location};

use crate::common::{Outline, Spellings, latin_twin};
use crate::dec::error::{Evidence, hints};
use crate::dec::numbering::Selection;
use crate::dec::summary::{Access, Jump, Mention, Summary};
use crate::dec::syntax::Function;
use crate::dec::words::{self, Verb, Vocabulary};
use crate::dec::{parser, source};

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

/// The warnings that take a whole file to find. A load gets only those that running it would not
/// give, and a review gets all.
pub(crate) fn in_file(
    mut lines: Lines,
    vocabulary: Vocabulary,
    limits: &Limits,
    purpose: Purpose,
) -> Vec<Report> {
    let mut file = Vec::new();
    while let Some(line) = source::next_command(&mut lines) {
        file.push(line.with_text(&source::fold(&line.text, vocabulary)));
    }
    if let Some(warning) = other_language(&file) {
        return vec![warning];
    }
    let mut warnings = Vec::new();
    let mut outline = Outline::default();
    for line in &file {
        match parser::head(&line.text) {
            Ok(head) if words::is_numbered(&line.text) => {
                let shown = words::split_number(&line.text).0;
                let location =
                    line.locate(Span::from(0..line.text[..head.body as usize].trim_end().len()));
                if let Some(warning) = outline.line(head.number.number(), shown, location) {
                    warnings.push(warning);
                }
            }
            _ if matches!(source::role(&line.text, vocabulary), Role::Direct | Role::Setup) => {
                outline.direct_command()
            }
            _ => {}
        }
    }
    if purpose == Purpose::Review {
        warnings.extend(review(&file, outline, vocabulary, limits));
    }
    warnings
}

/// What storing and running a file would bring to light, as far as that can be told from its text.
fn review(
    file: &[Excerpt],
    mut outline: Outline,
    vocabulary: Vocabulary,
    limits: &Limits,
) -> Vec<Report> {
    let mut warnings = Vec::new();
    let (mut checker, mut arrays) = (LineChecker::default(), Arrays::default());
    let mut reads_more_lines = false;
    for line in file {
        let Ok(parsed) = parser::parse(&line.text, vocabulary, limits) else { continue };
        let summary = Summary::of(&parsed);
        warnings.extend(checker.check(line, &summary, vocabulary));
        reads_more_lines |= summary.reads_lines && parsed.head.is_none();
        if summary.has_errors() {
            continue;
        }
        for mention in summary.variables.iter().filter(|it| it.has_subscript) {
            arrays.note(line, mention);
        }
        for jump in &summary.jumps {
            if let Some(target) = target(jump) {
                outline.jump(target, line.slice(jump.span), line.locate(jump.span));
            }
        }
    }
    if !reads_more_lines {
        warnings.extend(outline.missing_lines());
    }
    warnings.extend(arrays.never_set());
    warnings
}

/// Where a jump goes, unless that is to the start of the program, which is always there.
fn target(jump: &Jump) -> Option<Target> {
    match jump.lines {
        Selection { group: 0, .. } => None,
        Selection { group, step: 0 } if jump.is_do => Some(Target::FirstOf(group.into())),
        line => Some(Target::Exactly(line.number())),
    }
}

/// A JOSS step may well run as FOCAL, wrongly, so no error can be relied on to name the language.
fn other_language(file: &[Excerpt]) -> Option<Report> {
    let lines: Vec<_> = file.iter().map(|line| &*line.text).collect();
    let evidence = Evidence::in_lines(&lines).filter(Evidence::is_conclusive)?;
    let first = file.first()?;
    Some(Report::warning(evidence, Some(first.locate((0..first.text.len()).into()))))
}

/// The arrays that a file sets, and those that it reads under the names of functions elsewhere.
#[derive(Default)]
struct Arrays {
    set: BTreeSet<String>,
    suspects: BTreeMap<String, Report>,
}

impl Arrays {
    fn note(&mut self, line: &Excerpt, mention: &Mention) {
        let short_name: String = mention.name.chars().take(2).collect();
        if mention.access == Access::Write {
            self.set.insert(short_name);
        } else if hints::function(&mention.name).is_some()
            && let Some(warning) = mistaken_array(line.locate(mention.span))
        {
            self.suspects.entry(short_name).or_insert(warning);
        }
    }

    fn never_set(self) -> impl Iterator<Item = Report> {
        let unset = self.suspects.into_iter().filter(move |(name, _)| !self.set.contains(name));
        unset.map(|(_, warning)| warning)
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
    let phrases = line.text.contains('F').then(|| words::phrases(&line.text))?;
    phrases.iter().flat_map(|phrase| words::names(&phrase.rest)).find_map(|(name, after)| {
        let letters = name.strip_prefix('F').filter(|_| after.starts_with(words::OPENERS))?;
        let (proper, _) = Function::named(letters).filter(|(proper, _)| *proper != letters)?;
        let advice = hints::function(letters).unwrap_or("HELP lists the functions");
        let explanation = format!("FOCAL takes {name} for F{proper}");
        Some(warning(line, (0..line.text.len()).into(), explanation, advice))
    })
}

fn warning(line: &Excerpt, span: Span, explanation: String, advice: &str) -> Report {
    Report::warning(explanation, Some(line.locate(span))).advise(Some(advice))
}
