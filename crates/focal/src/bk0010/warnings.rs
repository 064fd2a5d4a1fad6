//! What would surprise a person in a program that the ROM takes without a word.

use rubout_core::error::{MOST_ERRORS, Report};
use rubout_core::numbering::Target;
use rubout_core::parsing::{Excerpt, Lines, Span, Spanned};
use rubout_core::session::Purpose;
use rubout_core::{Limits, TokenKind};

use super::numbering::LineSpec;
use super::syntax::{self, Action, Step};
use super::{parser, source};
use crate::common::{Outline, Spellings, latin_twin};

/// The warnings for a whole file. Another file may have the lines that it jumps to, so those are
/// given only in a review.
pub(super) fn in_file(lines: Lines, limits: &Limits, purpose: Purpose) -> Vec<Report> {
    let mut warnings = Vec::new();
    let mut outline = Outline::default();
    let mut spellings = Spellings::default();
    for (command, number, steps) in parsed(lines.clone(), limits) {
        if warnings.len() >= MOST_ERRORS {
            return warnings;
        }
        match (number, parser::tokens(&command.text).first()) {
            (Some(line), Some(first)) => {
                let location = command.locate(first.span);
                warnings.extend(outline.line(line.number(), &line.to_string(), location));
            }
            (None, Some(first)) if first.value != TokenKind::Comment => outline.direct_command(),
            _ => {}
        }
        warnings.extend(in_line(&command, &steps, &mut spellings));
    }
    if purpose == Purpose::Review {
        let jumps =
            parsed(lines, limits).flat_map(|(line, _, steps)| bad_jumps(&line, &steps, &outline));
        warnings.extend(jumps.take(MOST_ERRORS));
    }
    warnings
}

/// Each command of a file that can be taken at all, with its number and its steps.
fn parsed(
    mut lines: Lines,
    limits: &Limits,
) -> impl Iterator<Item = (Excerpt, Option<LineSpec>, Vec<Step>)> {
    std::iter::from_fn(move || source::next_command(&mut lines)).filter_map(|command| {
        let (number, steps) = parser::command(&command.text, limits).ok()?;
        Some((command, number, steps))
    })
}

/// The warnings for one line. `spellings` has the names in the lines before it.
pub(super) fn in_line(line: &Excerpt, steps: &[Step], spellings: &mut Spellings) -> Vec<Report> {
    // Authors put remarks where the ROM never reads, as after a GOTO.
    let read_to = syntax::flatten(steps).map(|step| step.read.end).max().unwrap_or(0);
    let mut tokens = parser::tokens(&line.text);
    // Russian words are passed over, and so serve as a remark too.
    if tokens
        .iter()
        .any(|token| token.value == TokenKind::Invalid && is_russian_word(line.slice(token.span)))
    {
        return Vec::new();
    }
    tokens.retain(|token| token.span.start < read_to);

    let mut warnings = Vec::from_iter(russian_for_latin(line, &tokens));
    for name in tokens.iter().filter(|token| token.value == TokenKind::Name) {
        let has_subscript = line.text[name.span.range().end..].starts_with(['(', '[', '<']);
        let location = || line.locate(name.span);
        warnings.extend(spellings.note(line.slice(name.span), has_subscript, location));
    }
    warnings
}

fn is_russian_word(text: &str) -> bool {
    let letters = || text.chars().filter(|it| !it.is_ascii() && it.is_alphabetic());
    letters().count() > 2 && letters().any(|letter| latin_twin(letter).is_none())
}

/// Warns of the first Russian letter that seems to be meant for a Latin one.
fn russian_for_latin(line: &Excerpt, tokens: &[Spanned<TokenKind>]) -> Option<Report> {
    for token in tokens.iter().filter(|token| token.value == TokenKind::Invalid) {
        for (offset, letter) in line.slice(token.span).char_indices() {
            let Some(latin) = latin_twin(letter) else { continue };
            let at = token.span.range().start + offset;
            let location = line.locate(Span::from(at..at + letter.len_utf8()));
            let explanation =
                format!("this {letter} is a Russian letter, which is never part of a name");
            let advice = format!("type the Latin {latin}, which looks the same");
            return Some(Report::warning(explanation, Some(location)).advise(Some(advice)));
        }
    }
    None
}

/// Warns of each GOTO, IF and DO whose line is written as a number, and is not in the file.
fn bad_jumps(command: &Excerpt, steps: &[Step], outline: &Outline) -> Vec<Report> {
    let mut warnings = Vec::new();
    for (step, next) in syntax::flatten(steps).zip(syntax::flatten(steps).skip(1)) {
        let Action::Number(value) = step.action else { continue };
        let Some(lines) = LineSpec::from_value(value).filter(|&it| it != LineSpec::ALL) else {
            continue;
        };
        let target = match next.action {
            Action::Goto => Target::Exactly(lines.number()),
            Action::Do => lines.routine().0,
            _ => continue,
        };
        warnings.extend(outline.check_jump(target, lines, || command.locate(step.span)));
    }
    warnings
}
