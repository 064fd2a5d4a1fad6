//! Runs a generated program in one go, and one instruction at a time.
#![no_main]

#[path = "../../crates/cal/tests/subject/mod.rs"]
mod cal;
#[path = "../../crates/dial/tests/subject/mod.rs"]
mod dial;
#[path = "../../crates/focal/tests/subject/mod.rs"]
mod focal;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [language, bytes @ ..] = bytes else { return };
    let subject = [&cal::SUBJECT, &dial::SUBJECT, &focal::SUBJECT][usize::from(language % 3)];
    rubout_cases::properties::steps_alike(subject, bytes);
});
