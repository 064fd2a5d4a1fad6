//! The console when standard input is a pipe or a file.

use std::io::Read;
use std::ops::ControlFlow;
use std::sync::mpsc::{self, Receiver, Sender};

use rubout_core::text::Decoder;
use rubout_core::{Error, Session};

use crate::console::channel;
use crate::console::stdio::Process;
use crate::driver::{Console, Ending, Event, Mode, State};
use crate::error::Trouble;
use crate::job::Job;
use crate::system;

pub(crate) struct Batch<'j> {
    mode: Mode,
    process: Process<'j>,
    input: Input,
}

/// Standard input is read on a thread of its own, so that a signal can end the wait for it.
enum Input {
    /// Many programs read nothing, and need no thread.
    Untouched,
    Open {
        requests: Sender<()>,
        helpings: Receiver<Option<String>>,
        is_awaited: bool,
    },
    Ended,
}

impl<'j> Batch<'j> {
    pub(crate) fn new(job: &'j Job) -> Result<Self, Trouble> {
        Ok(Self {
            mode: job.mode(Mode::Commands),
            process: Process::new(job)?,
            input: Input::Untouched,
        })
    }
}

impl Console for Batch<'_> {
    fn mode(&self) -> Mode {
        self.mode
    }

    fn is_live(&self) -> bool {
        false
    }

    fn loading(&mut self, share: f32) -> ControlFlow<()> {
        self.process.loading(share)
    }

    fn print(&mut self, paper: &str) {
        self.process.platen().print(paper);
    }

    fn explain(&mut self, error: &Error) {
        self.process.explain(error, false);
    }

    fn next(&mut self, _: &mut Session, state: State) -> Option<Event> {
        let event = match self.process.attend(state) {
            Some(Event::Interrupt) => Some(Event::Abort),
            None if matches!(state, State::Asking(_) | State::Ready) => self.input.next(state),
            event => event,
        };
        if event.is_none() {
            channel::wait(state);
        }
        event
    }

    fn finish(&mut self) -> Option<Ending> {
        self.process.finish()
    }
}

impl Input {
    /// Asks for a helping, and gives it if it has come.
    fn next(&mut self, state: State) -> Option<Event> {
        if let Self::Untouched = self {
            *self = Self::open();
        }
        let Self::Open { requests, helpings, is_awaited } = self else {
            // A program that is still asking is being answered from the display.
            return (state == State::Ready).then_some(Event::EndOfInput);
        };
        let has_reader = std::mem::replace(is_awaited, true) || requests.send(()).is_ok();
        if has_reader && let Some(keys) = helpings.try_recv().ok()? {
            *is_awaited = false;
            return Some(Event::Keys(keys));
        }
        *self = Self::Ended;
        Some(Event::EndOfInput)
    }

    fn open() -> Self {
        let ((requests, wanted), (post, helpings)) = (mpsc::channel(), channel::waking());
        let _ = std::thread::Builder::new().spawn(move || {
            let (mut decoder, mut bytes) = (Decoder::default(), [0; 1 << 14]);
            for () in wanted {
                post.send(match system::Input.read(&mut bytes) {
                    Ok(length @ 1..) => Some(decoder.push(&bytes[..length])),
                    _ => Some(decoder.finish()).filter(|rest| !rest.is_empty()),
                });
            }
        });
        Self::Open { requests, helpings, is_awaited: false }
    }
}
