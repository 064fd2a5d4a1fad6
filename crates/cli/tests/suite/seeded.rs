//! The fuzz targets' properties on seeded inputs, and CAL's DUMP.

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;
use rubout_core::{Files, MemoryFiles, Session, Stop};

use crate::properties::{self, Language, grammar};

fn bytes() -> impl Strategy<Value = Vec<u8>> {
    prop::collection::vec(any::<u8>(), 0..400)
}

/// A language, and one of its programs with a few bytes changed.
fn damaged() -> impl Strategy<Value = (Language, Vec<u8>)> {
    let edits = prop::collection::vec((any::<Index>(), prop_oneof![0..128_u8, any::<u8>()]), 0..6);
    (prop::sample::select(&Language::ALL[..]), bytes(), edits).prop_map(
        |(language, choices, edits)| {
            let mut text = grammar::program(language, &choices).into_bytes();
            edits.into_iter().for_each(|(at, byte)| *at.get_mut(&mut text) = byte);
            (language, text)
        },
    )
}

fn obey(session: &mut Session, line: &str) -> String {
    session.enter(line);
    assert_eq!(session.run(u64::MAX), Stop::Finished);
    session.take_paper()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 150,
        rng_seed: RngSeed::Fixed(1967),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_text_can_be_checked((language, text) in damaged(), noise in bytes()) {
        properties::parses(language, &text);
        properties::parses(language, &noise);
    }

    #[test]
    fn any_text_can_be_run((language, text) in damaged(), variant: u8, keys in "[\\x00-\\x7F]{0,60}") {
        properties::runs(language, &[&[variant], &text[..], &[0], keys.as_bytes()].concat());
    }

    #[test]
    fn any_numbers_can_be_worked(text in "(-?[0-9]{0,14}\\.?[0-9]{0,14}(E-?[0-9]{1,4})? ){2}") {
        properties::numbers(text.trim_end().as_bytes());
    }

    #[test]
    fn stepping_changes_nothing(choices in bytes()) {
        properties::steps_alike(&choices);
    }

    #[test]
    fn dump_then_load_gives_back_the_program(choices in bytes(), note in "[ -\\[a-z]{0,20}", form in "[ -\\[a-z]{0,20}[!-\\[]") {
        let mut files = MemoryFiles::default();
        let [mut first, mut second] = [(); 2].map(|()| Language::Cal.session(0));
        first.set_files(files.clone());
        second.set_files(files.clone());
        let program = grammar::program(Language::Cal, &choices);
        let (stored, _) = program.split_once("A = 1 WHERE B = 2 &").unwrap();
        first.load("made", &format!("{stored}07.50 type \"a\",\\\n 2;{note}\nFORM 9:\n{form}\n")).unwrap();
        obey(&mut first, "DUMP TO /A/");
        obey(&mut second, "LOAD FROM /A/");
        obey(&mut second, "DUMP TO /B/");
        let listing = obey(&mut first, "TYPE ALL");
        prop_assert!(listing.contains("DEFINE G") && listing.contains("FORM 9"));
        prop_assert_eq!(obey(&mut second, "TYPE ALL"), listing);
        prop_assert_eq!(files.read("A").unwrap(), files.read("B").unwrap());
    }
}
