//! Reads an answer to ASK, from the keyboard or the reader.

use rubout_core::Console;
use rubout_core::error::CoreError;
use rubout_core::text::key;
use rubout_core::world::World;

use super::{BREAK, TapeReader};
use crate::dec::arithmetic::Numeral;

/// An ASK that has prompted, and what it has read so far.
#[derive(Default)]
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
            if is_typed && key == key::BACKSPACE && world.console != Console::Teletype {
                world.paper.print(if answer.is_begun() { "\\" } else { "" });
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
