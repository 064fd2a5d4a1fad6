//! LIBRARY loses neither the program in memory nor the one in the file.

use rubout_cases::fail_in_turn;
use rubout_focal::{Console, Files, MemoryFiles, Session, Stop};

#[test]
fn a_failed_save_call_or_delete_changes_nothing() {
    const OLD: &str = "01.10 T 1\n";
    for command in ["L S P", "L C P", "L D P"] {
        let session = || rubout_focal::session(Default::default());
        fail_in_turn(
            session,
            &[("p.fc", OLD.as_bytes()), ("P.fc", OLD.as_bytes())],
            |mut session, failing| {
                session.enter(&format!("1.1 T 2\n{command}"));
                let has_failed = session.run(u64::MAX) != Stop::Finished;
                let is_unchanged =
                    failing.files.read("P.fc").is_ok_and(|file| file == OLD.as_bytes())
                        && session.listing().is_some_and(|listing| listing.contains("T 2"));
                assert_eq!(is_unchanged, has_failed, "{command}");
                has_failed
            },
        );
    }
}

#[test]
fn a_save_replaces_the_file_that_a_call_would_read() {
    let (mut session, mut files) =
        (rubout_focal::session(Default::default()), MemoryFiles::default());
    files.replace("game.fc", b"1.1 T 1\n").unwrap();
    session.set_files(files.clone());
    session.enter("1.1 T 2\nL S GAME");
    assert_eq!(session.run(u64::MAX), Stop::Finished);
    assert_eq!(files.list().unwrap(), ["game.fc"]);
    assert!(rubout_focal::decode(&files.read("game.fc").unwrap()).contains("T 2"));
}

/// A session with `typed` as its unsaved program, and a folder with `other` in OTHER.fc.
fn with_unsaved(console: Console, typed: &str, other: &str) -> Session {
    let (mut session, mut files) =
        (rubout_focal::session(Default::default()), MemoryFiles::default());
    files.replace("OTHER.fc", other.as_bytes()).unwrap();
    session.set_files(files);
    session.set_console(console);
    assert_eq!(type_line(&mut session, typed), Stop::Finished);
    session
}

fn type_line(session: &mut Session, line: &str) -> Stop {
    session.type_keys(&format!("{line}\n"));
    session.run(u64::MAX)
}

#[test]
fn a_call_over_unsaved_lines_asks_whatever_the_file_holds() {
    for other in ["1.1 T 2\n", "", "A SHOPPING LIST\n"] {
        let mut session = with_unsaved(Console::Editor, "1.1 T \"MINE\"", other);
        let mine = session.listing();
        assert_eq!(type_line(&mut session, "L C OTHER"), Stop::Input);
        assert!(matches!(type_line(&mut session, "n"), Stop::Failed(_)));
        assert_eq!(session.unsaved_listing(), mine);
    }
}

#[test]
fn a_call_that_is_agreed_to_goes_on_with_its_line() {
    let mut session = with_unsaved(Console::Editor, "1.1 T \"MINE\"", "1.1 T \"OTHER RAN\"\n");
    assert_eq!(type_line(&mut session, "L C OTHER; GO"), Stop::Input);
    assert_eq!(type_line(&mut session, "y"), Stop::Finished);
    assert!(session.take_paper().ends_with("OTHER RAN"));
    assert!(!session.has_unsaved_changes());
    assert_eq!(type_line(&mut session, "L C OTHER"), Stop::Finished);
}

#[test]
fn unsaved_lines_are_left_for_the_host_where_nobody_is_asked() {
    for (console, command) in [(Console::Editor, "GO"), (Console::Commands, "L C OTHER; GO")] {
        let mut session = with_unsaved(console, "1.1 L C OTHER", "E A\n1.1 T \"OTHER RAN\"\n");
        let mine = session.listing().unwrap();
        assert_eq!(type_line(&mut session, command), Stop::Finished);
        assert_eq!(session.take_paper(), "OTHER RAN");
        assert_eq!(session.take_displaced(), [mine]);
    }
}
