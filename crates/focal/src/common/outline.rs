//! The warnings that a file's line numbers give cause for.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Display;

use rubout_core::Location;
use rubout_core::error::Report;
use rubout_core::numbering::{LineNumber, Target};

const FAILS: &str = "the program will fail if it ever goes there";

/// The lines that a file has.
#[derive(Default)]
pub(crate) struct Outline {
    lines: BTreeSet<LineNumber>,
    /// The file's row for each line since the last direct command, which may have run or erased others.
    rows: BTreeMap<LineNumber, usize>,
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

    /// Warns if the file lacks the line or the group that a GOTO, an IF or a DO names. Commands
    /// alone are for some other program, and get no warning.
    pub(crate) fn check_jump(
        &self,
        target: Target,
        shown: impl Display,
        location: impl FnOnce() -> Location,
    ) -> Option<Report> {
        if self.lines.is_empty() || self.has(target) {
            return None;
        }
        let (explanation, advice) = match target {
            Target::FirstOf(_) => (format!("there is no group {shown}"), FAILS),
            Target::Exactly(line)
                if line.millionths == 0 && self.has(Target::FirstOf(line.part)) =>
            {
                (format!("{shown} is a group, and not a line"), "only DO takes a group")
            }
            _ => (format!("there is no line {shown}"), FAILS),
        };
        Some(Report::warning(explanation, Some(location())).advise(Some(advice)))
    }

    fn has(&self, target: Target) -> bool {
        match target {
            Target::FirstOf(group) => {
                self.lines.range(LineNumber::whole_part(group)).next().is_some()
            }
            Target::Exactly(line) => self.lines.contains(&line),
            Target::From(_) | Target::After(_) => true,
        }
    }
}
