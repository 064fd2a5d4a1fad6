//! Checks any bytes as DIAL.
#![no_main]

#[path = "../../crates/dial/tests/subject/mod.rs"]
mod subject;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| rubout_cases::properties::parses(
    &subject::SUBJECT,
    bytes
));
