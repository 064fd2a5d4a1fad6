//! Every error says what to do about it, in DIAL's own spelling.

use rubout_dial::{ErrorKind, Limits};

fn advice(statements: &str) -> String {
    let program = format!(
        "TITLE T\nBEGIN NEW X, I, A[3], B[2,2], F; DISPLAY PROCEDURE P; EXTERNAL E, EOF, TXTIN;
         F ← 'NEW N; N'; P ← 'LINE 1, 1';\n{statements}\nEND"
    );
    let error = rubout_dial::run(&program, "").expect_err(statements).error;
    assert!(error.all().all(|error| error.advice().is_some()), "{statements}: {error:?}");
    error.advice().unwrap_or_default().to_owned()
}

fn assert_advises(pairs: &[(&str, &str)]) {
    let wrong = pairs.iter().map(|&(text, wanted)| (text, wanted, advice(text)));
    let wrong: Vec<_> = wrong.filter(|(_, wanted, given)| !given.contains(wanted)).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn the_spellings_of_other_languages_get_dials() {
    assert_advises(&[
        ("IF X <> 1 THEN X ← 1", "`#`"),
        ("TYPE (X<>1)", "`#`"),
        ("WHILE X != 1 DO X ← 1", "`#`"),
        ("IF X == 1 THEN X ← 1", "single `=`"),
        ("X == 1", "single `=`"),
        ("IF X => 1 THEN X ← 1", "`>=`"),
        ("TYPE 2**3", "`X*X`"),
        ("X ← A[2 ^ 3]", "`X*X`"),
        ("X := 1", "`←`"),
        ("A[1]:=1", "`←`"),
        ("X = 1", "`←`"),
        ("LET X = 1", "`←`"),
        ("SET X = 1", "`X _ 1`"),
        ("X += 1", "`X _ X + 1`"),
        ("PRINT X", "TYPE"),
        ("print(\"HI\")", "TYPE"),
        ("IF X THEN PRINT \"HI\"", "TYPE"),
        ("PRINT -1", "TYPE"),
        ("TYPE F(3)", "`F[3]`"),
        ("A(1) ← 2", "square brackets"),
        ("X ← 1 + F (3)", "square brackets"),
        ("TYPE SQRT(4)", "no built-in"),
        ("TYPE 7 MOD 2", "`A - A/B*B`"),
        ("TYPE 7 % 2", "`A - A/B*B`"),
        ("TYPE 1.5", "whole numbers"),
        ("TYPE 'HI'", "double quotes"),
        ("TYPE \"HI", "close the string"),
        ("IF X && I THEN X ← 1", "AND"),
        ("IF X THEN { X ← 1 }", "BEGIN"),
        ("IF X THEN X ← 1; ELSE X ← 2", "no semicolon"),
        ("FOR I = 1 TO 10 DO X ← 1", "STEP 1 UNTIL"),
        ("FOR I ← 1 TO 10 DO X ← 1", "STEP 1 UNTIL"),
        ("FOR I ← 1 UNTIL 10 DO X ← 1", "STEP 1 UNTIL"),
        ("INTEGER Y", "NEW"),
        ("RETURN X", "last statement"),
        ("TYPE CAFÉ", "no such character"),
        ("// NOTE", "% signs"),
    ]);
}

#[test]
fn every_other_error_has_advice() {
    assert_advises(&[
        ("X ← 1 X ← 2", "semicolon"),
        ("X ← ", "put a number"),
        ("X ← (1", "bracket"),
        ("LINE 1", "x and y"),
        ("IF X DO X ← 1", "THEN"),
        ("WHILE X X ← 1", "DO"),
        ("WINDOW P", "AT"),
        ("BEGIN", "its END"),
        ("END; X ← 1", "no BEGIN"),
        ("DURING 1 DO ON KEY DO X ← 1", "ON CHAR"),
        ("Y ← 1", "NEW"),
        ("NEW Y", "first BEGIN"),
        ("F ← '1'", "one definition"),
        ("I ← 'NEW N, N; 1'", "another name"),
        ("F ← 1", "last statement"),
        ("X[1] ← 1", "bounds"),
        ("TYPE X[1]", "define it"),
        ("FRAME X", "define it"),
        ("F AT 0, 0", "DISPLAY PROCEDURE"),
        ("A ← '1'", "no bounds"),
        ("CALL F", "leave out CALL"),
        ("EOF", "put CALL"),
        ("TYPE B[1]", "`B[I, J]`"),
        ("F[1, 2]", "pass fewer"),
        ("TYPE 99999999999", "34359738367"),
        ("X ← \"SIXSIX\"", "five"),
        ("IF X THEN DURING 1 DO X ← 1", "main program"),
        ("TYPE 1/X", "divisor"),
        ("A[4] ← 1", "larger array"),
        ("B[3, 1] ← 1", "larger array"),
        ("WINDOW P AT 0, 0 SIZE 0", "SIZE"),
        ("CALL EOF", "TXTIN"),
        ("CALL EOF[1]", "opening takes"),
        ("CALL TXTIN[0, \"A\", 0]", "folder"),
        ("CALL E", "host"),
        (&"(".repeat(300), "into a procedure"),
    ]);
}

#[test]
fn a_short_program_whose_code_would_be_huge_is_refused() {
    let (mut session, mut limits) = (rubout_dial::session(Default::default()), Limits::default());
    limits.memory = 1 << 20;
    session.set_limits(limits);
    let check = |entry: String| session.check_line(&entry).map_err(|error| error.kind());
    let wanted = [Ok(()), Err(ErrorKind::Limit)];

    let steps = |depth, innermost: &str| {
        let nest = |step, _| format!("(FOR I ← 1 STEP {step} UNTIL 0 DO 1)");
        check(format!("NEW I; {}", (0..depth).fold(innermost.to_owned(), nest)))
    };
    assert_eq!([3, 60].map(|depth| steps(depth, "1")), wanted);
    let string = format!("(TYPE \"{}\")", "A".repeat(2000));
    assert_eq!([2, 10].map(|depth| steps(depth, &string)), wanted);

    let formals: Vec<_> = (0..1000).map(|number| format!("A{number}")).collect();
    let procedure = format!("NEW P; P ← 'NEW {}; 1'", formals.join(", "));
    assert_eq!([3, 1000].map(|calls| check(procedure.clone() + &"; P".repeat(calls))), wanted);
}

/// The text at which each of an entry's errors points.
fn blamed(entry: &str) -> Vec<String> {
    let error = rubout_dial::session(Default::default()).check_line(entry).expect_err(entry);
    error.all().filter_map(|it| it.location()).map(|at| at.text()[at.span()].to_owned()).collect()
}

#[test]
fn a_wrong_statement_hides_nothing_in_its_blocks() {
    assert_eq!(blamed("IF 1 THEN BEGIN 1 2 END ELSE ]; 3 4"), ["2", "]", "4"]);
    assert_eq!(blamed("IF ] THEN BEGIN 1 2 END; 3 4"), ["]", "2", "4"]);
    assert_eq!(blamed("NEW P; IF 1 THEN BEGIN P ← 'NEW N; N' END ELSE ]; P[1]"), ["]"]);
    assert_eq!(blamed("NEW A, B[2 3]; A ← 1; Y ← 2**3"), ["3", "Y", "*"]);
}

/// Each of these would never end if a rule were tried twice at each level.
#[test]
fn an_error_deep_inside_is_read_only_once() {
    for (open, close, errors) in [
        ("X ← 1 + (", ")", 1),
        ("IF X THEN 1 ELSE IF ", " THEN 2", 1),
        ("DISPLAY X ← X AT (", "), 1", 1),
        ("IF X THEN BEGIN ", " END ELSE ]", 51),
        ("] BEGIN END + (BEGIN ", " END", 51),
    ] {
        let entry = format!("NEW X; {}]{}", open.repeat(50), close.repeat(50));
        assert_eq!(blamed(&entry), vec!["]"; errors], "{open}");
    }
}

#[test]
fn relations_do_not_chain_anywhere() {
    for statement in [
        "X ← 1 < 2 > 3",
        "IF 1 < 2 > 3 THEN X ← 1",
        "IF X THEN 1 < 2 > 3",
        "TYPE NOT 1 = 2 + 2 > 3",
        "LINE 0, 1 # 2 > 3",
        "ENTER X ← 1 <= -2 > 3",
    ] {
        assert_eq!(blamed(&format!("NEW X; {statement}")), [">"], "{statement}");
        assert!(advice(statement).contains("AND"), "{statement}");
    }
    let bracketed = rubout_dial::run("TITLE T\nBEGIN TYPE (1 < 2) < 0 END", "");
    assert_eq!(bracketed.unwrap().paper, "-1");
}

#[test]
fn a_wrong_declaration_is_explained_once() {
    let errors = |entry: &str| {
        let error = rubout_dial::session(Default::default()).check_line(entry).unwrap_err();
        error.all().map(|it| format!("{it}: {}", it.advice().unwrap())).collect::<Vec<_>>()
    };
    for bounds in ["0:9", "1:3, 1:3", "-5:5", "1..9", "1 TO 9", "B", "2*5", ""] {
        let found = errors(&format!("NEW A[{bounds}], B; A[1] ← B; TYPE A[1, 2]"));
        assert!(matches!(&found[..], [only] if only.contains("start at 1")), "{found:?}");
    }
    for formals in ["A[3], N", "N, A[]", "A[N]; NEW N", "N, A[0:2, 4]"] {
        let found = errors(&format!("NEW P; P ← 'NEW {formals}; A[1] ← N'; TYPE P[1, 2]"));
        assert!(matches!(&found[..], [only] if only.contains("formal cannot")), "{found:?}");
    }
}

#[test]
fn a_program_with_no_begin_is_not_blamed_for_its_end_as_well() {
    let errors = |text: &str| {
        let error = rubout_dial::session(Default::default()).check("p", text).unwrap_err();
        error.all().map(|it| it.explanation().to_owned()).collect::<Vec<_>>()
    };
    let no_title = "a program starts with a TITLE line";
    assert_eq!(errors("TYPE \"HELLO\""), [no_title]);
    assert_eq!(errors("NEW X;\nTYPE X, Y"), [no_title, "Y is not declared"]);
    assert_eq!(errors("TITLE T\nTYPE \"HELLO\""), ["expected BEGIN"]);
    assert_eq!(errors("TITLE T\nNEW X;\nBEGIN TYPE X END"), ["expected BEGIN"]);
    assert_eq!(errors("BEGIN TYPE \"HELLO\""), [no_title, "expected END"]);
}

/// This would take minutes if the comments were read again from each TITLE line.
#[test]
fn a_text_of_titles_within_comments_is_refused() {
    let text = "TITLE %\n%\n".repeat(50_000);
    let error = rubout_dial::session(Default::default()).check("p", &text).unwrap_err();
    assert_eq!(error.explanation(), "expected BEGIN");
}
