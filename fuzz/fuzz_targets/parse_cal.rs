//! Checks any bytes as CAL.
#![no_main]

#[path = "../../crates/cal/tests/subject/mod.rs"]
mod subject;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| rubout_cases::properties::parses(
    &subject::SUBJECT,
    bytes
));
