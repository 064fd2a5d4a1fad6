//! Runs the language tests in `tests/cases/LANGUAGE/*.cases`. Each case has an empty folder.
//!
//! ```text
//! === name
//! args: p.fc -e "DO 2"    the command's arguments
//! exit: 1                 its status, if not 0
//! stderr: text            something that standard error contains
//! --- file NAME           a file to make first
//! --- keys                standard input
//! --- paper               standard output, trailing blanks aside
//! --- written NAME        a file afterwards
//! ```
//!
//! `{^A}` to `{^Z}` and the names in `KEYS` are keys. `{}` takes away the newline after it.

use std::path::Path;

use crate::support::{Scratch, entries, trimmed};

const KEYS: [(&str, &str); 8] = [
    ("{RUBOUT}", "\x7F"),
    ("{LF}", "\x0E"),
    ("{CR}", "\r"),
    ("{FF}", "\x0C"),
    ("{BELL}", "\x07"),
    ("{ALT}", "\x1B"),
    ("{MOUSE}", "\x1E"),
    ("{}\n", ""),
];

fn with_keys(text: &str) -> String {
    let text = KEYS.iter().fold(text.to_owned(), |text, (name, key)| text.replace(name, key));
    (b'A'..=b'Z').fold(text, |text, letter| {
        text.replace(&format!("{{^{}}}", char::from(letter)), &char::from(letter & 31).to_string())
    })
}

fn words(line: &str) -> Vec<&str> {
    let pieces = line.split('"').zip([false, true].into_iter().cycle());
    pieces
        .flat_map(|(piece, is_quoted)| piece.split(move |c| c == ' ' && !is_quoted))
        .filter(|word| !word.is_empty())
        .collect()
}

fn run(language: &str, case: &str) {
    let mut pieces = case.split("\n--- ");
    let head = pieces.next().unwrap();
    let name = head.lines().next().unwrap();
    let fields = |field| head.lines().filter_map(move |line| line.strip_prefix(field));
    let sections: Vec<_> = pieces.map(|it| it.split_once('\n').unwrap_or((it, ""))).collect();
    let titled = |kind| {
        sections.iter().filter_map(move |(title, body)| Some((title.strip_prefix(kind)?, *body)))
    };
    let scratch = Scratch::new();
    titled("file ").for_each(|(file, body)| _ = scratch.write(file, format!("{body}\n")));
    let keys: String = titled("keys").map(|(_, body)| with_keys(&format!("{body}\n"))).collect();

    let run = scratch.run(language, &words(fields("args: ").next().unwrap_or("")), keys);

    let paper = with_keys(titled("paper").next().unwrap().1);
    let (printed, wanted) = (trimmed(&run.paper), trimmed(&paper));
    for (printed, wanted) in printed.lines().zip(wanted.lines()) {
        assert_eq!(printed, wanted, "{name}: {}", run.errors);
    }
    assert_eq!(printed, wanted, "{name}");
    let status = fields("exit: ").next().map_or(0, |status| status.parse().unwrap());
    assert_eq!(run.status, Some(status), "{name}: {}", run.errors);
    fields("stderr: ")
        .for_each(|text| assert!(run.errors.contains(text), "{name}: {}", run.errors));
    for (file, body) in titled("written ") {
        assert_eq!(trimmed(&String::from_utf8_lossy(&scratch.read(file))), trimmed(body), "{name}");
    }
}

fn run_all(language: &str) {
    for file in entries(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases").join(language)) {
        let text = std::fs::read_to_string(file).unwrap();
        assert!(text.contains("\n=== "));
        text.split("\n=== ").skip(1).for_each(|case| run(language, case));
    }
}

#[test]
fn cal() {
    run_all("cal");
}

#[test]
fn focal() {
    run_all("focal");
}

#[test]
fn dial() {
    run_all("dial");
}
