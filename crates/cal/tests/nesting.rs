//! Deeply nested steps, right and wrong, on a host with a small stack.

use rubout_cal::{ErrorKind, Failure, Limits, Options, Output};

/// Ways to nest: what comes before the inner expression, and what after.
const WRAPPINGS: [(&str, &str); 8] = [
    ("(", ")"),
    ("(0 NOT 0 OR 1 AND 1 = 0 + 1 * -1 ^ -", ")"),
    ("NOT ", ""),
    ("ABS 1 * ", ""),
    ("ABS(", ")"),
    ("IF 1 THEN IF 0 THEN 1 ELSE ", ""),
    ("MAX(1 WHERE A = ", ")"),
    ("MAX(1 FOR I = 1 UNTIL I > 1 AND ", ")"),
];

/// Runs a step that sets X to `inner`, wrapped so many `times`.
fn run((before, after): (&str, &str), times: usize, inner: &str) -> Result<Output, Failure> {
    let step = format!("1.1 X = {}{inner}{} IF 0", before.repeat(times), after.repeat(times));
    let work = move || {
        let mut limits = Limits::default();
        (limits.nesting, limits.line_length) = (8000, usize::MAX);
        let mut session = rubout_cal::session(Options::default());
        session.set_limits(limits);
        session.play(&step, "")
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap()
}

#[test]
fn the_highest_limit_can_be_reached_and_not_passed() {
    assert_eq!(run(WRAPPINGS[0], 8000, "1").unwrap().paper, "");
    assert_eq!(run(WRAPPINGS[0], 8001, "1").unwrap_err().error.kind(), ErrorKind::Limit);
}

#[test]
fn every_way_to_nest_finds_the_stack_that_it_needs() {
    for wrapping in WRAPPINGS {
        assert_eq!(run(wrapping, 200, "1").unwrap().paper, "", "{wrapping:?}");
    }
}

/// If each level read its text twice, this would never end.
#[test]
fn an_error_deep_inside_is_found_once() {
    for wrapping in WRAPPINGS {
        let error = run(wrapping, 100, "?").unwrap_err().error;
        assert_eq!(error.explanation(), "expected a value", "{wrapping:?}");
    }
}
