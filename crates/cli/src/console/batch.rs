//! The console when standard input is a pipe or a file.

use std::io::Read;
use std::ops::ControlFlow;
use std::sync::mpsc::{self, Receiver, Sender};

use rubout::{Error, Session};
use rubout_core::text::Decoder;

use crate::console::channel;
use crate::console::stdio::Stdio;
use crate::driver::{Console, Ending, Event, Mode, State};
use crate::error::CliError;
use crate::job::Job;
use crate::system;

pub(crate) struct Batch<'j> {
    mode: Mode,
    stdio: Stdio<'j>,
    input: Input,
}

/// Standard input is read on a thread of its own, so that a signal can end the wait for it.
enum Input {
    /// Many programs read nothing, and need no thread.
    Untouched,
    Open {
        requests: Sender<()>,
        chunks: Receiver<Option<String>>,
        is_awaited: bool,
    },
    Ended,
}

impl<'j> Batch<'j> {
    pub(crate) fn new(job: &'j Job) -> Result<Self, CliError> {
        Ok(Self {
            mode: job.mode(Mode::Commands),
            stdio: Stdio::new(job)?,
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
        self.stdio.loading(share)
    }

    fn print(&mut self, paper: &str) {
        self.stdio.paper().print(paper);
    }

    fn explain(&mut self, error: &Error) {
        self.stdio.explain(error, false);
    }

    fn next(&mut self, _: &mut Session, state: State) -> Option<Event> {
        let event = match self.stdio.poll(state) {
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
        self.stdio.finish()
    }
}

impl Input {
    /// Asks for a chunk, and gives it if it has come.
    fn next(&mut self, state: State) -> Option<Event> {
        if let Self::Untouched = self {
            *self = Self::open();
        }
        let Self::Open { requests, chunks, is_awaited } = self else {
            // A program that is still asking is being answered from the display.
            return (state == State::Ready).then_some(Event::EndOfInput);
        };
        let has_reader = std::mem::replace(is_awaited, true) || requests.send(()).is_ok();
        if has_reader && let Some(keys) = chunks.try_recv().ok()? {
            *is_awaited = false;
            return Some(Event::Keys(keys));
        }
        *self = Self::Ended;
        Some(Event::EndOfInput)
    }

    fn open() -> Self {
        let ((requests, wanted), (sender, chunks)) = (mpsc::channel(), channel::waking());
        let _ = std::thread::Builder::new().spawn(move || {
            let (mut decoder, mut bytes) = (Decoder::default(), [0; 1 << 14]);
            for () in wanted {
                sender.send(match system::Input.read(&mut bytes) {
                    Ok(length @ 1..) => Some(decoder.push(&bytes[..length])),
                    _ => Some(decoder.finish()).filter(|rest| !rest.is_empty()),
                });
            }
        });
        Self::Open { requests, chunks, is_awaited: false }
    }
}
