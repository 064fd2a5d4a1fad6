//! Messages from other threads: keys, signals and clicks. One thread can wait for them all at once.

use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread::{self, Thread};

use crate::driver::State;

/// How many messages may wait before their sender has to.
const BACKLOG: usize = 1024;

/// The sending end of a channel, which wakes the thread that made it.
pub(crate) struct WakingSender<T>(SyncSender<T>, Thread);

pub(crate) fn waking<T>() -> (WakingSender<T>, Receiver<T>) {
    let (sender, receiver) = mpsc::sync_channel(BACKLOG);
    (WakingSender(sender, thread::current()), receiver)
}

impl<T> WakingSender<T> {
    /// Returns whether anyone is still listening.
    pub(crate) fn send(&self, message: T) -> bool {
        let is_received = self.0.send(message).is_ok();
        self.1.unpark();
        is_received
    }
}

/// Sleeps for as long as the session can, or until any of this thread's channels has a message.
pub(crate) fn wait(state: State) {
    match state {
        State::Running => {}
        State::Asking(Some(time)) => thread::park_timeout(time),
        _ => thread::park(),
    }
}
