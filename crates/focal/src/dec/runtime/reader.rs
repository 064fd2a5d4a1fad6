//! The high-speed reader, which the `*` command turns on and off.

use std::collections::VecDeque;

use rubout_core::text::{self, key};

pub(crate) struct TapeReader {
    tape: VecDeque<char>,
    /// What the `*` command last chose.
    is_chosen: bool,
    /// Whether the reader is in use. An error turns this off and leaves the choice alone, so it
    /// then takes two `*` commands to start the reader again.
    is_reading: bool,
}

impl TapeReader {
    pub(crate) fn new(tape: &str) -> Self {
        let mut tape: VecDeque<char> = text::clean(tape).chars().collect();
        tape.extend(tape.back().filter(|&&last| last != key::RETURN).map(|_| key::RETURN));
        Self { tape, is_chosen: false, is_reading: false }
    }

    pub(super) fn switch(&mut self) {
        self.is_chosen = !self.is_chosen;
        self.is_reading = self.is_chosen;
    }

    pub(crate) fn stop(&mut self) {
        self.is_reading = false;
    }

    pub(super) fn is_reading(&self) -> bool {
        self.is_reading
    }

    /// The next character. At the end of the tape, the reader turns itself off.
    pub(super) fn read(&mut self) -> Option<char> {
        let key = self.tape.pop_front();
        if key.is_none() {
            self.switch();
        }
        key
    }

    /// The next line, if the reader is on and has one.
    pub(crate) fn line(&mut self) -> Option<String> {
        let mut line = String::new();
        while self.is_reading {
            match self.read()? {
                key::RETURN => return Some(line),
                key => line.push(key),
            }
        }
        None
    }
}
