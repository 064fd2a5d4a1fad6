//! LIBRARY loses neither the program in memory nor the one in the file.

use rubout_cases::fail_in_turn;
use rubout_focal::{Files, MemoryFiles, Stop};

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
