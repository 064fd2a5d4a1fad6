//! What the page has yet to be told, apart from the picture.

use rubout_core::Error;
use rubout_view::{Ink, explain};
use serde::Serialize;

use crate::diagnostics::Diagnostic;

/// A program that has printed this many bytes waits until the page has taken them.
const FULL: usize = 64 << 10;
/// The most errors that are explained on the paper at once. The editor marks them all.
const MOST_EXPLAINED: usize = 10;

/// What some text on the paper is.
#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum TextKind {
    Paper,
    Remark,
    Warning,
    Error,
}

#[derive(Default, Serialize)]
pub(crate) struct Output {
    prints: Vec<(TextKind, String)>,
    #[serde(skip)]
    bytes: usize,
    diagnostics: Vec<Diagnostic>,
    /// Text for the user to go on typing.
    draft: String,
    /// The program, if commands have changed it.
    listing: Option<String>,
    #[serde(skip)]
    is_mid_line: bool,
}

impl Output {
    pub(crate) fn is_full(&self) -> bool {
        self.bytes >= FULL
    }

    pub(crate) fn print(&mut self, text: &str) {
        let Some(last) = text.chars().next_back() else { return };
        self.is_mid_line = last != '\n';
        self.bytes += text.len();
        match self.prints.last_mut() {
            Some((TextKind::Paper, paper)) => paper.push_str(text),
            _ => self.prints.push((TextKind::Paper, text.to_owned())),
        }
    }

    pub(crate) fn end_line(&mut self) {
        if self.is_mid_line {
            self.print("\n");
        }
    }

    pub(crate) fn note(&mut self, kind: TextKind, text: String) {
        self.bytes += text.len();
        self.prints.push((kind, text));
    }

    pub(crate) fn report<'e>(&mut self, errors: impl IntoIterator<Item = &'e Error>) {
        let errors: Vec<Error> = errors.into_iter().cloned().collect();
        for error in errors.iter().take(MOST_EXPLAINED) {
            let kind = if error.is_warning() { TextKind::Warning } else { TextKind::Error };
            self.note(kind, explain(error, error.advice(), Ink::Plain));
        }
        if let more @ 1.. = errors.len().saturating_sub(MOST_EXPLAINED) {
            self.note(TextKind::Remark, format!("And {more} more."));
        }
        self.diagnostics.extend(errors.iter().filter_map(Diagnostic::new));
    }

    pub(crate) fn add_draft(&mut self, draft: &str) {
        self.draft.push_str(draft);
    }

    pub(crate) fn set_listing(&mut self, listing: String) {
        self.listing = Some(listing);
    }

    /// Takes the contents, and leaves the carriage where it is.
    pub(crate) fn take(&mut self) -> Self {
        let empty = Self { is_mid_line: self.is_mid_line, ..Self::default() };
        std::mem::replace(self, empty)
    }
}
