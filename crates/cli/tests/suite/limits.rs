//! Each limit from both sides, and programs that have no end.

use rubout_core::{ErrorKind, Limits, Stop};

use crate::properties::Language::{self, Cal, Dial, Focal};
use crate::support::{Scratch, binary, finish};

fn dial(body: &str) -> String {
    format!("TITLE T\nBEGIN {body} END")
}

/// Whether a program stays within some limits, on a 2 MiB stack. If it does not, the session must
/// still work.
fn fits(language: Language, program: &str, adjust: impl FnOnce(&mut Limits)) -> bool {
    let (mut session, mut limits) = (language.session(0), Limits::default());
    adjust(&mut limits);
    session.set_limits(limits);
    let program = program.to_owned();
    let thread = std::thread::Builder::new().stack_size(2 << 20).spawn(move || {
        let loaded = session.load("test", &program);
        session.start();
        let error = match loaded.map(|()| session.run(u64::MAX)) {
            Ok(Stop::Finished) => return true,
            Ok(Stop::Failed(error)) | Err(error) => error,
            Ok(stop) => panic!("{stop:?}"),
        };
        assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
        session.take_paper();
        session.enter("TYPE 5");
        assert_eq!(session.run(1000), Stop::Finished, "after {error}");
        assert!(session.take_paper().contains('5'));
        false
    });
    thread.unwrap().join().unwrap()
}

fn typing(language: Language, expression: &str) -> String {
    match language {
        Dial => dial(&format!("TYPE {expression}")),
        _ => format!("1.1 TYPE {expression}"),
    }
}

#[test]
fn source_size() {
    for language in Language::ALL {
        let program = typing(language, "1") + &"\n".repeat(100);
        assert!(fits(language, &program, |limits| limits.source_bytes = program.len()));
        assert!(!fits(language, &program, |limits| limits.source_bytes = program.len() - 1));
    }
}

#[test]
fn line_length() {
    for language in [Cal, Focal] {
        let line = |length: usize| typing(language, &format!("\"{}\"", "A".repeat(length - 11)));
        assert!(fits(language, &line(4096), |_| {}));
        assert!(!fits(language, &line(4097), |_| {}));
    }
}

#[test]
fn nesting() {
    for language in Language::ALL {
        let nested = |n: usize| typing(language, &format!("{}1{}", "(".repeat(n), ")".repeat(n)));
        let most = if language == Dial { 199 } else { 200 }; // TYPE's own level counts in DIAL
        assert!(fits(language, &nested(most), |_| {}), "{language:?}");
        assert!(!fits(language, &nested(most + 1), |_| {}), "{language:?}");
        assert!(!fits(language, &nested(200_000), |limits| limits.line_length = usize::MAX));
    }
}

#[test]
fn long_chains_do_not_count_as_nesting() {
    for language in Language::ALL {
        let program = typing(language, &format!("1{}", "+1".repeat(30_000)));
        assert!(fits(language, &program, |limits| limits.line_length = usize::MAX));
    }
}

#[test]
fn depth() {
    for (language, program) in [
        (Cal, "DEFINE F[N] = IF N = 1 THEN 1 ELSE F[N - 1]\nTYPE F[50]".to_owned()),
        (Focal, "1.1 SET N=N+1; IF (50-N) 1.2; DO 1.1\n1.2 RETURN".to_owned()),
        (Dial, dial("NEW F; F _ 'NEW N; IF N > 1 THEN F[N - 1]'; F[50]")),
    ] {
        assert!(fits(language, &program, |limits| limits.depth = 50), "{language:?}");
        assert!(!fits(language, &program, |limits| limits.depth = 49), "{language:?}");
    }
}

#[test]
fn memory_and_steps() {
    let lines = "NEW F, I; DISPLAY PROCEDURE P; P _ 'FOR I _ 1 STEP 1 UNTIL 50000 DO BEGIN
        MOVE TO 0, 0; LINE 5, 5 END'; F _ 'WINDOW P AT 0, 0 SIZE 9'; FRAME F";
    for (language, program) in [
        (Cal, "A(I, I) = 1 FOR I = 1 TO 50000".to_owned()),
        (Cal, "TYPE I FOR I = 1 TO 50000".to_owned()),
        (Cal, "OPEN DISPLAY 1\nPLOT DOTS: 0, 0 FOR I = 1 TO 50000".to_owned()),
        (Focal, "FOR I=1,50000; SET A(I)=1".to_owned()),
        (Focal, "FOR I=1,50000; TYPE I".to_owned()),
        (Focal, "FOR I=1,50000; SET Z=FDIS(1,1)".to_owned()),
        (Dial, dial("NEW A[50000], I; FOR I _ 1 STEP 1 UNTIL 50000 DO A[I] _ 1")),
        (Dial, dial("NEW I; FOR I _ 1 STEP 1 UNTIL 50000 DO TYPE I, \"......\"")),
        (Dial, dial(lines)),
    ] {
        let roomy =
            |limits: &mut Limits| (limits.memory, limits.steps) = (4 << 20, Some(2_000_000));
        assert!(fits(language, &program, roomy), "{program}");
        assert!(!fits(language, &program, |limits| limits.memory = 256 << 10), "{program}");
        assert!(!fits(language, &program, |limits| limits.steps = Some(50_000)), "{program}");
    }
}

#[test]
fn the_program_itself_counts_as_memory() {
    let sum = vec!["X"; 500].join("+");
    let lines: String = (10..30).map(|n| format!("1.{n} SET X={sum}\n")).collect();
    let statements = dial(&format!("NEW X; {}", format!("X _ {sum};").repeat(20)));
    for (language, program) in [
        (Cal, format!("1.01 X = 0\n{}", lines.replace("X=", "Y="))),
        (Focal, lines),
        (Dial, statements),
    ] {
        assert!(fits(language, &program, |limits| limits.memory = 8 << 20), "{language:?}");
        assert!(!fits(language, &program, |limits| limits.memory = 512 << 10), "{language:?}");
    }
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
