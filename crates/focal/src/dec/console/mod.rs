//! Turns keys into commands.

mod modify;

use rubout_core::parsing::Excerpt;
use rubout_core::text::key;
use rubout_core::world::World;
use rubout_core::{Console, Stop};

use crate::dec::error::{self, RuntimeError};
use crate::dec::numbering::Selection;
use crate::dec::runtime::{BREAK, Halt, TapeReader};
use crate::dec::source;
use modify::Modification;

#[derive(Default)]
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
        self.modification.take_if(|_| matches!(outcome, Ok(Halt::Stop(Stop::Finished))));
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
            _ => Some(
                source::without_prompt(&world.keyboard.read_line(world.longest_line())?).to_owned(),
            ),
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
                    let echo = edit(&mut self.line, key, world.longest_line());
                    echo.into_iter().for_each(|echo| world.paper.put(echo));
                    continue;
                }
            }
            return Some(std::mem::take(&mut self.line));
        }
    }
}
