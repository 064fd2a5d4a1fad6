//! One session at a time, worked in short slices so that the page can always stop it.

use std::collections::VecDeque;
use std::time::Duration;

use rubout_core::{Console, Files, Picture, Point, Session, Stop, Switch};
use rubout_view::Plot;
use rubout_view::page::{Portion, Seen};
use serde::Serialize;
#[cfg(target_family = "wasm")]
use wasm_bindgen::prelude::wasm_bindgen;

use crate::files::TrackedFiles;
use crate::language::Language;
use crate::output::{Output, TextKind};
use crate::program::Program;
use crate::to_json;

/// The fuel for one slice: a millisecond's work, or some ten if every step is a sine.
const SLICE: u64 = 10_000;
/// The prompt for the later lines of a command.
const CONTINUATION: &str = "…";

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Running,
    /// The program is waiting for input, or else for some time to pass.
    Waiting(Option<Duration>),
    /// The language is waiting for a command.
    Ready,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct News<'r> {
    state: &'static str,
    prompt: &'static str,
    will_draw: bool,
    is_whole: bool,
    #[serde(flatten)]
    portion: Portion<'r>,
    #[serde(flatten)]
    output: Output,
}

/// The playground's computer: a session, and the files that outlast it.
#[cfg_attr(target_family = "wasm", wasm_bindgen)]
pub struct Runner {
    session: Session,
    language: Language,
    /// Whether the language prompts and echoes on a screen of its own, as the BK-0010 does.
    has_screen: bool,
    files: TrackedFiles,
    state: State,
    output: Output,
    /// Lines that were typed at the prompt, and wait their turn.
    commands: VecDeque<String>,
    /// The program as it was before the commands that are being obeyed, if any are.
    listing_before: Option<String>,
    has_news: bool,
}

impl Default for Runner {
    fn default() -> Self {
        Self::new()
    }
}

#[cfg_attr(target_family = "wasm", wasm_bindgen)]
impl Runner {
    /// A runner with no program and no files.
    #[cfg_attr(target_family = "wasm", wasm_bindgen(constructor))]
    pub fn new() -> Self {
        let program = Program::default();
        Self {
            session: program.checker(program.language),
            language: program.language,
            has_screen: false,
            files: TrackedFiles::default(),
            state: State::Ready,
            output: Output::default(),
            commands: VecDeque::new(),
            listing_before: None,
            has_news: false,
        }
    }

    /// Begins a fresh session, loads a `Program`, and perhaps starts it. `random_seed` seeds FRAN.
    pub fn begin(&mut self, program: &str, starts: bool, random_seed: u32) {
        let program = Program::read(program);
        let (language, has_screen) = (program.language, program.is_bk0010());
        *self = Self { language, has_screen, files: self.files.clone(), ..Self::new() };
        let session = program.session(&mut self.files, random_seed.into());
        let has_options = session.is_ok();
        self.session = session.unwrap_or_else(|error| {
            self.output.note(TextKind::Error, format!("error: {error}"));
            program.checker(program.language)
        });
        self.session.set_console(if has_screen { Console::Teletype } else { Console::Editor });
        self.session.set_helpful(true);
        self.session.set_files(self.files.clone());
        if has_options && !program.text.trim().is_empty() {
            match self.session.load(&program.name, &program.text) {
                Ok(()) if starts => self.session.start(),
                Ok(()) => {}
                Err(error) => {
                    self.collect();
                    self.output.report(error.all());
                }
            }
        }
        self.state = State::Running;
    }

    /// Takes a line that was typed at the prompt.
    pub fn command(&mut self, line: String) {
        self.commands.push_back(line);
        self.type_next_line();
    }

    /// Takes keys for the program. Any that come too late for it go back to the prompt.
    pub fn keys(&mut self, keys: &str) {
        if self.state == State::Ready && !self.has_screen {
            self.output.add_draft(&keys.replace(|key: char| key.is_control() && key != '\r', ""));
            self.has_news = true;
            return;
        }
        // The page sends Backspace as RUBOUT, which would not correct an answer.
        let rubout = if self.language == Language::Dial { "\x7F" } else { "\x08" };
        self.type_keys(&keys.replace('\x7F', rubout));
    }

    /// Presses switch 1, 2 or 3 of the mouse.
    pub fn point(&mut self, x: i32, y: i32, switch: u8) {
        let switches = [Switch::Left, Switch::Middle, Switch::Right];
        let switch = switches.into_iter().find(|&known| known as u8 == switch);
        if let Some(switch) = switch.filter(|_| self.state != State::Ready) {
            let [x, y] = [x, y].map(|coordinate| coordinate.clamp(0, Picture::SIZE - 1));
            self.session.point(Point { x, y }, switch);
            self.state = State::Running;
        }
    }

    /// Stops the program, however much paper is waiting.
    pub fn interrupt(&mut self) {
        self.commands.clear();
        self.session.interrupt();
        // One run stops the program, and the next finds that there is nothing more to do.
        self.run();
        self.run();
    }

    /// Says how many milliseconds have passed, and works for one slice. Gives the milliseconds
    /// until there will be more to do, or nothing if that is up to the page.
    pub fn work(&mut self, passed: f64) -> Option<f64> {
        self.session.elapse(Duration::try_from_secs_f64(passed / 1000.0).unwrap_or_default());
        if self.output.is_full() {
            return None;
        }
        if self.is_busy() {
            self.run();
        }
        match self.state {
            State::Running => Some(0.0),
            State::Waiting(timer) => timer.map(|left| left.as_secs_f64() * 1000.0),
            State::Ready => None,
        }
    }

    /// Whether the program will go on without any input.
    pub fn is_busy(&self) -> bool {
        matches!(self.state, State::Running | State::Waiting(Some(_)))
    }

    /// Takes what the scope has `Seen`, and gives the `News`, if there is any.
    pub fn news(&mut self, seen: &str) -> Option<String> {
        if !self.has_news {
            return None;
        }
        let seen: Seen = serde_json::from_str(seen).ok()?;
        let portion = seen.portion_of(self.session.picture());
        self.has_news = !portion.is_whole();
        Some(to_json(&News {
            state: match self.state {
                State::Running => "running",
                State::Waiting(_) => "waiting",
                State::Ready => "ready",
            },
            prompt: self.prompt(),
            will_draw: self.session.needs_display(),
            is_whole: portion.is_whole(),
            portion,
            output: self.output.take(),
        }))
    }

    /// The picture, in a plot style.
    pub fn svg(&self, style: &str) -> String {
        Plot::new(style.parse().unwrap_or_default()).svg(self.session.picture())
    }

    /// Makes or replaces a file, or says why not.
    pub fn put_file(&mut self, name: &str, bytes: &[u8]) -> Result<(), String> {
        self.files.restore(name, bytes).map_err(|_| "the files would pass 64 MiB".to_owned())
    }

    /// Deletes a file, if it is there.
    pub fn remove_file(&mut self, name: &str) {
        let _ = self.files.remove(name);
    }

    /// The contents of a file, if it is there.
    pub fn file(&mut self, name: &str) -> Option<Vec<u8>> {
        self.files.read(name).ok()
    }

    /// The names of the files that have been written or deleted since this was last called.
    pub fn take_changed_files(&mut self) -> Vec<String> {
        self.files.take_changed()
    }
}

impl Runner {
    fn prompt(&self) -> &'static str {
        if self.session.is_continuing() { CONTINUATION } else { self.language.prompt() }
    }

    fn run(&mut self) {
        let stop = self.session.run(SLICE);
        self.collect();
        self.has_news = true;
        self.state = State::Running;
        match stop {
            Stop::Finished => self.become_ready(),
            Stop::Input => self.state = State::Waiting(None),
            Stop::Timer(left) => self.state = State::Waiting(Some(left)),
            Stop::Failed(error) => self.output.report(error.all()),
            Stop::Exit => {
                let remark =
                    "There is nothing to leave: close the tab, and your programs are kept.";
                self.output.note(TextKind::Remark, remark.to_owned());
            }
            _ => {}
        }
        self.type_next_line();
    }

    fn type_next_line(&mut self) {
        let is_wanted = self.state != State::Running;
        let Some(line) = self.commands.pop_front_if(|_| is_wanted) else { return };
        // A program that has begun since the line was typed will echo it as an answer.
        if self.state == State::Ready && !self.has_screen {
            self.output.print(&format!("{}{line}\n", self.prompt()));
        }
        self.type_keys(&format!("{line}\r"));
    }

    fn type_keys(&mut self, keys: &str) {
        // On a screen, the keys of a command may come while an earlier one is being obeyed.
        if self.state == State::Ready || self.has_screen && keys.contains('\r') {
            self.listing_before.get_or_insert_with(|| self.session.listing().unwrap_or_default());
        }
        self.session.type_keys(keys);
        self.state = State::Running;
    }

    fn collect(&mut self) {
        self.output.print(&self.session.take_paper());
        self.output.report(&self.session.take_warnings());
    }

    fn become_ready(&mut self) {
        self.state = State::Ready;
        if !self.has_screen {
            self.output.end_line();
        }
        self.output.add_draft(&self.session.take_draft().unwrap_or_default());
        if let Some(before) = self.listing_before.take_if(|_| self.commands.is_empty()) {
            let listing = self.session.listing().unwrap_or_default();
            if listing != before {
                self.output.set_listing(listing);
            }
        }
    }
}
