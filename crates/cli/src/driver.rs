//! Runs one session against standard input and output, and perhaps a display.

use std::io::{self, IsTerminal};
use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::time::{Duration, Instant};

use rubout_core::{Console, Error, ErrorKind, Limits, Session, Stop};

use crate::display::{Display, State};
use crate::events::{self, Event, SLICE};
use crate::input::{Input, Request};
use crate::job::Job;
use crate::printer::Printer;
use crate::report::{Reporter, say};
use crate::system;
use crate::trouble::{Status, Trouble, plainly};

/// How many events may wait before their senders have to.
const BACKLOG: usize = 1024;

/// Why the session is over.
enum Ending {
    /// It has run its course.
    Over,
    /// The user has had enough.
    Left,
    Signal(system::Signal),
    Output(io::Error),
}

/// What standard input is doing.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reading {
    Nothing,
    /// Answering one request.
    Once,
    Keys,
    Ended,
}

pub(crate) struct Driver<'j> {
    job: &'j Job,
    session: Session,
    console: Console,
    /// Whether a person is at standard input.
    is_attended: bool,
    has_editor: bool,
    input: Input,
    reading: Reading,
    events: Receiver<Event>,
    sender: SyncSender<Event>,
    unanswered_interrupt: Arc<AtomicBool>,
    printer: Printer,
    reporter: Reporter<'j>,
    display: Option<Display>,
    has_warned_of_picture: bool,
    /// Whether the last event came from the page, so that the user is looking there.
    is_at_page: bool,
    state: State,
    status: Status,
    clock: Instant,
}

impl<'j> Driver<'j> {
    pub(crate) fn new(job: &'j Job) -> Result<Self, Trouble> {
        let options = &job.options;
        let is_attended = io::stdin().is_terminal();
        let has_editor = is_attended && io::stdout().is_terminal() && !options.teletype;
        let has_program = !(job.sources.is_empty() && options.execute.is_empty());
        let console = match (options.teletype, options.interactive || !has_program) {
            (_, false) if !options.teletype || job.profile.is_compiled => Console::Answers,
            (true, _) => Console::Teletype,
            _ if has_editor => Console::Editor,
            _ => Console::Commands,
        };
        let mut session = job.session(Limits::default());
        session.set_console(console);
        session.set_files(job.folder()?);
        let (sender, events) = mpsc::sync_channel(BACKLOG);
        Ok(Self {
            job,
            session,
            console,
            is_attended,
            has_editor,
            input: Input::new(job.profile, sender.clone()),
            reading: Reading::Nothing,
            events,
            unanswered_interrupt: events::watch_signals(sender.clone())
                .map_err(Trouble::cannot("watch for signals"))?,
            sender,
            printer: Printer::new(),
            reporter: Reporter::new(job.profile, &job.sources),
            display: None,
            has_warned_of_picture: false,
            is_at_page: false,
            state: State::Running,
            status: Status::Done,
            clock: Instant::now(),
        })
    }

    pub(crate) fn run(mut self) -> Result<Status, Trouble> {
        let guard = system::Guard::new();
        let (title, leave) = (self.job.profile.title, self.job.profile.leave_keys.1);
        match self.console {
            Console::Editor => self
                .printer
                .print(&format!("Rubout {title}. Type HELP for help, or Ctrl-D to leave.\n")),
            Console::Teletype if self.is_attended => {
                say(format_args!("Rubout {title}. To leave, press {leave}."))
            }
            _ => {}
        }
        let errors = self.job.begin(&mut self.session);
        let flows: Vec<_> = errors.iter().map(|error| self.failed(error)).collect();
        let mut flow = flows.into_iter().find(ControlFlow::is_break).unwrap_or(Continue(()));
        let ending = loop {
            if let Break(ending) = flow {
                break ending;
            }
            self.provide_display()?;
            flow = self.turn();
        };
        self.finish(ending, guard)
    }

    /// Opens the display when it is wanted, or says that a picture will go unseen.
    fn provide_display(&mut self) -> Result<(), Trouble> {
        let options = &self.job.options;
        let is_unseen = self.session.needs_display() && options.plot.is_none();
        if self.display.is_some() {
            return Ok(());
        }
        if options.display || is_unseen && self.is_attended && io::stdout().is_terminal() {
            self.display = Some(Display::open(self.job.profile, self.sender.clone())?);
        } else if is_unseen && !std::mem::replace(&mut self.has_warned_of_picture, true) {
            say("TTY IO ONLY\nTo see the picture, add --display, or --plot FILE.svg");
        }
        Ok(())
    }

    /// Runs one slice, and deals with one event.
    fn turn(&mut self) -> ControlFlow<Ending> {
        let wants_keys =
            self.job.options.teletype || self.job.profile.is_compiled && !self.has_editor;
        if wants_keys || self.job.profile.is_compiled && self.state != State::Ready {
            self.listen();
        }
        let is_live = self.is_attended || self.display.is_some();
        let elapsed = std::mem::replace(&mut self.clock, Instant::now()).elapsed();
        if is_live {
            self.session.elapse(elapsed);
        }
        let stop = self.session.run(SLICE);
        self.take_paper();
        self.state = State::Running;
        match stop {
            Stop::Failed(error) => self.failed(&error)?,
            Stop::Interrupted if self.console == Console::Answers || !self.is_attended => {
                self.status = Status::Failed;
                return Break(if self.is_at_page { Ending::Over } else { Ending::Left });
            }
            Stop::Finished if self.console == Console::Answers => return Break(Ending::Over),
            Stop::Finished if self.reading == Reading::Ended => {
                return Break(if self.is_attended { Ending::Left } else { Ending::Over });
            }
            Stop::Finished => return self.wait(State::Ready, None),
            Stop::Input => return self.wait(State::Waiting, None),
            Stop::Timer(left) => return self.wait(State::Waiting, Some(left).filter(|_| is_live)),
            _ => {}
        }
        written(self.printer.keep_up())?;
        if let Some(display) = &mut self.display {
            display.keep_up(self.session.picture());
        }
        self.events.try_recv().map_or(Continue(()), |event| self.handle(event))
    }

    fn take_paper(&mut self) {
        let paper = self.session.take_paper();
        self.printer.print(&paper);
        self.display.iter_mut().for_each(|display| display.print(&paper));
    }

    fn failed(&mut self, error: &Error) -> ControlFlow<Ending> {
        self.take_paper();
        let has_run_out = error.kind() == ErrorKind::InputEnded;
        if !(has_run_out && self.console == Console::Teletype) {
            if io::stdout().is_terminal() {
                self.printer.end_line();
            }
            written(self.printer.flush())?;
            self.reporter.report(error);
            self.display.iter_mut().for_each(|display| display.explain(error));
        }
        if matches!(self.console, Console::Answers | Console::Commands) {
            self.status = Status::Failed;
        }
        if has_run_out || self.console == Console::Answers {
            Break(Ending::Over)
        } else {
            Continue(())
        }
    }

    /// Has the terminal's keys passed on one by one.
    fn listen(&mut self) {
        if self.is_attended && self.reading == Reading::Nothing {
            system::take_keys();
            self.input.request(Request::Keys);
            self.reading = Reading::Keys;
        }
    }

    /// Asks for input, and waits for any event.
    fn wait(&mut self, state: State, timeout: Option<Duration>) -> ControlFlow<Ending> {
        self.state = state;
        let edits = self.has_editor && (state == State::Ready || !self.job.profile.is_compiled);
        let request = match self.reading {
            Reading::Nothing | Reading::Keys if edits => Some(self.editor_request()),
            Reading::Nothing if self.has_editor => {
                self.listen();
                None
            }
            Reading::Nothing => Some(Request::Text),
            _ => None,
        };
        written(self.printer.flush())?;
        if let Some(request) = request {
            self.input.request(request);
            self.reading = Reading::Once;
        }
        if let Some(display) = &mut self.display {
            display.publish(self.session.picture(), state);
        }
        let event = self.events.recv_timeout(timeout.unwrap_or(Duration::MAX));
        event.map_or(Continue(()), |event| self.handle(event))
    }

    fn editor_request(&mut self) -> Request {
        if self.state == State::Waiting {
            return Request::Line {
                prompt: self.printer.surrender_line(),
                draft: String::new(),
                is_command: false,
            };
        }
        self.printer.end_line();
        let draft = self.session.take_draft().unwrap_or_default();
        Request::Line { prompt: self.job.profile.prompt.to_owned(), draft, is_command: true }
    }

    fn handle(&mut self, event: Event) -> ControlFlow<Ending> {
        if matches!(event, Event::Text(_) | Event::Line(_) | Event::Cancel) {
            self.reading = Reading::Nothing;
        }
        self.is_at_page =
            matches!(event, Event::PageKeys(_) | Event::PageInterrupt | Event::Point(..));
        match event {
            Event::Text(keys) | Event::Keys(keys) => self.session.type_keys(&keys),
            Event::PageKeys(keys) => self.page_keys(&keys),
            Event::Line(line) => self.line(&line),
            Event::Point(at, switch) => self.session.point(at, switch),
            Event::Break(key)
                if self.job.options.teletype
                    && !self.job.profile.is_compiled
                    && self.state != State::Running =>
            {
                self.session.type_keys(&key.to_string());
            }
            Event::PageInterrupt => self.session.interrupt(),
            Event::Break(_) | Event::Cancel | Event::Interrupt => {
                self.unanswered_interrupt.store(false, Ordering::SeqCst);
                if self.has_editor && self.state == State::Running && !self.job.profile.is_compiled
                {
                    // The terminal has echoed ^C.
                    self.printer.print("\n");
                }
                self.session.interrupt();
            }
            Event::End if self.is_attended && self.console == Console::Editor => {
                return Break(Ending::Left);
            }
            Event::End => {
                self.reading = Reading::Ended;
                // A program that is waiting can still be answered from the page.
                if self.display.is_none() || self.state == State::Ready || self.is_attended {
                    self.session.end_input();
                }
            }
            Event::Leave => return Break(Ending::Left),
            Event::Terminate(signal) => return Break(Ending::Signal(signal)),
        }
        Continue(())
    }

    fn line(&mut self, line: &str) {
        if self.state != State::Ready {
            self.printer.has_shown(line);
        } else if line.trim().eq_ignore_ascii_case("HELP") {
            return self.printer.print(self.job.profile.help);
        } else if let Some(display) = &mut self.display {
            display.print(&format!("{}{line}\n", self.job.profile.prompt));
        }
        // The page sends RETURN as a lone CR, so the editor must too, or LF would be LINE FEED.
        self.session.type_keys(&format!("{line}\n").replace('\n', "\r"));
    }

    fn page_keys(&mut self, keys: &str) {
        let is_teletype = self.job.options.teletype;
        if let Some(display) = &mut self.display
            && self.state == State::Ready
            && !is_teletype
        {
            display.print(&keys.replace('\r', "\n").replace('\x7F', "\\"));
        }
        if is_teletype || self.job.profile.is_compiled {
            self.session.type_keys(keys);
        } else {
            // The page sends Backspace as RUBOUT, which would not correct an answer.
            self.session.type_keys(&keys.replace('\x7F', "\x08"));
        }
    }

    fn finish(mut self, ending: Ending, guard: system::Guard) -> Result<Status, Trouble> {
        if io::stdout().is_terminal() {
            self.printer.end_line();
        }
        let ending = written(self.printer.flush()).break_value().unwrap_or(ending);
        let plotted = self.plot();
        let ending = match ending {
            Ending::Over if self.display.is_some() => self.linger(),
            other => other,
        };
        drop(guard);
        if let Some(display) = self.display.take() {
            display.close(self.session.picture());
        }
        match ending {
            Ending::Signal(signal) => signal.die(),
            Ending::Output(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                return Err(Trouble::Failed(format!(
                    "cannot write the output: {}",
                    plainly(&error)
                )));
            }
            _ => {}
        }
        plotted.map(|()| self.status)
    }

    fn plot(&self) -> Result<(), Trouble> {
        let (Some(plot), picture) = (&self.job.options.plot, self.session.picture()) else {
            return Ok(());
        };
        if plot.is_image() && self.status == Status::Done && picture.items().next().is_none() {
            say(format_args!("The picture is blank. To draw, {}.", self.job.profile.to_draw));
        }
        plot.write(picture)
    }

    /// Keeps serving the picture until the user has finished with it.
    fn linger(&mut self) -> Ending {
        self.display
            .iter_mut()
            .for_each(|display| display.publish(self.session.picture(), State::Ended));
        self.listen();
        say("The program has ended. Its picture stays until you press Ctrl-C.");
        loop {
            match self.events.recv() {
                Ok(Event::Terminate(signal)) => return Ending::Signal(signal),
                Ok(Event::Break(_) | Event::Cancel | Event::Interrupt | Event::Leave) | Err(_) => {
                    return Ending::Left;
                }
                Ok(_) => {}
            }
        }
    }
}

fn written(outcome: io::Result<()>) -> ControlFlow<Ending> {
    outcome.map_or_else(|error| Break(Ending::Output(error)), Continue)
}
