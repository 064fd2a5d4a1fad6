//! A conversation with one language.

mod language;
mod loading;
mod outcome;

use std::time::Duration;

pub use language::Language;
pub use loading::MOST_ERRORS;
pub use outcome::{Failure, Output, Stop};

use crate::decimal::Decimal;
use crate::devices::{Call, Console, Cue, Files, HostError, Picture, Point, Switch, World};
use crate::error::{Error, Fault, Report};
use crate::limits::Limits;
use crate::parsing::{Excerpt, Lines, Nesting};

/// An interpreter for one language, with its program, variables, paper and picture.
///
/// A session is `Send`, does no I/O of its own, and reaches nothing that its host has not
/// supplied. Each language's crate has a `session` function that makes one, and examples.
pub struct Session {
    language: Box<dyn Language>,
    world: World,
    loaded: Loaded,
    /// Whether the text last loaded had errors that forbid starting it.
    is_spoiled: bool,
    /// What the next run has to report before it does anything.
    pending: Option<Pending>,
}

/// How far the text loaded since the last start has got.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Loaded {
    /// Whatever is running belongs to some earlier text.
    Unread,
    BeingRead,
    /// It has run the program itself.
    HasStarted,
}

enum Pending {
    Interrupt,
    Fault(Fault),
}

impl Session {
    /// The step limit of [`Session::play`] when no other is set: some seconds' work.
    const PLAY_STEPS: u64 = 200_000_000;

    #[doc(hidden)]
    pub fn new(language: impl Language + 'static) -> Self {
        let (language, world) = (Box::new(language), World::default());
        let mut session =
            Self { language, world, loaded: Loaded::Unread, is_spoiled: false, pending: None };
        session.renew_steps();
        session
    }

    /// Changes the limits.
    pub fn set_limits(&mut self, limits: Limits) {
        // Spans are 32-bit offsets, and cleaning a text may lengthen it.
        let source_bytes = limits.source_bytes.min(1 << 30);
        let nesting = limits.nesting.min(Nesting::DEEPEST);
        self.world.nesting_allowed = self.world.loosest_limits().nesting;
        self.world.limits = Limits { source_bytes, nesting, ..limits };
        self.renew_steps();
    }

    /// Changes what the keyboard is used for.
    pub fn set_console(&mut self, console: Console) {
        self.world.console = console;
    }

    /// Gives programs a folder of files.
    pub fn set_files(&mut self, files: impl Files + 'static) {
        self.world.disk.files = Some(Box::new(files));
    }

    /// Supplies a function, or replaces one: FOCAL's `FNEW`, `FX`, `FCOM` or `FADC`, a function
    /// for CAL to call as `NAME[...]`, or one of DIAL's EXTERNALs.
    pub fn define<F>(&mut self, name: &str, function: F)
    where
        F: FnMut(&mut Call<'_>) -> Result<Decimal, HostError> + Send + 'static,
    {
        self.world.functions.define(name, Box::new(function));
    }

    /// Finds the syntax errors in a text, up to a thousand of them, and changes nothing.
    /// [`Error::all`] lists them.
    pub fn check(&self, name: &str, text: &str) -> Result<(), Error> {
        loading::check(self.language.as_ref(), self.lines(name, text)?, &self.world.limits)
    }

    /// Reads a text as if it were typed. `name` is what errors will call it.
    ///
    /// Lines of the program are stored at once, up to the first direct command. That command and
    /// all after it wait for [`Session::run`].
    ///
    /// A CAL or DIAL text with syntax errors fails here with all of them, and will not be started;
    /// CAL's good steps are kept. FOCAL finds a syntax error only when control reaches it.
    pub fn load(&mut self, name: &str, text: &str) -> Result<(), Error> {
        self.begin_request();
        self.is_spoiled = true;
        let lines = self.lines(name, text)?;
        loading::load(self.language.as_mut(), lines, &mut self.world)?;
        self.is_spoiled = false;
        Ok(())
    }

    fn lines(&self, name: &str, text: &str) -> Result<Lines, Error> {
        Lines::new(name, text, &self.world.limits).map_err(|fault| {
            let explanation = format!("{name}: {fault}");
            Report { explanation, ..Report::from(&fault) }.error()
        })
    }

    /// Has the next run obey one line, as if it were typed, without using the keyboard. For DIAL
    /// the line is a statement, or a program whose TITLE may be left out.
    pub fn enter(&mut self, line: &str) {
        self.begin_request();
        match self.entered(line) {
            Ok(lines) => self.world.script.push_back(Cue::Read(lines)),
            Err(fault) => self.pending = Some(Pending::Fault(fault)),
        }
    }

    /// Does for a line of [`Session::enter`] what [`Session::check`] does for a file.
    pub fn check_line(&self, line: &str) -> Result<(), Error> {
        let lines = self.entered(line).map_err(|fault| Report::from(&fault).error())?;
        loading::check(self.language.as_ref(), lines, &self.world.limits)
    }

    fn entered(&self, line: &str) -> Result<Lines, Fault> {
        let line = Lines::new("<input>", line, &self.world.limits)?.rest();
        Ok(self.language.entered_command(line).into())
    }

    /// Has the next run start the program from its first line, unless the text just loaded starts
    /// it itself or could not be loaded. Variables keep the values that they have.
    pub fn start(&mut self) {
        self.begin_request();
        if !std::mem::take(&mut self.is_spoiled) {
            self.world.script.push_back(Cue::Start);
        }
    }

    /// Types keys. LF, CR LF and CR are all RETURN.
    pub fn type_keys(&mut self, keys: &str) {
        let most = self.world.limits.source_bytes;
        if !self.world.keyboard.type_keys(keys, most) {
            self.pending = Some(Pending::Fault(Fault::InputOverflow(most)));
        }
    }

    /// Says that no more keys will come, until more are typed. A CAL or FOCAL program that then
    /// asks for input fails. A DIAL program has its timer fire at once, and ends if none is set.
    pub fn end_input(&mut self) {
        self.world.keyboard.end();
    }

    /// Presses a switch of the mouse. Only DIAL has a mouse.
    pub fn point(&mut self, at: Point, switch: Switch) {
        let keys = self.language.mouse_keys(at, switch);
        self.world.keyboard.insert(&keys, self.world.limits.source_bytes);
    }

    /// Says that time has passed. Only DIAL has a timer.
    pub fn elapse(&mut self, time: Duration) {
        self.language.elapse(time);
    }

    /// Raises a device's interrupt, so that a running FOCAL program does group 31. The other
    /// languages take no notice.
    pub fn signal(&mut self) {
        self.language.signal();
    }

    /// Has the next run stop the program, and drop any loaded text that has not been read. The
    /// program and its variables are kept.
    pub fn interrupt(&mut self) {
        self.world.script.clear();
        self.world.keyboard.abandon_line();
        self.pending = Some(Pending::Interrupt);
    }

    /// Works until there is a reason to stop, or `fuel` is used up. One unit of fuel is one
    /// instruction, or one character printed or read, or one item drawn.
    ///
    /// When this returns, all that the program has written is in its files.
    pub fn run(&mut self, fuel: u64) -> Stop {
        self.world.fuel.fill(fuel);
        let stop = match self.pending.take() {
            Some(Pending::Interrupt) => {
                self.language.interrupt(&mut self.world);
                Stop::Interrupted
            }
            Some(Pending::Fault(fault)) => Stop::Failed(self.language.fail(fault, &mut self.world)),
            None => self.converse().unwrap_or_else(Stop::Failed),
        };
        match (self.world.disk.flush(), stop) {
            (Ok(()), stop) => stop,
            (Err(fault), stop @ Stop::Failed(_)) => {
                self.pending = Some(Pending::Fault(fault.into()));
                stop
            }
            (Err(fault), _) => Stop::Failed(self.language.fail(fault.into(), &mut self.world)),
        }
    }

    fn converse(&mut self) -> Result<Stop, Error> {
        loop {
            let has_work = self.language.is_running() || !self.world.script.is_empty();
            if has_work && self.world.fuel.is_out_of_steps() {
                self.world.script.clear();
                let limit = self.world.limits.steps.unwrap_or(u64::MAX);
                return Err(self.language.fail(Fault::Steps(limit), &mut self.world));
            }
            if self.world.fuel.is_slice_over() {
                return Ok(Stop::OutOfFuel);
            }
            if self.language.is_running() {
                match self.language.proceed(&mut self.world) {
                    Stop::Finished | Stop::OutOfFuel => continue,
                    stop => return Ok(stop),
                }
            }
            if self.language.take_has_run() && self.loaded == Loaded::BeingRead {
                self.loaded = Loaded::HasStarted;
            }
            match self.world.script.pop() {
                Some(cue) => self.follow(cue)?,
                None => {
                    self.loaded = Loaded::Unread;
                    let Some(command) = self.language.typed_command(&mut self.world) else {
                        return Ok(Stop::Finished);
                    };
                    self.renew_steps();
                    self.obey(command)?;
                }
            }
        }
    }

    fn follow(&mut self, cue: Cue) -> Result<(), Error> {
        let has_started = self.loaded == Loaded::HasStarted;
        self.loaded = match cue {
            Cue::Start => Loaded::Unread,
            _ if has_started => Loaded::HasStarted,
            _ => Loaded::BeingRead,
        };
        match cue {
            Cue::Read(mut lines) => {
                let Some(command) = self.language.next_command(&mut lines) else { return Ok(()) };
                if lines.peek().is_some() {
                    self.world.script.read_first(lines);
                }
                self.obey(command)
            }
            Cue::Obey(command) => self.obey(command),
            Cue::Start if has_started => Ok(()),
            Cue::Start | Cue::Restart => self.language.start(&mut self.world),
        }
    }

    fn obey(&mut self, command: Excerpt) -> Result<(), Error> {
        self.world.fuel.burn(1 + command.text.len() as u64);
        self.language.obey(command, &mut self.world)
    }

    fn begin_request(&mut self) {
        self.renew_steps();
        if self.world.script.is_empty() {
            self.loaded = Loaded::Unread;
        }
    }

    fn renew_steps(&mut self) {
        self.world.fuel.allow_steps(self.world.limits.steps);
    }

    /// Takes what has been printed since this was last called.
    pub fn take_paper(&mut self) -> String {
        self.world.paper.take()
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
        self.language.needs_display()
    }

    /// The value of a variable, or of one of its elements, if it has one. Of a DIAL program's
    /// names, only the INTERNAL ones can be reached.
    pub fn get(&self, name: &str, subscripts: &[i64]) -> Option<Decimal> {
        self.language.get(&name.to_ascii_uppercase(), subscripts)
    }

    /// Sets a variable, or one of its elements. Do this after loading: storing a FOCAL line or a
    /// DIAL program clears the variables.
    ///
    /// DIAL drops a fraction, and takes any number that fits in 36 bits, signed or unsigned.
    pub fn set(
        &mut self,
        name: &str,
        subscripts: &[i64],
        value: impl Into<Decimal>,
    ) -> Result<(), Error> {
        self.language.set(&name.to_ascii_uppercase(), subscripts, value.into(), &mut self.world)
    }

    /// Loads a program, and runs it to its end with `input` as the answers to its questions. If
    /// no step limit has been set, it is 200,000,000.
    pub fn play(mut self, program: &str, input: &str) -> Result<Output, Failure> {
        self.world.limits.steps.get_or_insert(Self::PLAY_STEPS);
        self.set_console(Console::Answers);
        let outcome = self.load("<program>", program).and_then(|()| {
            self.start();
            self.type_keys(input);
            self.end_input();
            loop {
                match self.run(u64::MAX) {
                    Stop::Finished | Stop::Input | Stop::Timer(_) => return Ok(()),
                    Stop::Failed(error) => return Err(error),
                    Stop::Paused | Stop::Interrupted | Stop::OutOfFuel => {}
                }
            }
        });
        let output = Output { paper: self.take_paper(), picture: self.world.canvas.picture };
        match outcome {
            Ok(()) => Ok(output),
            Err(error) => Err(Failure { error, output }),
        }
    }
}

impl std::fmt::Debug for Session {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Session").field("limits", &self.world.limits).finish_non_exhaustive()
    }
}
