//! What a host sees of CAL that a case file cannot show.

use rubout_cal::{Console, Error, Files, Limits, MemoryFiles, Options, Session, Stop};

fn session() -> Session {
    rubout_cal::session(Options::default())
}

/// Types keys and runs until they are used up. Gives the errors on the way.
fn converse(session: &mut Session, keys: &str) -> Vec<Error> {
    session.type_keys(keys);
    let mut errors = Vec::new();
    loop {
        match session.run(u64::MAX) {
            Stop::Finished | Stop::Input => return errors,
            Stop::Failed(error) => errors.push(error),
            _ => {}
        }
    }
}

#[test]
fn many_edits_lose_no_step_even_under_tighter_limits() {
    let mut session = session();
    let deep = format!("{}7{}", "(".repeat(30), ")".repeat(30));
    converse(&mut session, &format!("1.1 X = F[{deep}]\nDEFINE F[N] = N*{deep}\n"));
    let mut limits = Limits::default();
    (limits.nesting, limits.line_length) = (5, 20);
    session.set_limits(limits);
    let edits = "1.2 Y = X + 1\n".repeat(2000);
    assert_eq!(converse(&mut session, &(edits + "DO PART 1\n")), []);
    assert_eq!(session.get("Y", &[]), Some(50.into()));
}

#[test]
fn typed_changes_are_unsaved_until_a_dump() {
    let mut session = session();
    session.set_files(MemoryFiles::default());
    for (keys, is_unsaved) in [
        ("X = 1\n", false),
        ("1.1 TYPE X\n1.2 LINE\n", true),
        ("DUMP TO /P/\nDELETE X\n", false),
        ("DELETE STEP 1.2\n", true),
        ("DUMP TO /P/\nFORM 1:\n%\n", true),
        ("DUMP TO /P/\nDEFINE F[X] = X\n", true),
    ] {
        assert_eq!(converse(&mut session, keys), []);
        assert_eq!(session.has_unsaved_changes(), is_unsaved, "{keys}");
    }
}

#[test]
fn an_empty_dump_asks_first_at_an_editor() {
    for (reply, left) in [("n\n", "1.1 LINE\n"), ("y\n", "")] {
        let (mut session, mut files) = (session(), MemoryFiles::default());
        files.replace("P", b"1.1 LINE\n").unwrap();
        session.set_files(files.clone());
        session.set_console(Console::Editor);
        converse(&mut session, "DUMP TO /P/\n");
        assert!(session.take_paper().contains("(y/n)"));
        converse(&mut session, reply);
        assert_eq!(files.read("P").unwrap(), left.as_bytes());
    }
}

#[test]
fn go_after_the_end_of_input_asks_only_for_what_is_missing() {
    let mut session = session();
    session.type_keys("1.1 DEMAND A(I), B(I) FOR I = 1, 2\nDO PART 1\n1 2 3\n");
    session.end_input();
    assert!(matches!(session.run(1000), Stop::Failed(_)));
    session.take_paper();
    assert_eq!(converse(&mut session, "GO\n4\n"), []);
    assert_eq!(session.take_paper(), "B(2) = 4\n");
}

#[test]
fn go_is_right_wherever_the_step_limit_falls() {
    const PROGRAM: &str = "DEFINE F[N] = N*(C ← C + 1)\nC = 0\nS = 0\n";
    for steps in 1..40 {
        let mut session = session();
        converse(&mut session, PROGRAM);
        let mut limits = Limits::default();
        limits.steps = Some(60 + steps);
        session.set_limits(limits);
        let mut keys = "S = S + SUM(J = 1 TO I: F[J]) FOR I = 1 TO 5\n";
        while !converse(&mut session, keys).is_empty() {
            keys = "GO\n";
        }
        assert_eq!(session.get("S", &[]), Some(336.into()), "{steps}");
    }
}

#[test]
fn an_answer_may_come_a_key_at_a_time() {
    let mut session = session();
    for key in "DEMAND A, B, C\n1.440 02 1.5 12\n".chars() {
        assert_eq!(converse(&mut session, &key.to_string()), []);
    }
    assert_eq!([session.get("A", &[]), session.get("C", &[])], [Some(144.into()), Some(12.into())]);
}

#[test]
fn an_error_in_a_typed_program_names_its_place() {
    for (keys, place) in [
        ("1.10 TYPE 1/0\nDO PART 1\n", Some("step 1.10")),
        ("2.5 TYPE (\n", Some("step 2.5")),
        ("define f1[x] = 1/x\n1.1 TYPE F1[0]\nDO PART 1\n", Some("function F1")),
        ("FORM X:\n%\n", Some("form X")),
        ("TYPE 1/0\n", None),
        ("2+2\n", None),
    ] {
        assert_eq!(converse(&mut session(), keys)[0].place(), place, "{keys}");
    }
}

#[test]
fn eval_keeps_no_unknown_name() {
    let mut session = session();
    let mut memory_after = |name: &str| {
        let error = session.eval::<i32>(&format!("{name}[1]")).unwrap_err();
        assert_eq!(error.explanation(), format!("there is no function named {name}"));
        session.usage().memory
    };
    assert_eq!(memory_after("ONE"), memory_after("TWO"));
    session.function("TWO", |x: i32| 2 * x).unwrap();
    assert_eq!(session.eval("TWO[21]"), Ok(42));
}
