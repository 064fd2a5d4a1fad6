//! Runs the real commands.

use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

/// How long to wait for something that should happen at once. Only a failing test waits so long.
pub(crate) const PATIENCE: Duration = Duration::from_secs(30);

pub(crate) fn binary(language: &str) -> &'static str {
    match language {
        "cal" => env!("CARGO_BIN_EXE_cal"),
        "focal" => env!("CARGO_BIN_EXE_focal"),
        "dial" => env!("CARGO_BIN_EXE_dial"),
        other => panic!("{other} is not a language"),
    }
}

pub(crate) fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// What is in a folder, in order.
pub(crate) fn entries(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let mut paths: Vec<_> =
        folder.as_ref().read_dir().unwrap().map(|it| it.unwrap().path()).collect();
    paths.sort();
    paths
}

/// Text without the blanks at the ends of its lines, or the blank lines at its end.
pub(crate) fn trimmed(text: &str) -> String {
    let lines: Vec<_> = text.split('\n').map(|line| line.trim_end_matches(' ')).collect();
    lines.join("\n").trim_end_matches('\n').to_owned()
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Run {
    pub(crate) status: Option<i32>,
    pub(crate) paper: String,
    pub(crate) errors: String,
}

/// An empty folder to run commands in.
pub(crate) struct Scratch(tempfile::TempDir);

impl Scratch {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        std::fs::write(self.path(name), contents).unwrap();
        self
    }

    pub(crate) fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub(crate) fn command(&self, program: &str, arguments: &[&str]) -> Command {
        let mut command = Command::new(program);
        command.args(arguments).current_dir(self.0.path()).env("BROWSER", "true");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub(crate) fn run(&self, language: &str, arguments: &[&str], keys: impl AsRef<[u8]>) -> Run {
        finish(self.command(binary(language), arguments), keys.as_ref())
    }

    /// Starts a command that serves, and reads the address that ends its first message.
    pub(crate) fn serve(&self, language: &str, arguments: &[&str]) -> (Running, String) {
        let mut child = self.command(binary(language), arguments).spawn().unwrap();
        let mut line = String::new();
        BufReader::new(child.stderr.as_mut().unwrap()).read_line(&mut line).unwrap();
        (Running(child), line.split_whitespace().last().unwrap().to_owned())
    }
}

pub(crate) fn finish(mut command: Command, keys: &[u8]) -> Run {
    let mut child = command.spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // A command need not read all its input.
        scope.spawn(move || input.write_all(keys));
        child.wait_with_output().unwrap()
    });
    let [paper, errors] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    Run { status: output.status.code(), paper, errors }
}

/// A process that ends with its test.
pub(crate) struct Running(pub(crate) Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}
