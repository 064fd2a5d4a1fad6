//! The console when standard input is a pipe or a file.

use std::io::Read;
use std::ops::ControlFlow;
use std::sync::mpsc::{self, Receiver, Sender};

use rubout::{Decoder, Error, Session};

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
    Untouched(Decoder),
    Open {
        requests: Sender<()>,
        chunks: Receiver<Option<String>>,
        is_awaited: bool,
    },
    Ended,
}

impl<'j> Batch<'j> {
    pub(crate) fn new(job: &'j Job) -> Result<Self, CliError> {
        // Control-Z ends a file, but a Teletype and the BK-0010 have it as a key.
        let decoder = if job.has_raw_keys() { Decoder::default() } else { Decoder::for_file() };
        Ok(Self {
            mode: job.mode(Mode::Commands),
            stdio: Stdio::new(job, false)?,
            input: Input::Untouched(decoder),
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

    fn notify(&mut self, message: &str) {
        self.stdio.notify(message, false);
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
        if let Self::Untouched(decoder) = self {
            *self = Self::open(std::mem::take(decoder));
        }
        let Self::Open { requests, chunks, is_awaited } = self else {
            // A program that is still asking is being answered from the display.
            return (state == State::Ready).then_some(Event::EndOfInput);
        };
        if !*is_awaited {
            // This fails only if the thread could not be started.
            *is_awaited = requests.send(()).is_ok();
        }
        if *is_awaited && let Some(keys) = chunks.try_recv().ok()? {
            *is_awaited = false;
            return Some(Event::Keys(keys));
        }
        *self = Self::Ended;
        Some(Event::EndOfInput)
    }

    fn open(mut decoder: Decoder) -> Self {
        let (requests, thread_requests) = mpsc::channel();
        let (sender, chunks) = channel::waking();
        let _ = std::thread::Builder::new().spawn(move || {
            for () in thread_requests {
                sender.send(read_chunk(&mut decoder));
            }
        });
        Self::Open { requests, chunks, is_awaited: false }
    }
}

/// Waits for more of standard input, unless it has ended.
fn read_chunk(decoder: &mut Decoder) -> Option<String> {
    if decoder.is_finished() {
        return None;
    }
    let mut bytes = [0; 1 << 14];
    match system::Input.read(&mut bytes) {
        Ok(length @ 1..) => Some(decoder.push(&bytes[..length])),
        _ => Some(decoder.finish()).filter(|rest| !rest.is_empty()),
    }
}
