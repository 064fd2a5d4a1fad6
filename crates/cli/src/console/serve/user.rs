//! The console for one telnet or netcat connection.

use std::collections::VecDeque;
use std::io;
use std::net::TcpStream;
use std::time::{Duration, Instant};

use rubout::{Decoder, Error, ErrorKind, Session};

use super::connection::Connection;
use super::telnet::{self, Protocol};
use crate::console::keys::{KeyParser, KeyPress};
use crate::console::paper::PaperBuffer;
use crate::driver::{Console, Ending, Event, Mode, State};
use crate::profile::Profile;

/// A user who reads nothing for this long is cut off.
const STALL_TIMEOUT: Duration = Duration::from_secs(60);
/// A program may run for this long after its user has stopped sending. A user who has only
/// finished typing cannot be told from one who has gone.
const HANG_UP_GRACE: Duration = Duration::from_secs(5);

pub(super) struct User {
    profile: &'static Profile,
    connection: Connection,
    telnet: Protocol,
    decoder: Decoder,
    key_parser: KeyParser,
    presses: VecDeque<KeyPress>,
    paper: PaperBuffer,
    hung_up: Option<Instant>,
}

impl User {
    pub(super) fn new(profile: &'static Profile, stream: TcpStream) -> io::Result<Self> {
        let mut connection = Connection::new(stream, STALL_TIMEOUT)?;
        connection.send(telnet::OFFERS)?;
        let (title, to_leave) = (profile.language.title(), profile.keymap.to_leave);
        connection.send(
            format!("Rubout {title}. Type HELP for help. To leave, press {to_leave}.\r\n")
                .as_bytes(),
        )?;
        let (telnet, decoder, presses, paper) = Default::default();
        let key_parser = KeyParser::new(&profile.keymap);
        Ok(Self { profile, connection, telnet, decoder, key_parser, presses, paper, hung_up: None })
    }

    fn flush(&mut self) -> io::Result<()> {
        self.connection.send(&telnet::encode(&self.paper.take()))
    }

    fn poll(&mut self, state: State) -> io::Result<Option<Event>> {
        self.flush()?;
        if state == State::Running {
            std::thread::yield_now();
        }
        if let Some(since) = self.hung_up {
            let is_over = state != State::Running || since.elapsed() > HANG_UP_GRACE;
            return Ok(is_over.then_some(Event::End(Ending::Left)));
        }
        if self.presses.is_empty() {
            let Some(bytes) = self.connection.receive(state != State::Running)? else {
                self.hung_up = Some(Instant::now());
                return Ok(Some(Event::EndOfInput));
            };
            let keys = self.decoder.push(&self.telnet.receive(&bytes));
            self.connection.send(&self.telnet.take_replies())?;
            self.presses.extend(self.key_parser.parse(&keys));
            // A client sends the whole of one key in one packet.
            self.presses.extend(self.key_parser.flush());
        }
        let press = self.presses.pop_front();
        if let Some(KeyPress::Text(keys)) = press.as_ref().filter(|_| self.telnet.echoes_locally())
        {
            self.paper.has_shown(keys.trim_end_matches(['\r', '\n']));
        }
        Ok(press.map(|press| press.event(&self.profile.keymap, state)))
    }
}

impl Console for User {
    fn mode(&self) -> Mode {
        Mode::Teletype
    }

    fn is_live(&self) -> bool {
        true
    }

    fn print(&mut self, paper: &str) {
        self.paper.print(paper);
    }

    /// HELP explains the period's messages. It cannot know of a warning, or what is wrong with a file.
    fn explain(&mut self, error: &Error) {
        if error.is_warning() || error.kind() == ErrorKind::File {
            let line = self.paper.line().to_owned();
            self.paper.end_line();
            self.paper.print(&format!("({})\n{line}", error.explanation()));
        }
    }

    fn next(&mut self, _: &mut Session, state: State) -> Option<Event> {
        self.poll(state).unwrap_or(Some(Event::End(Ending::Left)))
    }

    fn finish(&mut self) -> Option<Ending> {
        self.flush().err().map(|_| Ending::Left)
    }
}
