//! The process's own output and signals, which a batch and a terminal use alike.

use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

use rubout_core::Error;

use crate::console::{Ending, Event, State};
use crate::inbox;
use crate::job::Job;
use crate::platen::Platen;
use crate::report::Reporter;
use crate::system::{self, Signal};
use crate::trouble::{Trouble, plainly};

/// Paper is held back no longer than this, and only while the program is busy.
const LATENCY: Duration = Duration::from_millis(10);
const BUFFER: usize = 1 << 16;
/// How long the session has to end in good order when a signal asks it to.
const GRACE: Duration = Duration::from_secs(2);

pub(crate) struct Process<'j> {
    platen: Platen,
    /// When paper was last written, if it has been.
    written: Option<Instant>,
    failure: Option<io::Error>,
    reporter: Reporter<'j>,
    signals: Receiver<Event>,
    unanswered_interrupt: Arc<AtomicBool>,
}

impl<'j> Process<'j> {
    /// If the session cannot answer a signal, as when its output is blocked, the signal has its
    /// usual effect: at a second interrupt, or a moment after any other.
    pub(crate) fn new(job: &'j Job) -> Result<Self, Trouble> {
        let ((post, signals), unanswered_interrupt) =
            (inbox::channel(), Arc::<AtomicBool>::default());
        let unanswered = Arc::clone(&unanswered_interrupt);
        let deliver = move |signal: Signal| {
            if signal.is_interrupt() && !unanswered.swap(true, Ordering::SeqCst) {
                post.send(Event::Interrupt);
            } else {
                post.send(Event::End(Ending::Signal(signal)));
                std::thread::sleep(GRACE);
                signal.die();
            }
        };
        system::watch_signals(deliver).map_err(Trouble::cannot("watch for signals"))?;
        let (platen, reporter) = (Platen::default(), Reporter::new(job.profile, &job.sources));
        Ok(Self { platen, written: None, failure: None, reporter, signals, unanswered_interrupt })
    }

    pub(crate) fn platen(&mut self) -> &mut Platen {
        &mut self.platen
    }

    /// If it `repeats_line`, the line that the explanation has broken into is printed again after it.
    pub(crate) fn explain(&mut self, error: &Error, repeats_line: bool) {
        let line = self.platen.line().to_owned();
        self.make_way();
        self.reporter.report(error);
        if repeats_line && self.platen.line().is_empty() {
            self.platen.print(&line);
        }
    }

    /// Writes the paper out if it is due. Gives any signal, or the end if the paper cannot go.
    pub(crate) fn attend(&mut self, state: State) -> Option<Event> {
        let is_late = || self.written.is_none_or(|at| at.elapsed() >= LATENCY);
        if state != State::Running || self.platen.waiting() >= BUFFER || is_late() {
            self.flush();
        }
        let signal = || {
            let event = self.signals.try_recv().ok()?;
            self.unanswered_interrupt.store(false, Ordering::SeqCst);
            Some(event)
        };
        self.failure.take().map(|error| Event::End(ending(&error))).or_else(signal)
    }

    pub(crate) fn finish(&mut self) -> Option<Ending> {
        self.make_way();
        self.failure.take().as_ref().map(ending)
    }

    /// Leaves the screen ready for a line from anyone else.
    pub(crate) fn make_way(&mut self) {
        if io::stdout().is_terminal() {
            self.platen.end_line();
        }
        self.flush();
    }

    pub(crate) fn flush(&mut self) {
        if self.platen.waiting() > 0 {
            self.failure = system::write_output(&self.platen.take()).err().or(self.failure.take());
            self.written = Some(Instant::now());
        }
    }
}

fn ending(error: &io::Error) -> Ending {
    match error.kind() {
        io::ErrorKind::BrokenPipe => Ending::Left,
        _ => {
            Ending::Trouble(Trouble::Failed(format!("cannot write the output: {}", plainly(error))))
        }
    }
}
