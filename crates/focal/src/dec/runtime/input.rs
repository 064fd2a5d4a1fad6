//! What a program reads: answers to ASK, from the keyboard or from the tape reader.

use std::collections::VecDeque;

use rubout_core::Console;
use rubout_core::error::CoreError;
use rubout_core::text::{self, key};
use rubout_core::world::World;

use super::BREAK;
use crate::dec::arithmetic::Numeral;

/// An ASK that has prompted, and what it has read so far.
#[derive(Clone, Default)]
pub(super) struct Question {
    answer: Numeral,
}

pub(super) enum Reply {
    Number(Numeral),
    /// The variable is to keep its old value.
    Unchanged,
    OutOfTape,
    Break,
    NotYet(Question),
}

impl Question {
    /// Reads keys, echoing those from the keyboard. An answer that `overflows` is ended at once.
    pub(super) fn read(
        mut self,
        overflows: fn(&Numeral) -> bool,
        reader: &mut TapeReader,
        world: &mut World,
    ) -> Result<Reply, CoreError> {
        loop {
            let (answer, is_typed) = (&mut self.answer, !reader.is_reading());
            let key = if is_typed {
                world.keyboard.read_answer(answer.is_begun())
            } else {
                reader.read()
            };
            let key = match key {
                Some(key) => key,
                None if !is_typed => return Ok(Reply::OutOfTape),
                None if world.keyboard.has_ended() => return Err(CoreError::InputEnded),
                None => return Ok(Reply::NotYet(self)),
            };
            world.fuel.consume(1);
            // A modern keyboard's correction. The tape has no way to take back one key of an answer.
            let is_modern = world.console != Console::Teletype || world.is_helpful;
            if is_typed && key == key::BACKSPACE && is_modern {
                if answer.is_begun() {
                    world.paper.put('\\');
                }
                world.fuel.consume(answer.length() as u64);
                answer.pop();
                continue;
            }
            if is_typed && !matches!(key, key::RUBOUT | key::LINE_FEED | key::ESCAPE | BREAK) {
                world.paper.put(key);
            }
            match key {
                BREAK => return Ok(Reply::Break),
                key::RUBOUT | key::LINE_FEED => {}
                '_' | '←' => *answer = Numeral::default(),
                // The Teletype's ALT MODE key had the code of `}`.
                key::ESCAPE | '}' => return Ok(Reply::Unchanged),
                _ if !answer.push(key) || overflows(answer) => {
                    return Ok(Reply::Number(self.answer));
                }
                _ if answer.length() > world.limits.line_length => {
                    return Err(CoreError::LineLength(world.limits.line_length));
                }
                _ => {}
            }
        }
    }
}

/// The high-speed reader, which the `*` command turns on and off.
#[derive(Clone, Default)]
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
        if tape.back().is_some_and(|&last| last != key::RETURN) {
            tape.push_back(key::RETURN);
        }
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
