//! Where each command comes from: the queue, and then the keyboard.

use super::front_end::{Request, Role, TypedCommand};
use super::variables::Presets;
use super::{Session, Stop, loading};
use crate::error::{CoreError, Error, Report};
use crate::parsing::{Excerpt, Lines, Span};
use crate::teletype::Console;
use crate::world::Task;

/// The fuel that a command of a text's setup may take beyond what a run has left. So a simple one
/// is never found half done by a call, or lost to [`Session::cancel`].
const SETUP_OVERDRAFT: u64 = 200;

/// How far a session has got with what it has been asked to do.
#[derive(Clone, Default)]
pub(super) struct Progress {
    pub(super) loaded: Loaded,
    /// What the next run has to report before it does anything.
    pub(super) pending: Option<Pending>,
    pub(super) presets: Presets,
    /// Whether a run is to stop at the end of a loaded text's setup.
    stops_after_setup: bool,
    pub(super) is_continuing: bool,
    pub(super) has_run: bool,
    pub(super) has_just_run: bool,
}

/// How far the text loaded since the last start has got.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Loaded {
    /// Whatever is running belongs to some earlier text.
    #[default]
    Unread,
    BeingRead,
    /// It has run the program itself.
    HasStarted,
}

#[derive(Clone)]
pub(super) enum Pending {
    Interrupt,
    Core(CoreError),
}

/// A word that a helpful session takes for itself, and that is no part of any language.
enum MetaCommand<'l> {
    Help { subject: &'l str },
    Exit,
}

impl Session {
    pub(super) fn drop_queue(&mut self) {
        self.world.queue.clear();
        self.progress.presets.clear();
    }

    /// Obeys as much of a text that has just been loaded as builds its program and its data.
    pub(super) fn finish_setup(&mut self) -> Result<(), Error> {
        while self.is_ready_for_setup() {
            self.world.fuel.fill(u64::MAX);
            self.progress.stops_after_setup = true;
            let outcome = self.converse();
            self.progress.stops_after_setup = false;
            if let Stop::Failed(error) = outcome? {
                return Err(error);
            }
            match self.progress.loaded {
                // The host's calls must not be taken for the text starting itself.
                Loaded::BeingRead => self.progress.loaded = Loaded::Unread,
                Loaded::HasStarted => self.skips_start |= self.world.queue.is_empty(),
                Loaded::Unread => {}
            }
        }
        Ok(())
    }

    fn is_ready_for_setup(&self) -> bool {
        let queue = &self.world.queue;
        // The rest of a text that has paused itself might go on with that run, or end it.
        let has_paused = || queue.is_mid_text() && self.front_end.frames().next().is_some();
        queue.is_at_setup() && !self.front_end.is_running() && !has_paused()
    }

    /// Has the next run fail before it does anything.
    pub(super) fn fail_later(&mut self, error: CoreError) {
        self.progress.pending = Some(Pending::Core(error));
    }

    pub(super) fn begin_request(&mut self) {
        self.world.fuel.allow_steps(self.world.limits.steps);
        if self.world.queue.is_empty() {
            self.progress.loaded = Loaded::Unread;
        }
    }

    pub(super) fn converse(&mut self) -> Result<Stop, Error> {
        loop {
            let has_work = self.front_end.is_running() || !self.world.queue.is_empty();
            if has_work && self.world.fuel.is_out_of_steps() {
                self.drop_queue();
                return Err(self.front_end.fail(self.world.out_of_steps(), &mut self.world));
            }
            if self.world.fuel.is_slice_over() {
                return Ok(Stop::OutOfFuel);
            }
            if self.front_end.is_running() {
                match self.proceed() {
                    Some(stop) => return Ok(stop),
                    None => continue,
                }
            }
            if self.front_end.take_has_run() && self.progress.loaded == Loaded::BeingRead {
                self.progress.loaded = Loaded::HasStarted;
            }
            let stop = match self.world.queue.pop() {
                Some(task) => self.follow(task)?,
                None => self.listen()?,
            };
            if let Some(stop) = stop {
                return Ok(stop);
            }
        }
    }

    /// Goes on with the run in progress. Gives any reason to stop but its end, or the fuel's.
    fn proceed(&mut self) -> Option<Stop> {
        (self.progress.has_run, self.progress.has_just_run) = (true, true);
        match self.front_end.proceed(&mut self.world) {
            Stop::Finished | Stop::OutOfFuel => None,
            stop => Some(stop),
        }
    }

    fn follow(&mut self, task: Task) -> Result<Option<Stop>, Error> {
        let has_started = self.progress.loaded == Loaded::HasStarted;
        self.progress.loaded = match task {
            Task::Start => Loaded::Unread,
            _ if has_started => Loaded::HasStarted,
            _ => Loaded::BeingRead,
        };
        match task {
            Task::Open(lines) => {
                let is_cleared = self.world.edits.is_edited() && self.unsaved_listing().is_none();
                self.world.edits.begin_load(is_cleared);
                let lines = loading::open(self.front_end.syntax(), lines, &mut self.world);
                self.world.queue.push_front(Task::Read(lines));
            }
            Task::EndOfSetup => {
                self.restore_presets()?;
                if !self.world.queue.has_setup() {
                    self.progress.presets.clear();
                }
                return Ok(self.progress.stops_after_setup.then_some(Stop::Finished));
            }
            Task::Setup(lines) => return self.set_up(lines),
            Task::Read(mut lines) => {
                if let Some(command) = self.front_end.syntax().next_command(&mut lines) {
                    if lines.peek().is_some() {
                        self.world.queue.push_front(Task::Read(lines));
                    }
                    self.obey(command)?;
                }
            }
            Task::Enter(line) => match self.meta_command(&line.text) {
                Some(command) => return Ok(self.obey_meta(command)),
                None => self.world.queue.push_front(Task::Read(line.into())),
            },
            Task::Obey(command) => self.obey(command)?,
            Task::Start if has_started => {}
            Task::Start | Task::Restart => {
                self.front_end.accept(Request::Start, &mut self.world)?
            }
        }
        Ok(None)
    }

    /// Obeys the next command of a loaded text's setup.
    fn set_up(&mut self, mut lines: Lines) -> Result<Option<Stop>, Error> {
        let syntax = self.front_end.syntax();
        let Some(command) = syntax.next_command(&mut lines) else { return Ok(None) };
        let role = syntax.role(&command);
        if lines.peek().is_some() {
            self.world.queue.push_front(Task::Setup(lines));
        }
        // Storing lines for a call is as free as it is in `load`, so that its limit can be small.
        if !(self.progress.stops_after_setup && matches!(role, Role::Program | Role::Comment)) {
            self.charge_for(&command);
        }
        self.accept(command)?;
        if role != Role::Setup || !self.front_end.is_running() {
            return Ok(None);
        }
        self.world.fuel.lend(SETUP_OVERDRAFT);
        let stop = self.proceed();
        self.world.fuel.repay(SETUP_OVERDRAFT);
        Ok(stop)
    }

    /// Takes a command from the keyboard, or gives a reason to stop.
    fn listen(&mut self) -> Result<Option<Stop>, Error> {
        self.progress.loaded = Loaded::Unread;
        self.drop_unread_answers();
        let typed = self.front_end.typed_command(&mut self.world);
        self.progress.is_continuing = matches!(typed, TypedCommand::Unfinished);
        let TypedCommand::Command(command) = typed else { return Ok(Some(Stop::Finished)) };
        if let Some(command) = self.meta_command(&command.text) {
            return Ok(self.obey_meta(command));
        }
        self.world.fuel.allow_steps(self.world.limits.steps);
        self.obey(command).map(|()| None)
    }

    /// What is left of an answer's line was not meant as a command, and `5` would erase a step.
    fn drop_unread_answers(&mut self) {
        let keyboard = &mut self.world.keyboard;
        match self.world.console {
            Console::Teletype => return,
            // An editor sends whole lines, so any part of one has come from elsewhere.
            Console::Editor => keyboard.end_answer(),
            Console::Commands | Console::Answers => {}
        }
        let unread = keyboard.take_unread_answers();
        let unread = unread.trim_matches(|c: char| c.is_whitespace() || c.is_control() || c == ',');
        if !unread.is_empty() {
            let location = keyboard.excerpt(unread).locate(Span::from(0..unread.len()));
            let explanation =
                "the program stopped without reading these answers, so they are dropped";
            self.world.warn(Report::warning(explanation, Some(location)));
        }
    }

    fn meta_command<'l>(&self, line: &'l str) -> Option<MetaCommand<'l>> {
        if !self.world.is_helpful {
            return None;
        }
        let (line, syntax) = (line.trim(), self.front_end.syntax());
        let (word, subject) = line.split_once([' ', '\t']).unwrap_or((line, ""));
        let gives_help = !syntax.help_text().is_empty() && !syntax.has_help_command();
        if gives_help && word.eq_ignore_ascii_case("HELP") {
            return Some(MetaCommand::Help { subject: subject.trim() });
        }
        let is_exit = ["EXIT", "EXIT()"].iter().any(|exit| line.eq_ignore_ascii_case(exit));
        is_exit.then_some(MetaCommand::Exit)
    }

    /// Gives any reason to stop.
    fn obey_meta(&mut self, command: MetaCommand) -> Option<Stop> {
        let MetaCommand::Help { subject } = command else { return Some(Stop::Exit) };
        let answer = self.help().answer(subject);
        self.world.paper.end_line();
        self.world.paper.print(&answer);
        if subject.is_empty() {
            self.world.paper.print(&self.world.help_footer);
        }
        None
    }

    fn obey(&mut self, command: Excerpt) -> Result<(), Error> {
        self.charge_for(&command);
        self.accept(command)
    }

    fn charge_for(&mut self, command: &Excerpt) {
        self.world.fuel.consume(1 + command.text.len() as u64);
    }

    fn accept(&mut self, command: Excerpt) -> Result<(), Error> {
        if !self.progress.presets.is_empty()
            && matches!(self.front_end.syntax().role(&command), Role::Setup | Role::Direct)
        {
            self.restore_presets()?;
        }
        self.world.edits.begin_command(command.is_typed());
        let edits = command.is_typed() && self.front_end.syntax().is_edit(&command);
        self.front_end.accept(Request::Obey(command), &mut self.world)?;
        if edits {
            self.world.edits.mark_edited();
        }
        Ok(())
    }
}
