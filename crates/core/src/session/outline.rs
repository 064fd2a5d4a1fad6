//! How a text divides into commands, for an editor that keeps in step with a session.

use std::ops::Range;

use super::Session;
use super::front_end::Role;

/// One command of a text. See [`Session::outline`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SourceCommand {
    /// The lines that it is on, counted from 1.
    pub lines: Range<usize>,
    /// Whether loading adds it to the program. If not, it runs at once, or does nothing.
    pub is_stored: bool,
}

impl Session {
    /// The commands of a text, right or wrong, in order. A DIAL program is one command, and a text
    /// that is too large to load has none.
    ///
    /// ```
    /// let session = rubout::Language::Cal.session();
    /// let outline = session.outline("FORM 1:\nX IS %%\nTYPE IN FORM 1: 5");
    /// assert_eq!((outline[0].lines.clone(), outline[0].is_stored), (1..3, true));
    /// assert_eq!((outline[1].lines.clone(), outline[1].is_stored), (3..4, false));
    /// ```
    pub fn outline(&self, text: &str) -> Vec<SourceCommand> {
        let Ok(mut lines) = self.lines("", text) else { return Vec::new() };
        let syntax = self.front_end.syntax();
        let mut outline = Vec::new();
        while let Some(command) = syntax.next_command(&mut lines) {
            outline.push(SourceCommand {
                lines: command.line..command.line + command.text.split('\n').count(),
                is_stored: syntax.role(&command) == Role::Program,
            });
        }
        outline
    }

    /// A text that loads as this one does, and that an editor with one kind of line end cannot
    /// spoil. Its lines end in LF, a paper tape's noise is gone, and CAL's LINE FEED is a `\`.
    ///
    /// ```
    /// let session = rubout::Language::Cal.session();
    /// assert_eq!(session.tidy("1.1 TYPE 1 +\n2\r\n1.2 DONE\r\n"), "1.1 TYPE 1 +\\\n2\n1.2 DONE\n");
    /// ```
    pub fn tidy(&self, text: &str) -> String {
        let Ok(mut lines) = self.lines("", text) else { return text.to_owned() };
        let clean = lines.clone().rest().text;
        let mut tidy = String::new();
        let mut copied = 0;
        while let Some(command) = self.front_end.syntax().next_command(&mut lines) {
            let written = &clean[copied..lines.offset()];
            if command.text.contains('\n') {
                tidy += &written.replacen(written.trim(), command.text.trim(), 1);
            } else {
                tidy += written;
            }
            copied = lines.offset();
        }
        tidy + &clean[copied..]
    }
}
