//! The warnings that a file's line numbers give cause for.

use std::collections::{BTreeMap, BTreeSet};

use rubout_core::Location;
use rubout_core::error::Report;
use rubout_core::numbering::{LineNumber, Target};

const FAILS: &str = "the program will fail if it ever goes there";

/// The lines that a file has, and those that it goes to.
#[derive(Default)]
pub(crate) struct Outline {
    lines: BTreeSet<LineNumber>,
    /// The file's row for each line since the last direct command, which may have run or erased others.
    rows: BTreeMap<LineNumber, usize>,
    jumps: Vec<Jump>,
}

struct Jump {
    target: Target,
    shown: String,
    location: Location,
}

impl Outline {
    /// Notes a numbered line, and warns if it replaces one that nothing can have used.
    pub(crate) fn line(&mut self, number: LineNumber, shown: &str, at: Location) -> Option<Report> {
        self.lines.insert(number);
        let row = self.rows.insert(number, at.line())?;
        let explanation =
            format!("the number {shown} is used twice, so this replaces line {row} of the file");
        Some(Report::warning(explanation, Some(at)).advise(Some("to keep both, renumber one")))
    }

    /// Notes a direct command, after which a file may mean to change its lines.
    pub(crate) fn direct_command(&mut self) {
        self.rows.clear();
    }

    /// Notes that a GOTO, an IF or a DO names a line or a group.
    pub(crate) fn jump(&mut self, target: Target, shown: &str, location: Location) {
        if !self.has(target) {
            self.jumps.push(Jump { target, shown: shown.to_owned(), location });
        }
    }

    /// Whether the lines so far give a jump somewhere to go.
    pub(crate) fn has(&self, target: Target) -> bool {
        match target {
            Target::FirstOf(group) => {
                self.lines.range(LineNumber::whole_part(group)).next().is_some()
            }
            Target::Exactly(line) => self.lines.contains(&line),
            Target::From(_) | Target::After(_) => true,
        }
    }

    /// A warning for each jump to what the file lacks. Commands alone are for some other program,
    /// and get none.
    pub(crate) fn missing_lines(mut self) -> Vec<Report> {
        let mut warnings = Vec::new();
        if self.lines.is_empty() {
            return warnings;
        }
        for Jump { target, shown, location } in std::mem::take(&mut self.jumps) {
            let (explanation, advice) = match target {
                _ if self.has(target) => continue,
                Target::FirstOf(_) => (format!("there is no group {shown}"), FAILS),
                Target::Exactly(line)
                    if line.millionths == 0 && self.has(Target::FirstOf(line.part)) =>
                {
                    (format!("{shown} is a group, and not a line"), "only DO takes a group")
                }
                _ => (format!("there is no line {shown}"), FAILS),
            };
            warnings.push(Report::warning(explanation, Some(location)).advise(Some(advice)));
        }
        warnings
    }
}
