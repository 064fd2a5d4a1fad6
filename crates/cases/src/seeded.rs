//! The fuzz targets' properties, on seeded inputs.

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{RngSeed, TestRunner};

use crate::subject::Subject;
use crate::{properties, replays};

/// Tests a property on the same 100 inputs each time.
pub fn holds<S: Strategy>(inputs: S, property: impl Fn(S::Value)) {
    let (rng_seed, failure_persistence) = (RngSeed::Fixed(1967), None);
    let config = ProptestConfig { cases: 100, rng_seed, failure_persistence, ..Default::default() };
    let passes = |input| {
        property(input);
        Ok(())
    };
    TestRunner::new(config).run(&inputs, passes).unwrap();
}

/// Some bytes.
pub fn bytes() -> impl Strategy<Value = Vec<u8>> {
    prop::collection::vec(any::<u8>(), 0..400)
}

/// A program with a few bytes changed.
fn damaged(subject: &Subject) -> impl Strategy<Value = Vec<u8>> {
    let edits = prop::collection::vec((any::<Index>(), prop_oneof![0..128_u8, any::<u8>()]), 0..6);
    (bytes(), edits).prop_map(|(choices, edits)| {
        let mut text = subject.program(&choices).into_bytes();
        for (at, byte) in edits {
            *at.get_mut(&mut text) = byte;
        }
        text
    })
}

/// See [`properties::parses`].
pub fn any_text_can_be_checked(subject: &Subject) {
    holds(damaged(subject), |text| properties::parses(subject, &text));
    holds(bytes(), |noise| properties::parses(subject, &noise));
}

/// See [`properties::runs`].
pub fn any_text_can_be_run(subject: &Subject) {
    holds((any::<u8>(), damaged(subject), "[\\x00-\\x7F]{0,60}"), |(variant, text, keys)| {
        properties::runs(subject, &[&[variant], &text[..], &[0], keys.as_bytes()].concat());
    });
}

/// See [`properties::numbers`].
pub fn any_numbers_can_be_worked(subject: &Subject) {
    holds("(-?[0-9]{0,14}\\.?[0-9]{0,14}(E-?[0-9]{1,4})? ){2}", |text| {
        properties::numbers(subject, text.trim_end().as_bytes())
    });
}

/// See [`replays::steps_alike`].
pub fn stepping_changes_nothing(subject: &Subject) {
    holds(bytes(), |choices| replays::steps_alike(subject, &choices));
}

/// See [`replays::restores_alike`].
pub fn any_moment_can_be_restored(subject: &Subject) {
    holds(bytes(), |choices| replays::restores_alike(subject, &choices));
}
