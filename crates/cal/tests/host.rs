//! A CAL session, as a host sees it.

mod subject;

use rubout_cal::{Console, ErrorKind, Files, MemoryFiles, Session, Stop};
use rubout_cases::host::{PLENTY, fits};
use rubout_cases::seeded::{bytes, holds};
use subject::SUBJECT;

rubout_cases::host_tests!(SUBJECT);

#[test]
fn a_host_with_an_editor_is_handed_the_line() {
    let mut session = (SUBJECT.session)(0);
    session.set_console(Console::Editor);
    session.type_keys("1.1 TYPE 5\nEDIT 1.1\n");
    assert_eq!(session.run(PLENTY), Stop::Finished);
    assert_eq!(session.take_draft().as_deref(), Some("1.1 TYPE 5"));
}

#[test]
fn line_length_is_limited() {
    let line = |length: usize| format!("1.1 TYPE \"{}\"", "A".repeat(length - 11));
    assert!(fits(&SUBJECT, &line(4096), |_| {}));
    assert!(!fits(&SUBJECT, &line(4097), |_| {}));
}

#[test]
fn a_teletype_works_with_no_limit_on_a_line() {
    let mut session = (SUBJECT.session)(0);
    let mut limits = session.limits();
    limits.line_length = usize::MAX;
    session.set_limits(limits);
    session.set_console(Console::Teletype);
    session.type_keys("X = 5\n");
    assert_eq!(session.run(PLENTY), Stop::Finished);
    assert_eq!(session.get("X", &[]), Some(5.into()));
}

#[test]
fn go_goes_on_after_an_interrupt() {
    let mut session = SUBJECT.started(SUBJECT.counts);
    assert_eq!(session.run(1000), Stop::OutOfFuel);
    session.interrupt();
    assert_eq!(session.run(1000), Stop::Interrupted);
    let count = session.get("N", &[]);
    session.enter("GO");
    assert_eq!(session.run(1000), Stop::OutOfFuel);
    assert!(session.get("N", &[]) > count);
}

fn obey(session: &mut Session, line: &str) -> String {
    session.enter(line);
    assert_eq!(session.run(u64::MAX), Stop::Finished);
    session.take_paper()
}

#[test]
fn dump_then_load_gives_back_the_program() {
    holds((bytes(), "[ -\\[a-z]{0,20}", "[ -\\[a-z]{0,20}[!-\\[]"), |(choices, note, form)| {
        let mut files = MemoryFiles::default();
        let [mut first, mut second] = [(); 2].map(|()| (SUBJECT.session)(0));
        first.set_files(files.clone());
        second.set_files(files.clone());
        let program = SUBJECT.program(&choices);
        let (stored, _) = program.split_once("A = 1 WHERE B = 2 &").unwrap();
        first
            .load("made", &format!("{stored}07.50 type \"a\",\\\n 2;{note}\nFORM 9:\n{form}\n"))
            .unwrap();
        obey(&mut first, "DUMP TO /A/");
        obey(&mut second, "LOAD FROM /A/");
        obey(&mut second, "DUMP TO /B/");
        let listing = obey(&mut first, "TYPE ALL");
        assert!(listing.contains("DEFINE G") && listing.contains("FORM 9"));
        assert_eq!(obey(&mut second, "TYPE ALL"), listing);
        assert_eq!(files.read("A").unwrap(), files.read("B").unwrap());
    });
}

/// A file's lines are told apart before their length is checked. If that went back over a line for
/// each piece of it, this would take many minutes.
#[test]
fn a_huge_step_is_refused_without_being_read_over_and_over() {
    let many = |text: &str| text.repeat(100_000);
    let colons = format!("1.1 LINE\nTYPE {}{}\n", many("IF "), many("::"));
    let feeds = format!("1.1 LINE\r\n{}1.2 X = {}1\r\n", many("    "), many("1+\n"));
    for text in [colons, feeds + &many("\r\n")] {
        let error = rubout_cal::run(&text, "").unwrap_err().error;
        assert_eq!(error.kind(), ErrorKind::Limit);
    }
}
