//! Makes commands of keys.

mod editor;

use editor::Editor;
use rubout_core::Console;
use rubout_core::parsing::Excerpt;
use rubout_core::world::World;

use crate::runtime::Pager;
use crate::source::{CONTINUATION, PartialCommand, is_escape};

#[derive(Clone, Default)]
pub(crate) struct CommandReader {
    partial: PartialCommand,
    editor: Editor,
    is_prompted: bool,
}

impl CommandReader {
    /// Whether a command has been begun and needs more lines.
    pub(crate) fn is_continuing(&self) -> bool {
        self.partial.is_begun()
    }

    /// Forgets a half-typed command.
    pub(crate) fn reset(&mut self) {
        self.partial = PartialCommand::default();
    }

    /// Makes a command the old line, for the editing keys to work on.
    pub(crate) fn recall(&mut self, command: &str) {
        self.editor = Editor::new(command.replace(CONTINUATION, "\n").chars().collect());
    }

    /// The next command, once all of it has come.
    pub(crate) fn command(&mut self, pager: &mut Pager, world: &mut World) -> Option<Excerpt> {
        let most = world.longest_line();
        let command = loop {
            let line = match world.console {
                Console::Answers => return None,
                Console::Teletype => self.typed_line(most, pager, world),
                _ => world.keyboard.read_line(most),
            };
            match line {
                Some(line) => {
                    if let Some(command) = self.partial.add(&line, most) {
                        break command;
                    }
                }
                None if world.keyboard.has_ended() && self.partial.is_begun() => {
                    break self.partial.finish();
                }
                None => return None,
            }
        };
        self.is_prompted = false;
        if !command.is_empty() {
            self.recall(&command);
        }
        Some(world.keyboard.excerpt(&command))
    }

    fn typed_line(&mut self, most: usize, pager: &mut Pager, world: &mut World) -> Option<String> {
        if !std::mem::replace(&mut self.is_prompted, true) {
            pager.end_line(&mut world.paper);
            pager.print(">", &mut world.paper);
        }
        loop {
            let key = world.keyboard.read(self.editor.is_begun())?;
            let mut echo = String::new();
            let is_done = self.editor.press(key, &mut echo);
            self.editor.limit(most.saturating_add(1));
            pager.print(&echo, &mut world.paper);
            if is_escape(key) {
                self.reset();
            }
            if is_done {
                return Some(self.editor.finish());
            }
        }
    }
}
