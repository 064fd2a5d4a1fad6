//! Programs that have no end.
#![cfg(unix)]

use crate::support::{Scratch, binary, finish};

fn dial(body: &str) -> String {
    format!("TITLE T\nBEGIN {body} END")
}

#[test]
fn endless_programs_end_with_a_message_in_2_gib() {
    let scratch = Scratch::new();
    for (language, options, program, message) in [
        ("focal", "", "1.1 DO 1".to_owned(), "1000000"),
        ("cal", "", "DEFINE F[X] = F[X + 1]\nTYPE F[1]".to_owned(), "1000000"),
        ("dial", "", dial("NEW P; P _ 'P'; P"), "1000000"),
        ("dial", "", dial("NEW A[100000, 100000]; A[1, 1] _ 1"), "memory"),
        ("focal", "--max-steps 9999", "1.1 GOTO 1.1".to_owned(), "9999"),
        ("cal", "--max-steps 9999", "TYPE 1 WHILE 1".to_owned(), "9999"),
        ("dial", "--max-steps 9999", dial("PAUSE 1; DURING 1 DO ON PFLAG DO PAUSE 1"), "9999"),
        ("focal", "--max-memory 2", "1.1 SET I=I+9; SET A(I)=1; GOTO 1.1".to_owned(), "memory"),
    ] {
        let line = format!("ulimit -v 2097152; exec \"$0\" {options} program");
        let command =
            scratch.write("program", &program).command("sh", &["-c", &line, binary(language)]);
        let run = finish(command, b"");
        assert!(run.status == Some(1) && run.errors.contains(message), "{program}: {}", run.errors);
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let line = "\"$0\" -e 'FOR I=1,1E11; TYPE I,!' | head -n 1";
    let run = finish(Scratch::new().command("sh", &["-c", line, binary("focal")]), b"");
    assert_eq!((&run.paper[..], &run.errors[..]), ("=    1.0000\n", ""));
}
