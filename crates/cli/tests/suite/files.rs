//! What programs keep in their folder.

#[cfg(unix)]
use std::os::unix::fs::symlink;
use std::path::Path;
use std::time::Duration;

use crate::support::{Running, Scratch, binary, entries};

const READ_NUMBERS: &str =
    "OPEN \"NUMBERS\" FOR INPUT AS FILE 1\nINPUT FROM 1: A, B\nTYPE A*3, B\n";
const READ_DRUM: &str = "OPEN \"DRUM\" AS DRUM\nDRUM A\nTYPE A(1), A(700)\n";
const READ_WORDS: &str = "TITLE T\nBEGIN EXTERNAL BININ, RDBIN; CALL BININ[0, \"WORDS\", 0];
    TYPE CALL RDBIN, \" \", CALL RDBIN END\n";

/// Each kind of stored file, the language that reads it, how, and what that prints.
const STORED: [(&str, &str, &str, &str); 5] = [
    ("NUMBERS", "cal", READ_NUMBERS, "A*3 = 1\nB = -1.0000000 70\n"),
    ("DRUM", "cal", READ_DRUM, "A(1) = 5\nA(700) = 0.25000000\n"),
    ("WORDS", "dial", READ_WORDS, "-34359738367 2"),
    ("DUMPED", "cal", "LOAD FROM /DUMPED/\nDO PART 1\n", "SQUARE  9\n"),
    ("SAVED.fc", "focal", "LIBRARY CALL SAVED\nGO\n", "= 6\n"),
];

/// A file that was written in version 1 of its format. These files must never change.
fn stored(name: &str) -> Vec<u8> {
    std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stored/1").join(name)).unwrap()
}

#[test]
fn files_of_version_1_open_whole() {
    for (name, language, keys, paper) in STORED {
        let run = Scratch::new().write(name, stored(name)).run(language, &[], keys);
        assert_eq!((&run.paper[..], &run.errors[..]), (paper, ""));
    }
}

#[test]
fn a_damaged_file_is_refused_by_name_and_left_alone() {
    for &(name, language, keys, _) in &STORED[..3] {
        let good = stored(name);
        let flipped = (0..good.len()).step_by(3).chain([7]).map(|at| {
            let mut bytes = good.clone();
            bytes[at] ^= 4;
            bytes
        });
        let text = (language == "cal").then(|| b"1 2 3\n".to_vec()); // DIAL reads text as words
        for bytes in flipped.chain(text) {
            let scratch = Scratch::new();
            let run = scratch.write(name, &bytes).run(language, &[], keys);
            let message = run.errors.lines().next().unwrap_or_default();
            assert!(run.status == Some(1) && message.contains(name), "{bytes:?}: {run:?}");
            assert_eq!(scratch.read(name), bytes);
        }
    }
}

#[test]
fn what_was_written_survives_a_kill() {
    let scratch = Scratch::new();
    scratch.write(
        "program",
        "OPEN \"DRUM\" AS DRUM\nDRUM A\nA(1) = 5 WHERE A(700) = 1/4
         OPEN \"NUMBERS\" FOR OUTPUT AS FILE 1\nOUTPUT ON 1: 1/3, -1E70\nTYPE 1\nX = 1 WHILE 1",
    );
    let mut cal = Running::start(&mut scratch.command(binary("cal"), &["program"]));
    cal.stdout().line();
    drop(cal);
    for &(_, language, keys, paper) in &STORED[..2] {
        assert_eq!(scratch.run(language, &[], keys).paper, paper);
    }
}

#[test]
#[cfg(unix)]
fn a_save_that_fails_leaves_the_old_file_whole() {
    for (language, name, save) in [("cal", "OLD", "DUMP TO /OLD/"), ("focal", "OLD.fc", "L S OLD")]
    {
        let scratch = Scratch::new();
        scratch.write(name, "1.1 TYPE 1\n");
        let keys = format!("1.1 TYPE \"{}\"\n{save}\n", "A".repeat(3000));
        let line = "ulimit -f 1; exec \"$0\"";
        let run = crate::support::finish(
            scratch.command("sh", &["-c", line, binary(language)]),
            keys.as_bytes(),
        );
        assert_ne!(run.status, Some(0));
        assert_eq!(scratch.read(name), b"1.1 TYPE 1\n");
    }
}

#[test]
#[cfg(unix)]
fn nothing_outside_the_folder_can_be_reached() {
    let scratch = Scratch::new();
    std::fs::create_dir(scratch.path("in")).unwrap();
    scratch.write("S", "TYPE 777\n").write("S.fc", "TYPE 777\n");
    for (link, target) in
        [("in/UP", ".."), ("in/L", "../S"), ("in/L.fc", "../S.fc"), ("in/N", "../NEW")]
    {
        symlink(target, scratch.path(link)).unwrap();
    }
    let absolute = scratch.path("S");
    for name in ["../S", "UP/S", "L", "N", absolute.to_str().unwrap()] {
        let dial = |routine| {
            format!("TITLE T\nBEGIN EXTERNAL {routine}; CALL {routine}[0, \"{name:.5}\", 0] END\n")
        };
        for (language, keys) in [
            ("cal", format!("LOAD FROM \"{name}\"\nOPEN \"{name}\" AS DRUM\nDRUM A\nA(1) = 1\n")),
            ("focal", format!("LIBRARY CALL {name}\n")),
            ("dial", dial("TXTIN")),
        ] {
            let run = scratch.run(language, &["--dir", "in"], &keys);
            assert!(run.status == Some(1) && !run.paper.contains("777"), "{keys}: {run:?}");
        }
    }
    for name in ["../S", "UP/S", absolute.to_str().unwrap(), "L", "N"] {
        let keys =
            format!("OPEN \"{name}\" FOR OUTPUT AS FILE 1\nWRITE ON 1: 5\nDUMP TO \"{name}\"\n");
        scratch.run("cal", &["--dir", "in"], keys);
        scratch.run("focal", &["--dir", "in"], format!("L S {name}\nL D {name}\n"));
    }
    assert_eq!(entries(scratch.path("")), ["S", "S.fc", "in"].map(|name| scratch.path(name)));
    assert_eq!([scratch.read("S"), scratch.read("S.fc")], [b"TYPE 777\n"; 2]);
}

#[test]
fn runs_that_are_killed_at_random_leave_files_that_open() {
    const WRITES: &str = "OPEN \"D\" AS DRUM\nDRUM A\n1.1 OPEN \"N\" FOR OUTPUT AS FILE 1\n1.2 TYPE R
        1.3 DO PART 2 FOR I = 1 BY 1 WHILE 1\n2.1 A(I MOD 9) = I\n2.2 OUTPUT ON 1: I\nA(99) = R\nDO PART 1";
    const READS: &str =
        "OPEN \"D\" AS DRUM\nDRUM A\nTYPE A(99)\nDEFINE E[F] = 1\nCALL E ON END OF FILE
        OPEN \"N\" FOR INPUT AS FILE 1\nINPUT FROM 1: X\nTYPE X\n";
    let scratch = Scratch::new();
    // A process is slow to start under Wine.
    for round in 0..if cfg!(windows) { 30 } else { 300 } {
        scratch.write("program", format!("R = {round}\n{WRITES}"));
        let mut cal = Running::start(&mut scratch.command(binary("cal"), &["program"]));
        cal.stdout().line();
        std::thread::sleep(Duration::from_micros(round * 7919 % 8000));
        drop(cal);
        let run = scratch.run("cal", &[], READS);
        assert_eq!((run.status, run.paper), (Some(0), format!("A(99) = {round}\nX = 1\n")));
        if round % 3 == 2 {
            std::fs::remove_file(scratch.path("D")).unwrap();
        }
    }
}

#[test]
fn a_file_is_in_use_until_its_writer_dies() {
    // The drum is rewritten on the way, so its lock has to follow it to a new file.
    let drum = "OPEN \"F\" AS DRUM\nDRUM A\nA(1) = I FOR I = 1 TO 11000";
    for opens in [drum, "OPEN \"F\" FOR OUTPUT AS FILE 1"] {
        let scratch = Scratch::new();
        scratch.write("program", format!("{opens}\nTYPE 1\nDEMAND X"));
        let mut first = Running::start(&mut scratch.command(binary("cal"), &["program"]));
        first.stdout().line();
        let before = scratch.read("F");
        for tries in
            ["OPEN \"F\" AS DRUM", "OPEN \"F\" FOR OUTPUT AS FILE 1", "1.1 LINE\nDUMP TO /F/"]
        {
            let run = scratch.run("cal", &[], tries);
            assert!(run.status == Some(1) && run.errors.contains("in use"), "{run:?}");
        }
        assert_eq!(scratch.read("F"), before);
        drop(first);
        assert_eq!(scratch.run("cal", &[], opens).status, Some(0));
    }
}

#[test]
fn data_that_is_larger_than_memory_is_read() {
    let scratch = Scratch::new();
    let row = format!("{},1\n", "x".repeat(997));
    scratch.write("T", row.repeat(3000)).write("T.CSV", row.repeat(3000));
    scratch.run("cal", &[], "OPEN \"N\" FOR OUTPUT AS FILE 1\nOUTPUT ON 1: 1 FOR I = 1 TO 100000");
    for (name, verb, count) in
        [("T", "READ", 3000), ("T.CSV", "READ", 3000), ("N", "INPUT", 100_000)]
    {
        let keys = format!(
            "OPEN \"{name}\" FOR INPUT AS FILE 1\n{verb} FROM 1: X FOR I = 1 TO {count}\nTYPE X"
        );
        assert_eq!(scratch.run("cal", &["--max-memory", "1"], keys).paper, "X = 1\n");
    }
}

#[test]
#[cfg(unix)]
fn a_save_goes_through_links_and_keeps_owner_and_mode() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
    let scratch = Scratch::new();
    std::fs::create_dir(scratch.path("in")).unwrap();
    let real = scratch.write("in/real", "1.1 TYPE 0\n").path("in/real");
    symlink("real", scratch.path("in/near")).unwrap();
    symlink("in/near", scratch.path("FAR")).unwrap();
    symlink(&real, scratch.path("in/absolute")).unwrap();
    let _ = chown(&real, Some(1234), Some(1235)); // only the superuser can
    std::fs::set_permissions(&real, PermissionsExt::from_mode(0o640)).unwrap();
    let standing = || real.metadata().map(|it| (it.uid(), it.gid(), it.mode())).unwrap();
    let before = standing();
    for (n, name) in ["FAR", "in/absolute"].into_iter().enumerate() {
        let step = format!("1.1 TYPE {}\n", n + 1);
        scratch.run("cal", &[], format!("{step}DUMP TO \"{name}\"\n"));
        assert!(scratch.path(name).is_symlink());
        assert_eq!((scratch.read("in/real"), standing()), (step.into(), before));
    }
    std::fs::set_permissions(&real, PermissionsExt::from_mode(0o444)).unwrap();
    assert_eq!(scratch.run("cal", &[], "1.1 LINE\nDUMP TO /FAR/\n").status, Some(1));
    assert_eq!(scratch.read("in/real"), b"1.1 TYPE 2\n");
}

#[test]
#[cfg(windows)]
fn drives_streams_and_devices_are_refused() {
    let scratch = Scratch::new();
    std::fs::create_dir(scratch.path("in")).unwrap();
    let absolute = scratch.write("S", "1.1 TYPE 777\n").path("S").display().to_string();
    let outside = ["../S", r"..\S", ".. /S", &absolute, "C:S", r"\S", r"\\.\NUL", "//./NUL", "A:B"];
    let devices = ["CON", "nul", "COM1.TXT", "LPT¹", "AUX .X", "CONOUT$", "NUL/X", "X.", "X*"];
    for name in outside.into_iter().chain(devices) {
        for verb in ["LOAD FROM #", "DUMP TO #", "OPEN # AS DRUM", "OPEN # FOR OUTPUT AS FILE 1"] {
            let keys = format!("1.1 LINE\n{}\n", verb.replace('#', &format!("\"{name}\"")));
            assert_eq!(scratch.run("cal", &["--dir", "in"], &keys).status, Some(1), "{keys}");
        }
    }
    assert!(entries(scratch.path("in")).is_empty());
    assert_eq!(scratch.read("S"), b"1.1 TYPE 777\n");
    assert_eq!(scratch.run("cal", &[], "1.1 LINE\nDUMP TO /CONE.COM1/\n").status, Some(0));
}

#[test]
#[cfg(windows)]
fn a_save_that_is_refused_leaves_the_old_file_whole() {
    use std::os::windows::fs::OpenOptionsExt;
    let scratch = Scratch::new();
    let old = scratch.write("OLD", "1.1 TYPE 1\n").path("OLD");
    // This reader lets others read and write, but not rename.
    let _reader = std::fs::File::options().read(true).share_mode(3).open(&old).unwrap();
    assert_eq!(scratch.run("cal", &[], "1.1 LINE\nDUMP TO /OLD/\n").status, Some(1));
    assert_eq!(
        (scratch.read("OLD"), entries(scratch.path(""))),
        (b"1.1 TYPE 1\n".into(), vec![old])
    );
}

#[test]
fn what_is_stored_has_the_same_bytes_on_every_system() {
    let scratch = Scratch::new();
    let keys = "OPEN \"NUMBERS\" FOR OUTPUT AS FILE 1\nOUTPUT ON 1: 1/3, -1E70\nLOAD FROM /OLD/\nDUMP TO /DUMPED/\n";
    scratch.write("OLD", stored("DUMPED")).run("cal", &[], keys);
    for name in ["NUMBERS", "DUMPED"] {
        assert_eq!(scratch.read(name), stored(name));
    }
    assert_eq!(scratch.run("focal", &[], "TYPE \"Ж←\",!\r\n").paper, "Ж←\n");
}

#[test]
fn a_read_only_file_is_neither_deleted_nor_changed() {
    for (name, language, keys) in [
        ("SAVED.fc", "focal", "LIBRARY DELETE SAVED\n"),
        ("DRUM", "cal", "OPEN \"DRUM\" AS DRUM\nDRUM A\nA(1) = 6\n"),
    ] {
        let scratch = Scratch::new();
        let path = scratch.write(name, stored(name)).path(name);
        let mut permissions = path.metadata().unwrap().permissions();
        permissions.set_readonly(true);
        std::fs::set_permissions(&path, permissions).unwrap();
        let run = scratch.run(language, &[], keys);
        assert!(run.status == Some(1) && run.errors.contains(name), "{run:?}");
        assert_eq!(scratch.read(name), stored(name));
    }
}

#[test]
fn a_save_clears_away_what_a_killed_one_has_left() {
    let [stray, busy, other] =
        [".rubout-000000000000000a.tmp", ".rubout-000000000000000b.tmp", ".rubout-notes.tmp"];
    let scratch = Scratch::new();
    scratch.write(stray, "1.1 TY").write(other, "");
    let writer = std::fs::File::create(scratch.path(busy)).unwrap();
    writer.lock().unwrap();
    scratch.run("focal", &[], "1.1 T 1\nL S P\n1.1 T 2\nL S P\n");
    assert_eq!(entries(scratch.path("")), [busy, other, "P.fc"].map(|name| scratch.path(name)));
}

#[test]
fn a_save_that_nobody_is_asked_about_loses_nothing_in_silence() {
    let bk0010 = &["--dialect", "bk0010"][..];
    let comment = "; RATES OF 1968\n1.1 TYPE 1\n";
    for (language, arguments, first, then) in [
        ("cal", &[][..], "OPEN \"D\" AS DRUM\nDRUM A\nA(1) = 5\n", "1.1 TYPE 1\nDUMP TO /D/\n"),
        ("cal", &[], "", "LOAD FROM /p.cal/\n1.2 TYPE 2\nDUMP TO /p.cal/\n"),
        ("focal", &[], "", "1.1 T 1\nL S sales.csv\n"),
        ("focal", bk0010, "S A=12345\nL O SCORE\n", "L O SCORE\n"),
    ] {
        let scratch = Scratch::new();
        scratch.write("p.cal", comment).write("sales.csv", "item,cost\nnuts,1\n");
        scratch.run(language, arguments, first);
        let contents = || {
            Vec::from_iter(
                entries(scratch.path("")).iter().map(|file| std::fs::read(file).unwrap()),
            )
        };
        let before = contents();
        let run = scratch.run(language, arguments, then);
        assert!(!run.errors.is_empty(), "{then}");
        assert!(contents() == before || run.errors.contains("RATES"), "{run:?}");
    }
}
