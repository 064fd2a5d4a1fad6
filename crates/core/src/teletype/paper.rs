//! The paper.

/// What has been printed and not yet taken.
#[derive(Clone, Default)]
pub struct Paper {
    text: String,
    is_mid_line: bool,
}

impl Paper {
    /// Prints without charge. For prompts, echoes and messages, whose amount the input bounds.
    #[inline]
    pub fn print(&mut self, text: &str) {
        if let Some(&last) = text.as_bytes().last() {
            self.is_mid_line = last != b'\n';
            self.text.push_str(text);
        }
    }

    /// Prints one character without charge.
    pub fn put(&mut self, character: char) {
        self.print(character.encode_utf8(&mut [0; 4]));
    }

    /// Ends the line, if one has been begun.
    pub fn end_line(&mut self) {
        if self.is_mid_line {
            self.put('\n');
        }
    }

    pub(crate) fn take(&mut self) -> String {
        std::mem::take(&mut self.text)
    }

    #[inline]
    pub(crate) fn bytes(&self) -> usize {
        self.text.len()
    }

    /// Whether anything has been printed since the last new line.
    pub fn is_mid_line(&self) -> bool {
        self.is_mid_line
    }
}
