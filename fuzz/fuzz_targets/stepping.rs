//! Runs a generated program in one go, an instruction at a time, and a line at a time.
#![no_main]

mod subjects;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some((subject, bytes)) = subjects::pick(bytes) {
        rubout_cases::replays::steps_alike(subject, bytes);
    }
});
