//! Where a run has stopped, and what the page is shown of it.

mod history;
mod variables;

pub(crate) use history::{Barrier, History};
use rubout::{Frame, Session};
use serde::Serialize;
pub(crate) use variables::Page;
use variables::{VariableView, Variables};

/// The most calls that are listed. Deep recursion has a million.
const MOST_CALLS: usize = 50;

/// Why the run is being shown.
#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Reason {
    /// It is about to begin a line: at a breakpoint, or after a step either way.
    Paused,
    /// The user has stopped it, wherever it was.
    Stopped,
    Failed,
    Ended,
}

#[derive(Serialize)]
struct Call {
    name: String,
    /// Its line in the editor, unless it was typed or is from some other file.
    line: Option<usize>,
    text: String,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct View {
    reason: Reason,
    /// The innermost is first.
    calls: Vec<Call>,
    has_more_calls: bool,
    variables: Vec<VariableView>,
}

/// What the page has been shown of one run.
#[derive(Default)]
pub(crate) struct Inspector {
    /// Why it was last shown, if it has been.
    reason: Option<Reason>,
    variables: Variables,
    unsent: Option<View>,
}

impl Inspector {
    pub(crate) fn reason(&self) -> Option<Reason> {
        self.reason
    }

    /// Shows a session's variables, and some calls. `file` is the name of the editor's program.
    pub(crate) fn show(
        &mut self,
        reason: Reason,
        session: &Session,
        mut frames: impl Iterator<Item = Frame>,
        file: &str,
    ) {
        let calls = frames.by_ref().take(MOST_CALLS).map(|frame| Call {
            name: frame.name().to_owned(),
            line: (frame.file() == file).then(|| frame.line()),
            text: frame.location().text().trim().to_owned(),
        });
        let calls = calls.collect();
        let has_more_calls = frames.next().is_some();
        let variables = self.variables.update(session);
        self.reason = Some(reason);
        self.unsent = Some(View { reason, calls, has_more_calls, variables });
    }

    pub(crate) fn take_view(&mut self) -> Option<View> {
        self.unsent.take()
    }

    /// Turns an array to the page that has an element, counted from 0.
    pub(crate) fn turn_to(&mut self, name: &str, index: usize) -> Option<Page> {
        self.variables.turn_to(name, index)
    }
}
