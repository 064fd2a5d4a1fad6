//! `--plot`, and what it must leave alone.

use crate::support::{Running, Scratch, binary};

const DOT: &str = "1.1 SET Z=FDIS(5,6)\n";

#[test]
fn pictures_are_written_as_svg_and_png() {
    let scratch = Scratch::new();
    let steps = "OPEN DISPLAY 1\nWRITE ON DISPLAY: \"A<B & C\"\nPLOT: X, X FOR X = 0, 1\n";
    assert_eq!(scratch.run("cal", &["--plot", "p.svg"], steps).status, Some(0));
    let svg = String::from_utf8(scratch.read("p.svg")).unwrap();
    assert!(svg.contains(">A&lt;B &amp; C</text>"), "{svg}");

    assert_eq!(scratch.run("cal", &["--plot", "p.png"], steps).status, Some(0));
    let file = std::io::Cursor::new(scratch.read("p.png"));
    let mut reader = png::Decoder::new(file).read_info().unwrap();
    let mut image = vec![0; reader.output_buffer_size().unwrap()];
    let side = reader.next_frame(&mut image).unwrap().width as usize;
    let green_near = |x: usize, y: usize| {
        let at = |part: usize| side * part / 4;
        (0..5).map(|dy| image[((at(y) + dy - 2) * side + at(x)) * 3 + 1]).max().unwrap()
    };
    assert!(green_near(1, 1) < 60 && green_near(3, 1) > 120, "only the diagonal is lit");

    let refused = scratch.run("cal", &["--plot", "p.gif"], steps);
    assert!(refused.status == Some(2) && refused.errors.contains(".svg"), "{refused:?}");
}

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
fn a_run_that_draws_nothing_leaves_the_old_plot() {
    let scratch = Scratch::new();
    scratch.write("old.svg", "<svg/>");
    for (language, arguments) in [
        ("cal", &["-e", "TYPE 1"][..]),
        ("dial", &["-e", "TYPE 1"]),
        ("focal", &["-e", "TYPE 1"]),
        ("focal", &["-e", "S A=1", "--dialect", "bk0010"]),
    ] {
        let run = scratch.run(language, &[arguments, &["--plot", "old.svg"]].concat(), "");
        assert!(run.status == Some(0) && run.errors.contains("Nothing was drawn"), "{run:?}");
        assert_eq!(scratch.read("old.svg"), b"<svg/>");
    }
    scratch.run(
        "focal",
        &["-e", "X FT(1,0.5,0.5)", "--dialect", "bk0010", "--plot", "old.svg"],
        "",
    );
    assert_ne!(scratch.read("old.svg"), b"<svg/>", "one dot is a drawing");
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

#[test]
fn the_ax08_scope_has_a_signed_y() {
    let scratch = Scratch::new();
    scratch.run("focal", &["--scope", "ax08", "-e", "S Z=FDIS(0,0)", "--plot", "p.txt"], "");
    assert_eq!(String::from_utf8(scratch.read("p.txt")).unwrap(), "dot 0 512\n");
}
