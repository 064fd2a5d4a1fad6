//! Text that is waiting to be read as if it were typed.

use std::collections::VecDeque;

use crate::error::CoreError;
use crate::limits::Limits;
use crate::parsing::{Excerpt, Lines};

/// What a session has been told to do before it turns to the keyboard.
#[derive(Clone, Default)]
pub struct Queue {
    /// What the commands being obeyed have asked for, the most urgent last.
    nested: Vec<Task>,
    /// What the host has asked for.
    queued: VecDeque<Task>,
    bytes: usize,
}

#[derive(Clone)]
pub(crate) enum Task {
    /// A file that has not been looked at yet.
    Open(Lines),
    Read(Lines),
    /// The part of a loaded text that builds the program and its data.
    Setup(Lines),
    /// The end of that part.
    EndOfSetup,
    /// A line from the host, which is taken as if it were typed.
    Enter(Excerpt),
    Obey(Excerpt),
    /// Start the program, unless it has started itself.
    Start,
    /// Start the program.
    Restart,
}

impl Task {
    fn is_setup(&self) -> bool {
        matches!(self, Self::Setup(_) | Self::EndOfSetup)
    }

    fn bytes(&self) -> usize {
        size_of::<Self>()
            + match self {
                Self::Open(lines) | Self::Read(lines) | Self::Setup(lines) => lines.bytes(),
                Self::Enter(command) | Self::Obey(command) => command.text.len(),
                Self::EndOfSetup | Self::Start | Self::Restart => 0,
            }
    }
}

impl Queue {
    /// Has a file read before anything else.
    pub fn read_first(&mut self, lines: Lines) {
        self.push_front(Task::Open(lines));
    }

    /// Has a command obeyed before anything else.
    pub fn obey_first(&mut self, command: Excerpt) {
        self.push_front(Task::Obey(command));
    }

    /// Has the program started before anything else.
    pub fn start_first(&mut self) {
        self.push_front(Task::Restart);
    }

    /// Fails if files are already being read one inside another to the limit of nesting.
    pub(super) fn allow_another(&self, limits: &Limits) -> Result<(), CoreError> {
        if self.nested.len() < limits.nesting {
            Ok(())
        } else {
            Err(CoreError::Nesting(limits.nesting))
        }
    }

    pub(crate) fn push_front(&mut self, task: Task) {
        self.bytes += task.bytes();
        self.nested.push(task);
    }

    pub(crate) fn push_back(&mut self, task: Task) {
        self.bytes += task.bytes();
        self.queued.push_back(task);
    }

    pub(crate) fn pop(&mut self) -> Option<Task> {
        let task = self.nested.pop().or_else(|| self.queued.pop_front())?;
        self.bytes -= task.bytes();
        Some(task)
    }

    /// Whether the next thing to do is a part of a loaded text's setup.
    pub(crate) fn is_at_setup(&self) -> bool {
        self.nested.last().or(self.queued.front()).is_some_and(Task::is_setup)
    }

    /// Whether a text has been begun, and has more to be read.
    pub(crate) fn is_mid_text(&self) -> bool {
        !self.nested.is_empty()
    }

    /// Whether any loaded text has yet to finish its setup.
    pub(crate) fn has_setup(&self) -> bool {
        self.queued.iter().any(|task| matches!(task, Task::EndOfSetup))
    }

    /// Drops all but what is left of any loaded text's setup.
    pub(crate) fn keep_only_setup(&mut self) {
        let mut old = std::mem::take(self);
        while let Some(task) = old.pop() {
            if task.is_setup() {
                self.push_back(task);
            }
        }
    }

    pub(crate) fn share_read(&self) -> Option<f32> {
        match self.nested.last()? {
            Task::Read(lines) | Task::Setup(lines) => Some(lines.share_read()),
            _ => None,
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.nested.is_empty() && self.queued.is_empty()
    }

    pub(crate) fn clear(&mut self) {
        *self = Self::default();
    }

    pub(super) fn bytes(&self) -> usize {
        self.bytes
    }
}
