//! A conversation with one language.

mod calls;
mod conversation;
mod debugging;
mod front_end;
mod help;
mod loading;
mod outcome;
mod saving;
mod snapshot;
mod tokens;
mod values;
mod variables;

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::time::Duration;

use conversation::Progress;
pub use front_end::{FrontEnd, HostEvent, Purpose, Request, Role, Syntax, TypedCommand};
pub use help::{Help, Topic};
use loading::Load;
pub use outcome::{Failure, Output, Stop};
pub use saving::save_listing;
pub use snapshot::Snapshot;
pub use tokens::{Token, TokenKind, token};
pub use values::{Arguments, FromDecimal, HostFunction, IntoDecimal};
pub use variables::{Variable, variable};

use crate::error::{CoreError, Error, Location, Report};
use crate::files::Files;
use crate::limits::{Limits, Usage};
use crate::parsing::{DEEPEST, Excerpt, Lines};
use crate::picture::{Picture, Point, Switch};
use crate::teletype::Console;
use crate::world::{Task, World};

/// An interpreter for one language, with its program, variables, paper and picture.
///
/// A session is `Send`, does no I/O of its own, and reaches nothing that its host has not
/// supplied. Each language's crate has a `session` function that makes one, and examples.
pub struct Session {
    front_end: Box<dyn FrontEnd>,
    world: World,
    progress: Progress,
    /// Whether the text last loaded has errors that forbid starting it, or has started itself.
    skips_start: bool,
    /// How many lines each text that the host has loaded has.
    line_counts: BTreeMap<Box<str>, usize>,
}

impl Session {
    /// The step limit of [`Session::play`] when no other is set: some seconds' work.
    const PLAY_STEPS: u64 = 200_000_000;

    #[doc(hidden)]
    pub fn new(front_end: impl FrontEnd + 'static) -> Self {
        let (front_end, world) = (Box::new(front_end), World::default());
        let mut session = Self {
            front_end,
            world,
            progress: Progress::default(),
            skips_start: false,
            line_counts: BTreeMap::new(),
        };
        session.set_limits(Limits::default());
        session
    }

    /// Changes the limits.
    pub fn set_limits(&mut self, limits: Limits) {
        let source_bytes = limits.source_bytes.min(Limits::MOST_SOURCE_BYTES);
        let nesting = limits.nesting.min(DEEPEST);
        self.world.set_limits(Limits { source_bytes, nesting, ..limits });
    }

    /// The limits in force.
    pub fn limits(&self) -> Limits {
        self.world.limits
    }

    /// How much fuel and memory have been used.
    pub fn usage(&self) -> Usage {
        Usage { steps: self.world.fuel.used(), memory: self.front_end.bytes() + self.world.bytes() }
    }

    /// Changes what the keyboard is used for.
    pub fn set_console(&mut self, console: Console) {
        self.world.console = console;
    }

    /// Has the session deal with two words that are no part of its language, when they are typed
    /// or entered as commands. `HELP` and `HELP WORD` print an explanation on the paper, and `EXIT`
    /// gives [`Stop::Exit`].
    pub fn set_helpful(&mut self, is_helpful: bool) {
        self.world.is_helpful = is_helpful;
    }

    /// Gives HELP some lines of the host's own to print after its summary, such as how to leave.
    pub fn set_help_footer(&mut self, footer: &str) {
        self.world.help_footer = footer.lines().flat_map(|line| [line, "\n"]).collect();
    }

    /// What HELP can say.
    pub fn help(&self) -> Help {
        Help(self.front_end.syntax().help_text())
    }

    /// The words that HELP can explain, in order, for an editor to complete.
    pub fn words(&self) -> Vec<&'static str> {
        let names = self.help().topics().flat_map(|topic| topic.names());
        let is_word = |name: &&str| {
            name.len() > 1
                && name.starts_with(char::is_alphabetic)
                && name.chars().all(char::is_alphanumeric)
        };
        names.filter(is_word).collect::<std::collections::BTreeSet<_>>().into_iter().collect()
    }

    /// Gives programs a folder of files.
    pub fn set_files(&mut self, files: impl Files + 'static) {
        self.world.disk.supply(Box::new(files));
    }

    /// Closes the files that a program has open, and keeps all else.
    pub fn close_files(&mut self) -> Result<(), Error> {
        self.front_end.notify(HostEvent::CloseFiles, &mut self.world);
        Ok(self.world.disk.flush().map_err(CoreError::from)?)
    }

    /// Finds the syntax errors in a text, up to a thousand of them, and changes nothing.
    /// [`Error::all`] lists them.
    pub fn check(&self, name: &str, text: &str) -> Result<(), Error> {
        only_errors(self.review(name, text))
    }

    /// Finds what [`Session::check`] finds, and the warnings too.
    pub fn review(&self, name: &str, text: &str) -> Vec<Error> {
        let review = |lines| loading::review(self.front_end.syntax(), lines, &self.world.limits);
        self.lines(name, text).map_or_else(|error| vec![error], review)
    }

    /// Reads a text as if it were typed. `name` is what errors will call it.
    ///
    /// Lines of the program are stored at once, up to the first direct command. That command and
    /// all after it wait for [`Session::run`].
    ///
    /// A CAL or DIAL text with syntax errors fails here with all of them, and will not be started;
    /// CAL's good steps are kept. FOCAL finds a syntax error only when control reaches it.
    pub fn load(&mut self, name: &str, text: &str) -> Result<(), Error> {
        self.load_watched(name, text, |_| ControlFlow::Continue(()))
    }

    /// Does as [`Session::load`], and before each command tells `watcher` what share of the text
    /// has been read, from 0 to 1. If the watcher breaks, the load fails there.
    pub fn load_watched(
        &mut self,
        name: &str,
        text: &str,
        mut watcher: impl FnMut(f32) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        self.begin_request();
        self.skips_start = true;
        let lines = self.lines(name, text)?;
        self.line_counts.insert(name.into(), lines.line_count());
        self.world.edits.remember(name, text);
        Load { front_end: self.front_end.as_mut(), world: &mut self.world, watcher: &mut watcher }
            .run(lines)?;
        self.skips_start = false;
        Ok(())
    }

    fn lines(&self, name: &str, text: &str) -> Result<Lines, Error> {
        Lines::new(name, text, &self.world.limits).map_err(|error| {
            let explanation = format!("{name}: {error}");
            Report { explanation, ..Report::from(&error) }.error()
        })
    }

    /// Has the next run obey one line, as if it were typed, without using the keyboard. For DIAL
    /// the line is a statement, or a program whose TITLE may be left out.
    pub fn enter(&mut self, line: &str) {
        self.begin_request();
        match self.entered(line) {
            Ok(line) => self.world.queue.push_back(Task::Enter(line)),
            Err(error) => self.fail_later(error),
        }
    }

    /// Does for a line of [`Session::enter`] what [`Session::check`] does for a file.
    pub fn check_line(&self, line: &str) -> Result<(), Error> {
        only_errors(self.review_line(line))
    }

    /// Does for such a line what [`Session::review`] does for a file.
    pub fn review_line(&self, line: &str) -> Vec<Error> {
        match self.entered(line) {
            Ok(line) => loading::review(self.front_end.syntax(), line.into(), &self.world.limits),
            Err(error) => vec![error.into()],
        }
    }

    fn entered(&self, line: &str) -> Result<Excerpt, CoreError> {
        Ok(Lines::new(Location::TYPED, line, &self.world.limits)?.rest())
    }

    /// Has the next run start the program from its first line, unless the text just loaded starts
    /// it itself or could not be loaded. Variables keep the values that they have.
    pub fn start(&mut self) {
        self.begin_request();
        if !std::mem::take(&mut self.skips_start) {
            self.world.queue.push_back(Task::Start);
        }
    }

    /// Types keys. LF, CR LF and CR are all RETURN.
    pub fn type_keys(&mut self, keys: &str) {
        let most = self.world.limits.source_bytes;
        if !self.world.keyboard.type_keys(keys, most) {
            self.fail_later(CoreError::InputOverflow(most));
        }
    }

    /// Says that no more keys will come, until more are typed. A CAL or FOCAL program that then
    /// asks for input fails. A DIAL program has its timer fire at once, and ends if none is set.
    pub fn end_input(&mut self) {
        self.world.keyboard.set_ended(true);
    }

    /// Presses a switch of the mouse. Only DIAL has a mouse.
    pub fn point(&mut self, at: Point, switch: Switch) {
        self.front_end.notify(HostEvent::Press(at, switch), &mut self.world);
    }

    /// Says that time has passed. It is for DIAL's timer, and the BK-0010's clock and pace.
    pub fn elapse(&mut self, time: Duration) {
        self.front_end.notify(HostEvent::Elapsed(time), &mut self.world);
    }

    /// Raises a device's interrupt, so that a running FOCAL program does group 31. The other
    /// languages take no notice.
    pub fn signal(&mut self) {
        self.front_end.notify(HostEvent::Signal, &mut self.world);
    }

    /// Takes what has been printed since this was last called.
    pub fn take_paper(&mut self) -> String {
        self.world.paper.take()
    }

    /// Takes the warnings that loading and running have given since this was last called.
    pub fn take_warnings(&mut self) -> Vec<Error> {
        self.world.take_warnings()
    }

    /// Takes the line that MODIFY or EDIT has put up, under [`Console::Editor`].
    pub fn take_draft(&mut self) -> Option<String> {
        self.world.draft.take()
    }

    /// What is on the screen.
    pub fn picture(&self) -> &Picture {
        &self.world.canvas.picture
    }

    /// Whether the program is known, before it runs, to draw. Only a DIAL program can be.
    pub fn needs_display(&self) -> bool {
        self.world.will_draw
    }

    /// Loads a program, and runs it to its end with `input` as the answers to its questions. If
    /// no step limit has been set, it is 200,000,000.
    pub fn play(mut self, program: &str, input: &str) -> Result<Output, Failure> {
        self.world.limits.steps.get_or_insert(Self::PLAY_STEPS);
        self.set_console(Console::Answers);
        let outcome = self.load("<program>", program).and_then(|()| {
            self.start();
            self.type_keys(input);
            self.finish()
        });
        let output = Output { paper: self.take_paper(), picture: self.world.canvas.picture };
        match outcome {
            Ok(()) => Ok(output),
            Err(error) => Err(Failure { error, output }),
        }
    }
}

fn only_errors(mut found: Vec<Error>) -> Result<(), Error> {
    found.retain(|error| !error.is_warning());
    Report::together(found)
}

impl std::fmt::Debug for Session {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Session").field("limits", &self.world.limits).finish_non_exhaustive()
    }
}
