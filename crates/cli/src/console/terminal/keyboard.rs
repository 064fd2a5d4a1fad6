//! The terminal's keyboard, read on a thread of its own so that the session never waits for it.

use std::collections::VecDeque;
use std::io::Read;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, Receiver, Sender, TryRecvError};
use std::time::Duration;

use rubout::Decoder;

use super::editor::{Edited, Editor, Purpose};
use crate::console::channel::{self, WakingSender};
use crate::console::keys::{ESCAPE_TIME, KeyParser, KeyPress, key_decoder};
use crate::profile::Keymap;
use crate::system;

/// How long keys are waited for between looks for another request.
const POLL_INTERVAL: Duration = Duration::from_millis(20);

pub(super) enum Request {
    /// One line, with the terminal's own echo and editing.
    Line,
    /// One line from the editor, after a prompt.
    Edit(String, Purpose),
    /// Every key as it is pressed, until the next request, unless this is known to be the last.
    Keys { is_last: bool },
}

pub(super) enum Reply {
    Line(String),
    Edited(Edited),
    KeyPress(KeyPress),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Reading {
    Nothing,
    Line,
    Keys,
}

pub(super) struct Keyboard {
    requests: Sender<Request>,
    replies: Receiver<Reply>,
    /// Replies that have been looked at, and not yet taken.
    peeked: VecDeque<Reply>,
    reading: Reading,
}

impl Keyboard {
    pub(super) fn new(keymap: &'static Keymap, editor: Option<Editor>) -> std::io::Result<Self> {
        let (requests, thread_requests) = mpsc::channel();
        let (sender, replies) = channel::waking();
        let (key_parser, decoder) = (KeyParser::new(keymap), key_decoder());
        let mut thread =
            KeyboardThread { requests: thread_requests, sender, key_parser, decoder, editor };
        std::thread::Builder::new().spawn(move || {
            // Otherwise the session would wait for ever, with its program unsaved.
            if catch_unwind(AssertUnwindSafe(|| thread.serve())).is_err() {
                thread.sender.send(Reply::Edited(Edited::HungUp));
            }
        })?;
        Ok(Self { requests, replies, peeked: VecDeque::new(), reading: Reading::Nothing })
    }

    /// Whether a line is being read. Nothing else can be asked for until it has come.
    pub(super) fn is_busy(&self) -> bool {
        self.reading == Reading::Line
    }

    pub(super) fn request(&mut self, request: Request) {
        let reading =
            if let Request::Keys { .. } = request { Reading::Keys } else { Reading::Line };
        if reading != self.reading {
            if reading == Reading::Keys {
                system::take_keys()
            } else {
                system::restore_modes()
            }
            self.reading = reading;
            let _ = self.requests.send(request);
        }
    }

    /// Whether any key that is waiting is one of these.
    pub(super) fn has_press(&mut self, is_wanted: impl Fn(&KeyPress) -> bool) -> bool {
        self.peeked.extend(self.replies.try_iter());
        self.peeked.iter().any(|reply| matches!(reply, Reply::KeyPress(press) if is_wanted(press)))
    }

    /// Whether the line that was asked for has come.
    pub(super) fn has_line(&mut self) -> bool {
        self.peeked.extend(self.replies.try_iter().take(1));
        self.peeked.front().is_some_and(|reply| !matches!(reply, Reply::KeyPress(_)))
    }

    pub(super) fn reply(&mut self) -> Option<Reply> {
        let reply = self.peeked.pop_front().or_else(|| self.replies.try_recv().ok())?;
        if !matches!(reply, Reply::KeyPress(_)) {
            self.reading = Reading::Nothing;
        }
        Some(reply)
    }
}

struct KeyboardThread {
    requests: Receiver<Request>,
    sender: WakingSender<Reply>,
    key_parser: KeyParser,
    decoder: Decoder,
    editor: Option<Editor>,
}

impl KeyboardThread {
    /// Answers requests until the session has gone.
    fn serve(&mut self) -> Option<()> {
        let mut request = self.requests.recv().ok()?;
        loop {
            let reply = match request {
                Request::Keys { is_last } => {
                    request = self.pass_keys(is_last)?;
                    continue;
                }
                Request::Line => self.line(),
                Request::Edit(prompt, purpose) => {
                    let edit = |editor: &mut Editor| editor.edit(&prompt, &purpose);
                    Reply::Edited(self.editor.as_mut().map_or(Edited::HungUp, edit))
                }
            };
            self.sender.send(reply);
            request = self.requests.recv().ok()?;
        }
    }

    fn line(&mut self) -> Reply {
        let mut bytes = [0; 1 << 14];
        match system::Input.read(&mut bytes) {
            Ok(length @ 1..) => Reply::Line(self.decoder.push(&bytes[..length])),
            Ok(0) => Reply::Edited(Edited::end_of_file()),
            Err(_) => Reply::Edited(Edited::HungUp),
        }
    }

    /// Passes keys on until there is another request, and returns that.
    fn pass_keys(&mut self, is_last: bool) -> Option<Request> {
        loop {
            let timeout = if self.key_parser.is_in_sequence() {
                Some(ESCAPE_TIME)
            } else {
                (!is_last).then_some(POLL_INTERVAL)
            };
            let has_keys = system::has_keys(timeout);
            match self.requests.try_recv() {
                Err(TryRecvError::Empty) => {}
                request => return request.ok(),
            }
            let presses = match has_keys.then(system::read_keys) {
                None => self.key_parser.flush(),
                Some(Ok(bytes)) => self.key_parser.parse(&self.decoder.push(&bytes)),
                Some(Err(_)) => {
                    self.sender.send(Reply::KeyPress(KeyPress::Quit));
                    return self.requests.recv().ok();
                }
            };
            for press in presses {
                self.sender.send(Reply::KeyPress(press));
            }
        }
    }
}
