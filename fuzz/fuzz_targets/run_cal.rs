//! Runs any text as CAL, with any keys.
#![no_main]

#[path = "../../crates/cal/tests/subject/mod.rs"]
mod subject;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| rubout_cases::properties::runs(
    &subject::SUBJECT,
    bytes
));
