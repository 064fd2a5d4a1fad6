//! Runs a generated program in one go, and one instruction at a time.
#![no_main]

#[allow(dead_code)] // each target uses one property
#[path = "../../crates/cli/tests/suite/properties/mod.rs"]
mod properties;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| properties::steps_alike(bytes));
