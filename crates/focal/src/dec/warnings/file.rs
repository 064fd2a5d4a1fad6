//! The warnings that take a whole file to find.

use std::collections::{BTreeMap, BTreeSet};

use rubout_core::Limits;
use rubout_core::error::{MOST_ERRORS, Report};
use rubout_core::numbering::Target;
use rubout_core::parsing::{Excerpt, Lines, check_length};
use rubout_core::session::{Purpose, Role};

use super::{LineChecker, mistaken_array};
use crate::common::Outline;
use crate::dec::error::{Evidence, hints};
use crate::dec::numbering::Selection;
use crate::dec::summary::{Access, Jump, Mention, Summary};
use crate::dec::words::{self, Vocabulary};
use crate::dec::{parser, source};

/// A load gets only the warnings that running the file would not give, and a review gets all.
pub(crate) fn in_file(
    lines: Lines,
    vocabulary: Vocabulary,
    limits: &Limits,
    purpose: Purpose,
) -> Vec<Report> {
    let file = File { lines, vocabulary, limits };
    if let Some(warning) = file.other_language() {
        return vec![warning];
    }
    let mut warnings = Vec::new();
    let outline = file.outline(&mut warnings);
    if purpose == Purpose::Review {
        file.review(&outline, &mut warnings);
    }
    warnings
}

struct File<'l> {
    lines: Lines,
    vocabulary: Vocabulary,
    limits: &'l Limits,
}

impl File<'_> {
    /// The lines as they would be stored, but for any that are too long to be.
    fn commands(&self) -> impl Iterator<Item = Excerpt> {
        let mut lines = self.lines.clone();
        std::iter::from_fn(move || source::next_command(&mut lines))
            .map(|line| line.with_text(&source::fold(&line.text, self.vocabulary)))
            .filter(|line| check_length(&line.text, self.limits).is_ok())
    }

    /// A JOSS step may well run as FOCAL, wrongly, so no error can be relied on to name the language.
    fn other_language(&self) -> Option<Report> {
        let evidence = Evidence::in_lines(self.commands().map(|line| line.text))?;
        let first = self.commands().next().filter(|_| evidence.is_conclusive())?;
        Some(Report::warning(evidence, Some(first.locate((0..first.text.len()).into()))))
    }

    /// Finds what lines there are, and warns of any that replaces another.
    fn outline(&self, warnings: &mut Vec<Report>) -> Outline {
        let mut outline = Outline::default();
        for line in self.commands() {
            let (number, rest) = words::split_number(&line.text);
            if let Role::Direct | Role::Setup = source::role(&line.text, self.vocabulary) {
                outline.direct_command();
            } else if !number.is_empty()
                && let Ok(head) = parser::head(&line.text)
            {
                let end = line.text.len() - rest.len();
                let location = line.locate((end - number.len()..end).into());
                if let Some(warning) = outline.line(head.number.number(), number, location)
                    && warnings.len() < MOST_ERRORS
                {
                    warnings.push(warning);
                }
            }
        }
        outline
    }

    /// Warns of what storing and running the file would bring to light, as far as its text tells.
    fn review(&self, outline: &Outline, warnings: &mut Vec<Report>) {
        let (mut checker, mut arrays) = (LineChecker::default(), Arrays::default());
        let (mut reads_more_lines, mut bad_jumps) = (false, Vec::new());
        for line in self.commands() {
            if warnings.len() + bad_jumps.len() >= MOST_ERRORS {
                break;
            }
            let Ok(parsed) = parser::parse(&line.text, self.vocabulary, self.limits) else {
                continue;
            };
            let summary = Summary::of(&parsed);
            warnings.extend(checker.check(&line, &summary, self.vocabulary));
            reads_more_lines |= summary.reads_lines && parsed.head.is_none();
            if summary.has_errors() {
                continue;
            }
            for mention in summary.variables.iter().filter(|it| it.has_subscript) {
                arrays.note(&line, mention);
            }
            for jump in &summary.jumps {
                let Some(target) = target(jump) else { continue };
                let location = || line.locate(jump.span);
                bad_jumps.extend(outline.check_jump(target, line.slice(jump.span), location));
            }
        }
        if !reads_more_lines {
            warnings.extend(bad_jumps);
        }
        warnings.extend(arrays.never_set());
    }
}

/// Where a jump goes, unless that is to the start of the program, which is always there.
fn target(jump: &Jump) -> Option<Target> {
    match jump.lines {
        Selection { group: 0, .. } => None,
        Selection { group, step: 0 } if jump.is_do => Some(Target::FirstOf(group.into())),
        line => Some(Target::Exactly(line.number())),
    }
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
