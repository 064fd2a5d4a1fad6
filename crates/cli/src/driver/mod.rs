//! The one loop that runs a session against a console.

mod console;
mod dialog;
mod executive;
mod unsaved;

use std::convert::Infallible;
use std::ops::ControlFlow::{self, Break, Continue};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Instant;

use rubout::{Error, ErrorKind, Session, Stop};

pub(crate) use self::console::{Console, Ending, Event, Mode, State};
use self::dialog::Dialog;
use self::executive::EscapeCounter;
use self::unsaved::UnsavedWork;
use crate::error::{CliError, Status};
use crate::files::Source;
use crate::job::Job;

/// How much a session does between looks at its console: a fraction of a millisecond, as a rule.
const SLICE: u64 = 50_000;

pub(crate) struct Outcome {
    pub(crate) status: Status,
    pub(crate) ending: Ending,
    /// Whether there was any error, even one that a conversation went on from.
    pub(crate) has_errors: bool,
}

/// Runs a job in a fresh session until there is a reason to end, even a panic.
pub(crate) fn drive(job: &Job, session: &mut Session, console: &mut dyn Console) -> Outcome {
    session.set_console(console.mode());
    session.set_attended(console.has_user());
    let mut driver = Driver {
        job,
        session,
        console,
        unsaved: UnsavedWork::new(job),
        escapes: EscapeCounter::default(),
        status: Status::Done,
        has_errors: false,
        clock: Instant::now(),
        has_input_ended: false,
    };
    let ending = match catch_unwind(AssertUnwindSafe(|| driver.converse())) {
        Ok(Break(ending)) => ending,
        Err(_) => {
            Ending::Error(CliError::Failed("a bug in Rubout has ended the session".to_owned()))
        }
    };
    let Driver { session, console, unsaved, status, has_errors, .. } = driver;
    // The program is made safe first, since the last of the paper may never get through.
    let report = unsaved.settle(session, console, &ending);
    let ending = console.finish().unwrap_or(ending);
    if let Some(report) = report {
        console.notify(&report);
    }
    Outcome { status, ending, has_errors }
}

struct Driver<'a> {
    job: &'a Job,
    session: &'a mut Session,
    console: &'a mut dyn Console,
    unsaved: UnsavedWork<'a>,
    escapes: EscapeCounter,
    status: Status,
    has_errors: bool,
    /// When the session was last told the time.
    clock: Instant,
    has_input_ended: bool,
}

impl Driver<'_> {
    fn converse(&mut self) -> ControlFlow<Ending, Infallible> {
        self.unsaved.announce(self.console);
        self.begin()?;
        loop {
            self.turn()?;
        }
    }

    /// Loads the files. If they are all good, has the session obey the lines or start the program.
    fn begin(&mut self) -> ControlFlow<Ending> {
        let job = self.job;
        let mut outcome = None;
        for Source { name, text } in &job.sources {
            let loaded = self.session.load_watched(name, text, |share| self.console.loading(share));
            self.deliver();
            if let Err(error) = loaded {
                outcome = Some(self.failed(&error));
                if error.kind() == ErrorKind::Interrupted {
                    break;
                }
            }
        }
        let _ = self.console.loading(1.0);
        if let Some(outcome) = outcome {
            return outcome;
        }
        for line in &job.options.execute {
            self.session.enter(line);
        }
        if job.options.execute.is_empty() && !job.sources.is_empty() {
            self.session.start();
        }
        Continue(())
    }

    /// Runs one slice, and deals with one event.
    fn turn(&mut self) -> ControlFlow<Ending> {
        let (mode, is_live) = (self.console.mode(), self.console.is_live());
        let state = match self.run() {
            Stop::Failed(error) => self.failed(&error).map_continue(|()| State::Running)?,
            // What is left in a pipe of commands was meant as answers.
            Stop::Interrupted if mode == Mode::Answers || mode == Mode::Commands && !is_live => {
                self.status = Status::Failed;
                return Break(Ending::Finished);
            }
            Stop::Finished if mode == Mode::Answers || self.has_input_ended => {
                return Break(Ending::Finished);
            }
            Stop::Finished => {
                self.unsaved.stay();
                State::Ready
            }
            Stop::Exit => return self.leave(),
            Stop::Input => State::Asking(None),
            Stop::Timer(left) => State::Asking(is_live.then_some(left)),
            _ => State::Running,
        };
        let Some(event) = self.console.next(self.session, state) else { return Continue(()) };
        if self.has_executive() && self.escapes.is_second(&event, state) {
            return self.call_executive();
        }
        self.handle(event, state)
    }

    fn run(&mut self) -> Stop {
        let before = std::mem::replace(&mut self.clock, Instant::now());
        if self.console.is_live() {
            self.session.elapse(self.clock - before);
        }
        let was_reading = self.session.reading().is_some();
        let stop = self.session.run(SLICE);
        // An interrupt reaches a load that the session has begun for itself as it does a program.
        if let Some(share) = self.session.reading().or(was_reading.then_some(1.0)) {
            let _ = self.console.loading(share);
        }
        self.deliver();
        stop
    }

    /// Passes on the paper, the picture and the warnings.
    fn deliver(&mut self) {
        self.console.print(&self.session.take_paper());
        self.console.show(self.session.picture());
        for warning in self.session.take_warnings() {
            self.console.explain(&warning);
        }
        self.unsaved.rescue_displaced(self.session, self.console);
    }

    fn failed(&mut self, error: &Error) -> ControlFlow<Ending> {
        let (mode, has_run_out) = (self.console.mode(), error.kind() == ErrorKind::InputEnded);
        self.has_errors = true;
        if !(has_run_out && mode == Mode::Teletype) {
            self.console.explain(error);
        }
        if matches!(mode, Mode::Answers | Mode::Commands) {
            self.status = Status::Failed;
        }
        if has_run_out || mode == Mode::Answers { Break(Ending::Finished) } else { Continue(()) }
    }

    fn handle(&mut self, event: Event, state: State) -> ControlFlow<Ending> {
        match event {
            Event::Keys(keys) => self.session.type_keys(&keys),
            Event::Point(at, switch) => self.session.point(at, switch),
            Event::Interrupt => self.session.interrupt(),
            Event::Abort => {
                self.session.interrupt();
                let _ = self.run();
                self.status = Status::Failed;
                return Break(Ending::Left);
            }
            Event::Leave => return self.control_d(state),
            Event::EndOfInput => {
                self.session.end_input();
                self.has_input_ended = true;
            }
            Event::End(ending) => return Break(ending),
        }
        Continue(())
    }

    fn control_d(&mut self, state: State) -> ControlFlow<Ending> {
        let profile = self.job.profile;
        match (self.console.mode(), state) {
            (Mode::Answers, _) if profile.is_compiled || profile.has_screen => Break(Ending::Left),
            (Mode::Answers, _) => self.handle(Event::EndOfInput, state),
            (_, State::Ready) => self.leave(),
            (Mode::Teletype, State::Running) if !profile.has_screen => self.leave(),
            // At a program's question, it is more likely meant for the program.
            _ => self.handle(Event::Interrupt, state),
        }
    }

    fn leave(&mut self) -> ControlFlow<Ending> {
        let mut dialog = Dialog::new(self.session, self.console);
        self.unsaved.confirm_leaving(&mut dialog)?;
        dialog.close();
        Continue(())
    }

    fn has_executive(&self) -> bool {
        self.job.profile.keymap.has_executive
            && self.console.mode() == Mode::Teletype
            && self.console.has_user()
    }

    fn call_executive(&mut self) -> ControlFlow<Ending> {
        if let Err(error) = self.session.close_files() {
            self.console.explain(&error);
        }
        let mut dialog = Dialog::new(self.session, self.console);
        executive::converse(&mut dialog, &mut self.unsaved)?;
        dialog.close();
        Continue(())
    }
}
