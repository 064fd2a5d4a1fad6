//! One session at a time, worked in short slices so that the page can always stop it.

mod debugging;

use std::collections::VecDeque;
use std::time::Duration;

use rubout::{Console, Error, Language, Picture, Point, Session, Stop, Switch};
use rubout_view::Plot;
use rubout_view::page::{Portion, Seen};
use serde::Serialize;
#[cfg(target_family = "wasm")]
use wasm_bindgen::prelude::wasm_bindgen;

use crate::debugger::{Barrier, History, Inspector, Reason, View};
use crate::editor::diagnostics;
use crate::files::TrackedFiles;
use crate::output::{Output, Print};
use crate::program::Program;
use crate::sync::EditorSync;
use crate::to_json;

/// The fuel for one slice: a millisecond's work, or some ten if every step is a sine.
const SLICE: u64 = 10_000;
/// The prompt for the later lines of a command.
const CONTINUATION: &str = "…";
/// How one of HELP's examples writes the interrupt key.
const EXAMPLE_INTERRUPT: &str = "{^C}";
const HELP_FOOTER: &str = "Stop, or Ctrl-C on the paper, stops the program.";
const NOTHING_TO_LEAVE: &str =
    "There is nothing to leave: close the tab, and your programs are kept.";

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
enum State {
    Running,
    /// The program is waiting for input, or for its timer.
    Waiting,
    /// The debugger is holding the program.
    Paused,
    /// The language is waiting for a command.
    Ready,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct News<'r> {
    state: State,
    prompt: String,
    will_draw: bool,
    is_whole: bool,
    is_debugging: bool,
    view: Option<View>,
    #[serde(flatten)]
    portion: Portion<'r>,
    #[serde(flatten)]
    output: Output,
}

/// The playground's computer: a session, and the files that outlast it.
#[cfg_attr(target_family = "wasm", wasm_bindgen)]
pub struct Runner {
    session: Session,
    sync: EditorSync,
    files: TrackedFiles,
    /// Seeds each session's FRAN.
    seeds: fastrand::Rng,
    state: State,
    /// How long a waiting program will wait before it goes on by itself.
    timer: Option<Duration>,
    /// Time that has passed, and that the session has yet to hear of.
    elapsed: Duration,
    output: Output,
    /// Lines that were typed at the prompt, and wait their turn.
    commands: VecDeque<String>,
    /// The example of the topic that HELP is about to print.
    help_example: Option<&'static str>,
    has_news: bool,
    breakpoints: Vec<usize>,
    is_stepping: bool,
    history: History,
    inspector: Inspector,
}

#[cfg_attr(target_family = "wasm", wasm_bindgen)]
impl Runner {
    /// A runner with no program and no files.
    #[cfg_attr(target_family = "wasm", wasm_bindgen(constructor))]
    pub fn new(random_seed: u32) -> Self {
        Self {
            session: Program::default().checker(),
            sync: EditorSync::default(),
            files: TrackedFiles::default(),
            seeds: fastrand::Rng::with_seed(random_seed.into()),
            state: State::Ready,
            timer: None,
            elapsed: Duration::ZERO,
            output: Output::default(),
            commands: VecDeque::new(),
            help_example: None,
            has_news: false,
            breakpoints: Vec::new(),
            is_stepping: false,
            history: History::default(),
            inspector: Inspector::default(),
        }
    }

    /// Takes the `Program` that is now in the editor. Whatever is running goes on as it was.
    pub fn edit(&mut self, program: &str) {
        self.sync.edit(Program::read(program));
    }

    /// Begins a fresh session, on fresh paper.
    pub fn reset(&mut self) {
        self.restart(self.files.clone());
        self.sync.attach();
    }

    /// Runs the editor's program in a fresh session.
    pub fn run(&mut self) {
        let has_options = self.restart(self.files.clone());
        self.sync.attach();
        if !has_options || self.sync.program().text.trim().is_empty() {
            return;
        }
        match self.sync.load(&mut self.session) {
            Ok(()) => self.session.start(),
            Err(error) => self.collect(Some(&error)),
        }
        self.apply_breakpoints();
    }

    /// Types one of HELP's examples in a fresh session, away from the user's program and files.
    pub fn run_example(&mut self, example: &str) {
        self.restart(TrackedFiles::default());
        // An example is only keys: it cannot use a line editor, or answer a question about saving.
        if !self.has_screen() {
            self.session.set_console(Console::Commands);
        }
        self.session.set_attended(false);
        self.commands.extend(example.lines().map(str::to_owned));
    }

    /// Takes a line that was typed at the prompt.
    pub fn command(&mut self, line: String) {
        if self.state == State::Paused {
            if self.answer_while_paused(&line) {
                return;
            }
            self.interrupt();
        }
        self.prepare_for_command();
        self.commands.push_back(line);
        self.type_next_line();
    }

    /// Takes keys for the program. Any that come too late for it go back to the prompt.
    pub fn keys(&mut self, keys: &str) {
        if matches!(self.state, State::Ready | State::Paused) && !self.has_screen() {
            self.output.draft += &keys.replace(|key: char| key.is_control() && key != '\r', "");
            self.has_news = true;
            return;
        }
        if self.state == State::Paused {
            // Keys for a game that is being stepped through are kept until it reads them.
            if self.inspector.reason() == Some(Reason::Paused) {
                self.history.note_input();
                return self.session.type_keys(keys);
            }
            self.interrupt();
        }
        self.prepare_for_command();
        // The page sends Backspace as RUBOUT, which would not correct an answer.
        let rubout = if self.language() == Language::Dial { "\x7F" } else { "\x08" };
        self.type_keys(&keys.replace('\x7F', rubout));
    }

    /// Presses switch 1, 2 or 3 of the mouse.
    pub fn point(&mut self, x: i32, y: i32, switch: u8) {
        let switch = match switch {
            1 => Switch::Left,
            2 => Switch::Middle,
            3 => Switch::Right,
            _ => return,
        };
        if matches!(self.state, State::Running | State::Waiting) {
            let [x, y] = [x, y].map(|coordinate| coordinate.clamp(0, Picture::SIZE - 1));
            self.session.point(Point { x, y }, switch);
            self.history.note_input();
            self.state = State::Running;
        }
    }

    /// Says how many milliseconds have passed. A paused program does not feel them.
    pub fn elapse(&mut self, milliseconds: f64) {
        if self.state != State::Paused {
            self.elapsed += Duration::try_from_secs_f64(milliseconds / 1000.0).unwrap_or_default();
        }
    }

    /// Works for one slice. Gives the milliseconds until there will be more to do, or nothing if
    /// that is up to the page.
    pub fn work(&mut self) -> Option<f64> {
        if self.output.is_full() {
            return None;
        }
        if self.state == State::Waiting && self.timer.is_some_and(|timer| self.elapsed >= timer) {
            self.history.note_input();
            self.state = State::Running;
        }
        if self.state == State::Running {
            self.run_slice();
        }
        let left = match self.state {
            State::Running => Duration::ZERO,
            State::Waiting => self.timer?.saturating_sub(self.elapsed),
            State::Paused | State::Ready => return None,
        };
        Some(left.as_secs_f64() * 1000.0)
    }

    /// Whether the program will go on without any input.
    pub fn is_busy(&self) -> bool {
        self.state == State::Running || self.state == State::Waiting && self.timer.is_some()
    }

    /// Takes what the scope has `Seen`, and gives the `News`, if there is any.
    pub fn news(&mut self, seen: &str) -> Option<String> {
        if !self.has_news {
            return None;
        }
        let output = self.output.take();
        // A paused program's line is left open, so that it can go on with it.
        let is_mid_line = output.position().is_mid_line;
        let seen: Option<Seen> = serde_json::from_str(seen).ok().filter(|_| !output.is_picture_new);
        let portion = seen.unwrap_or_default().portion_of(self.session.picture());
        self.has_news = !portion.is_whole();
        Some(to_json(&News {
            state: self.state,
            prompt: format!("{}{}", if is_mid_line { "\n" } else { "" }, self.prompt()),
            will_draw: self.session.needs_display(),
            is_whole: portion.is_whole(),
            is_debugging: self.inspector.reason().is_some(),
            view: self.inspector.take_view(),
            portion,
            output,
        }))
    }

    /// The picture, in a plot style.
    pub fn svg(&self, style: &str) -> String {
        Plot::new(style.parse().unwrap_or_default()).svg(self.session.picture())
    }

    /// Makes or replaces a file, or says why not.
    pub fn put_file(&mut self, name: &str, bytes: &[u8]) -> Result<(), String> {
        self.files.put(name, Some(bytes)).map_err(|_| "the files would pass 64 MiB".to_owned())
    }

    /// Deletes a file, if it is there.
    pub fn remove_file(&mut self, name: &str) {
        let _ = self.files.put(name, None);
    }

    /// The contents of a file, if it is there.
    pub fn file(&mut self, name: &str) -> Option<Vec<u8>> {
        self.files.get(name)
    }

    /// The names of the files that programs have written or deleted since this was last called.
    pub fn take_changed_files(&mut self) -> Vec<String> {
        self.files.take_changed()
    }
}

impl Runner {
    fn language(&self) -> Language {
        self.sync.program().language()
    }

    /// Whether the language prompts and echoes on a screen of its own.
    fn has_screen(&self) -> bool {
        self.language() == Language::Bk0010
    }

    fn prompt(&self) -> &'static str {
        if self.session.is_continuing() { CONTINUATION } else { self.language().prompt() }
    }

    /// Forgets all about the last session. Gives false if the options cannot be obeyed.
    fn restart(&mut self, files: TrackedFiles) -> bool {
        self.output = Output::default();
        self.commands.clear();
        self.help_example = None;
        self.forget_run();
        self.state = State::Running;
        let (session, has_options) = self.new_session(files);
        self.session = session;
        has_options
    }

    /// A session with the editor's options and none of its text, and whether it has all of them.
    fn new_session(&mut self, files: TrackedFiles) -> (Session, bool) {
        self.sync.detach();
        self.output.is_picture_new = true;
        let program = self.sync.program();
        let session = program.session(&mut self.files, self.seeds.u64(..));
        let has_options = session.is_ok();
        self.history = History::default();
        if program.has_stateful_overlay() {
            self.history.clear(Barrier::Overlay);
        }
        let mut session = session.unwrap_or_else(|error| {
            self.output.note(Print::Error(format!("error: {error}")));
            program.checker()
        });
        self.connect(&mut session, files);
        (session, has_options)
    }

    fn connect(&self, session: &mut Session, files: TrackedFiles) {
        session.set_console(if self.has_screen() { Console::Teletype } else { Console::Editor });
        session.set_attended(true);
        session.set_helpful(true);
        session.set_help_footer(HELP_FOOTER);
        session.set_files(files);
    }

    /// Gives a session that is at its prompt the program that is in the editor.
    fn prepare_for_command(&mut self) {
        if self.state != State::Ready {
            return;
        }
        if !self.sync.update(&mut self.session) {
            self.replace_session();
        }
        self.forget_run();
        self.apply_breakpoints();
    }

    /// Goes on in a fresh session, with the editor's program and the old session's variables.
    fn replace_session(&mut self) {
        let has_own_variables = self.sync.is_attached();
        let (fresh, _) = self.new_session(self.files.clone());
        let old = std::mem::replace(&mut self.session, fresh);
        self.sync.attach();
        self.sync.update(&mut self.session);
        if has_own_variables {
            for variable in old.variables() {
                // One that the new options cannot hold is left behind.
                let _ = self.session.set(variable.name(), variable.subscripts(), variable.value());
            }
        }
    }

    fn type_next_line(&mut self) {
        let is_wanted = matches!(self.state, State::Ready | State::Waiting);
        let Some(line) = self.commands.pop_front_if(|_| is_wanted) else { return };
        if self.sync.is_attached() {
            self.prepare_for_command();
        } else if line == EXAMPLE_INTERRUPT {
            self.session.interrupt();
            self.state = State::Running;
            return;
        }
        // A program that has begun since the line was typed will echo it as an answer.
        if self.state == State::Ready && !self.has_screen() {
            self.output.print(&format!("{}{line}\n", self.prompt()));
            self.help_example = self.example_for(&line);
        }
        self.type_keys(&format!("{line}\r"));
    }

    /// The example that a line will show, if it asks for HELP.
    fn example_for(&self, line: &str) -> Option<&'static str> {
        let (word, subject) = line.trim().split_once(char::is_whitespace)?;
        let topic = self.language().help().topic(subject.trim())?;
        Some(topic.example).filter(|it| word.eq_ignore_ascii_case("HELP") && !it.is_empty())
    }

    fn type_keys(&mut self, keys: &str) {
        // On a screen, the keys of a command may come while an earlier one is being obeyed.
        if self.state == State::Ready || self.has_screen() && keys.contains('\r') {
            self.sync.begin_commands(&self.session);
        }
        self.session.type_keys(keys);
        self.history.note_input();
        self.state = State::Running;
    }

    /// Ends the run, however much paper is waiting.
    fn interrupt(&mut self) {
        self.commands.clear();
        self.forget_run();
        self.session.interrupt();
        // One slice stops the program, and the next finds that there is nothing more to do.
        self.run_slice();
        self.run_slice();
    }

    fn run_slice(&mut self) {
        if self.history.is_due() {
            self.session.elapse(std::mem::take(&mut self.elapsed));
            self.history.record(&self.session, self.output.position());
        }
        let work = if self.is_stepping { Session::step_line } else { Session::run };
        let stop = self.history.advance(&mut self.session, |session| work(session, SLICE));
        self.note_changed_files();
        self.collect(if let Stop::Failed(error) = &stop { Some(error) } else { None });
        self.has_news = true;
        (self.state, self.timer) = (State::Running, None);
        match stop {
            Stop::Finished => self.become_ready(),
            Stop::Input => self.state = State::Waiting,
            Stop::Timer(left) => (self.state, self.timer) = (State::Waiting, Some(left)),
            Stop::Breakpoint => self.pause(Reason::Paused),
            Stop::Failed(error) => self.show_failure(&error),
            Stop::Exit => self.output.note(Print::Remark(NOTHING_TO_LEAVE.to_owned())),
            _ => {}
        }
        self.type_next_line();
    }

    /// Takes what the session has to say, which may end in an error.
    fn collect(&mut self, error: Option<&Error>) {
        self.output.print(&self.session.take_paper());
        let mut errors = self.session.take_warnings();
        errors.extend(error.into_iter().flat_map(Error::all).cloned());
        self.output.explain(&errors);
        if let Some(program) = self.sync.loaded().filter(|_| !errors.is_empty()) {
            self.output.mark(diagnostics(&errors, program));
        }
        for listing in self.session.take_displaced() {
            if self.sync.is_attached() && !self.sync.holds(&listing) {
                self.output.displaced.push(listing);
            }
        }
    }

    fn become_ready(&mut self) {
        self.state = State::Ready;
        if !self.has_screen() {
            self.output.end_line();
        }
        if let Some(Reason::Paused | Reason::Stopped) = self.inspector.reason() {
            self.show(Reason::Ended);
        }
        if let Some(example) = self.help_example.take() {
            self.output.note(Print::Example(example));
        }
        if let Some(draft) = self.session.take_draft() {
            self.output.draft += &draft;
        }
        // A paste of numbered lines is merged all at once, but before anything in it runs.
        let is_numbered =
            |line: &String| line.trim_start().starts_with(|c: char| c.is_ascii_digit());
        if self.commands.front().is_some_and(is_numbered) || !self.sync.is_attached() {
            return;
        }
        if let Some(revision) = self.sync.end_commands(&self.session, self.files.take_has_read()) {
            self.output.revise(revision);
        }
        if !self.sync.has_numbered_lines() {
            self.output.typed = self.session.unsaved_listing();
        }
    }
}
