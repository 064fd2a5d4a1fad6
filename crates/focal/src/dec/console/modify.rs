//! MODIFY, as it works on a Teletype.

use std::collections::VecDeque;

use rubout_core::error::CoreError;
use rubout_core::text::key;
use rubout_core::world::World;
use rubout_core::{Console, Stop};

use super::edit;
use crate::dec::numbering::Selection;
use crate::dec::runtime::{BREAK, Halt};

const FORM_FEED: char = key::control('L');

/// A MODIFY in progress.
pub(super) struct Modification {
    line: Selection,
    old: VecDeque<char>,
    new: String,
    /// The character to stop after, unless the next key is to choose it.
    sought: Option<char>,
}

impl Modification {
    pub(super) fn new(line: Selection, text: &str) -> Self {
        Self { line, old: text.chars().collect(), new: String::new(), sought: None }
    }

    /// Takes keys until there is a reason to stop. The line is not changed until it is finished.
    pub(super) fn proceed(&mut self, world: &mut World) -> Result<Halt, CoreError> {
        loop {
            let key = match world.keyboard.read(false) {
                Some(BREAK) => return Ok(Halt::Break),
                Some(key) => key,
                None if world.keyboard.has_ended() => return Err(CoreError::InputEnded),
                None => return Ok(Halt::Stop(Stop::Input)),
            };
            let mut echo = String::new();
            let is_done = self.press(key, world.longest_line(), &mut echo);
            if world.console == Console::Teletype {
                world.paper.print(&echo);
            }
            if is_done {
                let line = world.keyboard.excerpt(&format!("{} {}", self.line, self.new));
                world.queue.obey_first(line);
                return Ok(Halt::Stop(Stop::Finished));
            }
        }
    }

    /// Takes a key, and adds what the Teletype prints to `echo`. Returns true if the line is done.
    fn press(&mut self, key: char, most: usize, echo: &mut String) -> bool {
        match (self.sought, key) {
            (None, _) => self.sought = Some(key),
            (_, FORM_FEED) => echo.push(key),
            (_, key::LINE_FEED) => self.sought = Some(key::RETURN),
            (_, key::BELL | key::RETURN) => {
                self.sought = None;
                echo.push(key);
                return key == key::RETURN;
            }
            _ => {
                echo.extend(edit(&mut self.new, key, most));
                return false;
            }
        }
        while let Some(character) = self.old.pop_front() {
            echo.push(character);
            self.new.push(character);
            if self.sought.is_some_and(|sought| sought.eq_ignore_ascii_case(&character)) {
                return false;
            }
        }
        echo.push('\n');
        true
    }
}
