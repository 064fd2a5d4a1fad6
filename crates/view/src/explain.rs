//! An error in plain words, with a caret under its cause.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use rubout_core::Error;

/// How an explanation is printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ink {
    /// Text alone.
    Plain,
    /// Text with a terminal's colour codes.
    Coloured,
}

/// Explains one error, in lines without a final line end. The advice is usually the error's own.
pub fn explain(error: &Error, advice: Option<&str>, ink: Ink) -> String {
    let renderer = match ink {
        Ink::Plain => Renderer::plain(),
        Ink::Coloured => Renderer::styled(),
    };
    let mut group = Group::with_title(Level::ERROR.primary_title(error.explanation()));
    if let Some(at) = error.location() {
        // The space gives the caret somewhere to stand when what is missing is at the end.
        let (text, span) = (format!("{} ", at.text()), at.span());
        let snippet = Snippet::source(text).line_start(at.line()).path(at.file());
        group = group.element(snippet.annotation(AnnotationKind::Primary.span(span)));
    }
    let notes = error.callers().map(|caller| Level::NOTE.message(caller));
    renderer
        .render(&[group.elements(notes.chain(advice.map(|advice| Level::HELP.message(advice))))])
}
