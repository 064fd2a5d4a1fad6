//! Runs the cases in `tests/cases`, and the examples that HELP shows.

use rubout_cases::{Case, Outcome};

fn main() {
    let help = rubout_cases::help_examples(include_str!("../src/help.txt"));
    let cases = rubout_cases::read("tests/cases").into_iter().map(Case::at_teletype);
    rubout_cases::main(cases.chain(help), run)
}

fn run(case: &Case) -> Outcome {
    let mut options = rubout_cal::Options::default();
    options.heading = case.value_of("--heading").map(str::to_owned);
    rubout_cases::in_session(case, rubout_cal::session(options))
}
