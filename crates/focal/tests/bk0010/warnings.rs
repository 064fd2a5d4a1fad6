//! What a person is told about a program that the ROM would take without a word.

use rubout_focal::Pace;

use crate::{obey, session};

/// The text that each warning in a review points to, and what it says.
fn warnings(text: &str) -> Vec<(String, String)> {
    let found = session(Pace::Batch).review("p", text);
    let warnings = found.iter().filter(|error| error.is_warning());
    let place = |at: &rubout_focal::Location| at.text()[at.span()].to_owned();
    warnings.map(|it| (place(it.location().unwrap()), it.explanation().to_owned())).collect()
}

#[test]
fn each_surprise_is_pointed_to() {
    for (text, place, words) in [
        ("1.1 T Х,!", "Х", "Russian"),
        ("1.1 S А=5", "А", "Russian"),
        ("1.1 S X=1;Т X", "Т", "Russian"),
        ("1.1 S X=FSQТ(4)", "Т", "Russian"),
        ("1.1 I (1)1.1,1.1,К", "К", "Russian"),
        ("1.1 T 1\n1.10 T 2", "1.10", "used twice"),
        ("1.1 G 2.5", "2.5", "no line 2.50"),
        ("1.1 I (X)1.1,1.2", "1.2", "no line 1.20"),
        ("1.1 D 3", "3", "no group 3"),
        ("1.1 G 1", "1", "is a group"),
        ("1.1 S COUNT=1\n1.2 S COST=2", "COST", "same variable"),
    ] {
        let found = warnings(text);
        assert!(matches!(&found[..], [it] if it.0 == place && it.1.contains(words)), "{found:?}");
    }
}

#[test]
fn what_working_programs_do_gets_no_warning() {
    for text in [
        "1.1 T \"ХОР\";C ХОР",
        "1.1 С ГЛАВНЫЙ ЦИКЛ",
        "1.1 СТОРОН 4 У КВАДРАТА",
        "1.1 G 1.1 А ТО",
        "1.1 L G ХОР",
        "1.1 S L=9.9;G L\n1.2 G;D A;D 0",
        "1.1 T 1\nG\n1.1 T 2",
        "1.1 S CHAN=1;T CH",
    ] {
        assert_eq!(warnings(text), [], "{text}");
    }
}

#[test]
fn a_bad_jump_is_found_among_any_number_of_good_ones() {
    let text = format!("1.1 {0}\n1.2 {0}G 8.8\n9.1 R", "D 9;".repeat(800));
    assert_eq!(warnings(&text), [("8.8".to_owned(), "there is no line 8.80".to_owned())]);
}

#[test]
fn a_line_is_warned_of_when_it_is_typed_or_loaded() {
    let mut session = session(Pace::Batch);
    assert_eq!(obey(&mut session, "T Х,!"), "\n");
    assert_eq!(session.take_warnings().len(), 1);
    session.load("p", "1.1 T Х;G 9.9").unwrap();
    assert_eq!(session.take_warnings().len(), 1);
}

#[test]
fn another_languages_habit_gets_focals_way() {
    for (text, advice) in [
        ("1.1 S W=3,H=4", "its own SET"),
        ("1.1 S A(1)=3, B(2)=4; T A", "its own SET"),
        ("1.1 T 2**3", "use `^`"),
        ("1.1 T 2*-3", "in brackets"),
        ("1.1 F I=1 TO 5; T I", "between commas"),
    ] {
        let error = session(Pace::Batch).check("p", text).unwrap_err();
        assert!(error.advice().is_some_and(|it| it.contains(advice)), "{text}: {error:?}");
    }
}
