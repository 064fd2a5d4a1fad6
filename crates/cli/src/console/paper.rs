//! Paper on its way out, and where the carriage is.

#[derive(Default)]
pub(crate) struct PaperBuffer {
    pending: String,
    /// The end of the line that is being printed.
    line: String,
    /// What the editor has already shown of the echo that is about to come.
    shown: String,
    /// The unfinished line that a prompt of the command's own has broken into.
    suspended: Option<String>,
}

impl PaperBuffer {
    /// As much of a line as is worth repeating as the editor's prompt.
    const LONGEST_PROMPT: usize = 256;

    pub(crate) fn print(&mut self, paper: &str) {
        if paper.is_empty() {
            return;
        }
        let shown = std::mem::take(&mut self.shown);
        let repeated = paper.chars().zip(shown.chars()).take_while(|(new, old)| new == old);
        let paper = &paper[repeated.map(|(new, _)| new.len_utf8()).sum()..];
        self.pending.push_str(paper);
        let last_line = match paper.rsplit_once(['\n', '\r']) {
            Some((_, last_line)) => {
                self.line.clear();
                last_line
            }
            None => paper,
        };
        for character in last_line.chars() {
            if character == '\x08' {
                self.line.pop();
            } else {
                self.line.push(character);
            }
        }
        let excess = self.line.len().saturating_sub(Self::LONGEST_PROMPT);
        self.line.drain(..self.line.floor_char_boundary(excess));
    }

    /// Sends a terminal what is not paper, and has no line of its own to end or repeat.
    pub(crate) fn control(&mut self, sequences: &str) {
        self.pending += sequences;
    }

    /// How many bytes are waiting to be taken.
    pub(crate) fn waiting(&self) -> usize {
        self.pending.len()
    }

    pub(crate) fn take(&mut self) -> String {
        std::mem::take(&mut self.pending)
    }

    /// The end of the line that is being printed.
    pub(crate) fn line(&self) -> &str {
        &self.line
    }

    pub(crate) fn end_line(&mut self) {
        self.shown.clear();
        if !self.line.is_empty() {
            self.print("\n");
        }
    }

    /// Ends the unfinished line, and keeps it for [`PaperBuffer::resume_line`] unless one is kept.
    pub(crate) fn suspend_line(&mut self) {
        self.suspended.get_or_insert_with(|| self.line.clone());
        self.end_line();
    }

    /// Prints the line that was suspended again, on a fresh line.
    pub(crate) fn resume_line(&mut self) {
        if let Some(line) = self.suspended.take() {
            self.end_line();
            self.print(&line);
        }
    }

    /// Prints the unfinished line again, after something else has used the screen.
    pub(crate) fn repeat_line(&mut self) {
        self.pending += &format!("\r{}", self.line);
    }

    /// Hands the unfinished line over to the editor, which will print it again as its prompt.
    pub(crate) fn surrender_line(&mut self) -> String {
        self.pending.push('\r');
        std::mem::take(&mut self.line).replace(char::is_control, "")
    }

    /// Says that the editor has shown an answer, so that the session's echo of it can be left out.
    pub(crate) fn note_shown(&mut self, answer: &str) {
        self.shown = format!("{answer}\n");
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_has_been_erased_is_not_repeated() {
        let mut paper = PaperBuffer::default();
        for text in ["OLD\n? 12", "\x08 \x08", "3"] {
            paper.print(text);
        }
        assert_eq!(paper.line(), "? 13");
    }
}
