//! Checks any bytes as FOCAL.
#![no_main]

#[path = "../../crates/focal/tests/subject/mod.rs"]
mod subject;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| rubout_cases::properties::parses(
    &subject::SUBJECT,
    bytes
));
