//! Warnings come once, are found without a run where they can be, and leave right programs alone.

use rubout_cal::{Console, Options, Session};

const RUNS_ON: &str = "1.1 DO PART 2\n2.1 TYPE 1\n";
const OFF_SCALE: &str = "1.1 OPEN DISPLAY 1\n1.2 PLOT: X, X FOR X = 0 TO 5\n";

fn session() -> Session {
    rubout_cal::session(Options::default())
}

/// How many warnings a program gets when it is checked, and when it is run.
fn warnings(program: &str, keys: &str, console: Console) -> (usize, usize) {
    let mut session = session();
    session.set_console(console);
    let checked = session.review("program", program).len();
    session.load("program", program).unwrap();
    session.start();
    session.type_keys(keys);
    session.finish().unwrap();
    (checked, session.take_warnings().len())
}

#[test]
fn running_on_is_found_by_checking_too() {
    assert_eq!(warnings(RUNS_ON, "", Console::Answers), (1, 1));
}

#[test]
fn a_program_that_keeps_out_of_its_subroutines_gets_no_warning() {
    for ending in ["DO PART 1", "1.2 TO STEP 9\n9 ; THE END", "0.1 TO PART 3\n3.1 DO PART 1"] {
        let program = format!("{RUNS_ON}{ending}");
        assert_eq!(warnings(&program, "", Console::Answers), (0, 0), "{program}");
    }
}

#[test]
fn many_pictures_off_the_scale_get_one_warning() {
    let program = format!("{OFF_SCALE}DO PART 1 FOR I = 1 TO 3");
    assert_eq!(warnings(&program, "", Console::Answers), (0, 1));
}

#[test]
fn plain_answers_get_no_warning() {
    let keys = "\n$5\nB = -1.5E3, 100,200;1.2300000-02\n";
    assert_eq!(warnings("1.1 DEMAND A, B, C, D, E", keys, Console::Answers), (0, 0));
}

#[test]
fn a_teletype_gets_none() {
    for program in [RUNS_ON, OFF_SCALE, "1.1 DEMAND A"] {
        let keys = if program.contains("DEMAND") { "5%\n5\n" } else { "" };
        assert_eq!(warnings(program, keys, Console::Teletype).1, 0, "{program}");
    }
}

#[test]
fn a_check_finds_a_step_that_replaces_one_that_was_never_used() {
    for (between, count) in [("", 1), ("; A REMARK\n", 1), ("DO PART 1\n", 0), ("DELETE ALL\n", 0)]
    {
        let program = format!("1.1 TYPE 1\n{between}1.10 TYPE 2\n");
        assert_eq!(warnings(&program, "", Console::Answers), (count, 0), "{program}");
    }
}
