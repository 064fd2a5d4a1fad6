//! Breakpoints, stepping and frames.

use rubout::{Session, Stop};

use crate::scripts::{FILE, PLENTY, Script};

fn lines(session: &Session) -> Vec<usize> {
    session.frames().map(|frame| frame.line()).collect()
}

pub(crate) fn a_run_stops_before_a_line_each_time(script: &Script) {
    let mut session = script.waiting();
    session.set_breakpoints(FILE, &[script.adding_line]).unwrap();
    session.type_keys("14\n");
    for sum in [0, 14, 28] {
        assert_eq!(session.run(PLENTY), Stop::Breakpoint);
        assert_eq!(lines(&session), [script.adding_line, script.call_line]);
        assert!(session.frames().all(|frame| frame.file() == FILE && !frame.name().is_empty()));
        assert_eq!(session.eval::<i32>("S"), Ok(sum));
    }
    assert_eq!(session.run(PLENTY), Stop::Finished);
    assert_eq!((session.take_paper(), lines(&session)), (script.paper(), vec![]));
}

pub(crate) fn stepping_visits_each_line_and_prints_the_same(script: &Script) {
    let (mut session, mut visited) = (script.loaded(), Vec::new());
    session.start();
    loop {
        match session.step_line(3) {
            Stop::Breakpoint => visited.push(lines(&session)[0]),
            Stop::Input => session.type_keys("14\n"),
            Stop::OutOfFuel => {}
            stop => break assert_eq!(stop, Stop::Finished),
        }
    }
    let (call, adding) = (script.call_line, script.adding_line);
    let wanted = [call - 1, call, adding, adding, adding, call + 1, call + 2];
    assert!(visited.ends_with(&wanted), "{visited:?}");
    assert_eq!(visited.iter().filter(|&&line| line == call - 1).count(), 1, "{visited:?}");
    assert_eq!(session.take_paper(), script.paper());
}

pub(crate) fn a_breakpoint_must_be_in_a_loaded_text(script: &Script) {
    let mut session = script.loaded();
    assert!(session.set_breakpoints("other", &[1]).is_err());
    assert!(session.set_breakpoints(FILE, &[0]).is_err());
    assert!(session.set_breakpoints(FILE, &[script.adding_line, 1000]).is_err());
    session.start();
    session.type_keys("14\n");
    assert_eq!(session.run(PLENTY), Stop::Finished);
}
