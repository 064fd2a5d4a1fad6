//! Notices that a listing is in a later FOCAL, or in JOSS.

use std::fmt;

use rubout_core::Remedy;
use rubout_core::error::{Hints, Report};

use crate::dec::words::{self, OPENERS, Phrase};

/// What a listing may be written in, from the vaguest guess to the surest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Dialect {
    Later,
    /// FOCAL-11, or the BK-0010's FOCAL, which comes from it.
    Eleven,
    Washington,
    Bk0010,
    /// FOCAL-65, for the 6502.
    Focal65,
    /// RAND's language, from which FOCAL comes.
    Joss,
}

/// Why a listing seems not to be in FOCAL,1969.
pub(crate) struct Evidence {
    dialect: Dialect,
    /// What it has that FOCAL,1969 has not.
    mark: String,
}

const FUNCTIONS: Hints<Dialect> = Hints(&[
    ("FCHR FSBR FCLK", Dialect::Eleven),
    ("FIN FOUT FIND FRAC FLEN FTRM FMIN FMAX FRA FBUF FDAY FTIM FJOY FSR", Dialect::Washington),
    ("FK FT FV FASIN FACOS", Dialect::Bk0010),
    ("FISL FSTI FSTO FSLK FIDV FODV FINI FINO FINR FMEM FECH FCUR FPIC", Dialect::Focal65),
]);

const COMMANDS: Hints<Dialect> = Hints(&[
    ("X XECUTE KILL VACANT", Dialect::Eleven),
    ("O ON OPEN OUTPUT J JUMP Y YNCREMENT Z ZERO H HESITATE", Dialect::Washington),
]);

impl Evidence {
    /// The surest sign in the first of some lines that they are in another dialect, if there is any.
    pub(crate) fn in_lines<L: AsRef<str>>(lines: impl IntoIterator<Item = L>) -> Option<Self> {
        /// As much as the whole memory of the machines that these listings are for.
        const SAMPLE_BYTES: usize = 1 << 16;
        let (mut sample, mut bytes) = (Vec::new(), 0);
        for line in lines {
            bytes += line.as_ref().len();
            if bytes > SAMPLE_BYTES {
                break;
            }
            sample.push(line);
        }
        let sample: Vec<&str> = sample.iter().map(AsRef::as_ref).collect();
        if is_joss(&sample) {
            return Some(Self::new(Dialect::Joss, "a full stop after each step"));
        }
        sample.into_iter().flat_map(in_line).max_by_key(|evidence| evidence.dialect)
    }

    fn new(dialect: Dialect, mark: &str) -> Self {
        Self { dialect, mark: mark.to_owned() }
    }

    /// Gives this as a report's advice, in place of any other.
    pub(crate) fn advise(&self, report: Report) -> Report {
        let is_for_bk = matches!(self.dialect, Dialect::Eleven | Dialect::Bk0010);
        Report { remedy: is_for_bk.then_some(Remedy::OtherDialect), ..report.advise(Some(self)) }
    }

    /// Whether the listing is surely in a language that Rubout lacks, whatever else it may look like.
    pub(crate) fn is_conclusive(&self) -> bool {
        self.dialect >= Dialect::Focal65
    }
}

/// Says which dialect it is, and what to do about that.
impl fmt::Display for Evidence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = match self.dialect {
            Dialect::Later => "a later FOCAL: FOCAL,1969 needs `IF (X-Y) 1.1, 1.2, 1.3`",
            Dialect::Eleven => "FOCAL-11 or the BK-0010's FOCAL",
            Dialect::Washington => "U/W FOCAL, a later dialect for OS/8 that Rubout does not run",
            Dialect::Bk0010 => "the BK-0010's FOCAL",
            Dialect::Focal65 => "FOCAL-65, a later dialect for the 6502 that Rubout does not run",
            Dialect::Joss => "JOSS, an ancestor of FOCAL and CAL that Rubout does not run",
        };
        write!(f, "with {}, this looks like {name}", self.mark)
    }
}

/// What only a later FOCAL has in a line.
fn in_line(line: &str) -> Vec<Evidence> {
    let (number, phrases) = (words::split_number(line).0, words::phrases(line));
    let is_listed = number.contains('.')
        && phrases.first().is_some_and(|it| it.word.starts_with(char::is_alphabetic));
    let mut found = Vec::new();
    if is_listed && let Some(evidence) = high_group(number) {
        found.push(evidence);
    }
    for phrase in &phrases {
        for (name, after) in words::names(&phrase.rest) {
            if after.starts_with(OPENERS)
                && let Some(dialect) = FUNCTIONS.for_word(name)
            {
                found.push(Evidence::new(dialect, name));
            }
        }
        if let Some(evidence) = in_command(phrase, is_listed) {
            found.push(evidence);
        }
    }
    found
}

/// `is_listed` says whether the command is in a line of a listing, and was not just typed.
fn in_command(Phrase { word, rest, .. }: &Phrase, is_listed: bool) -> Option<Evidence> {
    match word.as_str() {
        "D" | "DO" | "G" | "GO" | "GOTO" if rest.starts_with("-.") || rest.starts_with('.') => {
            Some(Evidence::new(Dialect::Washington, "a line number with no group"))
        }
        "D" | "DO" | "G" | "GO" | "GOTO" if is_listed => high_group(rest),
        "I" | "IF" if is_listed && is_bare_test(rest) => {
            Some(Evidence::new(Dialect::Later, "IF without brackets"))
        }
        _ if word == "XECUTE" || is_listed && !rest.is_empty() && !rest.contains('=') => {
            let name = if word == "X" { "XECUTE" } else { word };
            Some(Evidence::new(COMMANDS.for_word(name)?, name))
        }
        _ => None,
    }
}

fn high_group(number: &str) -> Option<Evidence> {
    let is_high = number.parse().is_ok_and(|it: f32| (32.0..128.0).contains(&it));
    is_high.then(|| Evidence::new(Dialect::Eleven, "a group above 31"))
}

/// Whether most of the numbered lines are sentences, as JOSS's steps are.
fn is_joss(lines: &[&str]) -> bool {
    let steps: Vec<_> = lines.iter().filter(|line| words::is_numbered(line)).collect();
    let sentences: Vec<_> = steps.iter().filter_map(|line| sentence(line)).collect();
    // `SET X=3.` is good FOCAL too.
    let is_only_joss = |Phrase { word, rest, .. }: &Phrase| {
        !rest.trim_end_matches('.').ends_with(|last: char| last.is_ascii_digit())
            || matches!(word.as_str(), "DO" | "TO") && rest.starts_with(['P', 'S'])
    };
    2 * sentences.len() > steps.len() && sentences.iter().any(is_only_joss)
}

/// A line's only command, if it starts with one of JOSS's verbs and ends in a full stop.
fn sentence(line: &str) -> Option<Phrase> {
    const VERBS: [&str; 11] =
        ["SET", "LET", "TYPE", "DEMAND", "DO", "TO", "DONE", "STOP", "LINE", "PAGE", "DELETE"];
    let [phrase] = <[Phrase; 1]>::try_from(words::phrases(line)).ok()?;
    let is_verb = VERBS.contains(&phrase.word.trim_end_matches('.'));
    let last = if phrase.rest.is_empty() { &phrase.word } else { &phrase.rest };
    (is_verb && last.ends_with('.')).then_some(phrase)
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
