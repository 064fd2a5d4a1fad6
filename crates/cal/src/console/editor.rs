//! The Teletype's editing keys.

use rubout_core::text::key;

use crate::source::is_escape;

/// Every line that is typed is an edit of the one before. In both, LINE FEED is a new line.
#[derive(Clone, Default)]
pub(super) struct Editor {
    old: Vec<char>,
    /// How much of the old line has been copied, replaced or skipped.
    used: usize,
    new: Vec<char>,
    is_inserting: bool,
    /// Control-Z or control-X, while it waits for its character.
    seeking: Option<char>,
}

impl Editor {
    pub(super) fn new(old: Vec<char>) -> Self {
        Self { old, ..Self::default() }
    }

    pub(super) fn is_begun(&self) -> bool {
        !self.new.is_empty()
    }

    /// Drops what is typed after the first `most` characters.
    pub(super) fn limit(&mut self, most: usize) {
        self.new.truncate(most);
    }

    /// Gives the new line as keys, and starts another edit of the old one.
    pub(super) fn finish(&mut self) -> String {
        let Self { old, new, .. } = std::mem::take(self);
        self.old = old;
        new.into_iter().map(|c| if c == '\n' { key::LINE_FEED } else { c }).collect()
    }

    fn rest(&self) -> &[char] {
        self.old.get(self.used..).unwrap_or_default()
    }

    /// Copies up to `count` characters of the old line, and gives them.
    fn copy(&mut self, count: usize) -> String {
        let copied = self.rest().iter().take(count).collect::<String>();
        self.new.extend(copied.chars());
        self.used += copied.chars().count();
        copied
    }

    /// Skips `count` characters of the old line, and gives a `%` for each.
    fn skip(&mut self, count: usize) -> String {
        self.used += count;
        "%".repeat(count)
    }

    /// Takes a key, and adds what the Teletype prints to `echo`. Returns true if the line is done.
    pub(super) fn press(&mut self, key: char, echo: &mut String) -> bool {
        let bell = || key::BELL.to_string();
        if let Some(command) = self.seeking.take() {
            *echo += &match self.rest().iter().position(|old| old.eq_ignore_ascii_case(&key)) {
                Some(at) if command == 'Z' => self.copy(at + 1),
                Some(at) => self.skip(at + 1),
                None => bell(),
            };
            return false;
        }
        // The letter that goes with CONTROL to make this key.
        let letter = if key < ' ' { char::from(key as u8 | 0x40) } else { ' ' };
        *echo += &match (key, letter) {
            (key::RETURN, _) => String::new(),
            (key::LINE_FEED, _) => self.put('\n'),
            _ if letter == 'Y' || is_escape(key) => {
                self.copy(usize::MAX);
                *self = Self::new(std::mem::take(&mut self.new));
                String::new()
            }
            (_, 'A' | 'H') => self.new.pop().map_or_else(bell, |_| "↑".to_owned()),
            (_, 'W') => self.delete_word(),
            (_, 'Q') => self.delete_line(),
            (_, 'C' | 'S') if self.rest().is_empty() => bell(),
            (_, 'C') => self.copy(1),
            (_, 'S') => self.skip(1),
            (_, 'Z' | 'X') => {
                self.seeking = Some(letter);
                String::new()
            }
            (_, 'R' | 'T') => self.retype(letter == 'T'),
            (_, 'D') => self.copy(usize::MAX),
            (_, 'F') => {
                self.copy(usize::MAX);
                String::new()
            }
            (_, 'E') => {
                self.is_inserting = !self.is_inserting;
                if self.is_inserting { "<" } else { ">" }.to_owned()
            }
            _ => self.put(key),
        };
        let is_done = key == key::RETURN || matches!(letter, 'D' | 'F') || is_escape(key);
        if is_done {
            echo.push('\n');
        }
        is_done
    }

    fn put(&mut self, character: char) -> String {
        self.new.push(character);
        self.used += usize::from(!self.is_inserting);
        character.into()
    }

    fn delete_word(&mut self) -> String {
        while self.new.pop_if(|last| *last == ' ').is_some() {}
        while self.new.pop_if(|last| !last.is_whitespace()).is_some() {}
        "\\".to_owned()
    }

    fn delete_line(&mut self) -> String {
        self.new.pop_if(|last| *last == '\n');
        while self.new.pop_if(|last| *last != '\n').is_some() {}
        if self.new.is_empty() {
            self.used = 0;
        }
        "←\n".to_owned()
    }

    /// The rest of the old line, and under it the new line so far.
    fn retype(&self, is_aligned: bool) -> String {
        let indent = self.new.iter().rev().take_while(|&&c| is_aligned && c != '\n').count();
        let (rest, new) = (String::from_iter(self.rest()), String::from_iter(&self.new));
        format!("\n{}{rest}\n{new}", " ".repeat(indent))
    }
}
