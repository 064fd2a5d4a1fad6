//! Runs the cases in `tests/cases`, and the examples that HELP shows.

use rubout_cases::{Case, Outcome};

fn main() {
    let help = rubout_cases::help_examples(include_str!("../src/help.txt"));
    let cases = rubout_cases::read("tests/cases").into_iter();
    rubout_cases::main(cases.chain(help), run)
}

fn run(case: &Case) -> Outcome {
    rubout_cases::in_session(case, rubout_dial::session(Default::default()))
}
