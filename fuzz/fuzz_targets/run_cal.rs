//! Runs any text as CAL, with any keys.
#![no_main]

#[allow(dead_code)] // each target uses one property
#[path = "../../crates/cli/tests/suite/properties/mod.rs"]
mod properties;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| properties::runs(properties::Language::Cal, bytes));
