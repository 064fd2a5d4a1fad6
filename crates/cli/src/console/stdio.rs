//! The process's own output and signals, which a batch and a terminal use alike.

use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use rubout::Error;

use super::output::OutputThread;
use super::signals::Signals;
use crate::console::paper::PaperBuffer;
use crate::driver::{Ending, Event, Mode, State};
use crate::error::{CliError, io_message};
use crate::job::Job;
use crate::report::{self, Progress, Reporter, say};
use crate::system;

/// Paper is held back no longer than this, and only while the program is busy.
const LATENCY: Duration = Duration::from_millis(10);
const BUFFER: usize = 1 << 16;
/// A terminal is written in small pieces, so that little more shows after an interrupt.
const SCREEN_PIECE: usize = 2048;
/// How long paper is waited for once the process has been told to end.
const LAST_WRITE: Duration = Duration::from_millis(250);

pub(crate) struct Stdio<'j> {
    paper: PaperBuffer,
    /// When paper was last written, if it has been.
    written: Option<Instant>,
    failure: Option<io::Error>,
    reporter: Reporter<'j>,
    signals: Signals,
    /// What writes the paper where a person is watching it, or there may be lines to rescue.
    writer: Option<OutputThread>,
    /// Whether standard output is a terminal.
    is_on_screen: bool,
    /// Of the files that are being loaded, until they are done or anything else is shown.
    progress: Option<Progress>,
}

impl<'j> Stdio<'j> {
    /// It `is_conversation` if a person is typing commands.
    pub(crate) fn new(job: &'j Job, is_conversation: bool) -> Result<Self, CliError> {
        let signals =
            Signals::watch(is_conversation).map_err(CliError::cannot("watch for signals"))?;
        let is_on_screen = io::stdout().is_terminal();
        let takes_commands = job.mode(Mode::Commands) != Mode::Answers;
        let piece_size = if is_on_screen { SCREEN_PIECE } else { BUFFER };
        let writer = (takes_commands || is_on_screen)
            .then(|| OutputThread::start(piece_size))
            .transpose()
            .map_err(CliError::cannot("write the output"))?;
        let progress = job.sources.first().map(|_| Progress::begin("Loading"));
        Ok(Self {
            paper: PaperBuffer::default(),
            written: None,
            failure: None,
            reporter: Reporter::new(job.profile, &job.sources),
            signals,
            writer,
            is_on_screen,
            progress,
        })
    }

    /// Any signal stops a load.
    pub(crate) fn loading(&mut self, share: f32) -> ControlFlow<()> {
        if share < 1.0 {
            self.progress.get_or_insert_with(|| Progress::begin("Loading")).set(share);
        } else {
            self.progress = None;
        }
        let is_signalled = self.signals.is_interrupted() || self.signals.is_ending();
        if is_signalled { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    pub(crate) fn paper(&mut self) -> &mut PaperBuffer {
        &mut self.paper
    }

    /// If it `repeats_line`, the line that the explanation has broken into is printed again after it.
    pub(crate) fn explain(&mut self, error: &Error, repeats_line: bool) {
        self.interject(repeats_line, |reporter| reporter.report(error));
    }

    /// Does the same for a message.
    pub(crate) fn notify(&mut self, message: &str, repeats_line: bool) {
        self.interject(repeats_line, |_| say(message));
    }

    fn interject(&mut self, repeats_line: bool, speak: impl FnOnce(&Reporter)) {
        let line = self.paper.line().to_owned();
        self.yield_screen();
        speak(&self.reporter);
        if repeats_line && self.paper.line().is_empty() {
            self.paper.print(&line);
        }
    }

    /// Writes the paper out if it is due. Gives any signal, or the end if the paper cannot go.
    pub(crate) fn poll(&mut self, state: State) -> Option<Event> {
        if self.is_due(state) {
            self.flush();
        }
        match self.failure.take() {
            Some(error) => Some(Event::End(ending(&error))),
            None => self.signals.next(),
        }
    }

    /// Whether the paper should be held back no longer.
    pub(crate) fn is_due(&self, state: State) -> bool {
        let is_late = || self.written.is_none_or(|at| at.elapsed() >= LATENCY);
        let waiting = self.paper.waiting();
        state != State::Running || waiting >= BUFFER || waiting > 0 && is_late()
    }

    pub(crate) fn finish(&mut self) -> Option<Ending> {
        // The program is safe by now, and the message that says where must not be lost.
        report::set_hurried(false);
        self.yield_screen();
        match self.poll(State::Ended) {
            Some(Event::End(ending)) => Some(ending),
            _ => None,
        }
    }

    /// Leaves the screen ready for a line from anyone else.
    fn yield_screen(&mut self) {
        if self.is_on_screen {
            self.paper.end_line();
        }
        self.flush();
    }

    pub(crate) fn flush(&mut self) {
        self.flush_unless(|| false);
    }

    /// Writes the paper out. If a terminal cannot keep up, what it has not yet shown is dropped at an
    /// interrupt, or once a key that interrupts `is_pressed`.
    pub(crate) fn flush_unless(&mut self, mut is_pressed: impl FnMut() -> bool) {
        self.progress = None;
        if self.paper.waiting() == 0 {
            return;
        }
        let paper = self.paper.take();
        let began = Instant::now();
        let should_drop = |has_waited: bool| {
            let is_interrupted = self.signals.is_interrupted() || has_waited && is_pressed();
            if is_interrupted && self.is_on_screen {
                system::discard_output();
                return true;
            }
            self.signals.is_ending() && began.elapsed() > LAST_WRITE
        };
        let written = match &mut self.writer {
            Some(writer) => writer.write(&paper, should_drop),
            None => system::write_output(&paper),
        };
        self.failure = written.err().or(self.failure.take());
        self.written = Some(Instant::now());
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
