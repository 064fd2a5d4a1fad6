//! The paper, on standard output.

use std::io;
use std::time::{Duration, Instant};

use crate::system;

/// Paper is held back no longer than this, and only while the program is busy.
const LATENCY: Duration = Duration::from_millis(10);
const BUFFER: usize = 1 << 16;

pub(crate) struct Printer {
    pending: String,
    /// When paper was last written, if it has been.
    written: Option<Instant>,
    /// The end of the line that is being printed.
    line: String,
    /// What the editor has already shown of the echo that is about to come.
    shown: String,
}

impl Printer {
    /// As much of a line as is worth repeating as the editor's prompt.
    const LONGEST_PROMPT: usize = 256;

    pub(crate) fn new() -> Self {
        Self { pending: String::new(), written: None, line: String::new(), shown: String::new() }
    }

    pub(crate) fn print(&mut self, paper: &str) {
        if paper.is_empty() {
            return;
        }
        let shown = std::mem::take(&mut self.shown);
        let repeated = paper.chars().zip(shown.chars()).take_while(|(new, old)| new == old);
        let paper = &paper[repeated.map(|(new, _)| new.len_utf8()).sum()..];
        self.pending.push_str(paper);
        match paper.rsplit_once(['\n', '\r']) {
            Some((_, last)) => last.clone_into(&mut self.line),
            None => self.line.push_str(paper),
        }
        self.line.drain(
            ..self.line.floor_char_boundary(self.line.len().saturating_sub(Self::LONGEST_PROMPT)),
        );
    }

    /// Writes the paper out if there is much of it, or it has waited long enough.
    pub(crate) fn keep_up(&mut self) -> io::Result<()> {
        let is_due =
            self.pending.len() >= BUFFER || self.written.is_none_or(|at| at.elapsed() >= LATENCY);
        if is_due { self.flush() } else { Ok(()) }
    }

    pub(crate) fn flush(&mut self) -> io::Result<()> {
        if self.pending.is_empty() {
            return Ok(());
        }
        let outcome = system::write_output(&self.pending);
        self.pending.clear();
        self.written = Some(Instant::now());
        outcome
    }

    pub(crate) fn is_mid_line(&self) -> bool {
        !self.line.is_empty()
    }

    pub(crate) fn end_line(&mut self) {
        self.shown.clear();
        if self.is_mid_line() {
            self.print("\n");
        }
    }

    /// Hands the unfinished line over to the editor, which will print it again as its prompt.
    pub(crate) fn surrender_line(&mut self) -> String {
        self.pending.push('\r');
        std::mem::take(&mut self.line).replace(char::is_control, "")
    }

    /// Says that the editor has shown an answer, so that the session's echo of it can be left out.
    pub(crate) fn has_shown(&mut self, answer: &str) {
        self.shown = format!("{answer}\n");
    }
}
