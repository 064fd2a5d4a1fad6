//! What can happen to a session from outside.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::SyncSender;
use std::time::Duration;

use rubout_core::{Point, Switch};

use crate::profile::Profile;
use crate::system::{self, Signal};

/// How much a session does between looks at its events: a fraction of a millisecond, as a rule.
pub(crate) const SLICE: u64 = 50_000;

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Event {
    /// What standard input has given in answer to a request.
    Text(String),
    /// A line from the editor, which has shown it already.
    Line(String),
    /// Keys, as they are pressed.
    Keys(String),
    /// A key that interrupts a running program, and is an ordinary key to one that is waiting.
    Break(char),
    /// Keys from the display's page.
    PageKeys(String),
    /// The page's button, or control-C there.
    PageInterrupt,
    Point(Point, Switch),
    /// Standard input has ended.
    End,
    /// Control-C, as a signal.
    Interrupt,
    /// Control-C, in the editor.
    Cancel,
    /// The user has pressed the keys for leaving.
    Leave,
    /// A signal that asks the process to end.
    Terminate(Signal),
}

/// Sorts keys that are taken one by one into events.
pub(crate) struct Sorter {
    profile: &'static Profile,
    /// How many of the keys for leaving have been pressed.
    leaving: usize,
}

impl Sorter {
    /// Control-backslash, which leaves any session, as it quits any other program.
    const QUIT: char = '\x1C';

    pub(crate) fn new(profile: &'static Profile) -> Self {
        Self { profile, leaving: 0 }
    }

    pub(crate) fn sort(&mut self, keys: &str) -> Vec<Event> {
        let (mut events, leave) = (Vec::new(), self.profile.leave_keys.0);
        for key in keys.chars() {
            self.leaving =
                if leave[self.leaving..].starts_with(key) { self.leaving + 1 } else { 0 };
            if self.leaving == leave.len() || key == Self::QUIT {
                self.leaving = 0;
                events.push(Event::Leave);
            } else if self.profile.break_keys.contains(key) {
                events.push(Event::Break(key));
            } else if let Some(Event::Keys(keys)) = events.last_mut() {
                keys.push(key);
            } else {
                events.push(Event::Keys(key.into()));
            }
        }
        events
    }
}

/// Turns signals into events. Returns a flag to clear on dealing with an interrupt.
///
/// If the session cannot answer, as when its output is blocked, the signal has its usual effect: at
/// a second interrupt, or a moment after any other.
pub(crate) fn watch_signals(events: SyncSender<Event>) -> io::Result<Arc<AtomicBool>> {
    const GRACE: Duration = Duration::from_secs(2);
    let unanswered = Arc::new(AtomicBool::new(false));
    let flag = Arc::clone(&unanswered);
    system::watch_signals(move |signal| {
        if signal.is_interrupt() && !flag.swap(true, Ordering::SeqCst) {
            return drop(events.try_send(Event::Interrupt));
        }
        let _ = events.try_send(Event::Terminate(signal));
        std::thread::sleep(GRACE);
        signal.die();
    })?;
    Ok(unanswered)
}
