//! The command's own questions, which no language sees.

use rubout::Session;

use super::{Console, Ending, Event, Mode, State};

/// Rubs out the last character on a screen.
const ERASE: &str = "\x08 \x08";

/// What comes of a question.
pub(super) enum Reply {
    Line(String),
    /// Control-C or ESC.
    Cancelled,
    /// Control-D.
    Leave,
    End(Ending),
}

/// Takes the keyboard from a session for a question or two.
pub(super) struct Dialog<'a> {
    pub(super) session: &'a mut Session,
    pub(super) console: &'a mut dyn Console,
    /// Keys that have come after the last reply.
    unread: String,
}

impl<'a> Dialog<'a> {
    /// More than any command needs.
    const LONGEST_REPLY: usize = 1 << 14;

    pub(super) fn new(session: &'a mut Session, console: &'a mut dyn Console) -> Self {
        Self { session, console, unread: String::new() }
    }

    pub(super) fn ask(&mut self, notice: Option<&str>, prompt: &str) -> Reply {
        self.console.prompt(notice, prompt);
        let mut line = String::new();
        loop {
            if let Some(reply) = self.edit(&mut line) {
                return reply;
            }
            match self.console.next(self.session, State::Ready) {
                Some(Event::Keys(keys)) => self.unread = keys.replace("\r\n", "\r"),
                Some(Event::Interrupt | Event::Abort) => return Reply::Cancelled,
                Some(Event::Leave) => return Reply::Leave,
                Some(Event::EndOfInput) => return Reply::End(Ending::Left),
                Some(Event::End(ending)) => return Reply::End(ending),
                Some(Event::Point(..)) | None => {}
            }
        }
    }

    /// Takes the unread keys, up to any that ends the reply. A Teletype needs them echoed.
    fn edit(&mut self, line: &mut String) -> Option<Reply> {
        let mut keys = self.unread.chars();
        let mut echo = String::new();
        let mut reply = None;
        while reply.is_none()
            && let Some(key) = keys.next()
        {
            match key {
                '\r' | '\n' => {
                    echo.push('\n');
                    reply = Some(Reply::Line(std::mem::take(line)));
                }
                '\x03' | '\x1B' => reply = Some(Reply::Cancelled),
                '\x04' => reply = Some(Reply::Leave),
                // CAL's control-A and control-Q take back a key and a line.
                '\x08' | '\x7F' | '\x01' if line.pop().is_some() => echo += ERASE,
                '\x15' | '\x11' => echo += &ERASE.repeat(line.drain(..).count()),
                _ if key.is_control() && key != '\t' || line.len() > Self::LONGEST_REPLY => {}
                _ => {
                    line.push(key);
                    echo.push(key);
                }
            }
        }
        self.unread = keys.collect();
        if self.console.mode() == Mode::Teletype {
            self.console.print(&echo);
        }
        reply
    }

    /// Hands a reply on to the session, as a command.
    pub(super) fn pass_on(&mut self, command: &str) {
        self.unread.insert_str(0, &format!("{command}\r"));
    }

    /// Gives the keyboard back, with whatever has been typed ahead.
    pub(super) fn close(self) {
        self.console.resume();
        if !self.unread.is_empty() {
            self.session.type_keys(&self.unread);
        }
    }
}
