//! Turns keys into commands, and edits a line for MODIFY as a Teletype does.

use std::collections::VecDeque;

use rubout_core::error::CoreError;
use rubout_core::parsing::Excerpt;
use rubout_core::text::key;
use rubout_core::world::World;
use rubout_core::{Console, Stop};

use crate::dec::error::{self, RuntimeError};
use crate::dec::numbering::Selection;
use crate::dec::runtime::{BREAK, Halt, TapeReader};
use crate::dec::source;

const FORM_FEED: char = key::control('L');

#[derive(Clone, Default)]
pub(crate) struct CommandReader {
    is_prompted: bool,
    line: String,
    modification: Option<Modification>,
}

/// Takes one of the keys that edit a line, or else adds the key to the line. Returns its echo.
fn edit(line: &mut String, key: char, most: usize) -> Option<char> {
    match key {
        key::RUBOUT => return line.pop().map(|_| '\\'),
        key::LINE_FEED => return None,
        '_' | '←' => line.clear(),
        '@' => {}
        _ if line.len() <= most => line.push(key),
        _ => {}
    }
    Some(key)
}

impl CommandReader {
    pub(crate) fn begin_modifying(&mut self, line: Selection, text: &str, world: &mut World) {
        match world.console {
            Console::Editor => world.draft = Some(format!("{line} {text}")),
            _ => self.modification = Some(Modification::new(line, text)),
        }
    }

    pub(crate) fn is_modifying(&self) -> bool {
        self.modification.is_some()
    }

    /// Goes on with a MODIFY, if one has been begun.
    pub(crate) fn modify(&mut self, world: &mut World) -> Option<Result<Halt, RuntimeError>> {
        let outcome = self.modification.as_mut()?.proceed(world);
        if matches!(outcome, Ok(Halt::Stop(Stop::Finished))) {
            self.modification = None;
        }
        Some(outcome.map_err(RuntimeError::from))
    }

    /// The next command, once all of it has come.
    pub(crate) fn command(
        &mut self,
        reader: &mut TapeReader,
        world: &mut World,
    ) -> Option<Excerpt> {
        if world.console == Console::Teletype && !std::mem::replace(&mut self.is_prompted, true) {
            world.paper.put('*');
        }
        let line = reader.line().or_else(|| match world.console {
            Console::Answers => None,
            Console::Teletype => self.typed_line(world),
            _ => {
                let line = world.keyboard.read_line(world.longest_line())?;
                Some(source::without_prompt(&line).to_owned())
            }
        })?;
        self.is_prompted = false;
        Some(world.keyboard.excerpt(&line))
    }

    fn typed_line(&mut self, world: &mut World) -> Option<String> {
        loop {
            match world.keyboard.read(!self.line.is_empty())? {
                key::RETURN => world.paper.put('\n'),
                BREAK => {
                    self.line.clear();
                    world.paper.print(&format!("{} \n", error::message(error::INTERRUPT, None)));
                }
                key => {
                    if let Some(echo) = edit(&mut self.line, key, world.longest_line()) {
                        world.paper.put(echo);
                    }
                    continue;
                }
            }
            return Some(std::mem::take(&mut self.line));
        }
    }
}

/// A MODIFY in progress.
#[derive(Clone)]
struct Modification {
    line: Selection,
    old: VecDeque<char>,
    new: String,
    /// The character to stop after, unless the next key is to choose it.
    sought: Option<char>,
}

impl Modification {
    fn new(line: Selection, text: &str) -> Self {
        Self { line, old: text.chars().collect(), new: String::new(), sought: None }
    }

    /// Takes keys until there is a reason to stop. The line is not changed until it is finished.
    fn proceed(&mut self, world: &mut World) -> Result<Halt, CoreError> {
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
                if let Some(shown) = edit(&mut self.new, key, most) {
                    echo.push(shown);
                }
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
