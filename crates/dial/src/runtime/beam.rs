//! The beam: the display procedures that are running, and the frames that they are drawing.

use rubout_core::{Item, Picture};

use super::frames::{Call, Frame};
use super::geometry::{self, Transform, Vector};
use crate::arithmetic::Word;
use crate::syntax::Stroke;

#[derive(Clone, Default)]
pub(super) struct Beam {
    /// The display procedures that are running, the innermost last.
    pens: Vec<Pen>,
    /// The frames that are being made, the innermost last, each with `bytes` as it was before.
    drafts: Vec<(Frame, usize)>,
    /// The text of the DISPLAY in progress, which starts at the beam.
    text: String,
    /// The memory that the drafts take.
    bytes: usize,
}

/// `AT x,y SIZE s AS n`, and the procedure's declared size.
pub(super) struct PlacementValues {
    pub(super) at: Vector,
    pub(super) size: f64,
    pub(super) name: Option<Word>,
    pub(super) declared: f64,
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

impl Beam {
    pub(super) fn bytes(&self) -> usize {
        self.bytes + size_of_val(&self.pens[..]) + self.text.len()
    }

    /// SSIZE.
    pub(super) fn size(&self) -> Word {
        let size = self.pens.last().map_or(0.0, |pen| (pen.size * pen.transform.scale).abs());
        Word::wrapping(geometry::nearest(size).min((1 << 35) - 1))
    }

    fn add(&mut self, item: Item) {
        let owner = self.pens.last().and_then(|pen| pen.call);
        if let Some(((draft, _), owner)) = self.drafts.last_mut().zip(owner) {
            self.bytes += item.bytes() + size_of_val(&owner);
            draft.add_item(item, owner);
        }
    }

    pub(super) fn stroke(&mut self, stroke: Stroke, by: Vector) {
        let Some(pen) = self.pens.last_mut() else { return };
        let from = pen.beam;
        pen.beam =
            if stroke.is_absolute { by } else { Vector { x: from.x + by.x, y: from.y + by.y } };
        if !stroke.is_visible {
            return;
        }
        let (start, end) = (pen.transform.to_screen(from), pen.transform.to_screen(pen.beam));
        let shown =
            if from == pen.beam { geometry::clip_dot(start) } else { geometry::clip(start, end) };
        if let Some(item) = shown {
            self.add(item);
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
    pub(super) fn end_text(&mut self) {
        if self.text.is_empty() {
            return;
        }
        let text = std::mem::take(&mut self.text);
        let Some(pen) = self.pens.last_mut() else { return };
        let shown = geometry::clip_text(pen.transform.to_screen(pen.beam), &text);
        pen.beam.x += text.chars().count() as f64 * geometry::CHARACTER_WIDTH / pen.transform.scale;
        if let Some(item) = shown {
            self.add(item);
        }
    }

    /// Records a call in the frame, if there is one.
    fn record(&mut self, call: Call) -> Option<u32> {
        let (draft, _) = self.drafts.last_mut()?;
        self.bytes += size_of_val(&call);
        Some(draft.add_call(call))
    }

    /// Begins a call, unless it is in a window and its box is wholly outside.
    pub(super) fn begin_call(
        &mut self,
        PlacementValues { at, size, name, declared }: PlacementValues,
    ) -> bool {
        let Pen { transform, call: caller, .. } = self.pens.last().copied().unwrap_or_default();
        let transform = transform.call(at, size, declared);
        let runs = caller.is_none() || transform.shows_box(declared);
        let is_recorded = caller.is_some() && (runs || name.is_some());
        let call = if is_recorded { self.record(Call { caller, name, transform }) } else { None };
        let pen = Pen { transform, size: declared, margin: -declared, call, ..Pen::default() };
        if runs {
            self.pens.push(pen);
        }
        runs
    }

    pub(super) fn begin_window(
        &mut self,
        PlacementValues { at, size, name, declared }: PlacementValues,
    ) {
        let transform = Transform::window(at, size);
        let call = self.record(Call { caller: None, name, transform });
        self.pens.push(Pen {
            transform,
            size: declared,
            margin: at.x - size,
            call,
            ..Pen::default()
        });
    }

    /// Ends a call or a window.
    pub(super) fn end_call(&mut self) {
        self.pens.pop();
    }

    pub(super) fn begin_frame(&mut self) {
        self.drafts.push((Frame::default(), self.bytes));
        self.bytes += size_of::<Frame>();
        self.pens.push(Pen::default());
    }

    pub(super) fn end_frame(&mut self) -> Option<Frame> {
        self.pens.pop();
        let (frame, before) = self.drafts.pop()?;
        self.bytes = before;
        Some(frame)
    }
}
