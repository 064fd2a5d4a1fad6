//! The process's own output and signals, which a batch and a terminal use alike.

use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use rubout::Error;

use super::signals::Signals;
use crate::console::paper::PaperBuffer;
use crate::driver::{Ending, Event, State};
use crate::error::{CliError, io_message};
use crate::job::Job;
use crate::report::{Progress, Reporter};
use crate::system;

/// Paper is held back no longer than this, and only while the program is busy.
const LATENCY: Duration = Duration::from_millis(10);
const BUFFER: usize = 1 << 16;

pub(crate) struct Stdio<'j> {
    paper: PaperBuffer,
    /// When paper was last written, if it has been.
    written: Option<Instant>,
    failure: Option<io::Error>,
    reporter: Reporter<'j>,
    signals: Signals,
    /// Of the files that are being loaded, until they are done or anything else is shown.
    progress: Option<Progress>,
}

impl<'j> Stdio<'j> {
    pub(crate) fn new(job: &'j Job) -> Result<Self, CliError> {
        let signals = Signals::watch().map_err(CliError::cannot("watch for signals"))?;
        let progress = job.sources.first().map(|_| Progress::begin("Loading"));
        let (paper, reporter) = (PaperBuffer::default(), Reporter::new(job.profile, &job.sources));
        Ok(Self { paper, written: None, failure: None, reporter, signals, progress })
    }

    /// Any signal stops a load.
    pub(crate) fn loading(&mut self, share: f32) -> ControlFlow<()> {
        if share < 1.0 {
            self.progress.get_or_insert_with(|| Progress::begin("Loading")).set(share);
        } else {
            self.progress = None;
        }
        if self.signals.is_pending() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    pub(crate) fn paper(&mut self) -> &mut PaperBuffer {
        &mut self.paper
    }

    /// If it `repeats_line`, the line that the explanation has broken into is printed again after it.
    pub(crate) fn explain(&mut self, error: &Error, repeats_line: bool) {
        let line = self.paper.line().to_owned();
        self.yield_screen();
        self.reporter.report(error);
        if repeats_line && self.paper.line().is_empty() {
            self.paper.print(&line);
        }
    }

    /// Writes the paper out if it is due. Gives any signal, or the end if the paper cannot go.
    pub(crate) fn poll(&mut self, state: State) -> Option<Event> {
        let is_late = || self.written.is_none_or(|at| at.elapsed() >= LATENCY);
        let waiting = self.paper.waiting();
        if state != State::Running || waiting >= BUFFER || waiting > 0 && is_late() {
            self.flush();
        }
        self.failure.take().map(|error| Event::End(ending(&error))).or_else(|| self.signals.next())
    }

    pub(crate) fn finish(&mut self) -> Option<Ending> {
        self.yield_screen();
        match self.poll(State::Ended) {
            Some(Event::End(ending)) => Some(ending),
            _ => None,
        }
    }

    /// Leaves the screen ready for a line from anyone else.
    pub(crate) fn yield_screen(&mut self) {
        if io::stdout().is_terminal() {
            self.paper.end_line();
        }
        self.flush();
    }

    pub(crate) fn flush(&mut self) {
        self.progress = None;
        if self.paper.waiting() > 0 {
            self.failure = system::write_output(&self.paper.take()).err().or(self.failure.take());
            self.written = Some(Instant::now());
        }
    }
}

fn ending(error: &io::Error) -> Ending {
    match error.kind() {
        io::ErrorKind::BrokenPipe => Ending::Left,
        _ => Ending::Error(CliError::Failed(format!(
            "cannot write the output: {}",
            io_message(error)
        ))),
    }
}
