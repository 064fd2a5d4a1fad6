//! Runs the real commands.

mod child;
#[cfg(unix)]
pub(crate) mod terminal;

use std::ffi::OsString;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub(crate) use child::{PATIENCE, Running, Transcript, eventually};
use tempfile::TempDir;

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

/// An empty folder to run commands in, and another for their state.
pub(crate) struct Scratch {
    folder: TempDir,
    state: TempDir,
}

impl Scratch {
    pub(crate) fn new() -> Self {
        child::reset_inheritance();
        Self { folder: TempDir::new().unwrap(), state: TempDir::new().unwrap() }
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// A path in the folder where the commands keep their state.
    #[cfg(unix)]
    pub(crate) fn state(&self, name: &str) -> PathBuf {
        self.state.path().join("rubout").join(name)
    }

    fn environment(&self) -> [(&str, OsString); 4] {
        [
            ("BROWSER", "true".into()),
            ("TERM", "xterm".into()),
            ("XDG_STATE_HOME", self.state.path().into()),
            ("LOCALAPPDATA", self.state.path().into()),
        ]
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
        command.args(arguments).current_dir(&self.folder);
        command.env_remove("NO_COLOR").envs(self.environment());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub(crate) fn run(&self, language: &str, arguments: &[&str], keys: impl AsRef<[u8]>) -> Run {
        finish(self.command(binary(language), arguments), keys.as_ref())
    }

    /// Starts a command that serves, and reads the address that ends its first message.
    pub(crate) fn serve(&self, language: &str, arguments: &[&str]) -> (Running, String) {
        let mut server = Running::start(&mut self.command(binary(language), arguments));
        let line = server.stderr().line();
        (server, line.split_whitespace().last().unwrap().to_owned())
    }
}

pub(crate) fn finish(mut command: Command, keys: &[u8]) -> Run {
    let mut child = Running::start(&mut command);
    let (mut input, keys) = (child.0.stdin.take().unwrap(), keys.to_vec());
    // A command need not read all its input.
    std::thread::spawn(move || input.write_all(&keys));
    let (mut paper, mut errors) = (child.stdout(), child.stderr());
    let (paper, errors) = (paper.rest(), errors.rest());
    Run { status: child.wait().code(), paper, errors }
}
