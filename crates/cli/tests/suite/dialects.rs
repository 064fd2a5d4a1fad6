//! How `focal` comes to be the BK-0010's.

use crate::support::Scratch;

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
        (&["GAME.bin", "--dialect", "1969"], "tape image"),
    ] {
        let run = scratch.run("focal", arguments, "");
        assert!(run.status == Some(2) && run.errors.contains(cause), "{}", run.errors);
    }
}
