//! Runs the BK-0010's cases, and the examples that its HELP shows.
//!
//! A case that names no `source` was recorded from the ROM.

use rubout_cases::{Case, Outcome};
use rubout_focal::{Dialect, Options};

fn main() {
    let help = rubout_cases::help_examples(include_str!("../../src/bk0010/help.txt"));
    let cases = rubout_cases::read("tests/bk0010/cases").into_iter().map(Case::at_teletype);
    rubout_cases::main(cases.chain(help), run)
}

fn run(case: &Case) -> Outcome {
    let mut options = Options::default();
    options.dialect = Dialect::Bk0010;
    rubout_cases::in_session(case, rubout_focal::session(options))
}
