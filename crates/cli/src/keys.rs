//! Keys that are taken one by one, from a terminal or a telnet connection.

use crate::console::{Ending, Event, State};
use crate::profile::Keymap;

/// Control-backslash, which leaves any session, as it quits any other program.
const QUIT: char = '\x1C';

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Press {
    Text(String),
    /// A key that interrupts a running program.
    Break(char),
    /// The language's keys for leaving.
    Leave,
    Quit,
}

impl Press {
    /// What it means at the period's own keyboard.
    pub(crate) fn event(self, keymap: &Keymap, state: State) -> Event {
        match self {
            Self::Text(keys) => Event::Keys(keys),
            Self::Break(key) if keymap.reads_breaks && state != State::Running => {
                Event::Keys(key.into())
            }
            Self::Break(_) => Event::Interrupt,
            // Leaving from a question would lose the program to a slip.
            Self::Leave if matches!(state, State::Asking(_)) => Event::Interrupt,
            Self::Leave | Self::Quit => Event::End(Ending::Left),
        }
    }
}

/// Picks out the keys that mean something to the console.
pub(crate) struct Sorter {
    keymap: &'static Keymap,
    /// How many of the keys for leaving have been pressed.
    leaving: usize,
}

impl Sorter {
    pub(crate) fn new(keymap: &'static Keymap) -> Self {
        Self { keymap, leaving: 0 }
    }

    pub(crate) fn sort(&mut self, keys: &str) -> Vec<Press> {
        let (mut presses, leave) = (Vec::new(), self.keymap.leave);
        for key in keys.chars() {
            self.leaving =
                if leave[self.leaving..].starts_with(key) { self.leaving + 1 } else { 0 };
            match (key, presses.last_mut()) {
                _ if self.leaving == leave.len() => {
                    self.leaving = 0;
                    presses.push(Press::Leave);
                }
                (QUIT, _) => presses.push(Press::Quit),
                _ if self.keymap.breaks.contains(key) => presses.push(Press::Break(key)),
                (_, Some(Press::Text(keys))) => keys.push(key),
                _ => presses.push(Press::Text(key.into())),
            }
        }
        presses
    }
}
