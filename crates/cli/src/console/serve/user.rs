//! The console for one telnet or netcat connection.

use std::collections::VecDeque;
use std::io;
use std::net::TcpStream;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use rubout::{Decoder, Error, ErrorKind, Language, Picture, Raster, Session};

use super::connection::Connection;
use super::telnet::{self, Erase, Input, Protocol};
use crate::console::keys::{KeyParser, KeyPress, key_decoder};
use crate::console::paper::PaperBuffer;
use crate::driver::{Console, Ending, Event, Mode, State};
use crate::profile::Profile;
use crate::system::Signal;

/// A user who reads nothing for this long is cut off.
const STALL_TIMEOUT: Duration = Duration::from_secs(60);
/// A program may run for this long after its user has stopped sending. A user who has only
/// finished typing cannot be told from one who has gone.
const HANG_UP_GRACE: Duration = Duration::from_secs(5);
/// The longest that the console waits for a key before it looks for a signal.
const RECEIVE_WAIT: Duration = Duration::from_millis(250);
/// Paper is handed to the connection in pieces of this many bytes. The rest can still be dropped.
const PAPER_CHUNK: usize = 4096;
/// While paper is held up, no more is read from a user who has this many actions waiting, or is
/// owed this many bytes.
const MAX_ACTIONS: usize = 256;
const MAX_BACKLOG: usize = 64 << 10;

/// Something that the user has done, whose meaning may depend on what the session is doing.
enum Action {
    Press(KeyPress),
    Erase(Erase),
    HangUp,
}

pub(super) struct User<'s> {
    /// The signal that is ending the server, once one has come.
    shutdown: &'s OnceLock<Signal>,
    profile: &'static Profile,
    connection: Connection,
    telnet: Protocol,
    decoder: Decoder,
    key_parser: KeyParser,
    actions: VecDeque<Action>,
    paper: PaperBuffer,
    hung_up: Option<Instant>,
    /// Whether the keys are for a prompt of the command's own, and not for the language.
    is_prompting: bool,
    /// How many times the bell of a screen had rung, when that was last shown.
    bells: u64,
}

impl<'s> User<'s> {
    pub(super) fn new(
        profile: &'static Profile,
        stream: TcpStream,
        shutdown: &'s OnceLock<Signal>,
    ) -> io::Result<Self> {
        let mut user = Self {
            shutdown,
            profile,
            connection: Connection::new(stream, STALL_TIMEOUT)?,
            telnet: Protocol::default(),
            decoder: key_decoder(),
            key_parser: KeyParser::new(&profile.keymap),
            actions: VecDeque::new(),
            paper: PaperBuffer::default(),
            hung_up: None,
            is_prompting: false,
            bells: 0,
        };
        user.connection.queue(telnet::OFFERS);
        let (title, to_leave) = (profile.language.title(), profile.keymap.to_leave);
        user.print(&format!("Rubout {title}. Type HELP for help. To leave, press {to_leave}.\n"));
        Ok(user)
    }

    fn poll(&mut self, state: State) -> io::Result<Option<Event>> {
        self.send_paper()?;
        if let Some(&signal) = self.shutdown.get() {
            self.paper.end_line();
            self.paper.print("THE SYSTEM IS GOING DOWN.\n");
            return Ok(Some(Event::End(Ending::Signal(signal))));
        }
        if state == State::Running {
            std::thread::yield_now();
        }
        if let Some(since) = self.hung_up {
            let is_over = state != State::Running || since.elapsed() > HANG_UP_GRACE;
            return Ok(is_over.then_some(Event::End(Ending::Left)));
        }
        if self.actions.is_empty() {
            self.receive(match state {
                State::Running => Duration::ZERO,
                State::Asking(Some(left)) => left.min(RECEIVE_WAIT),
                _ => RECEIVE_WAIT,
            })?;
        }
        Ok(self.actions.pop_front().map(|action| self.event(action, state)))
    }

    /// Sends the paper, unless the user falls behind and interrupts. Then the rest is dropped.
    fn send_paper(&mut self) -> io::Result<()> {
        let paper = self.paper.take();
        let mut rest = paper.as_str();
        loop {
            let (chunk, later) = rest.split_at(rest.floor_char_boundary(PAPER_CHUNK));
            rest = later;
            self.connection.queue(&telnet::encode(chunk));
            if !self.send_backlog()? {
                if !rest.is_empty() {
                    self.connection.queue(b"\r\n");
                }
                return Ok(());
            }
            if rest.is_empty() {
                return Ok(());
            }
        }
    }

    /// Waits until the user has taken all that is queued. Gives false if they interrupt first, or
    /// the server is ending.
    fn send_backlog(&mut self) -> io::Result<bool> {
        loop {
            self.connection.send()?;
            if self.connection.backlog() == 0 {
                return Ok(true);
            }
            if self.actions.len() < MAX_ACTIONS && self.connection.backlog() < MAX_BACKLOG {
                self.receive(Duration::ZERO)?;
            }
            let is_break = |action: &Action| matches!(action, Action::Press(KeyPress::Break(_)));
            if self.actions.iter().any(is_break) || self.shutdown.get().is_some() {
                return Ok(false);
            }
        }
    }

    fn receive(&mut self, wait: Duration) -> io::Result<()> {
        match self.connection.receive(wait)? {
            Some(bytes) => self.parse(&bytes),
            None => self.actions.push_back(Action::HangUp),
        }
        self.connection.queue(&self.telnet.take_replies());
        Ok(())
    }

    fn parse(&mut self, bytes: &[u8]) {
        for input in self.telnet.receive(bytes) {
            match input {
                Input::Data(data) => {
                    let mut presses = self.key_parser.parse(&self.decoder.push(&data));
                    // A client sends the whole of one key in one packet.
                    presses.extend(self.key_parser.flush());
                    self.actions.extend(presses.into_iter().map(Action::Press));
                }
                Input::Erase(erase) => self.actions.push_back(Action::Erase(erase)),
            }
        }
    }

    fn event(&mut self, action: Action, state: State) -> Event {
        match action {
            Action::Press(press) => {
                if let KeyPress::Text(keys) = &press
                    && self.telnet.echoes_locally()
                {
                    self.paper.note_shown(keys.trim_end_matches(['\r', '\n']));
                }
                press.event(&self.profile.keymap, state)
            }
            Action::Erase(erase) => Event::Keys(self.erase_key(erase, state).into()),
            Action::HangUp => {
                self.hung_up = Some(Instant::now());
                Event::EndOfInput
            }
        }
    }

    /// The key that does one of telnet's erasures, for whatever is reading the keys.
    fn erase_key(&self, erase: Erase, state: State) -> char {
        const CONTROL_A: char = '\x01';
        const CONTROL_Q: char = '\x11';
        const CONTROL_U: char = '\x15';
        const RUBOUT: char = '\x7F';
        match (erase, self.profile.language) {
            (Erase::Character, _) if matches!(state, State::Asking(_)) => self.profile.backspace,
            (Erase::Character, Language::Cal) => CONTROL_A,
            (Erase::Character, _) => RUBOUT,
            (Erase::Line, _) if self.is_prompting => CONTROL_U,
            (Erase::Line, Language::Cal) => CONTROL_Q,
            (Erase::Line, _) => '_',
        }
    }
}

impl Console for User<'_> {
    fn mode(&self) -> Mode {
        Mode::Teletype
    }

    fn is_live(&self) -> bool {
        true
    }

    fn print(&mut self, paper: &str) {
        self.paper.print(paper);
    }

    fn show(&mut self, picture: &Picture) {
        let bells = picture.raster().map_or(0, Raster::bells);
        if bells > std::mem::replace(&mut self.bells, bells) {
            self.paper.control("\x07");
        }
    }

    /// HELP explains the period's messages. It cannot know of a warning, or what is wrong with a file.
    fn explain(&mut self, error: &Error) {
        if error.is_warning() || error.kind() == ErrorKind::File {
            let line = self.paper.line().to_owned();
            self.paper.end_line();
            self.paper.print(&format!("({})\n{line}", error.explanation()));
        }
    }

    fn notify(&mut self, message: &str) {
        self.paper.suspend_line();
        self.paper.print(&format!("{message}\n"));
        self.paper.resume_line();
        let _ = self.send_paper();
    }

    fn prompt(&mut self, notice: Option<&str>, prompt: &str) {
        self.is_prompting = true;
        self.paper.suspend_line();
        if let Some(notice) = notice {
            self.paper.print(&format!("{notice}\n"));
        }
        self.paper.print(prompt);
    }

    fn resume(&mut self) {
        self.is_prompting = false;
        self.paper.resume_line();
    }

    fn next(&mut self, _: &mut Session, state: State) -> Option<Event> {
        self.poll(state).unwrap_or(Some(Event::End(Ending::Left)))
    }

    fn finish(&mut self) -> Option<Ending> {
        self.paper.end_line();
        self.send_paper().err().map(|_| Ending::Left)
    }
}
