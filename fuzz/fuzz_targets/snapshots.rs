//! Runs a generated program in one go, and from a snapshot taken part of the way through.
#![no_main]

mod subjects;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some((subject, bytes)) = subjects::pick(bytes) {
        rubout_cases::replays::restores_alike(subject, bytes);
    }
});
