//! What would surprise a person gets a warning, and a program that works gets none.

use rubout_focal::{Console, Error, Options, Session, Stop};

fn session() -> Session {
    rubout_focal::session(Options::default())
}

fn explanations(warnings: &[Error]) -> Vec<&str> {
    warnings.iter().filter(|it| it.is_warning()).map(Error::explanation).collect()
}

/// The warnings that loading and running a listing give.
fn on_running(listing: &str, console: Console) -> Vec<Error> {
    let mut session = session();
    session.set_console(console);
    session.load("p.fc", listing).unwrap();
    session.start();
    assert_ne!(session.run(100_000), Stop::OutOfFuel);
    session.take_warnings()
}

fn assert_one(warnings: &[Error], wanted: &str, listing: &str) {
    let found = explanations(warnings);
    assert!(matches!(found[..], [only] if only.contains(wanted)), "{listing}: {found:?}");
}

#[test]
fn a_surprise_is_told_once_by_a_review_and_once_by_a_run() {
    for (listing, wanted) in [
        ("1.1 S COUNT=1; S COST=2; T COUNT,COST,CORN", "COUNT and COST"),
        ("1.1 S CO=1\n1.2 S count=1\n1.3 T COST", "COUNT and COST"),
        ("1.1 S X1=1; S X10=2", "X1 and X10"),
        ("1.1 S ROW(1)=1; T ROOM(1)", "ROW and ROOM"),
        ("S COUNT=1\nT COST", "COUNT and COST"),
        ("1.1 T 1\nC A REMARK\n01.10 T 2", "replaces line 1 of the file"),
        ("1.1 S X=5\n1.2 T Х, Х", "Russian"),
        ("1.1 S X=1,5; T X", "SET repeats"),
        ("1.1 T SQRT(2), SQRT(3)", "SQRT is not a function"),
        ("1.1 T FINT(2)", "FINT for FEXP"),
        ("1.1 Set x=3.\n1.2 Type x.", "JOSS"),
        ("1.1 Demand x.\n1.2 Do part 2.\n2.1 Type x.", "JOSS"),
    ] {
        assert_one(&session().review("p.fc", listing), wanted, listing);
        assert_one(&on_running(listing, Console::Answers), wanted, listing);
    }
}

#[test]
fn a_review_finds_a_jump_to_nowhere() {
    for (listing, wanted) in [
        ("1.1 G 2.5", "no line 2.5"),
        ("1.1 I (X) 1.1, 1.7", "no line 1.7"),
        ("1.1 D 3", "no group 3"),
        ("1.1 D 1.2", "no line 1.2"),
        ("1.1 G 2\n2.1 Q", "2 is a group"),
        ("1.1 Q\nGO 1.5", "no line 1.5"),
    ] {
        assert_one(&session().review("p.fc", listing), wanted, listing);
    }
}

#[test]
fn focal_65_is_named_wherever_its_mark_is() {
    let listing = "1.1 G 40.1\n40.1 T 1\n40.2 S Z=FSTO(A$)";
    assert_one(&session().review("p.fc", listing), "FOCAL-65", listing);
}

#[test]
fn what_is_meant_gets_no_warning() {
    for listing in [
        "1.1 S CHAN=1; T CH, CHANNEL, CHA",
        "1.1 S COUNT=1; S COST(1)=2",
        "1.1 S ЖУК=1; S СЧЕТ=2",
        "1.1 T 1\nGO\n1.1 T 2",
        "1.1 T 1\nE A\n1.1 T 2",
        "1.1 D 2; I (-1) 1.2,,0\n1.2 Q\n2.1 R",
        "GO 2.5",
        "L C MORE\n1.1 D 9",
        "1.1 D 2; T LN(1); Q\n2.1 S LN(1)=1",
        "1.1 SET X=3.\n1.2 TYPE \"DONE.",
    ] {
        assert_eq!(session().review("p.fc", listing), [], "{listing}");
        assert_eq!(on_running(listing, Console::Answers), [], "{listing}");
    }
}

#[test]
fn a_new_program_may_spell_a_name_anew() {
    assert_eq!(on_running("1.1 S COUNT=1\nE A\n1.1 S COST=1", Console::Answers), []);
}

#[test]
fn the_teletype_gets_only_the_periods_paper() {
    assert_eq!(on_running("1.1 T 1\n1.1 S COUNT=1; S COST=2", Console::Teletype), []);
}

#[test]
fn the_examples_get_no_warning() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/focal");
    for file in std::fs::read_dir(folder).unwrap() {
        let text = std::fs::read_to_string(file.unwrap().path()).unwrap();
        assert_eq!(session().review("example", &text), []);
    }
}
