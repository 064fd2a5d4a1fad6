//! Reads any bytes as text, a table, binary numbers or a drum.
#![no_main]

#[path = "../../crates/cal/tests/subject/data.rs"]
mod subject;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| subject::reads(bytes));
