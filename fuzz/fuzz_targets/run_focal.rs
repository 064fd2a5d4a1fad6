//! Runs any text as FOCAL, with any keys.
#![no_main]

#[path = "../../crates/focal/tests/subject/mod.rs"]
mod subject;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| rubout_cases::properties::runs(
    &subject::SUBJECT,
    bytes
));
