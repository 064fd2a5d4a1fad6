//! The runner's part in debugging: stopping, stepping either way, and going on.

use rubout::{Error, Session};
#[cfg(target_family = "wasm")]
use wasm_bindgen::prelude::wasm_bindgen;

use super::{Runner, State};
use crate::debugger::{Barrier, Inspector, Reason};
use crate::to_json;

#[cfg_attr(target_family = "wasm", wasm_bindgen)]
impl Runner {
    /// Takes the lines of the editor that a run is to stop before.
    pub fn set_breakpoints(&mut self, lines: Vec<usize>) {
        self.breakpoints = lines;
        self.apply_breakpoints();
    }

    /// Stops the program where it is, and shows it. Anything else that is running is ended.
    pub fn stop(&mut self) {
        let is_own = |file: &str| self.sync.loaded().is_some_and(|program| program.name == file);
        let is_in_program = self.session.frames().take(2).any(|frame| is_own(frame.file()));
        if is_in_program && matches!(self.state, State::Running | State::Waiting) {
            self.commands.clear();
            self.pause(Reason::Stopped);
        } else {
            self.interrupt();
        }
    }

    /// Has the run stop before its next line.
    pub fn step(&mut self) {
        self.resume();
        self.is_stepping = true;
    }

    /// Goes on to the next breakpoint.
    pub fn resume(&mut self) {
        self.is_stepping = false;
        if self.state == State::Paused {
            self.state = State::Running;
        }
    }

    /// Takes the run back by a line, with its paper and its picture, or says why it cannot.
    pub fn step_back(&mut self) -> Result<(), String> {
        if !matches!(self.state, State::Paused | State::Ready) || self.inspector.reason().is_none()
        {
            return Ok(());
        }
        let mut scratch = self.scratch_session().ok_or("the program has been changed")?;
        self.note_changed_files();
        let is_at_line = self.inspector.reason() == Some(Reason::Paused);
        let paper = self.history.step_back(&mut self.session, &mut scratch, is_at_line);
        self.output.rewind(paper.map_err(|barrier| barrier.to_string())?);
        self.output.is_picture_new = true;
        self.pause(Reason::Paused);
        Ok(())
    }

    /// Gives the `Page` of an array that has an element, counted from 0.
    pub fn elements(&mut self, name: &str, index: usize) -> String {
        to_json(&self.inspector.turn_to(name, index))
    }

    /// Puts the debugger away, and ends a run that it has paused.
    pub fn close_debugger(&mut self) {
        if self.state == State::Paused {
            self.interrupt();
        }
        self.inspector = Inspector::default();
        self.is_stepping = false;
        self.has_news = true;
    }
}

impl Runner {
    /// Forgets the last run, since another is beginning.
    pub(super) fn forget_run(&mut self) {
        self.inspector = Inspector::default();
        self.is_stepping = false;
        self.files.take_has_changed();
        self.history.clear(Barrier::Start);
    }

    pub(super) fn note_changed_files(&mut self) {
        if self.files.take_has_changed() {
            self.history.clear(Barrier::ChangedFile);
        }
    }

    /// While the editor has other text than the session, its lines mean nothing to the session.
    pub(super) fn apply_breakpoints(&mut self) {
        if let Some(program) = self.sync.loaded() {
            // This fails only if there is no program.
            let _ = self.session.set_breakpoints(&program.name, &self.breakpoints);
        }
    }

    pub(super) fn pause(&mut self, reason: Reason) {
        self.state = State::Paused;
        self.show(reason);
    }

    pub(super) fn show(&mut self, reason: Reason) {
        let file = self.sync.loaded().map_or("", |program| &program.name);
        self.inspector.show(reason, &self.session, self.session.frames(), file);
        self.has_news = true;
    }

    /// Shows where the editor's program has failed. An error in a typed command is not worth it.
    pub(super) fn show_failure(&mut self, error: &Error) {
        let Some(program) = self.sync.loaded() else { return };
        if !error.frames().any(|frame| frame.file() == program.name) {
            return;
        }
        // A failure ends the calls in progress, and their variables with them.
        let mut before = self.scratch_session();
        before.take_if(|scratch| !self.history.replay_to_failure(scratch));
        let session = before.as_ref().unwrap_or(&self.session);
        self.inspector.show(Reason::Failed, session, error.frames().cloned(), &program.name);
    }

    /// A session like the one that is running, in which a replay can do no harm.
    fn scratch_session(&self) -> Option<Session> {
        let mut files = self.files.read_only();
        let mut session = self.sync.loaded()?.session(&mut files, 0).ok()?;
        self.connect(&mut session, files);
        Some(session)
    }
}
