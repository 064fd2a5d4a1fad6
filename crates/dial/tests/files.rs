//! What a DIAL program has written is in its files, or else it has been told.

use rubout_cases::fail_in_turn;
use rubout_dial::{ErrorKind, Files, MemoryFiles, Session};

fn session() -> Session {
    rubout_dial::session(Default::default())
}

fn program(body: &str) -> String {
    let routines = "TXTIN, BININ, TXTOUT, BINOUT, RDTXT, RDBIN, WRTTXT, WRTBIN, CLOSEO, EOF";
    format!("TITLE T\nBEGIN NEW I, W; EXTERNAL {routines};\n{body}\nEND")
}

fn play(files: &MemoryFiles, body: &str) -> String {
    let mut session = session();
    session.set_files(files.clone());
    session.play(&program(body), "").unwrap().paper
}

#[test]
fn a_file_that_has_been_closed_is_whole_whatever_fails() {
    let writes = "CALL BINOUT[0, \"W\", 0]; FOR I _ 1 STEP 1 UNTIL 6000 DO CALL WRTBIN[I];
        CALL CLOSEO; TYPE \"CLOSED\"";
    let reads = "CALL BININ[0, \"W\", 0]; W _ CALL RDBIN;
        WHILE W = I + 1 DO BEGIN I _ W; W _ CALL RDBIN END; TYPE I, \" \", CALL EOF";
    fail_in_turn(session, &[("W", b"")], |session, failing| {
        let failure = session.play(&program(writes), "").err();
        let paper = play(&failing.files, reads);
        match &failure {
            Some(failure) => {
                assert!(failure.error.kind() == ErrorKind::File && failure.output.paper.is_empty())
            }
            None => assert_eq!(paper, "6000 -1"),
        }
        assert!(paper.ends_with(" -1"), "it holds only the first words, in order: {paper}");
        failure.is_some()
    });
}

#[test]
fn five_characters_are_one_word_in_either_kind_of_file() {
    let mut files = MemoryFiles::default();
    files.replace("T", b"HELLO, YOU!").unwrap();
    play(
        &files,
        "CALL BINOUT[0, \"B\", 0]; CALL WRTBIN[\"HELLO\"]; CALL WRTBIN[\", YOU\"]; CALL WRTBIN[\"!\"]",
    );
    for (open, read) in [("TXTIN", "RDTXT"), ("BININ", "RDBIN")] {
        for name in ["T", "B"] {
            let body = format!(
                "CALL {open}[0, \"{name}\", 0]; FOR I _ 1 STEP 1 UNTIL 4 DO TYPE $CALL {read}, \"/\""
            );
            assert_eq!(play(&files, &body), "HELLO/, YOU/!//", "{open} {name}");
        }
    }
}
