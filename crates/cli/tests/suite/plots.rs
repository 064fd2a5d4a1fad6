//! `--plot`, and what it must leave alone.

use crate::support::{Running, Scratch, binary};

const DOT: &str = "1.1 SET Z=FDIS(5,6)\n";

#[test]
fn a_plot_has_the_style_and_size_that_are_asked_for() {
    let scratch = Scratch::new();
    let svg = |options: &[&str]| {
        let run = scratch.write("p", DOT).run(
            "focal",
            &[&["p", "--plot", "p.svg"], options].concat(),
            "",
        );
        assert_eq!(run.status, Some(0), "{run:?}");
        String::from_utf8(scratch.read("p.svg")).unwrap()
    };
    assert_eq!(svg(&[]), svg(&["--plot-style", "scope"]));
    assert_ne!(svg(&[]), svg(&["--plot-style", "paper"]));
    assert!(svg(&["--plot-size", "640x480"]).contains(r#"width="640" height="480""#));
    for bad in [["--plot-size", "0x9"], ["--plot-style", "neon"]] {
        assert_eq!(
            scratch.run("focal", &["p", "--plot", "p.svg", bad[0], bad[1]], "").status,
            Some(2)
        );
    }
}

#[test]
fn a_plot_never_replaces_an_input_by_any_name() {
    let scratch = Scratch::new();
    scratch.write("in.txt", "1.1\n").write("p", DOT);
    std::fs::hard_link(scratch.path("in.txt"), scratch.path("linked.txt")).unwrap();
    for plot in ["in.txt", "./in.txt", "linked.txt"] {
        for input in [&["in.txt"][..], &["p", "--tape", "in.txt"], &["p", "--adc", "in.txt"]] {
            let run = scratch.run("focal", &[input, &["--plot", plot]].concat(), "");
            assert!(run.status == Some(2) && run.errors.contains("overwrite in.txt"), "{run:?}");
        }
        let mut command = scratch.command(binary("focal"), &["p", "--plot", plot]);
        let keys = std::fs::File::open(scratch.path("in.txt")).unwrap();
        assert_eq!(Running::start(command.stdin(keys)).wait().code(), Some(2));
        assert_eq!(scratch.read("in.txt"), b"1.1\n");
    }
}

#[test]
fn the_last_good_plot_outlasts_a_run_that_draws_nothing() {
    let scratch = Scratch::new();
    scratch.write("bad", "1.1 TYPE (\n").write("old.txt", "dot 1 1\n");
    for (language, arguments, keys) in [
        ("cal", &["bad"][..], ""),
        ("dial", &["bad"], ""),
        ("focal", &["bad"], ""),
        ("focal", &["--teletype"], "TYPE (\n"),
        ("focal", &[], DOT),
        ("cal", &[], ""),
    ] {
        for plot in ["old.txt", "new.txt"] {
            scratch.run(language, &[arguments, &["--plot", plot]].concat(), keys);
        }
        assert_eq!(scratch.read("old.txt"), b"dot 1 1\n");
        assert!(!scratch.path("new.txt").exists());
    }
    scratch.run("focal", &["--plot", "old.txt"], "SET Z=FDIS(5,6); TYPE 1/0\n");
    assert_eq!(scratch.read("old.txt"), b"dot 5 6\n");
}

#[cfg(unix)]
#[test]
fn a_plot_that_cannot_be_written_leaves_the_old_one_whole() {
    let scratch = Scratch::new();
    scratch.write("p.txt", "dot 1 1\n");
    let command =
        scratch.command("sh", &["-c", "ulimit -f 1; exec \"$0\" --plot p.txt", binary("focal")]);
    let run = crate::support::finish(command, b"FOR I=1,999; SET Z=FDIS(I,I)\n");
    assert!(run.status == Some(2) && run.errors.contains("p.txt"), "{run:?}");
    assert_eq!(scratch.read("p.txt"), b"dot 1 1\n");
    assert_eq!(scratch.path("").read_dir().unwrap().count(), 1);
}

#[test]
fn a_plot_never_replaces_a_file_that_the_program_has_used() {
    let scratch = Scratch::new();
    for (plot, keys, contents) in [
        ("in.txt", "OPEN \"IN.TXT\" FOR INPUT AS FILE 1\nREAD FROM 1: X\n", "5"),
        ("out.txt", "OPEN \"out.txt\" FOR OUTPUT AS FILE 1\nWRITE ON 1: \"6\"\nCLOSE 1\n", "6"),
    ] {
        let run = scratch.write("in.txt", "5").run("cal", &["--plot", plot], keys);
        assert!(run.status == Some(2) && run.errors.contains("overwrite"), "{run:?}");
        assert_eq!(scratch.read(plot).trim_ascii(), contents.as_bytes());
    }
}
