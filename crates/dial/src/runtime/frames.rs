//! The frames that are showing: who drew what in each, and so what the mouse points at.

use std::cell::LazyCell;
use std::collections::BTreeMap;

use rubout_core::picture::Canvas;
use rubout_core::world::{Fuel, World};
use rubout_core::{Item, Point};

use super::geometry::{self, Transform, Vector};
use crate::arithmetic::Word;

/// How near the mouse must be to a line, a dot or text, in screen units.
const REACH: f64 = 8.0;

/// A call of a display procedure.
#[derive(Clone)]
pub(super) struct Call {
    /// The caller's place among the frame's calls. A window has none.
    pub(super) caller: Option<u32>,
    pub(super) name: Option<Word>,
    pub(super) transform: Transform,
}

/// What one FRAME statement has drawn.
#[derive(Clone, Default)]
pub(super) struct Frame {
    /// The items, until the canvas takes them.
    items: Vec<Item>,
    /// For each item, the call that drew it.
    owners: Vec<u32>,
    calls: Vec<Call>,
}

impl Frame {
    /// Records a call, and gives its place.
    pub(super) fn add_call(&mut self, call: Call) -> u32 {
        self.calls.push(call);
        self.calls.len() as u32 - 1
    }

    pub(super) fn add_item(&mut self, item: Item, owner: u32) {
        self.items.push(item);
        self.owners.push(owner);
    }

    /// The memory that it takes beside its items.
    fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&self.calls[..]) + size_of_val(&self.owners[..])
    }

    /// For each call, the one to report for a hit on what it drew: the call just below the outermost
    /// that has the `wanted` name, or that call itself. With no name wanted, it is the innermost
    /// call that has one.
    fn reported(&self, wanted: Option<Word>) -> Vec<Option<&Call>> {
        // Callers come first. Each call's entry also says whether it is the wanted call itself.
        let mut found: Vec<(Option<&Call>, bool)> = Vec::with_capacity(self.calls.len());
        for call in &self.calls {
            let outer = call.caller.map(|caller| found[caller as usize]).unwrap_or_default();
            found.push(match outer {
                (outer, _) if wanted.is_none() => (call.name.map(|_| call).or(outer), false),
                (None, _) if call.name == wanted => (Some(call), true),
                (_, true) => (Some(call), false),
                outer => outer,
            });
        }
        found.into_iter().map(|(call, _)| call.filter(|call| call.name.is_some())).collect()
    }
}

#[derive(Clone, Default)]
pub(super) struct Frames {
    shown: BTreeMap<usize, Frame>,
    bytes: usize,
}

impl Frames {
    pub(super) fn bytes(&self) -> usize {
        self.bytes
    }

    /// Shows a frame in place of any with its number.
    pub(super) fn show(&mut self, number: usize, mut frame: Frame, canvas: &mut Canvas) {
        canvas.show(number, std::mem::take(&mut frame.items));
        self.bytes += frame.bytes();
        self.bytes -= self.shown.insert(number, frame).map_or(0, |old| old.bytes());
    }

    pub(super) fn delete(&mut self, number: usize, canvas: &mut Canvas) {
        self.bytes -= self.shown.remove(&number).map_or(0, |old| old.bytes());
        canvas.hide(number);
    }

    pub(super) fn delete_all(&mut self, canvas: &mut Canvas) {
        *self = Self::default();
        canvas.clear();
    }

    /// The name to report for a hit, and where the mouse is in that call's own coordinates. The
    /// hit is on the nearest of the items that have a name to report, or the first of several.
    pub(super) fn hit(
        &self,
        at: Point,
        wanted: Option<Word>,
        world: &mut World,
    ) -> Option<(Word, Vector)> {
        let mut nearest: Option<(f64, &Call)> = None;
        for (&number, frame) in &self.shown {
            world.fuel.consume(1 + (frame.owners.len() + frame.calls.len()) as u64);
            let reported = LazyCell::new(|| frame.reported(wanted));
            for (item, &owner) in world.canvas.layer(number).iter().zip(&frame.owners) {
                let distance = geometry::squared_distance(at, item);
                if distance <= REACH * REACH && nearest.is_none_or(|(least, _)| distance < least) {
                    nearest = reported[owner as usize].map(|call| (distance, call)).or(nearest);
                }
            }
        }
        nearest.and_then(|(_, call)| Some((call.name?, call.transform.to_local(at.into()))))
    }

    /// A point of the screen in the coordinates of the call with this name, if there is one.
    pub(super) fn within(&self, name: Word, at: Point, fuel: &mut Fuel) -> Option<Vector> {
        for call in self.shown.values().flat_map(|frame| &frame.calls) {
            fuel.consume(1);
            if call.name == Some(name) {
                return Some(call.transform.to_local(at.into()));
            }
        }
        None
    }
}
