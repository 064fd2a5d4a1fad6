//! The runner's part in debugging: stopping, stepping either way, and going on.

use rubout::{Decimal, Error, Session};
#[cfg(target_family = "wasm")]
use wasm_bindgen::prelude::wasm_bindgen;

use super::{Runner, State};
use crate::debugger::{Barrier, Inspector, Reason};
use crate::output::Print;
use crate::to_json;

/// The fuel for an expression that is asked about during a pause, when Stop could not end it.
const QUESTION_FUEL: u64 = 10_000_000;
const ONLY_QUESTIONS: &str = "While the run is paused, TYPE shows one value, and HELP works. \
    For any other command, first close the debugger.";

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
        let Some(program) = self.sync.loaded() else { return };
        // The session refuses a blank line that has been added since it loaded. The rest must work.
        let mut lines = self.breakpoints.clone();
        lines.retain(|&line| self.session.set_breakpoints(&program.name, &[line]).is_ok());
        let _ = self.session.set_breakpoints(&program.name, &lines);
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

    /// Answers HELP, or TYPE of one value, and leaves the run as it is. Gives false if the line is
    /// to end the run and be obeyed, as any other is after Stop.
    pub(super) fn answer_while_paused(&mut self, line: &str) -> bool {
        let (word, rest) = line.trim().split_once(' ').unwrap_or((line.trim(), ""));
        let answer = match word.to_ascii_uppercase().as_str() {
            "HELP" => Some(self.session.help().answer(rest.trim())),
            "T" | "TYPE" => self.value_of(rest.trim_end_matches([',', '!', ' ']).trim()),
            _ => None,
        };
        let note = match answer {
            Some(answer) => {
                Print::Answer(format!("{}{line}\n{}", self.prompt(), answer.trim_end()))
            }
            None if self.inspector.reason() == Some(Reason::Stopped) => return false,
            None => Print::Remark(ONLY_QUESTIONS.to_owned()),
        };
        self.output.note(note);
        self.has_news = true;
        true
    }

    /// Works an expression out in a copy of the session, since it may assign or print.
    fn value_of(&self, expression: &str) -> Option<String> {
        let mut copy = self.scratch_session()?;
        copy.restore(&self.session.snapshot().ok()?).ok()?;
        let mut limits = copy.limits();
        limits.steps = Some(QUESTION_FUEL);
        copy.set_limits(limits);
        match copy.eval::<Decimal>(expression) {
            Ok(value) => Some(format!("{expression} = {value}")),
            Err(_) if self.inspector.reason() == Some(Reason::Stopped) => None,
            Err(error) => Some(error.explanation().to_owned()),
        }
    }

    /// Shows where the editor's program has failed. An error in a typed command is not worth it.
    pub(super) fn show_failure(&mut self, error: &Error) {
        let Some(program) = self.sync.loaded() else { return };
        if !error.frames().any(|frame| frame.file() == program.name) {
            return;
        }
        // A failure ends the calls in progress, and their variables with them.
        let before =
            self.scratch_session().and_then(|scratch| self.history.replay_to_failure(scratch));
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
