//! Times whole processes.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

/// Each figure is the least of this many runs, since noise only ever adds.
pub(crate) const RUNS: usize = 11;

/// One run's time in milliseconds, if the program is there to be run.
fn once(command: &[&str], file: &Path) -> Option<f64> {
    let start = Instant::now();
    let mut command_line = Command::new(command[0]);
    command_line.args(&command[1..]).arg(file).stdin(Stdio::null()).stdout(Stdio::null());
    command_line.current_dir(file.parent()?);
    let output = file.exists().then(|| command_line.output().ok())??;
    assert!(
        output.status.success(),
        "{}: {}",
        file.display(),
        String::from_utf8_lossy(&output.stderr)
    );
    Some(start.elapsed().as_secs_f64() * 1000.0)
}

/// The best time of each contender. They take turns, so that all meet the same conditions.
pub(crate) fn race<const N: usize>(contenders: [(&[&str], &Path); N]) -> [Option<f64>; N] {
    let mut best = [None; N];
    for _ in 0..RUNS {
        for (best, (command, file)) in best.iter_mut().zip(contenders) {
            *best = once(command, file).map(|time| time.min(best.unwrap_or(time)));
        }
    }
    best
}

pub(crate) fn cell(figure: Option<f64>, decimals: usize) -> String {
    figure.map_or("-".to_owned(), |figure| format!("{figure:.decimals$}"))
}

pub(crate) fn ratio(a: Option<f64>, b: Option<f64>) -> Option<f64> {
    Some(a? / b?)
}

pub(crate) fn scratch(text: &str) -> tempfile::NamedTempFile {
    let file = tempfile::NamedTempFile::new().expect("a scratch file");
    std::fs::write(&file, text).expect("a scratch file");
    file
}
