//! Runs a generated program in one go, an instruction at a time, and a line at a time.
#![no_main]

#[allow(dead_code)] // the other targets use the rest
#[path = "../../crates/focal/tests/bk0010/subject.rs"]
mod bk0010;
#[path = "../../crates/cal/tests/subject/mod.rs"]
mod cal;
#[path = "../../crates/dial/tests/subject/mod.rs"]
mod dial;
#[path = "../../crates/focal/tests/subject/mod.rs"]
mod focal;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [language, bytes @ ..] = bytes else { return };
    let subjects = [&cal::SUBJECT, &dial::SUBJECT, &focal::SUBJECT, &bk0010::SUBJECT];
    let subject = subjects[usize::from(*language) % subjects.len()];
    rubout_cases::replays::steps_alike(subject, bytes);
});
