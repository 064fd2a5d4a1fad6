//! Checks any bytes as CAL.
#![no_main]

#[allow(dead_code)] // each target uses one property
#[path = "../../crates/cli/tests/suite/properties/mod.rs"]
mod properties;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| properties::parses(properties::Language::Cal, bytes));
