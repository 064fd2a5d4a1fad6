//! Reads any bytes as a BK-0010's tape image or listing.
#![no_main]

#[path = "../../crates/focal/tests/bk0010/subject.rs"]
mod subject;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| subject::loads(bytes));
