//! Waiting for an event, and the ONs that look at it.

use rubout_core::Point;
use rubout_core::Stop;
use rubout_core::devices::World;
use rubout_core::variables::Reg;

use super::geometry::{Vector, nearest};
use crate::arithmetic::{CHARACTERS, Word};
use crate::console::{self, Event};
use crate::language::Interpreter;
use crate::service::Reserved;
use crate::syntax::Trigger;

fn in_capitals(word: Word) -> Word {
    Word::pack(word.characters().map(|code| code.to_ascii_uppercase()))
}

impl Interpreter {
    fn reserved(&self, reserved: Reserved) -> Option<Reg> {
        self.machine.variables.find(reserved.name()).map(|var| var.reg())
    }

    fn report(&mut self, reserved: Reserved, value: i64) {
        self.reserved(reserved)
            .into_iter()
            .for_each(|reg| self.machine.variables.set(reg, Word::wrapping(value)));
    }

    /// Takes the next event and sets the reserved variables from it, or gives a reason to stop.
    pub(super) fn wait(&mut self, world: &mut World) -> Option<Stop> {
        self.event = self.console.next_event(world);
        match self.event.clone() {
            Some(Event::Key(code, symbol)) => {
                self.report(Reserved::Character, Word::pack([code]).get());
                symbol.into_iter().for_each(|symbol| self.report_symbol(&symbol));
            }
            Some(Event::Mouse(at, switch)) => {
                self.screen.mouse = at;
                self.report(Reserved::X, at.x.into());
                self.report(Reserved::Y, at.y.into());
                self.report(Reserved::Switch, switch.get());
            }
            Some(Event::Flag(flag)) => self.report(Reserved::Flag, flag.get()),
            None if world.keyboard.has_ended() => {
                self.finish();
                return Some(Stop::Finished);
            }
            None => return Some(self.console.timer.map_or(Stop::Input, Stop::Timer)),
        }
        None
    }

    fn report_symbol(&mut self, symbol: &[u8]) {
        self.report(Reserved::Symbol, Word::pack(symbol.iter().copied()).get());
        console::number(symbol)
            .into_iter()
            .for_each(|number| self.report(Reserved::Value, number.get()));
        if let Some(text) = self.machine.variables.find(Reserved::Text.name()) {
            self.machine.variables.dimension(text, Reserved::TEXT_WORDS);
            for (index, word) in (1..).zip(symbol.chunks(CHARACTERS)) {
                self.machine.variables.set_element(
                    text,
                    &[index],
                    Word::pack(word.iter().copied()),
                );
            }
        }
    }

    /// Takes the event if it is of this kind and, where one is `wanted`, has that value.
    pub(super) fn take_event(
        &mut self,
        input: Trigger,
        wanted: Option<Word>,
        world: &mut World,
    ) -> bool {
        let is = |value: Word| wanted.is_none_or(|wanted| wanted == value);
        let spells = |value: Word| wanted.is_none_or(|wanted| in_capitals(wanted) == value);
        let matches = match (input, &self.event) {
            (Trigger::Character, Some(Event::Key(code, _))) => spells(Word::pack([*code])),
            (Trigger::Symbol, Some(Event::Key(_, Some(symbol)))) => {
                spells(Word::pack(symbol.iter().copied()))
            }
            (Trigger::Number, Some(Event::Key(_, Some(symbol)))) => {
                console::number(symbol).is_some_and(is)
            }
            (Trigger::Switch, Some(Event::Mouse(_, value)))
            | (Trigger::Flag, Some(Event::Flag(value))) => is(*value),
            (Trigger::Hit, &Some(Event::Mouse(at, _))) => self.hit(at, wanted, world),
            _ => false,
        };
        if let Some(Event::Key(code, _)) = self.event.take_if(|_| matches) {
            self.console.take_key(code);
        }
        matches
    }

    fn hit(&mut self, at: Point, wanted: Option<Word>, world: &mut World) -> bool {
        let Some((name, Vector { x, y })) = self.screen.hit(at, wanted, world) else {
            return false;
        };
        self.report(Reserved::Hit, name.get());
        self.report(Reserved::HitX, nearest(x));
        self.report(Reserved::HitY, nearest(y));
        true
    }

    /// SCALX or SCALY. It is zero if no call has that name.
    pub(super) fn scaled(&mut self, axis: usize, name: Reg, dst: Reg, world: &mut World) {
        let Vector { x, y } = self.screen.mouse_within(self.value(name), world).unwrap_or_default();
        self.machine.variables.set(dst, Word::wrapping(nearest([x, y][axis])));
    }
}
