//! A FOCAL session, as a host sees it.

mod subject;

use rubout_cases::host::{PLENTY, fits};
use rubout_focal::{Console, Stop};
use subject::SUBJECT;

rubout_cases::host_tests!(SUBJECT);

#[test]
fn a_host_with_an_editor_is_handed_the_line() {
    let mut session = (SUBJECT.session)(0);
    session.set_console(Console::Editor);
    session.type_keys("1.1 T 5\nM 1.1\n");
    assert_eq!(session.run(PLENTY), Stop::Finished);
    assert_eq!(session.take_draft().as_deref(), Some("01.10 T 5"));
}

#[test]
fn line_length_is_limited() {
    let line = |length: usize| format!("1.1 TYPE \"{}\"", "A".repeat(length - 11));
    assert!(fits(&SUBJECT, &line(4096), |_| {}));
    assert!(!fits(&SUBJECT, &line(4097), |_| {}));
}
