//! The session, as a host sees it.

use std::time::Duration;

use rubout_core::{Console, Decimal, ErrorKind, Item, Point, Session, Stop, Switch};

use crate::properties::Language::{self, Cal, Dial, Focal};

const PLENTY: u64 = 1_000_000;

fn started(language: Language, program: &str) -> Session {
    let mut session = language.session(0);
    session.load("test", program).unwrap();
    session.start();
    session
}

#[test]
fn a_session_waits_for_input_and_moves_between_threads() {
    for (language, program) in [
        (Cal, "1.1 DEMAND X\n1.2 TYPE X*X"),
        (Focal, "1.1 ASK X; TYPE X*X"),
        (Dial, "TITLE T\nBEGIN DURING 1 DO ON NUM DO BEGIN TYPE INVAL*INVAL; ENTER 0 END END"),
    ] {
        let mut session = started(language, program);
        assert_eq!(session.run(PLENTY), Stop::Input);
        session.type_keys("1");
        assert_eq!(session.run(PLENTY), Stop::Input);
        session.type_keys("3\n");
        let paper = std::thread::spawn(move || {
            assert_eq!(session.run(PLENTY), Stop::Finished);
            session.take_paper()
        });
        assert!(paper.join().unwrap().contains("169"));
    }
}

#[test]
fn an_interrupt_keeps_the_variables() {
    for (language, program) in [
        (Cal, "N = 0\n1.1 N = N + 1 WHILE 1"),
        (Focal, "1.1 SET N=N+1; GOTO 1.1"),
        (Dial, "TITLE T\nBEGIN NEW N; INTERNAL N; WHILE 1 = 1 DO N _ N + 1 END"),
    ] {
        let mut session = started(language, program);
        assert_eq!(session.run(1000), Stop::OutOfFuel);
        session.interrupt();
        assert_eq!((session.run(1000), session.run(1000)), (Stop::Interrupted, Stop::Finished));
        let count = session.get("N", &[]).unwrap();
        assert!(count > 100.into() && count < 1000.into());
        if language == Cal {
            session.enter("GO");
            assert_eq!(session.run(1000), Stop::OutOfFuel);
            assert!(session.get("N", &[]).unwrap() > count);
        }
    }
}

#[test]
fn a_host_function_gives_a_value_or_an_error() {
    for (language, name, program) in [
        (Cal, "HALF", "1.1 TYPE HALF[84]\n1.2 TYPE HALF[]"),
        (Focal, "FX", "1.1 TYPE FX(84); TYPE FX(-1)"),
        (Dial, "HALF", "TITLE T\nBEGIN EXTERNAL HALF; TYPE CALL HALF[84]; CALL HALF END"),
    ] {
        let mut session = language.session(0);
        session.define(name, |call| match call.number(0)?.to_f64() {
            ..0.0 => Err("argument 1 is negative".into()),
            whole => Ok((whole / 2.0).try_into()?),
        });
        let failure = session.play(program, "").unwrap_err();
        assert!(failure.output.paper.contains("42"));
        assert_eq!(failure.error.kind(), ErrorKind::Host);
        assert!(failure.error.explanation().contains("argument 1"));
    }
}

#[test]
fn dial_lends_variables_and_arrays() {
    let mut session = Dial.session(0);
    session.define("TURN", |call| {
        call.array(0)?.reverse();
        call.set(1, 7.into())?;
        Ok(Decimal::ZERO)
    });
    let program =
        "TITLE T\nBEGIN NEW A[3], N; EXTERNAL TURN; A[1] _ 5; CALL TURN[A, N]; TYPE A[3], N END";
    assert_eq!(session.play(program, "").unwrap().paper, "57");
}

#[test]
fn there_are_no_files_until_the_host_gives_some() {
    for (language, program) in [
        (Cal, "DUMP TO /A/"),
        (Focal, "LIBRARY SAVE A"),
        (Dial, "TITLE T\nBEGIN EXTERNAL TXTOUT; CALL TXTOUT[0, \"A\", \"B\"] END"),
    ] {
        assert_eq!(
            language.session(0).play(program, "").unwrap_err().error.kind(),
            ErrorKind::File
        );
    }
}

#[test]
fn the_host_keeps_dials_time_and_moves_its_mouse() {
    let mut session = started(
        Dial,
        "TITLE T\nBEGIN NEW F; DISPLAY PROCEDURE P; P _ 'LINE TO INX, INY';
         F _ 'WINDOW P AT 512, 512 SIZE 512'; PAUSE 60;
         DURING 1 DO BEGIN ON SW 2 DO FRAME F; ON PFLAG DO ENTER 0 END END",
    );
    assert_eq!(session.run(PLENTY), Stop::Timer(Duration::from_secs(1)));
    let at = Point { x: 30, y: 40 };
    session.point(at, Switch::Middle);
    session.elapse(Duration::from_millis(750));
    assert_eq!(session.run(PLENTY), Stop::Timer(Duration::from_millis(250)));
    assert!(session.picture().items().eq([&Item::Line(Point::default(), at)]));
    session.elapse(Duration::from_millis(250));
    assert_eq!(session.run(PLENTY), Stop::Finished);
}

#[test]
fn a_host_with_an_editor_is_handed_the_line() {
    for (language, keys, draft) in
        [(Cal, "1.1 TYPE 5\nEDIT 1.1\n", "1.1 TYPE 5"), (Focal, "1.1 T 5\nM 1.1\n", "01.10 T 5")]
    {
        let mut session = language.session(0);
        session.set_console(Console::Editor);
        session.type_keys(keys);
        assert_eq!(session.run(PLENTY), Stop::Finished);
        assert_eq!(session.take_draft().as_deref(), Some(draft));
    }
}

#[test]
fn a_program_loaded_during_a_run_is_started_once_after_it() {
    for (language, asks, starts, types) in [
        (Cal, "1.1 DEMAND X", "\nDO PART 1", "1.1 TYPE 6*7"),
        (Focal, "1.1 ASK X", "\nGO", "1.1 TYPE 6*7"),
        (
            Dial,
            "TITLE T\nBEGIN DURING 1 DO ON NUM DO ENTER 0 END",
            "",
            "TITLE T\nBEGIN TYPE 6*7 END",
        ),
    ] {
        for choices in 0..8 {
            let [interrupts, old_starts, new_starts] = [1, 2, 4].map(|bit| choices & bit != 0);
            let text =
                |text: &str, is_started| text.to_owned() + if is_started { starts } else { "" };
            let mut session = started(language, &text(asks, old_starts));
            assert_eq!(session.run(PLENTY), Stop::Input);
            if interrupts {
                session.interrupt()
            } else {
                session.type_keys("1\n")
            }
            session.load("new", &text(types, new_starts)).unwrap();
            session.start();
            assert_eq!(session.run(PLENTY) == Stop::Interrupted, interrupts);
            assert_eq!(session.run(PLENTY), Stop::Finished);
            assert_eq!(session.take_paper().matches("42").count(), 1, "{asks} {choices}");
        }
    }
}

#[test]
fn a_click_that_no_program_waits_for_is_dropped() {
    let mut session = started(Dial, "TITLE T\nBEGIN DURING 1 DO ON SW DO ENTER 0 END");
    (0..3).for_each(|_| session.point(Point::default(), Switch::Left));
    session.type_keys("TYPE 6*7\n");
    assert_eq!((session.run(PLENTY), &session.take_paper()[..]), (Stop::Finished, "42"));
}

#[test]
fn what_cannot_be_set_is_named() {
    for language in [Cal, Dial, Focal] {
        let error = language.session(0).set("FOO", &[], 1).unwrap_err();
        assert!(error.explanation().contains("FOO"), "{error}");
    }
}
