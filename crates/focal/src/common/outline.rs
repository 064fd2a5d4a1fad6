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
        self.jumps.push(Jump { target, shown: shown.to_owned(), location });
    }

    /// A warning for each jump to what the file lacks. Commands alone are for some other program,
    /// and get none.
    pub(crate) fn missing_lines(self) -> Vec<Report> {
        let mut warnings = Vec::new();
        if self.lines.is_empty() {
            return warnings;
        }
        let has_group = |group| self.lines.range(LineNumber::whole_part(group)).next().is_some();
        for Jump { target, shown, location } in self.jumps {
            let (explanation, advice) = match target {
                Target::FirstOf(group) if !has_group(group) => {
                    (format!("there is no group {shown}"), FAILS)
                }
                Target::Exactly(line) if line.millionths == 0 && has_group(line.part) => {
                    (format!("{shown} is a group, and not a line"), "only DO takes a group")
                }
                Target::Exactly(line) if !self.lines.contains(&line) => {
                    (format!("there is no line {shown}"), FAILS)
                }
                _ => continue,
            };
            warnings.push(Report::warning(explanation, Some(location)).advise(Some(advice)));
        }
        warnings
    }
}
