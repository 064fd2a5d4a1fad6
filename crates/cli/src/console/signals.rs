//! Signals, as events.
//!
//! If the session cannot answer one, as when its output is blocked, the signal has its usual
//! effect: at a second interrupt, or a moment after any other.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::mpsc::Receiver;
use std::time::Duration;

use crate::console::channel;
use crate::driver::{Ending, Event};
use crate::system::{self, Signal};

/// How long the session has to answer.
const GRACE: Duration = Duration::from_secs(2);

pub(super) struct Signals {
    events: Receiver<Event>,
    flags: Arc<Flags>,
}

#[derive(Default)]
struct Flags {
    is_unanswered: AtomicBool,
    /// Until the session first looks for signals it is loading, and holds nobody's work.
    has_begun: AtomicBool,
}

impl Signals {
    pub(super) fn watch() -> io::Result<Self> {
        let ((sender, events), flags) = (channel::waking(), Arc::<Flags>::default());
        let shared = Arc::clone(&flags);
        system::watch_signals(move |signal: Signal| {
            let is_repeated = shared.is_unanswered.swap(true, SeqCst);
            if is_repeated || !signal.is_interrupt() {
                sender.send(Event::End(Ending::Signal(signal)));
                std::thread::sleep(GRACE);
                return signal.die();
            }
            sender.send(Event::Interrupt);
            // A DIAL program is compiled in one piece, which cannot be stopped in any other way.
            if !shared.has_begun.load(SeqCst) {
                std::thread::sleep(GRACE / 4);
                if !shared.has_begun.load(SeqCst) {
                    signal.die();
                }
            }
        })?;
        Ok(Self { events, flags })
    }

    pub(super) fn is_pending(&self) -> bool {
        self.flags.is_unanswered.load(SeqCst)
    }

    pub(super) fn next(&self) -> Option<Event> {
        self.flags.has_begun.store(true, SeqCst);
        self.events.try_recv().ok().inspect(|_| self.flags.is_unanswered.store(false, SeqCst))
    }
}
