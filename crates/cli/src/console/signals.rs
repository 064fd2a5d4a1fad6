//! Signals, as events.
//!
//! If the session cannot answer one, the signal has its usual effect a moment later. So has a
//! second interrupt, except in a conversation, where control-C only ever interrupts.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::mpsc::Receiver;
use std::time::Duration;

use crate::console::channel;
use crate::driver::{Ending, Event};
use crate::report;
use crate::system::{self, Signal};

/// How long the session has to answer.
const GRACE: Duration = Duration::from_secs(2);

pub(super) struct Signals {
    events: Receiver<Event>,
    flags: Arc<Flags>,
}

#[derive(Default)]
struct Flags {
    /// Whether an interrupt is waiting for the session to take it.
    is_interrupted: AtomicBool,
    is_ending: AtomicBool,
    /// Until the session first looks for signals it is loading, and holds nobody's work.
    has_begun: AtomicBool,
}

impl Signals {
    pub(super) fn watch(is_conversation: bool) -> io::Result<Self> {
        let (sender, events) = channel::waking();
        let flags = Arc::<Flags>::default();
        let shared = Arc::clone(&flags);
        system::watch_signals(is_conversation, move |signal: Signal| {
            let is_repeated = signal.is_interrupt() && shared.is_interrupted.swap(true, SeqCst);
            if is_repeated && is_conversation {
                return;
            }
            if is_repeated || !signal.is_interrupt() {
                shared.is_ending.store(true, SeqCst);
                report::set_hurried(true);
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

    pub(super) fn is_interrupted(&self) -> bool {
        self.flags.is_interrupted.load(SeqCst)
    }

    pub(super) fn is_ending(&self) -> bool {
        self.flags.is_ending.load(SeqCst)
    }

    pub(super) fn next(&self) -> Option<Event> {
        self.flags.has_begun.store(true, SeqCst);
        let event = self.events.try_recv().ok()?;
        if let Event::Interrupt = event {
            self.flags.is_interrupted.store(false, SeqCst);
        }
        Some(event)
    }
}
