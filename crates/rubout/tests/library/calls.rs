//! `call`, `eval` and `function`.

use std::error::Error;
use std::num::ParseIntError;

use rubout::{ErrorKind, Limit, Session, Stop};

use crate::scripts::{PLENTY, Script, limit};

pub(crate) fn a_call_works_straight_after_load(script: &Script) {
    let mut session = script.loaded();
    session.set("N", &[], 5).unwrap();
    session.call::<()>(&script.routines.counts.to_lowercase(), script.arguments).unwrap();
    assert_eq!(session.eval::<i32>(&script.in_small_letters("10*N")), Ok(60));
    if let Some(doubles) = script.routines.doubles {
        session.set("X", &[], 3).unwrap();
        assert_eq!(session.call::<i32>(doubles, (21,)), Ok(42));
        assert_eq!(session.eval::<i32>("X"), Ok(3));
        let is_focal = script.language.command() == "focal";
        let nested = if is_focal { "1+FSBR(8,FSBR(8,10))" } else { "1+D[D[10]]" };
        assert_eq!(session.eval::<i32>(nested), Ok(41));
    }
    assert_eq!(session.take_paper(), "");
}

pub(crate) fn a_call_works_after_a_text_that_erases(script: &Script) {
    let mut session = script.with(&[script.erase, script.text].concat());
    session.set("N", &[], 5).unwrap();
    session.call::<()>(script.routines.counts, script.arguments).unwrap();
    assert_eq!(session.eval::<i32>("N"), Ok(6));
    session.start();
    session.type_keys("14\n");
    session.finish().unwrap();
    assert_eq!(session.take_paper(), script.paper());
}

pub(crate) fn storing_a_text_that_erases_takes_no_steps_from_a_call(script: &Script) {
    let mut session = script.with(&[script.erase, script.text].concat());
    limit(&mut session, |limits| limits.steps = Some(50));
    session.set("N", &[], 5).unwrap();
    assert_eq!(session.call::<()>(script.routines.counts, script.arguments), Ok(()));
}

pub(crate) fn a_call_that_cannot_be_made_is_refused(script: &Script) {
    let (mut session, counts) = (script.loaded(), script.routines.counts);
    session.set("N", &[], 5).unwrap();
    for name in ["Q", "9", "", "3.1; ERASE ALL", "é"] {
        assert!(session.call::<()>(name, script.arguments).is_err(), "{name}");
    }
    assert_eq!(session.call::<()>(counts, (1, 2, 3)).unwrap_err().kind(), ErrorKind::Misuse);
    assert!(session.call::<()>(counts, vec![0; 5000]).is_err());
    assert!(session.call::<()>(counts, (f64::NAN,)).is_err());
    assert_eq!((session.eval::<i32>("N"), session.take_paper()), (Ok(5), String::new()));
}

/// Makes calls that end in every way.
fn disturb(session: &mut Session, script: &Script) {
    session.set("N", &[], 0).unwrap();
    session.call::<()>(script.routines.counts, script.arguments).unwrap();
    assert_eq!(session.eval::<i32>("(1+2)*(N+3)"), Ok(12));
    assert!(session.eval::<i32>("1/0").is_err() && session.eval::<i32>("(1+").is_err());
    for routine in [script.routines.fails, script.routines.never_ends, script.routines.recurses] {
        assert!(session.call::<()>(routine, script.arguments).is_err(), "{routine}");
    }
}

pub(crate) fn calls_leave_a_waiting_run_as_it_was(script: &Script) {
    let mut session = script.waiting();
    limit(&mut session, |limits| limits.steps = Some(2000));
    session.type_keys("1");
    assert_eq!(session.run(PLENTY), Stop::Input);
    disturb(&mut session, script);
    session.type_keys("4\n");
    disturb(&mut session, script);
    assert_eq!(session.run(PLENTY), Stop::Finished);
    assert_eq!(session.take_paper(), script.paper());
}

pub(crate) fn calls_leave_a_run_as_it_was_at_any_moment(script: &Script) {
    let mut session = script.loaded();
    limit(&mut session, |limits| limits.steps = Some(2000));
    session.start();
    session.type_keys("14\n");
    while let Stop::OutOfFuel | Stop::Breakpoint = session.step_line(1) {
        disturb(&mut session, script);
    }
    assert_eq!(session.take_paper(), script.paper());
}

pub(crate) fn calls_obey_the_limits(script: &Script) {
    let mut session = script.loaded();
    limit(&mut session, |limits| (limits.steps, limits.depth) = (Some(5000), 50));
    let before = session.usage().steps;
    let mut passed = |name| session.call::<()>(name, script.arguments).unwrap_err().limit();
    assert_eq!(passed(script.routines.never_ends), Some(Limit::Steps));
    assert_eq!(passed(script.routines.recurses), Some(Limit::Depth));
    assert!((5000..10_000).contains(&(session.usage().steps - before)));
    let nested = format!("{}1{}", "(".repeat(500), ")".repeat(500));
    assert_eq!(session.eval::<i32>(&nested).unwrap_err().limit(), Some(Limit::Nesting));
    assert_eq!(session.take_paper(), "");
}

pub(crate) fn calls_take_no_more_memory_as_they_go_on(script: &Script) {
    let mut session = script.waiting();
    limit(&mut session, |limits| limits.steps = Some(500));
    disturb(&mut session, script);
    let before = session.usage().memory;
    for _ in 0..50 {
        disturb(&mut session, script);
    }
    assert!(before > 0 && session.usage().memory == before);
}

pub(crate) fn eval_takes_one_expression_and_no_more(script: &Script) {
    let mut session = script.loaded();
    assert_eq!(session.eval::<i32>(" 6*7 \n"), Ok(42));
    for text in ["", "1, 2", "1; ERASE ALL", "1\nDELETE ALL", "1 FOR I = 1 TO 2", "1)", "(1"] {
        let kind = session.eval::<i32>(text).map_err(|error| error.kind());
        assert_eq!(kind, Err(ErrorKind::Syntax), "{text:?}");
    }
    session.start();
    session.type_keys("14\n");
    session.finish().unwrap();
    assert_eq!(session.take_paper(), script.paper());
}

pub(crate) fn a_closure_is_called_and_its_error_comes_back(script: &Script) {
    let (name, expression) = script.host_function;
    let mut session = script.loaded();
    session.function(name, |whole: u8| whole / 2).unwrap();
    assert_eq!(session.eval::<i32>(expression), Ok(42));

    session.function(name, |_: f64| "x".parse::<i32>()).unwrap();
    let error = session.eval::<i32>(expression).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Host);
    assert!(error.source().is_some_and(|source| source.is::<ParseIntError>()));

    session.function(name, |a: f64, b: f64| a + b).unwrap();
    let error = session.eval::<i32>(expression).unwrap_err();
    assert!(error.explanation().contains("takes 2 arguments"), "{error}");
}

pub(crate) fn a_name_that_could_never_be_called_is_refused(script: &Script) {
    for name in script.uncallable {
        let error = script.session().function(name, || 1).expect_err(name);
        assert!(error.explanation().contains(name), "{error}");
    }
}

#[test]
fn a_paused_cal_program_goes_on_after_a_call_that_fails() {
    let mut cal = rubout::Language::Cal.session();
    cal.load("p", "DEFINE F[X] = 1/X\n1.1 X = 7\n1.2 PAUSE\n1.3 Y = 6*X").unwrap();
    cal.start();
    assert_eq!(cal.run(PLENTY), Stop::Paused);
    assert!(cal.call::<f64>("F", (0,)).is_err());
    cal.enter("GO");
    cal.finish().unwrap();
    assert_eq!(cal.eval::<i32>("Y"), Ok(42));
}

#[test]
fn a_call_sees_what_the_text_sets_but_does_not_start_it() {
    let mut cal = rubout::Language::Cal.session();
    cal.load("p", "R = 5\n1.1 TYPE P[1]\nDEFINE P[N] = N*R + T\nT = 2\nDO PART 1").unwrap();
    assert_eq!((cal.call::<i32>("P", (8,)), cal.take_paper()), (Ok(42), String::new()));
    cal.start();
    cal.finish().unwrap();
    assert_eq!(cal.take_paper(), "P[1] = 7\n");
}

#[test]
fn a_call_does_not_go_on_with_a_text_that_has_paused() {
    let mut cal = rubout::Language::Cal.session();
    cal.load("p", "X = 1\n1.1 PAUSE\n1.2 X = 2\nDO PART 1\nGO\n2.1 X = 3").unwrap();
    assert_eq!(cal.run(PLENTY), Stop::Paused);
    assert_eq!(cal.eval::<i32>("X"), Ok(1));
    cal.finish().unwrap();
    assert_eq!(cal.eval::<i32>("X"), Ok(2));
}

#[test]
fn the_first_call_fails_if_the_text_cannot_set_itself_up() {
    let mut cal = rubout::Language::Cal.session();
    cal.load("p", "R = 1/0\nDEFINE F[X] = 2*X").unwrap();
    assert_eq!(cal.call::<i32>("F", 21).unwrap_err().kind(), ErrorKind::Arithmetic);
    assert_eq!(cal.call::<i32>("F", 21), Ok(42));
}
