//! Makes commands of the keys that no program is waiting for.

use rubout_core::devices::World;
use rubout_core::parsing::Excerpt;
use rubout_core::{Console as Mode, Point, Switch};

use crate::runtime::MOUSE;
use crate::source::Gathering;

#[derive(Default)]
pub(crate) struct Console {
    gathering: Gathering,
}

pub(crate) fn mouse_keys(Point { x, y }: Point, switch: Switch) -> String {
    format!("{MOUSE}{x},{y},{}\n", switch as u8)
}

impl Console {
    /// Whether a command has been begun and needs more lines.
    pub(crate) fn is_continuing(&self) -> bool {
        self.gathering.is_begun()
    }

    /// The next program from the keyboard, once all of it has come.
    pub(crate) fn command(&mut self, world: &mut World) -> Option<Excerpt> {
        let most = world.limits.source_bytes;
        let text = loop {
            if world.console == Mode::Answers {
                return None;
            }
            let line = world.keyboard.read_line(most);
            if line.as_ref().is_some_and(|line| line.contains(MOUSE)) {
                continue; // a click that no program was waiting for
            }
            if let Some(line) = line.as_ref().filter(|_| world.console == Mode::Teletype) {
                world.paper.print(&format!("{line}\n"));
            }
            match line.map(|line| self.gathering.add(&line, most)) {
                Some(Some(text)) => break text,
                Some(None) => {}
                None if world.keyboard.has_ended() && self.gathering.is_begun() => {
                    break self.gathering.finish();
                }
                None => return None,
            }
        };
        Some(world.keyboard.excerpt(&text))
    }
}
