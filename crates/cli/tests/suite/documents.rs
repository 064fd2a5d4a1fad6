//! Runs the examples, and the programs in the manual.

use crate::support::{Scratch, entries, repository, trimmed};

/// Each example, its input, and something in its paper or its picture.
const EXAMPLES: [(&str, &str, &str); 14] = [
    ("bk0010/snake.fc", " {032}N", "КОНЕЦ"),
    ("cal/bessel.cal", "", "  1.0    .76519769   .44005059   .11490348"),
    ("cal/damping.cal", "", "A DAMPED SPRING"),
    ("cal/harmonograph.cal", "", "HARMONOGRAPH\nline "),
    ("cal/loan.cal", "10000\n6\n3\n", "3534.70          .00\n ALL       951.90"),
    ("cal/nim.cal", "1 1 2 1 1 2 2 2 2 1 3 1\n", "I WIN."),
    ("dial/gasket.dial", "\x1E400,400,1\nQ", "line "),
    ("dial/sketch.dial", "\x1E512,600,2\n\x1E700,900,1\n", "line 600 512 900 700"),
    ("dial/tree.dial", "", "line 565 117 565 315"),
    ("dial/weave.dial", "Q", "line "),
    ("focal/fern.fc", "", "dot "),
    ("focal/pi.fc", "", "64462 29489 54930 38196"),
    ("focal/submarine.fc", "5 5 2 7 1 1 9 9 3 3 4 4\n", "ABANDON SHIP!"),
    ("focal/wave.fc", "", "=  8.0                    *"),
];

#[test]
fn every_example_runs() {
    let folder = repository().join("examples");
    let all: Vec<_> = entries(&folder).into_iter().flat_map(entries).collect();
    assert_eq!(all, EXAMPLES.map(|(name, ..)| folder.join(name)));
    for (path, (name, keys, wanted)) in all.iter().zip(EXAMPLES) {
        let scratch = Scratch::new();
        let arguments = [path.to_str().unwrap(), "--seed", "1", "--plot", "plot.txt"];
        let run = match name.split('/').next().unwrap() {
            dialect @ "bk0010" => {
                scratch.run("focal", &[&["--dialect", dialect], &arguments[..]].concat(), keys)
            }
            language => scratch.run(language, &arguments, keys),
        };
        assert_eq!((run.status, &run.errors[..]), (Some(0), ""), "{name}");
        let made = run.paper + &String::from_utf8(scratch.read("plot.txt")).unwrap();
        assert!(made.contains(wanted), "{name}: {made:.2000}");
    }
}

/// A block labelled with a language and any options is a program. After it may come a block of
/// `keys`, and then must come its `paper`, its `plot` or both.
#[test]
fn the_programs_in_the_manual_print_what_it_shows() {
    let mut count = 0;
    for page in
        entries(repository().join("docs")).iter().filter(|it| it.extension() == Some("md".as_ref()))
    {
        let text = std::fs::read_to_string(page).unwrap();
        let blocks = text.split("```").skip(1).step_by(2);
        let mut blocks = blocks.map(|block| block.split_once('\n').unwrap()).peekable();
        while let Some((label, program)) = blocks.next() {
            let words: Vec<_> = label.split(' ').chain(["program", "--plot", "plot.txt"]).collect();
            let [language @ ("cal" | "focal" | "dial"), arguments @ ..] = &words[..] else {
                continue;
            };
            let [keys, paper, plot] = ["keys", "paper", "plot"]
                .map(|kind| blocks.next_if(|&(label, _)| label == kind).map_or("", |(_, it)| it));
            let scratch = Scratch::new();
            let run = scratch.write("program", program).run(language, arguments, keys);
            assert_ne!([paper, plot], ["", ""], "{program}");
            assert_eq!(trimmed(&run.paper), trimmed(paper), "{program}{}", run.errors);
            let drawn = std::fs::read_to_string(scratch.path("plot.txt")).unwrap_or_default();
            // A screen of dots is never empty, and is too long to show.
            assert_eq!(if drawn.starts_with("raster") { "" } else { &drawn }, plot, "{program}");
            count += 1;
        }
    }
    assert!(count > 10);
}

#[test]
fn the_readme_shows_what_its_example_prints() {
    let example = repository().join("examples/focal/wave.fc");
    let run = Scratch::new().run("focal", &[example.to_str().unwrap()], "");
    let readme = std::fs::read_to_string(repository().join("README.md")).unwrap();
    assert!(run.paper.contains('*') && readme.contains(&run.paper));
}
