//! Reads, works and prints any numbers.
#![no_main]

mod subjects;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some((subject, bytes)) = subjects::pick(bytes) {
        rubout_cases::properties::numbers(subject, bytes);
    }
});
