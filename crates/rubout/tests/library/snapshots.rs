//! Snapshots. That any moment will do is a property, in each language's own tests.

use rubout::{ErrorKind, Limit, MemoryFiles, Stop};

use crate::scripts::{ALL, FILE, PLENTY, Script, limit};

pub(crate) fn another_session_takes_up_a_run(script: &'static Script) {
    let mut first = script.waiting();
    first.set_breakpoints(FILE, &[script.adding_line]).unwrap();
    first.type_keys("1");
    assert_eq!(first.run(PLENTY), Stop::Input);
    let snapshot = first.snapshot().unwrap();
    first.type_keys("0\n");
    first.finish().unwrap();

    let go_on = || {
        let mut other = script.session();
        other.restore(&snapshot).unwrap();
        other.type_keys("4\n");
        assert_eq!(other.run(PLENTY), Stop::Finished);
        assert_eq!(other.take_paper(), script.paper());
    };
    std::thread::scope(|scope| _ = [scope.spawn(go_on), scope.spawn(go_on)]);

    first.restore(&snapshot).unwrap();
    first.type_keys("4\n");
    assert_eq!(first.run(PLENTY), Stop::Breakpoint);
}

pub(crate) fn a_session_keeps_its_own_functions_and_limits(script: &Script) {
    let (name, expression) = script.host_function;
    let mut first = script.with(&(script.program)(&format!("TYPE {expression}")));
    first.function(name, |_: i32| 777).unwrap();
    let snapshot = first.snapshot().unwrap();

    let mut other = script.session();
    other.define("OTHER", |_| Ok(999.into()));
    other.function(name, |whole: i32| whole / 2).unwrap();
    other.restore(&snapshot).unwrap();
    other.start();
    other.finish().unwrap();
    assert!(other.take_paper().contains("42"));

    limit(&mut other, |limits| limits.steps = Some(1));
    other.restore(&snapshot).unwrap();
    other.start();
    assert_eq!(other.finish().unwrap_err().limit(), Some(Limit::Steps));
}

pub(crate) fn a_snapshot_is_refused_while_a_file_is_open(script: &Script) {
    let mut session = script.with(script.opens_a_file.unwrap_or(script.text));
    session.set_files(MemoryFiles::default());
    session.start();
    assert_eq!(session.run(PLENTY), Stop::Input);
    let error = session.snapshot().err().map(|error| error.kind());
    assert_eq!(error, script.opens_a_file.map(|_| ErrorKind::File));
    session.close_files().unwrap();
    session.snapshot().unwrap();
}

pub(crate) fn a_snapshot_is_refused_by_every_other_language(script: &Script) {
    let snapshot = script.loaded().snapshot().unwrap();
    let errors = ALL.iter().filter_map(|other| other.session().restore(&snapshot).err());
    assert_eq!(Vec::from_iter(errors.map(|error| error.kind())), [ErrorKind::Misuse; 4]);
}
