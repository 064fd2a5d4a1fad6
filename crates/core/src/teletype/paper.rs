//! The paper.

/// What has been printed and not yet taken.
#[derive(Clone)]
pub struct Paper {
    text: String,
    is_mid_line: bool,
    /// The most bytes that it holds.
    capacity: usize,
}

impl Default for Paper {
    fn default() -> Self {
        Self { text: String::new(), is_mid_line: false, capacity: usize::MAX }
    }
}

impl Paper {
    /// This much is never refused, so that a full session can still be spoken to.
    pub(crate) const GRACE: usize = 1 << 16;
    /// What a program must leave free, for the message that says that it has printed too much.
    const RESERVE: usize = 1 << 10;

    /// Holds no more than a session's `memory`, unless that is less than the grace.
    pub(crate) fn limit_to(&mut self, memory: usize) {
        self.capacity = memory.max(Self::GRACE + Self::RESERVE);
    }

    /// Whether there is room for a program to print `length` more bytes.
    #[inline]
    pub(crate) fn has_room(&self, length: usize) -> bool {
        self.text.len().saturating_add(length) <= self.capacity - Self::RESERVE
    }

    /// Prints without charge, for prompts, echoes and messages. Once a host has left the paper to
    /// fill, these are dropped.
    #[inline]
    pub fn print(&mut self, text: &str) {
        if let Some(&last) = text.as_bytes().last() {
            self.is_mid_line = last != b'\n';
            if self.text.len() + text.len() <= self.capacity {
                self.text.push_str(text);
            }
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
