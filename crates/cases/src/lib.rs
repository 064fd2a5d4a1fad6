//! What the tests of Rubout's crates share.
//!
//! A language's tests are mostly [`Case`]s: files of keys and paper, in its `tests/cases` folder.
//! Each is a test of its own, so `cargo test -p rubout-cal --test cases WORD` runs those with WORD
//! in their names. What every language must do for its host is written once, in [`host`],
//! [`properties`] and [`replays`], for any [`Subject`].

mod batch;
mod case;
mod failing;
mod grammar;
pub mod host;
pub mod properties;
pub mod replays;
pub mod seeded;
mod subject;

use std::path::Path;

pub use batch::in_session;
pub use case::{Case, Outcome};
pub use failing::{Failing, fail_in_turn};
pub use grammar::Rules;
use libtest_mimic::{Arguments, Trial};
use rubout_core::session::Help;
pub use subject::Subject;

/// The cases in a crate's folder, and in the folders inside it.
pub fn read(folder: impl AsRef<Path>) -> Vec<Case> {
    let entries = folder.as_ref().read_dir().expect("a folder of cases");
    let mut paths: Vec<_> = entries.map(|entry| entry.expect("an entry").path()).collect();
    paths.sort();
    let mut cases = Vec::new();
    for path in paths {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let found = if path.is_dir() { read(&path) } else { Case::all_in(&path) };
        cases.extend(
            found.into_iter().map(|case| Case { name: format!("{stem}/{}", case.name), ..case }),
        );
    }
    cases
}

/// A case for each example that HELP can show. It must print what HELP says that it does, with any
/// exit status.
pub fn help_examples(manual: &'static str) -> impl Iterator<Item = Case> {
    Help(manual).topics().map(|topic| {
        let name = topic.names().next().unwrap_or_default();
        assert!(!topic.example.is_empty(), "HELP {name} has no example");
        let (keys, paper) = (topic.example, topic.prints);
        Case::parse(&format!(
            "help/{name}\nmode: batch\nexit: any\n--- keys\n{keys}\n--- paper\n{paper}"
        ))
    })
}

/// Runs cases as a test program's `main` would.
pub fn main(cases: impl IntoIterator<Item = Case>, run: fn(&Case) -> Outcome) -> ! {
    let trial = |case: Case| Trial::test(case.name.clone(), move || Ok(case.verify(&run(&case))?));
    libtest_mimic::run(&Arguments::from_args(), cases.into_iter().map(trial).collect()).exit()
}
