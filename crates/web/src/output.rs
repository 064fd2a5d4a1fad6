//! What the page has yet to be told, apart from the picture.

use rubout::Error;
use rubout_view::{Ink, explain};
use serde::Serialize;

use crate::editor::Diagnostic;
use crate::sync::Revision;

/// A program that has printed this many bytes waits until the page has taken them.
const FULL: usize = 64 << 10;
/// The most errors that are explained on the paper at once. The editor marks them all.
const MOST_EXPLAINED: usize = 10;

/// Something that is done to the paper.
#[derive(Serialize)]
#[serde(tag = "kind", content = "value", rename_all = "lowercase")]
pub(crate) enum Print {
    /// The program's own text.
    Paper(String),
    Remark(String),
    /// What the debugger says to a line that is typed during a pause.
    Answer(String),
    Warning(String),
    Error(String),
    /// An offer to run the example that HELP has just shown.
    Example(&'static str),
    /// Takes back all that follows this much of the program's text.
    Rewind(u64),
}

/// How much a session has printed.
#[derive(Clone, Copy, Default)]
pub(crate) struct PaperPosition {
    /// As JavaScript counts it, in UTF-16.
    length: u64,
    pub(crate) is_mid_line: bool,
}

impl PaperPosition {
    pub(crate) fn advance(&mut self, text: &str) {
        if !text.is_empty() {
            self.length += text.encode_utf16().count() as u64;
            self.is_mid_line = !text.ends_with('\n');
        }
    }
}

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Output {
    prints: Vec<Print>,
    /// The errors and warnings that belong in the editor.
    diagnostics: Vec<Diagnostic>,
    /// Text for the user to go on typing.
    pub(crate) draft: String,
    revisions: Vec<Revision>,
    /// Typed programs that a load has replaced, and that the editor never had.
    pub(crate) displaced: Vec<String>,
    /// All that has been typed at a prompt whose lines do not go into the editor.
    pub(crate) typed: Option<String>,
    /// Whether the picture does not follow on from the one that the page has.
    pub(crate) is_picture_new: bool,
    #[serde(skip)]
    bytes: usize,
    #[serde(skip)]
    position: PaperPosition,
}

impl Output {
    pub(crate) fn is_full(&self) -> bool {
        self.bytes >= FULL
    }

    pub(crate) fn print(&mut self, text: &str) {
        self.position.advance(text);
        self.bytes += text.len();
        match self.prints.last_mut() {
            Some(Print::Paper(paper)) => paper.push_str(text),
            _ if text.is_empty() => {}
            _ => self.prints.push(Print::Paper(text.to_owned())),
        }
    }

    pub(crate) fn position(&self) -> PaperPosition {
        self.position
    }

    pub(crate) fn rewind(&mut self, position: PaperPosition) {
        self.position = position;
        self.prints.push(Print::Rewind(position.length));
    }

    pub(crate) fn end_line(&mut self) {
        if self.position.is_mid_line {
            self.print("\n");
        }
    }

    pub(crate) fn note(&mut self, note: Print) {
        if let Print::Warning(text) | Print::Error(text) = &note {
            self.bytes += text.len();
        }
        self.prints.push(note);
    }

    pub(crate) fn explain(&mut self, errors: &[Error]) {
        for error in errors.iter().take(MOST_EXPLAINED) {
            let text = explain(error, error.advice(), Ink::Plain);
            self.note(if error.is_warning() { Print::Warning(text) } else { Print::Error(text) });
        }
        if let more @ 1.. = errors.len().saturating_sub(MOST_EXPLAINED) {
            self.note(Print::Remark(format!("And {more} more.")));
        }
    }

    pub(crate) fn mark(&mut self, diagnostics: Vec<Diagnostic>) {
        self.diagnostics.extend(diagnostics);
    }

    pub(crate) fn revise(&mut self, revision: Revision) {
        self.revisions.push(revision);
    }

    /// Takes the contents, and leaves the paper where it is.
    pub(crate) fn take(&mut self) -> Self {
        let empty = Self { position: self.position, ..Self::default() };
        std::mem::replace(self, empty)
    }
}
