//! An error in plain words, with a caret under its cause.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use rubout_core::Error;

/// The name of text that was typed, which is no file to send the user to.
const TYPED: &str = "<input>";

/// How an explanation is printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ink {
    /// Text alone.
    Plain,
    /// Text with a terminal's colour codes.
    Coloured,
}

/// Explains one error or warning, in lines without a final line end. The advice is usually the
/// error's own.
///
/// ```
/// use rubout_view::{Ink, explain};
///
/// let session = rubout_cal::session(Default::default());
/// let error = session.check("sum.cal", "1.1 TYPE 2 +").unwrap_err();
/// assert!(explain(&error, error.advice(), Ink::Plain).contains("sum.cal:1:13"));
/// ```
pub fn explain(error: &Error, advice: Option<&str>, ink: Ink) -> String {
    let renderer = match ink {
        Ink::Plain => Renderer::plain(),
        Ink::Coloured => Renderer::styled(),
    };
    let level = if error.is_warning() { Level::WARNING } else { Level::ERROR };
    let mut group = Group::with_title(level.primary_title(error.explanation()));
    if let Some(at) = error.location() {
        // The space gives the caret somewhere to stand when what is missing is at the end.
        let (text, span) = (format!("{} ", at.text()), at.span());
        let snippet = match error.place() {
            Some(place) => {
                group = group.element(Origin::path(place));
                Snippet::source(text).line_numbering(false)
            }
            None if at.file() == TYPED => Snippet::source(text).line_start(at.line()),
            None => Snippet::source(text).line_start(at.line()).path(at.file()),
        };
        group = group.element(snippet.annotation(AnnotationKind::Primary.span(span)));
    }
    group = group.elements(error.callers().map(|caller| Level::NOTE.message(caller)));
    if let Some(advice) = advice {
        group = group.element(Level::HELP.message(advice));
    }
    let text = renderer.render(&[group]);
    // After a place, the renderer marks the snippet as being from some other file, with no name.
    let is_stray =
        |at: usize, line: &str| at == 3 && error.place().is_some() && line.contains(":::");
    let lines = text.lines().enumerate().filter(|&(at, line)| !is_stray(at, line));
    lines.map(|(_, line)| line).collect::<Vec<_>>().join("\n")
}
