//! Tape images and zips, and how `focal` comes to be the BK-0010's.

use std::io::{Cursor, Write};

use crate::support::Scratch;
#[cfg(unix)]
use crate::support::terminal::Terminal;

/// A folder with the tape image `GAME.bin`.
fn with_image() -> Scratch {
    let scratch = Scratch::new();
    let keys = "1.1 X FCHR(12);X FK(2,1);T \"ДА\",%3,FCHR(-1),FRAN()*100\nL S GAME\n";
    assert_eq!(scratch.run("focal", &["--dialect", "bk0010"], keys).status, Some(0));
    scratch
}

#[test]
fn an_image_chooses_the_dialect_and_its_screen_is_plotted() {
    let scratch = with_image();
    let run = scratch.run("focal", &["GAME.bin", "--plot", "screen.txt"], "Ж");
    assert_eq!((run.status, &run.paper[..], &run.errors[..]), (Some(0), "ДА  246 - 39", ""));
    assert!(String::from_utf8(scratch.read("screen.txt")).unwrap().contains("\nrow 1   ДА  246"));
    assert_ne!(scratch.run("focal", &["GAME.bin", "--seed", "1"], "Ж").paper, run.paper);
}

#[test]
fn a_listing_needs_the_flag() {
    let scratch = Scratch::new();
    scratch.write("koi8", b"1.1 T \"\xF0\xF2\xE9\xF7\xE5\xF4\"");
    assert_eq!(scratch.run("focal", &["--dialect", "bk0010", "koi8"], "").paper, "ПРИВЕТ");
}

#[test]
fn what_cannot_be_run_is_refused_with_its_cause() {
    let scratch = with_image();
    scratch
        .write("cut", &scratch.read("GAME.bin")[..40])
        .write("code.bin", b"\0\x02\x02\0\xC0\x15");
    for (arguments, cause) in [
        (&["cut"][..], "cut short"),
        (&["code.bin"], "machine code"),
        (&["GAME.bin", "--pdp8"], "--pdp8 is for FOCAL,1969"),
        (&["--speed", "2"], "--speed is for the BK-0010"),
        (&["GAME.bin", "--speed", "0"], "0.01 to 1000"),
        (&["GAME.bin", "--speed", "2", "--full-speed"], "cannot be used with"),
        (&["GAME.bin", "--dialect", "1969"], "tape image"),
    ] {
        let run = scratch.run("focal", arguments, "");
        assert!(run.status == Some(2) && run.errors.contains(cause), "{}", run.errors);
    }
}

fn zipped(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in members {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// A folder with `one.zip`, which holds a tape image, and `two.zip`, which holds a listing too.
fn with_zips() -> Scratch {
    let scratch = with_image();
    let image = scratch.read("GAME.bin");
    let game = ("GAME.bin", &image[..]);
    scratch.write("one.zip", zipped(&[game, ("notes.txt", b"Press any key.")]));
    scratch.write("two.zip", zipped(&[game, ("sums.fc", b"1.1 T 111*111")]));
    scratch
}

#[test]
fn a_zip_gives_its_only_program_or_the_one_that_is_named() {
    let scratch = with_zips();
    assert!(scratch.run("focal", &["one.zip"], "A").paper.starts_with("ДА"));
    assert!(scratch.run("focal", &["two.zip", "--program", "SUMS"], "").paper.contains("12321"));
    for (arguments, words) in [
        (&["two.zip"][..], &["GAME.bin", "sums.fc", "--program"][..]),
        (&["two.zip", "--program", "chess"], &["chess", "sums.fc"]),
        (&["GAME.bin", "--program", "GAME"], &["no FILE is one"]),
    ] {
        let run = scratch.run("focal", arguments, "");
        assert_eq!((run.status, run.errors.lines().count()), (Some(2), 1), "{run:?}");
        assert!(words.iter().all(|word| run.errors.contains(word)), "{run:?}");
    }
}

#[cfg(unix)]
#[test]
fn a_terminal_is_asked_which_program_to_take_from_a_zip() {
    let scratch = with_zips();
    let mut focal = Terminal::open(&scratch, "focal", &["two.zip"]);
    focal.sees("2  sums.fc").sees("Which one?").press("3\r").sees("Which one?");
    assert!(focal.press("2\r").sees("12321").ends());
}

#[test]
fn a_binary_file_is_refused_in_one_line() {
    let scratch = Scratch::new();
    scratch.write("p", [&b"\x7FELF"[..], &Vec::from_iter(0..=255)].concat());
    for language in ["cal", "focal", "dial"] {
        let run = scratch.run(language, &["p"], "");
        assert_eq!((run.status, &run.paper[..], run.errors.lines().count()), (Some(2), "", 1));
    }
}
