//! What is unlikely to be meant gets a warning, and what only looks so gets none.

use rubout_dial::{Error, Options, Stop};

/// The text that each warning points at. Checking and loading must agree.
fn warned(program: &str) -> Vec<String> {
    let mut session = rubout_dial::session(Options::default());
    let reviewed = session.review("p", program);
    assert_eq!(session.load("p", program), Ok(()), "{program}");
    assert_eq!(session.take_warnings(), reviewed);
    let text = |warning: &Error| warning.location().map(|at| at.text()[at.span()].to_owned());
    reviewed.iter().filter_map(text).collect()
}

fn assert_warns(cases: &[(&str, &[&str])]) {
    for (statements, wanted) in cases {
        let head = "TITLE T\nBEGIN NEW X, A[3], P, Q; DISPLAY PROCEDURE D;";
        assert_eq!(warned(&format!("{head}\n{statements}\nEND")), *wanted, "{statements}");
    }
}

#[test]
fn an_on_that_no_during_can_reach() {
    let on: &[&str] = &["ON SW DO X ← 1"];
    assert_warns(&[
        ("ON SW DO X ← 1; DURING 1 DO ON CHAR DO X ← 2", on),
        ("ENTERING 1 DO ON SW DO X ← 1", on),
        ("P ← 'ON SW DO X ← 1'; P; DURING 1 DO Q ← 1", on),
        ("P ← 'ON SW DO X ← 1; P'", on),
        ("P ← 'ON SW DO X ← 1'; Q ← 'Q; P'; DURING ALL DO Q", &[]),
        ("DURING 1 DO IF X THEN ON SW DO X ← 1", &[]),
    ]);
}

#[test]
fn a_comparison_that_ends_a_procedure_whose_value_is_never_used() {
    assert_warns(&[
        ("P ← 'X = 5'; P", &["X = 5"]),
        ("P ← 'IF X THEN BEGIN A[1] = 5 END ELSE X = 6'; IF X THEN P", &["A[1] = 5", "X = 6"]),
        ("P ← 'WHILE X DO X = 5'; Q ← 'P'; Q", &["X = 5"]),
        ("P ← 'X = 5'; FRAME P", &["X = 5"]),
        ("D ← 'X = 5'; P ← 'D AT 0, 0'; P", &["X = 5"]),
        ("P ← 'X = 5'; P; IF P THEN X ← 1", &[]),
        ("P ← 'X = 5'; Q ← 'P'; TYPE Q", &[]),
        ("P ← 'X = 5'; Q ← 'NEW N; N'; Q[P]", &[]),
        ("P ← 'X > 5'; P", &[]),
    ]);
}

#[test]
fn a_value_that_nothing_takes() {
    assert_warns(&[
        ("2+2; X; A[1] < 2", &["2+2", "X", "A[1] < 2"]),
        ("P ← 'X + 1'; P; X ← BEGIN P; 3 END", &[]),
    ]);
}

#[test]
fn a_title_above_and_a_trailer_below_are_passed_over() {
    let above = ["Title: a 100% DIAL program", "PAGE 1", "Type Q to quit"];
    let below = ["END OF LISTING", "*** THE END ***", "my_file.dial", "7/14/70", "________"];
    for program in
        ["TITLE T\nBEGIN TYPE 7 END", "TITLE T BEGIN TYPE 7 END", " title\n%A%\nbegin type 7\nend;"]
    {
        let text = format!("{}\n\n{program}\n%A NOTE%\n{}\n", above.join("\n"), below.join("\n"));
        assert_eq!(warned(&text), [&above[..], &below].concat());
        assert_eq!(rubout_dial::run(&text, "").map(|output| output.paper).ok(), Some("7".into()));
    }
    assert!(warned("% A NOTE\nTITLE INSIDE IT %\nTITLE T\nBEGIN END\n% ANOTHER %").is_empty());
}

#[test]
fn what_could_be_part_of_the_program_is_never_passed_over() {
    for text in [
        "TITLE T\nBEGIN TYPE 1 END\nTYPE 2",
        "TITLE T\nBEGIN NEW X; TYPE 1 END;\nX ← 2",
        "TITLE T\nBEGIN TYPE 1 END\nEND",
        "TITLE T\nBEGIN TYPE 1 END OF IT",
        "TITLE T\nBEGIN TYPE 1 END\nTITLE U\nBEGIN TYPE 2 END",
        "BEGIN TYPE 1 END\nTITLE U\nBEGIN TYPE 2 END",
    ] {
        assert!(rubout_dial::run(text, "").is_err(), "{text}");
    }
}

#[test]
fn an_on_whose_input_another_always_takes() {
    let number: &[&str] = &["ON NUM DO"];
    assert_warns(&[
        ("DURING 1 DO BEGIN ON NUM DO; ON CHAR DO END", number),
        ("DURING 1 DO BEGIN ON CHAR DO; IF X THEN ON NUM DO END", number),
        ("DURING ALL DO ON CHAR DO; DURING 2 DO ON NUM DO", number),
        ("DURING 2 DO ON NUM DO; DURING 2 DO P; P ← 'ON CHAR DO; P'", number),
        ("DURING 1 DO BEGIN ON SYM DO; ON NUM DO END", number),
        ("DURING 1 DO BEGIN ON SYM \"yes\" DO; ON CHAR \"Y\" DO END", &["ON SYM \"yes\" DO"]),
        ("DURING 1 DO BEGIN ON CHAR DO; ON CHAR \"Q\" DO END", &["ON CHAR \"Q\" DO"]),
        ("DURING 1 DO BEGIN ON SW DO; ON HIT 1 DO END", &["ON HIT 1 DO"]),
        ("DURING 1 DO BEGIN ON SW 2 DO; ON SW 1 DO; ON SW 2 DO X ← 1 END", &["ON SW 2 DO X ← 1"]),
    ]);
    assert_warns(&[
        ("DURING 1 DO BEGIN ON CHAR \"Q\" DO; ON NUM DO; ON SYM DO END", &[]),
        ("DURING 1 DO BEGIN ON NUM DO; IF X THEN ON CHAR DO END", &[]),
        ("DURING 1 DO BEGIN ON NUM DO; IF X THEN ENTER 1; ON CHAR DO END", &[]),
        ("DURING 1 DO ON NUM DO; DURING 2 DO ON CHAR DO", &[]),
        ("DURING ALL DO ON NUM DO; DURING 1 DO X ← 1; DURING 2 DO ON CHAR DO", &[]),
        ("DURING 1 DO BEGIN ON SW 1 DO; ON HIT 1 DO; ON SW X DO; ON SW X DO END", &[]),
    ]);
}

#[test]
fn a_number_that_wraps_round() {
    assert_warns(&[
        ("X ← 34359738368; TYPE 1 + 68719476735", &["34359738368", "68719476735"]),
        ("FOR X ← 1 STEP -34359738369 UNTIL 50000000000 DO", &["34359738369", "50000000000"]),
        ("X ← 34359738367; X ← -34359738368; IF X = -34359738368*1 THEN", &[]),
    ]);

    let mut session = rubout_dial::session(Options::default());
    session.enter("DURING 1 DO ON NUM DO;");
    session.type_keys("34359738367\n-34359738368\n+007\n34359738369\n");
    assert_eq!(session.run(10_000), Stop::Input);
    let warnings: Vec<_> = session.take_warnings().iter().map(Error::to_string).collect();
    assert!(matches!(&warnings[..], [only] if only.contains("-34359738367")), "{warnings:?}");
}
