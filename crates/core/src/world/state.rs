//! The part of the world that belongs to the program, and so goes into a snapshot.

use super::{Edits, Queue, World};
use crate::picture::Canvas;
use crate::teletype::{Keyboard, Paper};

/// A copy of that part.
pub(crate) struct WorldState {
    queue: Queue,
    keyboard: Keyboard,
    paper: Paper,
    canvas: Canvas,
    /// The program's code refers to the host's functions by their places in this list.
    function_names: Vec<Box<str>>,
    draft: Option<String>,
    will_draw: bool,
    edits: Edits,
    memory_used: usize,
    nesting_allowed: usize,
}

impl World {
    pub(crate) fn state(&self) -> WorldState {
        WorldState {
            queue: self.queue.clone(),
            keyboard: self.keyboard.clone(),
            paper: self.paper.clone(),
            canvas: self.canvas.clone(),
            function_names: self.functions.names(),
            draft: self.draft.clone(),
            will_draw: self.will_draw,
            edits: self.edits.clone(),
            memory_used: self.memory_used,
            nesting_allowed: self.loosest_limits().nesting,
        }
    }

    pub(crate) fn restore(&mut self, state: &WorldState) {
        self.queue.clone_from(&state.queue);
        self.keyboard.clone_from(&state.keyboard);
        self.paper.clone_from(&state.paper);
        self.canvas.restore(&state.canvas);
        self.functions.renumber(&state.function_names);
        self.draft.clone_from(&state.draft);
        self.will_draw = state.will_draw;
        self.edits.restore(&state.edits);
        self.memory_used = state.memory_used;
        self.nesting_allowed = state.nesting_allowed;
        self.set_limits(self.limits);
    }
}
