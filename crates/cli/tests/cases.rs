//! Runs the cases in `tests/cases` on the commands themselves, each in an empty folder.

use std::fs::{self, File};
use std::process::Command;

use rubout_cases::{Case, Outcome};

fn main() {
    rubout_cases::main(rubout_cases::read("tests/cases"), run)
}

fn run(case: &Case) -> Outcome {
    let command = match case.name.split('/').next() {
        Some("cal") => env!("CARGO_BIN_EXE_cal"),
        Some("dial") => env!("CARGO_BIN_EXE_dial"),
        _ => env!("CARGO_BIN_EXE_focal"),
    };
    let (folder, keys) = (tempfile::tempdir().unwrap(), tempfile::NamedTempFile::new().unwrap());
    case.files().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    fs::write(&keys, case.keys()).unwrap();
    let mut command = Command::new(command);
    command.args(&case.arguments).current_dir(&folder).stdin(File::open(&keys).unwrap());
    let output = command.output().unwrap();
    let files = folder.path().read_dir().unwrap().map(Result::unwrap);
    let files =
        files.map(|file| (file.file_name().into_string().unwrap(), fs::read(file.path()).unwrap()));
    let [paper, errors] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    let status = output.status.code().unwrap();
    Outcome { status, paper, errors, files: files.collect(), ..Outcome::default() }
}
