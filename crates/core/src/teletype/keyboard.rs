//! The keys that have been typed and not yet read.

use std::collections::VecDeque;

use crate::parsing::Excerpt;
use crate::text::{Normalizer, key};

/// What the keyboard is used for. Answers to a running program are echoed in every case.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Console {
    /// Keys are commands and answers. Commands are not prompted for or echoed.
    #[default]
    Commands,
    /// Keys are only answers. Any that the program does not read are left unread.
    Answers,
    /// As [`Console::Commands`], but the host has a line editor: MODIFY and EDIT leave their line
    /// for [`Session::take_draft`](crate::Session::take_draft).
    Editor,
    /// The period's own session, with its prompts, echoes and editing keys.
    Teletype,
}

/// A queue of keys.
#[derive(Clone, Default)]
pub struct Keyboard {
    keys: VecDeque<char>,
    normalizer: Normalizer,
    ended: bool,
    /// How many RETURNs have been read.
    lines: usize,
    /// The command line being gathered.
    line: String,
    /// Whether a program has read part of the line that is at the front.
    is_mid_answer: bool,
}

impl Keyboard {
    /// A keyboard from which no key will come.
    pub(crate) fn ended() -> Self {
        Self { ended: true, ..Self::default() }
    }

    /// Queues keys. Returns false if there was room for only some.
    pub(crate) fn type_keys(&mut self, text: &str, most: usize) -> bool {
        let mut keys = self.normalizer.typed(text);
        let room = most.saturating_sub(self.keys.len());
        self.keys.extend(keys.by_ref().take(room));
        self.ended = false;
        keys.next().is_none()
    }

    /// Queues keys that are already in the form that programs read, if there is room for all.
    pub fn insert(&mut self, keys: &str, most: usize) {
        if self.keys.len() + keys.len() <= most {
            self.keys.extend(keys.chars());
        }
    }

    /// Says whether more keys can come, and gives what was said before.
    pub(crate) fn set_ended(&mut self, ended: bool) -> bool {
        std::mem::replace(&mut self.ended, ended)
    }

    /// Whether every key has been read and the host has said that no more will come.
    pub fn has_ended(&self) -> bool {
        self.ended && self.keys.is_empty()
    }

    /// The next key. If the input ends while something is `unfinished`, it is a RETURN.
    pub fn read(&mut self, unfinished: bool) -> Option<char> {
        let key = self.keys.pop_front().or((self.ended && unfinished).then_some(key::RETURN));
        self.lines += usize::from(key == Some(key::RETURN));
        key
    }

    /// The keys that are waiting, and a RETURN after them if the input has ended.
    pub fn ahead(&self) -> impl Iterator<Item = char> {
        self.keys.iter().copied().chain(self.ended.then_some(key::RETURN))
    }

    /// The same as [`Keyboard::read`], for a running program.
    pub fn read_answer(&mut self, unfinished: bool) -> Option<char> {
        let key = self.read(unfinished)?;
        self.is_mid_answer = key != key::RETURN;
        Some(key)
    }

    /// Takes what has come of the rest of a line that a program began to read.
    pub(crate) fn take_unread_answers(&mut self) -> String {
        let mut unread = String::new();
        while self.is_mid_answer
            && let Some(key) = self.read_answer(false)
        {
            unread.push(key);
        }
        unread
    }

    /// Lets the next keys begin a line, if none of the present one is waiting.
    pub(crate) fn end_answer(&mut self) {
        self.is_mid_answer &= !self.keys.is_empty();
    }

    /// The next whole line, unechoed. RUBOUT and backspace take back a key. Keys after the first
    /// `most` bytes are dropped.
    pub fn read_line(&mut self, most: usize) -> Option<String> {
        loop {
            match self.read(!self.line.is_empty())? {
                key::RETURN => return Some(std::mem::take(&mut self.line)),
                key::RUBOUT | key::BACKSPACE => drop(self.line.pop()),
                key if self.line.len() <= most => self.line.push(key),
                _ => {}
            }
        }
    }

    /// Forgets a half-typed line.
    pub(crate) fn abandon_line(&mut self) {
        self.line.clear();
        self.end_answer();
    }

    /// Gives its place in the input to a command that has just been read.
    pub fn excerpt(&self, text: &str) -> Excerpt {
        let line = self.lines.saturating_sub(text.matches('\n').count()).max(1);
        Excerpt::typed(text).on_line(line)
    }
}
