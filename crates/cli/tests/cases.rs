//! Runs the cases in `tests/cases` on the commands themselves, each in an empty folder.

#[expect(dead_code, unused_imports, reason = "most of it is for the suite")]
#[path = "suite/support/mod.rs"]
mod support;

use rubout_cases::{Case, Outcome};
use support::{Run, Scratch, entries};

fn main() {
    rubout_cases::main(rubout_cases::read("tests/cases"), run)
}

fn run(case: &Case) -> Outcome {
    let language = case.name.split('/').next().unwrap();
    let scratch = Scratch::new();
    for (name, text) in case.files() {
        scratch.write(name, text);
    }
    let arguments: Vec<_> = case.arguments.iter().map(String::as_str).collect();
    let Run { status, paper, errors } = scratch.run(language, &arguments, case.keys());
    let files = entries(scratch.path("")).into_iter().map(|path| {
        let name = path.file_name().unwrap().to_str().unwrap();
        (name.to_owned(), scratch.read(name))
    });
    Outcome { status: status.unwrap(), paper, errors, files: files.collect(), ..Outcome::default() }
}
