//! A DIAL session, as a host sees it.

mod subject;

use std::time::Duration;

use rubout_cases::host::PLENTY;
use rubout_dial::{Decimal, ErrorKind, Item, Point, Stop, Switch};
use subject::SUBJECT;

rubout_cases::host_tests!(SUBJECT);

#[test]
fn dial_lends_variables_and_arrays() {
    let mut session = (SUBJECT.session)(0);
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
fn the_host_keeps_dials_time_and_moves_its_mouse() {
    let mut session = SUBJECT.started(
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
fn a_click_that_no_program_waits_for_is_dropped() {
    let mut session = SUBJECT.started("TITLE T\nBEGIN DURING 1 DO ON SW DO ENTER 0 END");
    for _ in 0..3 {
        session.point(Point::default(), Switch::Left);
    }
    session.type_keys("TYPE 6*7\n");
    assert_eq!((session.run(PLENTY), &session.take_paper()[..]), (Stop::Finished, "42"));
}

#[test]
fn an_interrupt_keeps_the_conversations_names_and_drops_a_half_typed_entry() {
    let mut session = (SUBJECT.session)(0);
    session.type_keys("NEW N, SPIN\nSPIN _ 'WHILE 1 DO N _ 42'\nSPIN\n");
    assert_eq!(session.run(1000), Stop::OutOfFuel);
    session.interrupt();
    session.type_keys("TYPE 1,\n");
    assert_eq!([(); 2].map(|()| session.run(PLENTY)), [Stop::Interrupted, Stop::Finished]);
    assert!(session.is_continuing());
    session.interrupt();
    session.type_keys("TYPE N\n");
    assert_eq!([(); 2].map(|()| session.run(PLENTY)), [Stop::Interrupted, Stop::Finished]);
    assert_eq!((session.is_continuing(), &session.take_paper()[..]), (false, "^C\n^C\n42"));
}

#[test]
fn an_entry_leaves_the_loaded_program_ready_to_start() {
    let mut session = (SUBJECT.session)(0);
    session.load("p", "TITLE T\nBEGIN NEW N; TYPE N*N END").unwrap();
    session.enter("N _ 7");
    session.start();
    assert_eq!((session.run(PLENTY), &session.take_paper()[..]), (Stop::Finished, "49"));
}

#[test]
fn calls_that_are_placed_by_calls_count_as_nesting() {
    let entry = format!("DISPLAY PROCEDURE P; P _ '1'; {}0", "P AT 0, ".repeat(100_000));
    let error = (SUBJECT.session)(0).check_line(&entry).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}

#[test]
fn many_comments_and_long_ones_take_no_stack() {
    for comments in ["%A% ".repeat(100_000), format!("%{}%", "Ж".repeat(100_000))] {
        let program = format!("TITLE T\nBEGIN {comments} TYPE 7 END");
        assert_eq!(rubout_dial::run(&program, "").unwrap().paper, "7");
    }
}

#[test]
fn a_hosts_call_goes_to_the_latest_definition_and_has_no_part_in_the_states() {
    let mut session = (SUBJECT.session)(0);
    let program = "TITLE T\nBEGIN NEW P, Q, LEAVE; P _ 'NEW A, B; Q + A + B'; Q _ '1';
        LEAVE _ 'ENTER 2'; DURING 1 DO ON NUM DO TYPE P[INVAL] END";
    session.load("p", program).unwrap();
    assert_eq!(session.call("P", (10,)), Ok(11));
    session.enter("Q _ '100'; DURING 1 DO ON NUM DO TYPE P[INVAL]");
    assert_eq!(session.run(PLENTY), Stop::Input);
    assert_eq!([session.call("P", (10, 5)), session.call("P", ())], [Ok(115), Ok(100)]);
    assert_eq!(session.eval("2*P[10, P[1, 2]]"), Ok(426));

    let error = session.call::<()>("LEAVE", ()).unwrap_err();
    assert!(error.to_string().contains("ENTER cannot"), "{error}");
    session.type_keys("2\n");
    assert_eq!((session.run(PLENTY), &session.take_paper()[..]), (Stop::Input, "2\n102"));
}

#[test]
fn a_debugger_sees_each_line_of_a_statement_and_the_formals_of_a_call() {
    let program = "TITLE T
        BEGIN NEW N, M[2, 2], SIGN;
        SIGN _ 'NEW N; IF N < 0 THEN
          -1 ELSE
          1';
        N _
          7; M[1, 2] _ 5;
        TYPE SIGN[-3]
        END";
    let (mut session, mut stops) = (SUBJECT.started(program), Vec::new());
    let mut variables = Vec::new();
    while session.step_line(PLENTY) == Stop::Breakpoint {
        stops.push(session.frames().map(|frame| frame.line()).collect::<Vec<_>>());
        variables = session.variables().map(|it| it.to_string()).collect();
    }
    assert_eq!(stops, [&[6][..], &[7], &[8], &[3, 8], &[4, 8]]);
    assert_eq!(variables, ["N = -3", "M(1,1) = 0", "M(1,2) = 5", "M(2,1) = 0", "M(2,2) = 0"]);
}

#[test]
fn a_debugger_stops_at_an_on_only_when_it_takes_its_input() {
    let program = "TITLE T
        BEGIN NEW S;
        DURING 1 DO ON NUM DO BEGIN
          S _ INVAL; ENTER 2 END;
        DURING 2 DO BEGIN ON CHAR \"+\" DO S _ S + 1; ON SYM DO ENTER 0 END
        END";
    let (mut session, mut stops) = (SUBJECT.started(program), Vec::new());
    session.type_keys("123\n+BYE\n");
    while session.step_line(PLENTY) == Stop::Breakpoint {
        let line = session.frames().next().unwrap().line();
        stops.push((line, session.take_paper()));
    }
    let wanted = [(3, "123\n"), (4, ""), (5, "+"), (5, "BYE\n")];
    assert_eq!(stops, wanted.map(|(line, paper)| (line, paper.to_owned())));
}
