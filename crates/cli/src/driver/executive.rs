//! As much of the SDS 940's executive as a CAL user met on the way out.

use std::ops::ControlFlow::{self, Break, Continue};

use super::dialog::{Dialog, Reply};
use super::unsaved::UnsavedWork;
use super::{Ending, Event, State};

const PROMPT: &str = "@";
const COMMANDS: &str =
    "This is the executive. Type CONTINUE to go back to CAL, or LOGOUT to leave.";

/// Watches for the ESC twice that calls the executive.
#[derive(Default)]
pub(super) struct EscapeCounter {
    has_first: bool,
}

impl EscapeCounter {
    /// Only an ESC at CAL's prompt counts, and not the one that has stopped a program.
    pub(super) fn is_second(&mut self, event: &Event, state: State) -> bool {
        let is_escape =
            state == State::Ready && matches!(event, Event::Keys(keys) if keys == "\x1B");
        let is_second = is_escape && self.has_first;
        self.has_first = is_escape && !is_second;
        is_second
    }
}

/// Takes commands until the user goes back to CAL, or logs out.
pub(super) fn converse(dialog: &mut Dialog, unsaved: &mut UnsavedWork) -> ControlFlow<Ending> {
    let mut notice = Some(COMMANDS);
    loop {
        let line = match dialog.ask(notice.take(), PROMPT) {
            Reply::Line(line) => line.to_uppercase(),
            Reply::Cancelled => continue,
            Reply::Leave => return unsaved.confirm_leaving(dialog),
            Reply::End(ending) => return Break(ending),
        };
        let words: Vec<_> = line.trim_end().trim_end_matches('.').split_whitespace().collect();
        match words[..] {
            [] => {}
            ["CONTINUE"] | ["CONTINUE", "CAL"] => {
                dialog.console.print("CAL\n");
                return Continue(());
            }
            ["LOGOUT"] => return unsaved.confirm_leaving(dialog),
            _ => notice = Some(COMMANDS),
        }
    }
}
