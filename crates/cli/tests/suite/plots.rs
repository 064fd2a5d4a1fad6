//! `--plot`, and what it must leave alone.

use crate::support::Scratch;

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
