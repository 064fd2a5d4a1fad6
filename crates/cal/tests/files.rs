//! Nothing that a CAL program has written is lost, whatever becomes of its files.

use rubout_cal::{Error, ErrorKind, Files, MemoryFiles, Session, Stop};
use rubout_cases::fail_in_turn;

fn session() -> Session {
    rubout_cal::session(Default::default())
}

fn with_files(files: &MemoryFiles) -> Session {
    let mut session = session();
    session.set_files(files.clone());
    session
}

/// Obeys some lines in slices of `fuel`, and gives the paper.
fn obey_in_slices(session: &mut Session, lines: &str, fuel: u64) -> Result<String, Error> {
    session.enter(lines);
    loop {
        match session.run(fuel) {
            Stop::OutOfFuel => {}
            Stop::Failed(error) => return Err(error),
            _ => return Ok(session.take_paper()),
        }
    }
}

fn obey(session: &mut Session, lines: &str) -> Result<String, Error> {
    obey_in_slices(session, lines, u64::MAX)
}

const WRITES: &str = r#"FORM 1:
%%% %%%
1.1 OPEN "T" FOR OUTPUT AS FILE 1
1.2 OPEN "N" FOR OUTPUT AS FILE 2
1.3 OPEN "d" AS DRUM
1.4 A(I) = I FOR I = 0 TO 3
1.5 DRUM A
1.6 DO PART 2 FOR I = 1 TO 12
1.7 CLOSE 1
1.8 CLOSE 2
1.9 TYPE "DONE"
2.1 WRITE ON 1 IN FORM 1: I, -I, J FOR J = 1, 2
2.2 OUTPUT ON 2: I, 1/I
2.3 A(I MOD 4) = A(I MOD 4) + I
"#;

#[test]
fn go_after_any_failure_leaves_complete_files_with_nothing_twice() {
    let contents = |files: &mut MemoryFiles| ["T", "N", "D"].map(|name| files.read(name).unwrap());
    let drum = b"RUBOUTD\x01";
    let mut sound = MemoryFiles::default();
    sound.replace("D", drum).unwrap();
    obey(&mut with_files(&sound), &format!("{WRITES}DO PART 1")).unwrap();
    let read_drum =
        |files: &MemoryFiles| obey(&mut with_files(files), "OPEN \"D\" AS DRUM\nDRUM A\nTYPE A");
    let wanted = (contents(&mut sound), read_drum(&sound));
    for fuel in [u64::MAX, 97, 5] {
        fail_in_turn(session, &[("D", drum)], |mut session, failing| {
            session.load("writes", WRITES).unwrap();
            let failure = obey_in_slices(&mut session, "DO PART 1", fuel).err();
            if let Some(error) = &failure {
                assert_eq!(error.kind(), ErrorKind::File);
                let has_ended = session.take_paper().contains("DONE");
                assert_eq!(obey(&mut session, "TYPE 7").unwrap(), "7 = 7\n");
                failing.mend();
                assert_eq!(
                    obey(&mut session, if has_ended { "LINE" } else { "GO" }).map(drop),
                    Ok(())
                );
            }
            assert!(!session.has_unsaved_changes());
            let [text, numbers, _] = contents(&mut failing.files);
            assert_eq!([&text, &numbers], [&wanted.0[0], &wanted.0[1]], "{failure:?}");
            drop(session);
            assert_eq!(read_drum(&failing.files), wanted.1, "{failure:?}");
            failure.is_some()
        });
    }
}

#[test]
fn a_failed_read_is_never_taken_for_the_end_or_for_a_number() {
    let mut files = MemoryFiles::default();
    obey(&mut with_files(&files), "OPEN \"N\" FOR OUTPUT AS FILE 1\nOUTPUT ON 1: I FOR I = 1 TO 3")
        .unwrap();
    let start = [("N", &files.read("N").unwrap()[..]), ("T", b"1 2 3"), ("T.CSV", b"a\n1\n2\n3")];
    for (name, verb) in [("N", "INPUT"), ("T", "READ"), ("T.CSV", "READ")] {
        fail_in_turn(session, &start, |mut session, _| {
            let program = format!(
                "DEFINE E[F] = 0\nCALL E ON END OF FILE\nOPEN \"{name}\" FOR INPUT AS FILE 1\n{verb} FROM 1: A, B, C, D\nTYPE A + B + C + D"
            );
            let outcome = obey(&mut session, &program);
            assert!(
                outcome
                    .as_ref()
                    .map_or_else(|it| it.kind() == ErrorKind::File, |it| it.ends_with("= 6\n"))
            );
            outcome.is_err()
        });
    }
}

#[test]
fn a_failed_dump_keeps_the_old_program_and_the_new() {
    fail_in_turn(session, &[("P", b"1.1 TYPE 1\n")], |mut session, failing| {
        let has_failed = obey(&mut session, "1.1 TYPE 2\nDUMP TO /P/").is_err();
        let wanted = if has_failed { b"1.1 TYPE 1\n" } else { b"1.1 TYPE 2\n" };
        assert_eq!(failing.files.read("P").unwrap(), wanted);
        assert_eq!(session.has_unsaved_changes(), has_failed);
        has_failed
    });
}

#[test]
fn a_drum_that_is_torn_anywhere_keeps_its_whole_records_and_takes_more() {
    const OPEN: &str = "OPEN \"D\" AS DRUM\nDRUM A\n";
    let mut files = MemoryFiles::default();
    obey(&mut with_files(&files), &format!("{OPEN}A(I) = I FOR I = 1 TO 3")).unwrap();
    let whole = files.read("D").unwrap();
    for (length, zeros) in (1..whole.len()).flat_map(|length| [(length, 0), (length, 40)]) {
        files.replace("D", &[&whole[..length], &vec![0; zeros]].concat()).unwrap();
        let mut first = with_files(&files);
        obey(&mut first, &format!("{OPEN}A(9) = 9")).unwrap();
        let is_torn = zeros > 0 || length % 18 != 8;
        assert_eq!(first.take_warnings().len(), usize::from(is_torn), "{length}");
        drop(first);
        let mut second = with_files(&files);
        let listing = obey(&mut second, &format!("{OPEN}TYPE A")).unwrap();
        assert_eq!(listing.lines().count(), length.saturating_sub(8) / 18 + 1);
        assert!(listing.ends_with("A(9) = 9\n") && second.take_warnings().is_empty());
    }
}

#[test]
fn a_torn_binary_file_is_read_as_far_as_it_goes_with_one_warning() {
    let mut files = MemoryFiles::default();
    obey(&mut with_files(&files), "OPEN \"N\" FOR OUTPUT AS FILE 1\nOUTPUT ON 1: 4, 5").unwrap();
    let torn = files.read("N").unwrap()[..27].to_vec();
    files.replace("N", &torn).unwrap();
    let (mut session, read) =
        (with_files(&files), "OPEN \"N\" FOR INPUT AS FILE 1\nINPUT FROM 1: A\n");
    assert_eq!(obey(&mut session, &format!("{read}{read}TYPE A")).unwrap(), "A = 4\n");
    assert!(
        obey(&mut session, "INPUT FROM 1: A").unwrap_err().explanation().contains("end of file")
    );
    assert_eq!((session.take_warnings().len(), files.read("N").unwrap()), (1, torn));
}

#[test]
fn a_file_has_one_writer_at_a_time() {
    let ways = ["OPEN \"F\" AS DRUM", "OPEN \"F\" FOR OUTPUT AS FILE 1", "1.1 LINE\nDUMP TO /F/"];
    for (holds, tries) in ways[..2].iter().flat_map(|holds| ways.map(|tries| (holds, tries))) {
        let files = MemoryFiles::default();
        let (mut first, mut second) = (with_files(&files), with_files(&files));
        obey(&mut first, holds).unwrap();
        assert!(obey(&mut second, tries).unwrap_err().explanation().contains("in use"));
        obey(&mut first, "DELETE ALL").unwrap();
        files.clone().remove("F").unwrap();
        obey(&mut second, tries).unwrap();
    }
}

#[test]
fn a_drum_does_not_grow_for_ever() {
    let mut files = MemoryFiles::default();
    let lines = "OPEN \"D\" AS DRUM\nDRUM A\nA(I MOD 2) = I FOR I = 1 TO 25000";
    obey(&mut with_files(&files), lines).unwrap();
    assert!(files.read("D").unwrap().len() < 11_000 * 18);
    let listing = obey(&mut with_files(&files), "OPEN \"D\" AS DRUM\nDRUM A\nTYPE A");
    assert_eq!(listing.unwrap(), "A(0) = 25000\nA(1) = 24999\n");
}

#[test]
fn drums_that_differ_only_in_letter_case_are_kept_apart() {
    let mut files = MemoryFiles::default();
    obey(&mut with_files(&files), "OPEN \"D\" AS DRUM\nDRUM A\nA(1) = 1").unwrap();
    let first = files.read("D").unwrap();
    files.replace("d", &first).unwrap();
    files.replace("dD", b"no drum").unwrap();
    files.replace("DD", &first).unwrap();

    let mut session = with_files(&files);
    obey(&mut session, "OPEN \"D\" AS DRUM\nDRUM A\nOPEN \"d\" AS DRUM\nA(1) = 2").unwrap();
    assert_eq!(files.read("D").unwrap(), first);
    assert_ne!(files.read("d").unwrap(), first);

    obey(&mut session, "OPEN \"DD\" AS DRUM").unwrap();
    assert!(obey(&mut session, "OPEN \"dD\" AS DRUM").is_err());
    assert!(obey(&mut session, "TYPE A(1)").unwrap().contains("A(1) = 1"));
}

#[test]
fn open_tables_count_towards_the_memory_limit() {
    let mut files = MemoryFiles::default();
    files.replace("T.csv", ("1,".repeat(20_000) + "1\n").as_bytes()).unwrap();
    let mut session = with_files(&files);
    let mut limits = session.limits();
    limits.memory = 4 << 20;
    session.set_limits(limits);
    obey(&mut session, "OPEN \"T.csv\" FOR INPUT AS FILE I FOR I = 1 TO 9").unwrap();
    let error = obey(&mut session, "READ FROM I: X FOR I = 1 TO 9").unwrap_err();
    assert!(error.explanation().contains("memory"), "{error}");
    obey(&mut session, "CLOSE I FOR I = 1 TO 8\nREAD FROM 9: X").unwrap();
}
