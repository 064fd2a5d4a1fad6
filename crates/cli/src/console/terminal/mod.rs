//! The console when a person is at standard input.

mod completion;
mod editor;
mod helper;
mod keyboard;
mod screen;

use std::io::{self, IsTerminal};
use std::ops::ControlFlow;

use completion::Completions;
use editor::{Edited, Editor, Purpose};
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
const LEAVE: &str = "Leave without saving? (y/n) ";

/// How the terminal is used.
#[derive(Clone, Copy, PartialEq, Eq)]
enum TerminalUse {
    /// Lines are edited on the screen, among the paper.
    Editor,
    /// Every key goes to the language.
    Raw,
    /// The paper goes to another program.
    Piped,
    /// The paper goes to a file.
    Redirected,
}

pub(crate) struct Terminal<'j> {
    profile: &'static Profile,
    mode: Mode,
    usage: TerminalUse,
    stdio: Stdio<'j>,
    keyboard: Keyboard,
    /// The language's own screen, if that is shown in place of the paper.
    screen: Option<Screen>,
    /// Whether the user has just been asked if they mean to leave.
    is_leaving: bool,
    /// Whether they have since ended a line on the language's own screen, which is their reply.
    has_replied: bool,
}

impl<'j> Terminal<'j> {
    pub(crate) fn new(job: &'j Job, session: &Session) -> Result<Self, CliError> {
        let usage = match job.options.teletype || job.profile.has_screen {
            true => TerminalUse::Raw,
            false if io::stdout().is_terminal() => TerminalUse::Editor,
            false if system::is_output_piped() => TerminalUse::Piped,
            false => TerminalUse::Redirected,
        };
        let mode = job.mode(match usage {
            TerminalUse::Editor => Mode::Editor,
            TerminalUse::Raw => Mode::Teletype,
            TerminalUse::Piped | TerminalUse::Redirected => Mode::Commands,
        });
        let is_shown_here =
            job.profile.has_screen && !job.options.display && io::stdout().is_terminal();
        let screen =
            (is_shown_here && system::take_colours()).then(|| Screen::new(wants_colours()));
        let (profile, mut stdio) = (job.profile, Stdio::new(job, mode != Mode::Answers)?);
        let (title, to_leave) = (profile.language.title(), profile.keymap.to_leave);
        match mode {
            Mode::Editor => stdio
                .paper()
                .print(&format!("Rubout {title}. Type HELP for help, or Ctrl-D to leave.\n")),
            Mode::Teletype => say(format_args!("Rubout {title}. To leave, press {to_leave}.")),
            _ => {}
        }
        let completions = || Completions::new(session.words(), job.folder_path().into());
        let editor = (usage == TerminalUse::Editor)
            .then(|| Editor::new(profile.language.command(), completions()))
            .flatten();
        let keyboard = Keyboard::new(keymap(profile, usage), editor)
            .map_err(CliError::cannot("read the keyboard"))?;
        Ok(Self {
            profile,
            mode,
            usage,
            stdio,
            keyboard,
            screen,
            is_leaving: false,
            has_replied: false,
        })
    }

    /// How the keyboard should be read, if at all.
    fn request(&mut self, session: &mut Session, state: State) -> Option<Request> {
        // Whether keys are wanted from here on, so that the keyboard need never go back to lines.
        let is_last = self.usage == TerminalUse::Raw
            || self.mode == Mode::Answers
                && (self.profile.is_compiled || self.usage == TerminalUse::Piped);
        let (keys, paper) = (Request::Keys { is_last }, self.stdio.paper());
        Some(match (self.usage, state) {
            (TerminalUse::Raw, _) | (_, State::Ended) => keys,
            (TerminalUse::Editor, State::Ready) if self.is_leaving => {
                Request::Edit(LEAVE.to_owned(), Purpose::Answer)
            }
            (TerminalUse::Editor, State::Ready) => {
                paper.end_line();
                let draft = session.take_draft().unwrap_or_default();
                let prompt =
                    if session.is_continuing() { MORE } else { self.profile.language.prompt() };
                Request::Edit(prompt.to_owned(), Purpose::Command { draft })
            }
            (TerminalUse::Piped | TerminalUse::Redirected, State::Ready) => Request::Line,
            _ if self.profile.is_compiled => keys,
            (_, State::Running) => return None,
            (TerminalUse::Editor, _) => Request::Edit(paper.surrender_line(), Purpose::Answer),
            // The paper echoes an answer, and a pipe most likely leads back to the screen.
            (TerminalUse::Piped, _) => keys,
            (TerminalUse::Redirected, _) => Request::Line,
        })
    }

    fn event(&mut self, reply: Reply, session: &Session, state: State) -> Option<Event> {
        if self.is_leaving
            && let Reply::Line(line) | Reply::Edited(Edited::Line(line)) = &reply
        {
            // Anything else is a command, such as the one that saves.
            self.is_leaving = false;
            match line.trim().to_uppercase().as_str() {
                "Y" | "YES" | "EXIT" => return Some(Event::End(Ending::Left)),
                "" | "N" | "NO" => return None,
                _ => {}
            }
        }
        Some(match reply {
            Reply::Line(keys) => Event::Keys(keys),
            Reply::KeyPress(KeyPress::Leave)
                if self.mode != Mode::Teletype || self.profile.has_screen =>
            {
                self.control_d(session, state)?
            }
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
                self.is_leaving &= !self.has_replied;
                self.has_replied = self.profile.has_screen && keys.contains(['\r', '\n']);
                if let Some(screen) = &mut self.screen {
                    screen.note(None);
                }
                Event::Keys(keys)
            }
            Reply::KeyPress(KeyPress::Erase(_)) if self.usage != TerminalUse::Raw => {
                Event::Keys(self.profile.backspace.into())
            }
            Reply::KeyPress(press) => press.event(keymap(self.profile, self.usage), state),
            Reply::Edited(Edited::Line(line)) => {
                if state != State::Ready {
                    self.stdio.paper().has_shown(&line);
                }
                // The page sends RETURN as a lone CR, so the editor must too, or LF would be LINE FEED.
                Event::Keys(format!("{line}\n").replace('\n', "\r"))
            }
            Reply::Edited(Edited::Escaped(_)) if self.is_leaving => {
                self.is_leaving = false;
                return None;
            }
            Reply::Edited(Edited::Escaped(answer)) => {
                self.stdio.paper().has_shown(&answer);
                Event::Keys(answer + "\x1B")
            }
            Reply::Edited(Edited::Cancelled) => {
                self.is_leaving = false;
                Event::Interrupt
            }
            Reply::Edited(Edited::Ended) => self.control_d(session, state)?,
        })
    }

    /// Passes on a signal. The terminal has echoed an interrupt as `^C`, so that line is ended.
    fn signalled(&mut self, event: Event) -> Event {
        let is_echoed = self.usage == TerminalUse::Editor && !self.keyboard.is_busy();
        if is_echoed && matches!(event, Event::Interrupt) {
            self.print("\n");
        }
        self.in_this_mode(event)
    }

    /// With no conversation to go back to, an interrupt is the end.
    fn in_this_mode(&self, event: Event) -> Event {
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
        self.stdio.flush_unless(|| self.screen.is_none() && self.keyboard.has_press(interrupts));
    }

    fn leave_screen(&mut self) {
        if let Some(screen) = &mut self.screen {
            self.stdio.paper().control(&screen.leave());
        }
    }

    fn control_d(&mut self, session: &Session, state: State) -> Option<Event> {
        Some(match (self.mode, state) {
            (_, State::Ready) if !self.may_leave(session) => return None,
            (_, State::Ready | State::Ended) => Event::End(Ending::Left),
            (Mode::Answers, _) if self.profile.is_compiled || self.profile.has_screen => {
                Event::End(Ending::Left)
            }
            (Mode::Answers, _) => Event::EndOfInput,
            _ => Event::Interrupt,
        })
    }
}

fn keymap(profile: &'static Profile, usage: TerminalUse) -> &'static Keymap {
    if usage == TerminalUse::Raw { &profile.keymap } else { &Keymap::MODERN }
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
        if self.screen.is_none() {
            self.stdio.paper().print(paper);
        }
    }

    fn show(&mut self, picture: &Picture) {
        if let Some((screen, raster)) = self.screen.as_mut().zip(picture.raster()) {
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

    fn next(&mut self, session: &mut Session, state: State) -> Option<Event> {
        if !self.keyboard.is_busy()
            && let Some(request) = self.request(session, state)
        {
            // The editor draws after the paper. Other keys must be taken before a question shows.
            if let Request::Edit(..) = request {
                if let Some(event) = self.stdio.poll(state) {
                    return Some(self.signalled(event));
                }
            }
            self.keyboard.request(request);
        }
        if self.stdio.is_due(state) {
            self.flush(state);
        }
        if let Some(event) = self.stdio.poll(state) {
            return Some(self.signalled(event));
        }
        let Some(reply) = self.keyboard.reply() else {
            channel::wait(state);
            return None;
        };
        self.event(reply, session, state).map(|event| self.in_this_mode(event))
    }

    fn may_leave(&mut self, session: &Session) -> bool {
        if self.mode == Mode::Answers || self.is_leaving || !session.has_unsaved_changes() {
            return true;
        }
        let warning = match (session.unwritten_file(), self.profile.to_save) {
            (Some(file), _) => format!("{file} has unsaved data. Make room, and type any command"),
            (None, Some(to_save)) => {
                format!("The program has unsaved changes. To save it, type {to_save}")
            }
            (None, None) => return true,
        };
        match &mut self.screen {
            Some(screen) => {
                screen.note(Some(&warning));
                self.show(session.picture());
            }
            None => {
                self.stdio.yield_screen();
                say(warning);
            }
        }
        if self.mode == Mode::Commands {
            say(LEAVE);
        }
        (self.is_leaving, self.has_replied) = (true, false);
        false
    }

    fn finish(&mut self) -> Option<Ending> {
        self.leave_screen();
        self.stdio.finish()
    }
}
