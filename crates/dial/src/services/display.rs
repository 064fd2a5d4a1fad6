//! DIAL's frames: making them, showing them, and finding what the mouse points at.

use std::cell::LazyCell;
use std::collections::BTreeMap;

use rubout_core::devices::World;
use rubout_core::number::Number;
use rubout_core::variables::Reg;
use rubout_core::{Item, Picture, Point};

use super::geometry::{self, Transform, Vector};
use crate::arithmetic::Word;
use crate::error::{Misuse, Problem};
use crate::language::Interpreter;
use crate::service::{Drawing, Placement};
use crate::syntax::Stroke;

/// How near the mouse must be to a line or to text, in screen units.
const REACH: f64 = 8.0;

#[derive(Default)]
pub(crate) struct Screen {
    /// The display procedures that are running, the innermost last.
    pens: Vec<Pen>,
    /// The frames that are being made, the innermost last.
    drafts: Vec<Draft>,
    /// Who drew what, in each frame that is showing.
    shown: BTreeMap<usize, Tree>,
    /// The text of the DISPLAY in progress, which starts at the beam.
    text: String,
    pub(super) mouse: Point,
    /// The memory that the drafts and the trees take.
    bytes: usize,
}

/// One call of a display procedure.
#[derive(Clone, Copy, Default)]
struct Pen {
    transform: Transform,
    size: f64,
    /// Where a new line of text starts. This and the beam are in the procedure's own coordinates.
    margin: f64,
    beam: Vector,
    /// The call's place in the frame's tree. Outside a frame or a window it has none, and draws
    /// nothing.
    call: Option<u32>,
}

struct Draft {
    frame: usize,
    items: Vec<Item>,
    item_bytes: usize,
    tree: Tree,
}

#[derive(Default)]
struct Tree {
    calls: Vec<Call>,
    /// For each item, the call that drew it.
    owners: Vec<u32>,
}

struct Call {
    caller: Option<u32>,
    name: Option<Word>,
    transform: Transform,
}

impl Tree {
    fn bytes(&self) -> usize {
        size_of::<Draft>() + size_of_val(&self.calls[..]) + size_of_val(&self.owners[..])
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

impl Screen {
    pub(crate) fn bytes(&self) -> usize {
        self.bytes + size_of_val(&self.pens[..]) + self.text.len()
    }

    /// Forgets the frames that were being made. Those that are showing stay.
    pub(crate) fn abandon_frames(&mut self) {
        self.pens.clear();
        self.text.clear();
        self.bytes -=
            self.drafts.drain(..).map(|draft| draft.item_bytes + draft.tree.bytes()).sum::<usize>();
    }

    /// SSIZE.
    pub(super) fn size(&self) -> Word {
        let size = self.pens.last().map_or(0.0, |pen| (pen.size * pen.transform.scale).abs());
        Word::wrapping(geometry::nearest(size).min((1 << 35) - 1))
    }

    fn add(&mut self, item: Item) {
        if let Some((draft, owner)) =
            self.drafts.last_mut().zip(self.pens.last().and_then(|pen| pen.call))
        {
            self.bytes += item.bytes() + size_of_val(&owner);
            draft.item_bytes += item.bytes();
            draft.items.push(item);
            draft.tree.owners.push(owner);
        }
    }

    fn stroke(&mut self, stroke: Stroke, by: Vector) {
        let Some(pen) = self.pens.last_mut() else { return };
        let from = pen.beam;
        pen.beam =
            if stroke.is_absolute { by } else { Vector { x: from.x + by.x, y: from.y + by.y } };
        if stroke.is_visible
            && let Some(line) =
                geometry::clip(pen.transform.to_screen(from), pen.transform.to_screen(pen.beam))
        {
            self.add(line);
        }
    }

    /// Adds to the text of a DISPLAY. A new line starts at the procedure's left edge.
    pub(super) fn write(&mut self, text: &str) {
        for (index, line) in text.split('\n').enumerate() {
            if index > 0 {
                self.end_text();
                if let Some(pen) = self.pens.last_mut() {
                    pen.beam = Vector {
                        x: pen.margin,
                        y: pen.beam.y - f64::from(Picture::LINE_HEIGHT) / pen.transform.scale,
                    };
                }
            }
            self.text.extend(
                line.chars().map(|character| if character.is_control() { ' ' } else { character }),
            );
        }
    }

    /// Draws the text so far, and moves the beam past it. Text is the same size at any scale.
    fn end_text(&mut self) {
        let text = std::mem::take(&mut self.text);
        let Some(pen) = self.pens.last_mut().filter(|_| !text.is_empty()) else { return };
        let shown = geometry::clip_text(pen.transform.to_screen(pen.beam), &text);
        pen.beam.x += text.chars().count() as f64 * geometry::CHARACTER_WIDTH / pen.transform.scale;
        shown.into_iter().for_each(|item| self.add(item));
    }

    /// Records a call in the frame's tree, if there is a frame.
    fn record(&mut self, call: Call) -> Option<u32> {
        let calls = &mut self.drafts.last_mut()?.tree.calls;
        self.bytes += size_of_val(&call);
        calls.push(call);
        Some(calls.len() as u32 - 1)
    }

    /// Begins a call, unless it is in a window and its box is wholly outside.
    fn call(&mut self, at: Vector, size: f64, declared: f64, name: Option<Word>) -> bool {
        let Pen { transform, call: caller, .. } = self.pens.last().copied().unwrap_or_default();
        let transform = transform.call(at, size, declared);
        let runs = caller.is_none() || transform.shows_box(declared);
        let call = caller
            .filter(|_| runs || name.is_some())
            .and_then(|_| self.record(Call { caller, name, transform }));
        self.pens.extend(runs.then_some(Pen {
            transform,
            size: declared,
            margin: -declared,
            beam: Vector::default(),
            call,
        }));
        runs
    }

    fn window(&mut self, centre: Vector, size: f64, declared: f64, name: Option<Word>) {
        let transform = Transform::window(centre, size);
        let call = self.record(Call { caller: None, name, transform });
        let margin = centre.x - size;
        self.pens.push(Pen { transform, size: declared, margin, beam: Vector::default(), call });
    }

    fn begin_frame(&mut self, frame: usize) {
        let draft = Draft { frame, items: Vec::new(), item_bytes: 0, tree: Tree::default() };
        self.bytes += draft.tree.bytes();
        self.drafts.push(draft);
        self.pens.push(Pen::default());
    }

    fn end_frame(&mut self, world: &mut World) {
        self.pens.pop();
        if let Some(Draft { frame, items, item_bytes, tree }) = self.drafts.pop() {
            self.bytes -= item_bytes + self.shown.insert(frame, tree).map_or(0, |old| old.bytes());
            world.fuel.burn(self.shown.len() as u64);
            world.canvas.show(frame, items);
        }
    }

    fn delete(&mut self, frame: usize, world: &mut World) {
        self.bytes -= self.shown.remove(&frame).map_or(0, |tree| tree.bytes());
        world.fuel.burn(self.shown.len() as u64);
        world.canvas.hide(frame);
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
        for (&frame, tree) in &self.shown {
            world.fuel.burn(1 + (tree.owners.len() + tree.calls.len()) as u64);
            let reported = LazyCell::new(|| tree.reported(wanted));
            for (item, &owner) in world.canvas.layer(frame).iter().zip(&tree.owners) {
                let distance = geometry::squared_distance(at, item);
                if distance <= REACH * REACH && nearest.is_none_or(|(least, _)| distance < least) {
                    nearest = reported[owner as usize].map(|call| (distance, call)).or(nearest);
                }
            }
        }
        nearest.and_then(|(_, call)| Some((call.name?, call.transform.to_local(at.into()))))
    }

    /// Where the mouse was last pressed, in the coordinates of the call with this name.
    pub(super) fn mouse_within(&self, name: Word, world: &mut World) -> Option<Vector> {
        let mut calls =
            self.shown.values().flat_map(|tree| &tree.calls).inspect(|_| world.fuel.burn(1));
        calls
            .find(|call| call.name == Some(name))
            .map(|call| call.transform.to_local(self.mouse.into()))
    }
}

impl Interpreter {
    fn length(&self, reg: Reg) -> f64 {
        self.value(reg).get() as f64
    }

    /// A placement's position, its size, the declared size, and its name.
    fn placed(
        &self,
        Placement { at, size, name, declared }: Placement,
    ) -> (Vector, f64, f64, Option<Word>) {
        let at =
            at.map(|(x, y)| Vector { x: self.length(x), y: self.length(y) }).unwrap_or_default();
        let declared = declared as f64;
        (
            at,
            size.map_or(declared, |size| self.length(size)),
            declared,
            name.map(|name| self.value(name)),
        )
    }

    pub(super) fn draw(&mut self, drawing: Drawing, world: &mut World) -> Result<(), Problem> {
        // An item of DISPLAY may call a procedure that draws.
        if !self.screen.text.is_empty() {
            self.screen.end_text();
        }
        if matches!(
            drawing,
            Drawing::Stroke(..) | Drawing::Call(..) | Drawing::Window(_) | Drawing::Frame(_)
        ) {
            world.afford(0)?;
        }
        match drawing {
            Drawing::Stroke(stroke, x, y) => {
                self.screen.stroke(stroke, Vector { x: self.length(x), y: self.length(y) })
            }
            Drawing::EndText => {}
            Drawing::Call(placement, runs) => {
                let (at, size, declared, name) = self.placed(placement);
                let is_running = self.screen.call(at, size, declared, name);
                self.machine.variables.set(runs, Word::from_whole(is_running.into()));
            }
            Drawing::Window(placement) => match self.placed(placement) {
                (centre, size @ 1.0.., declared, name) => {
                    self.screen.window(centre, size, declared, name)
                }
                _ => return Err(Misuse::WindowSize.into()),
            },
            Drawing::EndCall => _ = self.screen.pens.pop(),
            Drawing::Frame(frame) => self.screen.begin_frame(frame),
            Drawing::EndFrame => self.screen.end_frame(world),
            Drawing::Delete(frame) => self.screen.delete(frame, world),
            Drawing::DeleteAll => {
                self.screen.bytes -=
                    std::mem::take(&mut self.screen.shown).values().map(Tree::bytes).sum::<usize>();
                world.canvas.clear();
            }
        }
        Ok(())
    }
}
