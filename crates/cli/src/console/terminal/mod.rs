//! The console when a person is at standard input.

mod completion;
mod editor;
mod helper;
mod history;
mod keyboard;
mod screen;

use std::io::{self, IsTerminal};
use std::ops::ControlFlow;

use completion::Completions;
use editor::{Edited, Editor, Purpose};
use history::HistoryFile;
use keyboard::{Keyboard, Reply, Request};
use rubout::{Error, Picture, Session};
use screen::Screen;

use crate::console::channel;
use crate::console::keys::{CONTROL_C, KeyPress};
use crate::console::stdio::Stdio;
use crate::driver::{Console, Ending, Event, Mode, State};
use crate::error::CliError;
use crate::job::Job;
use crate::profile::{Keymap, Profile};
use crate::report::{say, wants_colours};
use crate::system;

/// The prompt for the rest of a command.
const MORE: &str = "... ";

/// How the terminal is used.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Interface {
    /// Lines are edited on the screen, among the paper.
    Editor,
    /// Every key goes to the language.
    Raw,
    /// The paper goes to another program.
    Piped,
    /// The paper goes to a file.
    Redirected,
}

impl Interface {
    fn for_job(job: &Job) -> Self {
        if job.has_raw_keys() {
            Self::Raw
        } else if io::stdout().is_terminal() {
            Self::Editor
        } else if system::is_output_piped() {
            Self::Piped
        } else {
            Self::Redirected
        }
    }
}

pub(crate) struct Terminal<'j> {
    profile: &'static Profile,
    mode: Mode,
    interface: Interface,
    stdio: Stdio<'j>,
    keyboard: Keyboard,
    history: Option<HistoryFile>,
    /// The language's own screen, if that is shown in place of the paper.
    screen: Option<Screen>,
    /// A prompt of the command's own, while that is up.
    own_prompt: Option<String>,
    has_dropped_paper: bool,
}

impl<'j> Terminal<'j> {
    pub(crate) fn new(job: &'j Job, session: &Session) -> Result<Self, CliError> {
        let interface = Interface::for_job(job);
        let mode = job.mode(match interface {
            Interface::Editor => Mode::Editor,
            Interface::Raw => Mode::Teletype,
            Interface::Piped | Interface::Redirected => Mode::Commands,
        });
        let is_shown_here =
            job.profile.has_screen && !job.options.display && io::stdout().is_terminal();
        let screen =
            (is_shown_here && system::take_colours()).then(|| Screen::new(wants_colours()));
        let profile = job.profile;
        let mut stdio = Stdio::new(job, mode != Mode::Answers)?;
        let (title, to_leave) = (profile.language.title(), profile.keymap.to_leave);
        match mode {
            Mode::Editor => stdio
                .paper()
                .print(&format!("Rubout {title}. Type HELP for help, or Ctrl-D to leave.\n")),
            Mode::Teletype => say(format_args!("Rubout {title}. To leave, press {to_leave}.")),
            _ => {}
        }
        let (mut history, mut editor) = (None, None);
        if interface == Interface::Editor {
            let completions = Completions::new(session.words(), job.folder_path().into());
            history = HistoryFile::open(profile.language.command());
            editor = Editor::new(history.as_ref(), completions);
        }
        let keyboard = Keyboard::new(keymap(profile, interface), editor)
            .map_err(CliError::cannot("read the keyboard"))?;
        Ok(Self {
            profile,
            mode,
            interface,
            stdio,
            keyboard,
            history,
            screen,
            own_prompt: None,
            has_dropped_paper: false,
        })
    }

    /// How the keyboard should be read, if at all.
    fn request(&mut self, session: &mut Session, state: State) -> Option<Request> {
        // Whether keys are wanted from here on, so that the keyboard need never go back to lines.
        let is_last = self.interface == Interface::Raw
            || self.mode == Mode::Answers
                && (self.profile.is_compiled || self.interface == Interface::Piped);
        let (keys, paper) = (Request::Keys { is_last }, self.stdio.paper());
        Some(match (self.interface, state) {
            (Interface::Raw, _) | (_, State::Ended) => keys,
            (Interface::Editor, _) if let Some(prompt) = &self.own_prompt => {
                Request::Edit(prompt.clone(), Purpose::Answer)
            }
            (Interface::Editor, State::Ready) => {
                paper.end_line();
                let draft = session.take_draft().unwrap_or_default();
                let prompt =
                    if session.is_continuing() { MORE } else { self.profile.language.prompt() };
                Request::Edit(prompt.to_owned(), Purpose::Command { draft })
            }
            (Interface::Piped | Interface::Redirected, State::Ready) => Request::Line,
            _ if self.profile.is_compiled => keys,
            (_, State::Running) => return None,
            (Interface::Editor, _) => Request::Edit(paper.surrender_line(), Purpose::Answer),
            // The paper echoes an answer, and a pipe most likely leads back to the screen.
            (Interface::Piped, _) => keys,
            (Interface::Redirected, _) => Request::Line,
        })
    }

    fn event(&mut self, reply: Reply, state: State) -> Option<Event> {
        Some(match reply {
            Reply::Line(keys) => Event::Keys(keys),
            Reply::KeyPress(KeyPress::Suspend) => {
                self.leave_screen();
                self.stdio.flush();
                system::suspend();
                if io::stdout().is_terminal() && self.screen.is_none() {
                    self.stdio.paper().repeat_line();
                }
                return None;
            }
            Reply::KeyPress(KeyPress::Text(keys)) => {
                if let Some(screen) = &mut self.screen {
                    screen.note(None);
                }
                Event::Keys(keys)
            }
            Reply::KeyPress(KeyPress::Erase(_)) if self.interface != Interface::Raw => {
                Event::Keys(self.profile.backspace.into())
            }
            Reply::KeyPress(press) => press.event(keymap(self.profile, self.interface), state),
            Reply::Edited(Edited::Command(line)) => {
                if let Some(history) = &mut self.history {
                    history.append(&line);
                }
                typed(&line)
            }
            Reply::Edited(Edited::Answer(line)) => {
                if state != State::Ready {
                    self.stdio.paper().note_shown(&line);
                }
                typed(&line)
            }
            Reply::Edited(Edited::Escaped(answer)) => {
                if state != State::Ready {
                    self.stdio.paper().note_shown(&answer);
                }
                Event::Keys(answer + "\x1B")
            }
            Reply::Edited(Edited::Cancelled) => Event::Interrupt,
            Reply::Edited(Edited::Ended) => Event::Leave,
            Reply::Edited(Edited::Quit) if self.mode == Mode::Answers => Event::Abort,
            Reply::Edited(Edited::Quit | Edited::HungUp) => Event::End(Ending::Left),
        })
    }

    /// Passes on a signal. The terminal has echoed an interrupt as `^C`, so that line is ended.
    fn signalled(&mut self, event: Event) -> Event {
        let is_echoed = self.interface == Interface::Editor && !self.keyboard.is_busy();
        if is_echoed && matches!(event, Event::Interrupt) {
            self.print("\n");
        }
        self.abort_if_not_conversing(event)
    }

    /// With no conversation to go back to, an interrupt is the end.
    fn abort_if_not_conversing(&self, event: Event) -> Event {
        match event {
            Event::Interrupt if self.mode == Mode::Answers => Event::Abort,
            event => event,
        }
    }

    /// Writes the paper out, unless a key interrupts that. A screen is sent whole, since each
    /// painting builds on the last.
    fn flush(&mut self, state: State) {
        // RUBOUT and ESC interrupt only a program that is running.
        let interrupts = |press: &KeyPress| match press {
            KeyPress::Break(key) => *key == CONTROL_C || state == State::Running,
            press => *press == KeyPress::Quit,
        };
        // What follows dropped paper is the language's reply, which a second press must not drop.
        let may_drop = !std::mem::take(&mut self.has_dropped_paper) && self.screen.is_none();
        self.stdio.flush_unless(|| {
            self.has_dropped_paper = may_drop && self.keyboard.has_press(interrupts);
            self.has_dropped_paper
        });
    }

    fn leave_screen(&mut self) {
        if let Some(screen) = &mut self.screen {
            self.stdio.paper().control(&screen.leave());
        }
    }
}

/// The keys for a line from the editor. RETURN is a lone CR, since LF would be LINE FEED.
fn typed(line: &str) -> Event {
    Event::Keys(format!("{line}\n").replace('\n', "\r"))
}

fn keymap(profile: &'static Profile, interface: Interface) -> &'static Keymap {
    if interface == Interface::Raw { &profile.keymap } else { &Keymap::MODERN }
}

impl Console for Terminal<'_> {
    fn mode(&self) -> Mode {
        self.mode
    }

    fn is_live(&self) -> bool {
        true
    }

    fn loading(&mut self, share: f32) -> ControlFlow<()> {
        self.stdio.loading(share)
    }

    fn print(&mut self, paper: &str) {
        if self.screen.is_none() || self.own_prompt.is_some() {
            self.stdio.paper().print(paper);
        }
    }

    fn show(&mut self, picture: &Picture) {
        if let (Some(screen), Some(raster)) = (&mut self.screen, picture.raster()) {
            self.stdio.paper().control(&screen.paint(raster));
        }
    }

    fn explain(&mut self, error: &Error) {
        if let (Some(screen), Mode::Teletype) = (&mut self.screen, self.mode) {
            return screen.note(Some(&error.to_string()));
        }
        self.leave_screen();
        // A warning stops nothing, so a Teletype may have prompted already.
        self.stdio.explain(error, error.is_warning() && self.mode == Mode::Teletype);
    }

    fn notify(&mut self, message: &str) {
        self.leave_screen();
        if self.interface == Interface::Editor && self.keyboard.is_busy() {
            self.print("\n"); // The editor is in the middle of its line.
        }
        self.stdio.notify(message, self.mode == Mode::Teletype);
    }

    fn prompt(&mut self, notice: Option<&str>, prompt: &str) {
        self.leave_screen();
        self.own_prompt = Some(prompt.to_owned());
        if self.interface == Interface::Raw {
            self.stdio.paper().suspend_line();
        }
        if let Some(notice) = notice {
            self.stdio.notify(notice, false);
        }
        match self.interface {
            Interface::Editor => {}
            Interface::Raw => self.print(prompt),
            Interface::Piped | Interface::Redirected => say(prompt),
        }
    }

    fn resume(&mut self) {
        self.own_prompt = None;
        self.stdio.paper().resume_line();
    }

    fn next(&mut self, session: &mut Session, state: State) -> Option<Event> {
        if !self.keyboard.is_busy()
            && let Some(request) = self.request(session, state)
        {
            // The editor draws after the paper. Other keys must be taken before a question shows.
            if let Request::Edit(..) = request
                && let Some(event) = self.stdio.poll(state)
            {
                return Some(self.signalled(event));
            }
            self.keyboard.request(request);
        }
        if self.stdio.is_due(state) {
            self.flush(state);
        }
        // A line goes before a signal, which may be the control-C that is meant to stop it.
        if !self.keyboard.has_line()
            && let Some(event) = self.stdio.poll(state)
        {
            return Some(self.signalled(event));
        }
        let Some(reply) = self.keyboard.reply() else {
            channel::wait(state);
            return None;
        };
        self.event(reply, state).map(|event| self.abort_if_not_conversing(event))
    }

    fn finish(&mut self) -> Option<Ending> {
        self.leave_screen();
        self.stdio.finish()
    }
}
