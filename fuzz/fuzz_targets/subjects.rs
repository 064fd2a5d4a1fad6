//! Every language, for the targets that fuzz them all.

use rubout_cases::Subject;

#[allow(dead_code)] // the other targets use the rest
#[path = "../../crates/focal/tests/bk0010/subject.rs"]
mod bk0010;
#[path = "../../crates/cal/tests/subject/mod.rs"]
mod cal;
#[path = "../../crates/dial/tests/subject/mod.rs"]
mod dial;
#[path = "../../crates/focal/tests/subject/mod.rs"]
mod focal;

/// The language that the first byte picks, and the other bytes.
pub fn pick(bytes: &[u8]) -> Option<(&'static Subject, &[u8])> {
    let (language, rest) = bytes.split_first()?;
    let subjects = [&cal::SUBJECT, &dial::SUBJECT, &focal::SUBJECT, &bk0010::SUBJECT];
    Some((subjects[usize::from(*language) % subjects.len()], rest))
}
