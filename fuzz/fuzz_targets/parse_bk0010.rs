//! Checks any bytes as the BK-0010's FOCAL.
#![no_main]

#[allow(dead_code)] // the other targets use the rest
#[path = "../../crates/focal/tests/bk0010/subject.rs"]
mod subject;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| rubout_cases::properties::parses(
    &subject::SUBJECT,
    bytes
));
