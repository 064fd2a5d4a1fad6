//! The event in hand: what the reserved variables say of it, and which ON takes it.

use rubout_core::Point;
use rubout_core::variables::Variables;
use rubout_core::world::World;

use super::events::{self, Event};
use super::frames::Frames;
use super::geometry::nearest;
use crate::arithmetic::{CHARACTERS, Word};
use crate::error::{Diagnostic, Warning};
use crate::service::Reserved;
use crate::syntax::Trigger;

#[derive(Clone, Default)]
pub(super) struct Input {
    /// The event that the ONs are looking at, until one of them takes it.
    event: Option<Event>,
    /// Where the mouse was last pressed.
    mouse: Point,
}

fn set_reserved(variables: &mut Variables<Word>, reserved: Reserved, value: Word) {
    if let Some(var) = variables.find(reserved.name()) {
        variables.set(var.reg(), value);
    }
}

fn set_symbol(variables: &mut Variables<Word>, symbol: &[u8]) {
    set_reserved(variables, Reserved::Symbol, Word::pack(symbol.iter().copied()));
    if let Some(number) = events::number(symbol) {
        set_reserved(variables, Reserved::Value, number);
    }
    if let Some(text) = variables.find(Reserved::Text.name()) {
        variables.dimension(text, Reserved::TEXT_WORDS);
        for (index, word) in (1..).zip(symbol.chunks(CHARACTERS)) {
            variables.set_element(text, &[index], Word::pack(word.iter().copied()));
        }
    }
}

impl Input {
    pub(super) fn mouse(&self) -> Point {
        self.mouse
    }

    /// Puts an event before the ONs, and sets the reserved variables from it.
    pub(super) fn offer(&mut self, event: Event, variables: &mut Variables<Word>) {
        match *self.event.insert(event) {
            Event::Key(code, ref symbol) => {
                set_reserved(variables, Reserved::Character, Word::pack([code]));
                if let Some(symbol) = symbol {
                    set_symbol(variables, symbol);
                }
            }
            Event::Mouse(at, switch) => {
                self.mouse = at;
                set_reserved(variables, Reserved::X, Word::wrapping(at.x.into()));
                set_reserved(variables, Reserved::Y, Word::wrapping(at.y.into()));
                set_reserved(variables, Reserved::Switch, switch);
            }
            Event::Flag(flag) => set_reserved(variables, Reserved::Flag, flag),
        }
    }

    pub(super) fn clear(&mut self) {
        self.event = None;
    }

    /// Takes the event if it is of this kind and, where one is `wanted`, has that value.
    pub(super) fn take(
        &mut self,
        trigger: Trigger,
        wanted: Option<Word>,
        frames: &Frames,
        variables: &mut Variables<Word>,
        world: &mut World,
    ) -> Option<Event> {
        let is = |value: Word| wanted.is_none_or(|wanted| wanted == value);
        let spells = |keys: &[u8]| {
            wanted.is_none_or(|it| it.in_capitals() == Word::pack(keys.iter().copied()).get())
        };
        self.event.take_if(|event| match (trigger, &*event) {
            (Trigger::Character, &Event::Key(code, _)) => spells(&[code]),
            (Trigger::Symbol, Event::Key(_, Some(symbol))) => spells(symbol),
            (Trigger::Number, Event::Key(_, Some(symbol))) => {
                let Some(number) = events::number(symbol).filter(|&number| is(number)) else {
                    return false;
                };
                let typed = String::from_utf8_lossy(symbol).trim().parse();
                if typed != Ok(number.get()) {
                    world.warn(Warning::WrappedInput(number.get()).report(None));
                }
                true
            }
            (Trigger::Switch, &Event::Mouse(_, value)) | (Trigger::Flag, &Event::Flag(value)) => {
                is(value)
            }
            (Trigger::Hit, &Event::Mouse(at, _)) => {
                let Some((name, local)) = frames.hit(at, wanted, world) else { return false };
                set_reserved(variables, Reserved::Hit, name);
                set_reserved(variables, Reserved::HitX, Word::wrapping(nearest(local.x)));
                set_reserved(variables, Reserved::HitY, Word::wrapping(nearest(local.y)));
                true
            }
            _ => false,
        })
    }
}
