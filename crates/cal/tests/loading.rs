//! LOAD does not lose typed work.

use rubout_cal::{Console, Files, MemoryFiles, Options, Session, Stop};

const TYPED: &str = "1.1 TYPE 1\nFORM 1:\n%%\nDEFINE F[X] = X\n";

/// Types a program, and then a LOAD of a file with this `text`.
fn load_over_typed(text: &str, console: Console) -> (Session, Stop) {
    let mut files = MemoryFiles::default();
    files.replace("OLD", text.as_bytes()).unwrap();
    let mut session = rubout_cal::session(Options::default());
    session.set_files(files);
    session.set_console(console);
    session.type_keys(&format!("{TYPED}LOAD FROM /OLD/\n"));
    let stop = session.run(u64::MAX);
    (session, stop)
}

const REPLACING: [&str; 5] =
    ["1.10 TYPE 2", "FORM 1:\n%%%", "define f[y] = 2", "DELETE ALL", "DELETE F"];

#[test]
fn a_person_is_asked_before_typed_work_is_replaced() {
    for text in REPLACING {
        for (reply, is_kept) in [("n\n", true), ("y\n", false)] {
            let (mut session, stop) = load_over_typed(text, Console::Editor);
            assert_eq!(stop, Stop::Input, "{text}");
            session.type_keys(reply);
            assert_eq!(matches!(session.run(u64::MAX), Stop::Failed(_)), is_kept, "{text}");
            assert_eq!(session.listing().as_deref() == Some(TYPED), is_kept, "{text}");
        }
    }
}

#[test]
fn with_nobody_to_ask_the_host_is_left_the_listing() {
    for text in REPLACING {
        let (mut session, stop) = load_over_typed(text, Console::Commands);
        assert_eq!((stop, session.take_displaced()), (Stop::Finished, vec![TYPED.to_owned()]));
    }
}

#[test]
fn a_file_that_only_adds_is_read_at_once() {
    for text in ["", "2.1 TYPE 2", "1.1 TYPE 1", "DELETE X\nDELETE ALL VALUES"] {
        let (session, stop) = load_over_typed(text, Console::Editor);
        assert_eq!(stop, Stop::Finished, "{text}");
        assert!(session.unsaved_listing().is_some_and(|it| it.contains("1.1 TYPE 1")), "{text}");
    }
}
