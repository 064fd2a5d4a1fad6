//! What programs keep in their folder.

use std::io::{BufRead, BufReader};
use std::os::unix::fs::symlink;
use std::path::Path;

use crate::support::{Running, Scratch, binary, entries, finish};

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
        for bytes in flipped.chain([good[..good.len() - 1].to_vec(), b"1 2 3\n".to_vec()]) {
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
    let mut cal = Running(scratch.command(binary("cal"), &["program"]).spawn().unwrap());
    BufReader::new(cal.0.stdout.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
    drop(cal);
    for &(_, language, keys, paper) in &STORED[..2] {
        assert_eq!(scratch.run(language, &[], keys).paper, paper);
    }
}

#[test]
fn a_save_that_fails_leaves_the_old_file_whole() {
    for (language, name, save) in [("cal", "OLD", "DUMP TO /OLD/"), ("focal", "OLD.fc", "L S OLD")]
    {
        let scratch = Scratch::new();
        scratch.write(name, "1.1 TYPE 1\n");
        let keys = format!("1.1 TYPE \"{}\"\n{save}\n", "A".repeat(3000));
        let line = "ulimit -f 1; exec \"$0\"";
        let run = finish(scratch.command("sh", &["-c", line, binary(language)]), keys.as_bytes());
        assert_ne!(run.status, Some(0));
        assert_eq!(scratch.read(name), b"1.1 TYPE 1\n");
    }
}

#[test]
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
