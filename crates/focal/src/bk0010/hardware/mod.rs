//! The machine: its screen, its keyboard, its clock and its bus.

mod bus;
mod clock;
mod keys;
pub(super) mod screen;

use rubout_core::error::CoreError;
use rubout_core::world::World;

use super::charset::{self, BELL, Code, NEW_LINE};
pub(super) use bus::Bus;
use clock::Clock;
pub(super) use clock::Cost;
pub use clock::Pace;
pub(super) use keys::Keys;
use screen::Screen;

/// Drawing one character.
const CHARACTER: Cost = Cost(250);
/// Ringing the bell, which games use as a delay too.
const RINGING: Cost = Cost(4500);
/// Drawing one dot of a line.
const DOT: Cost = Cost(70);

#[derive(Clone)]
pub(super) struct Hardware {
    pub(super) screen: Screen,
    pub(super) keys: Keys,
    pub(super) clock: Clock,
}

impl Hardware {
    pub(super) fn new(pace: Pace) -> Self {
        Self { screen: Screen::new(), keys: Keys::new(pace), clock: Clock::new(pace) }
    }

    /// Sends a code to the screen, and to the paper if it prints or starts a new line.
    pub(super) fn put(&mut self, code: Code, world: &mut World) {
        let work = self.screen.put(code);
        self.clock.spend(if code == BELL { RINGING } else { CHARACTER });
        self.pay_for_dots(work, world);
        match charset::character(code) {
            Some(character) => world.paper.put(character),
            None if code == NEW_LINE => world.paper.put('\n'),
            None => {}
        }
    }

    pub(super) fn pay_for_dots(&mut self, count: u32, world: &mut World) {
        world.fuel.consume(count.into());
        self.clock.spend(Cost(count * DOT.0));
    }

    /// Prints without charge. For prompts, echoes and messages, whose amount the input bounds.
    pub(super) fn put_text(&mut self, text: &str, world: &mut World) {
        for character in text.chars() {
            self.put(charset::nearest_code(character), world);
        }
    }

    /// Prints what a program has to say.
    pub(super) fn print(&mut self, codes: &[Code], world: &mut World) -> Result<(), CoreError> {
        world.pay_for_paper(codes.len())?;
        for &code in codes {
            self.put(code, world);
        }
        Ok(())
    }

    /// The same, for text as a line would spell it.
    pub(super) fn print_text(&mut self, text: &str, world: &mut World) -> Result<(), CoreError> {
        self.print(&Vec::from_iter(charset::codes(text)), world)
    }
}
