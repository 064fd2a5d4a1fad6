//! Checking and loading a file.

use std::ops::ControlFlow;

use super::front_end::{FrontEnd, Purpose, Request, Role, Syntax};
use crate::error::{Error, ErrorKind, Location, MOST_ERRORS, Report};
use crate::limits::Limits;
use crate::parsing::{Excerpt, Lines, Span};
use crate::teletype::Console;
use crate::world::{Task, World};

/// Is told what share of a load has been done, and may stop it.
pub(super) type Watcher<'w> = &'w mut dyn FnMut(f32) -> ControlFlow<()>;

/// The errors in a file, and its warnings.
pub(super) fn review(syntax: &dyn Syntax, lines: Lines, limits: &Limits) -> Vec<Error> {
    let (mut lines, warnings) = without_titles(syntax, lines);
    let of_file = syntax.file_warnings(lines.clone(), limits, Purpose::Review);
    let commands = std::iter::from_fn(|| syntax.next_command(&mut lines));
    let mut found: Vec<_> =
        commands.flat_map(|command| syntax.check(&command, limits)).take(MOST_ERRORS).collect();
    if !of_file.is_empty() {
        found.extend(of_file.into_iter().map(Report::error));
        found.sort_by_key(|error| error.location().map(Location::line));
    }
    warnings.into_iter().map(Report::error).chain(found).take(MOST_ERRORS).collect()
}

/// Readies a file to be read, and warns of any lines that are passed over.
pub(super) fn open(syntax: &dyn Syntax, lines: Lines, world: &mut World) -> Lines {
    let (lines, mut warnings) = without_titles(syntax, lines);
    if world.console != Console::Teletype {
        warnings.extend(syntax.file_warnings(lines.clone(), &world.limits, Purpose::Load));
    }
    for warning in warnings {
        world.warn(warning);
    }
    lines
}

/// A command above or below the program that cannot be part of it.
pub(super) struct Title {
    pub(super) command: Excerpt,
    is_above: bool,
}

impl Title {
    pub(super) fn span(&self) -> Span {
        Span::from(0..self.command.text.len())
    }

    fn warning(&self) -> Report {
        let side = if self.is_above { "above" } else { "below" };
        let explanation = format!("passed over this line {side} the program, as no part of it");
        Report::warning(explanation, Some(self.command.locate(self.span())))
    }
}

/// Leaves out a file's titles, with a warning for each.
pub(super) fn without_titles(syntax: &dyn Syntax, lines: Lines) -> (Lines, Vec<Report>) {
    let (lines, titles) = split_titles(syntax, lines);
    (lines, titles.iter().take(MOST_ERRORS).map(Title::warning).collect())
}

/// Parts a file from its titles.
pub(super) fn split_titles(syntax: &dyn Syntax, lines: Lines) -> (Lines, Vec<Title>) {
    let (mut ahead, mut foreign) = (lines.clone(), Vec::new());
    // How many foreign commands are above the program, once it has begun.
    let mut above = None;
    while let (start, Some(command)) = (ahead.offset(), syntax.next_command(&mut ahead)) {
        match syntax.role(&command) {
            Role::Program => foreign.truncate(*above.get_or_insert(foreign.len())),
            Role::Foreign => {
                foreign.push((start..ahead.offset(), Title { command, is_above: above.is_none() }));
            }
            Role::Comment | Role::Setup | Role::Direct => {}
        }
    }
    if above.is_none() || foreign.is_empty() {
        return (lines, Vec::new());
    }
    let (ranges, titles): (Vec<_>, _) = foreign.into_iter().unzip();
    (lines.without(&ranges), titles)
}

/// What is found by looking through the part of a file that cannot be stored at once.
struct Survey {
    errors: Vec<Error>,
    /// The offset after the program's last line, and after any commands there that only set or erase.
    end_of_setup: usize,
}

/// A load in progress.
pub(super) struct Load<'l> {
    pub(super) front_end: &'l mut dyn FrontEnd,
    pub(super) world: &'l mut World,
    pub(super) watcher: Watcher<'l>,
}

impl Load<'_> {
    /// Stores a file's lines up to its first direct command, and leaves the rest to the queue.
    pub(super) fn run(mut self, lines: Lines) -> Result<(), Error> {
        let mut lines = open(self.front_end.syntax(), lines, self.world);
        let is_idle = !self.front_end.is_running() && self.world.queue.is_empty();
        let mut rest = loop {
            let unread = lines.offset();
            let Some(command) = self.next_command(&mut lines)? else { return Ok(()) };
            if !is_idle || !self.only_stores(&command) {
                lines.back_to(unread);
                break lines;
            }
            if let Err(error) = self.front_end.accept(Request::Store(command), self.world) {
                return self.salvage(lines, vec![error]);
            }
        };
        let Survey { errors, end_of_setup } = self.survey(rest.clone())?;
        if errors.is_empty() {
            if end_of_setup > rest.offset() {
                self.world.queue.push_back(Task::Setup(rest.split_to(end_of_setup)));
                self.world.queue.push_back(Task::EndOfSetup);
            }
            if rest.peek().is_some() {
                self.world.queue.push_back(Task::Read(rest));
            }
            return Ok(());
        }
        if is_idle { self.salvage(rest, Vec::new()) } else { Report::together(errors) }
    }

    fn next_command(&mut self, lines: &mut Lines) -> Result<Option<Excerpt>, Error> {
        if (self.watcher)(lines.share_read()).is_break() {
            return Err(Report::new(ErrorKind::Interrupted, "the load was interrupted").error());
        }
        Ok(self.front_end.syntax().next_command(lines))
    }

    fn only_stores(&self, command: &Excerpt) -> bool {
        matches!(self.front_end.syntax().role(command), Role::Program | Role::Comment)
    }

    /// The errors that keep a command's file from running.
    fn blocking_errors(&self, command: &Excerpt) -> Vec<Error> {
        let syntax = self.front_end.syntax();
        let mut found = Vec::new();
        if !syntax.defers_errors() {
            found = syntax.check(command, &self.world.limits);
            found.retain(|error| !error.is_warning());
        }
        found
    }

    fn survey(&mut self, mut lines: Lines) -> Result<Survey, Error> {
        let (mut errors, mut end_of_setup) = (Vec::new(), lines.offset());
        let mut is_in_setup = true;
        while errors.len() < MOST_ERRORS
            && let Some(command) = self.next_command(&mut lines)?
        {
            errors.extend(self.blocking_errors(&command));
            match self.front_end.syntax().role(&command) {
                Role::Program => is_in_setup = true,
                Role::Direct | Role::Foreign => is_in_setup = false,
                Role::Setup | Role::Comment => {}
            }
            if is_in_setup {
                end_of_setup = lines.offset();
            }
        }
        Ok(Survey { errors, end_of_setup })
    }

    /// Reads the rest of a file that will not be run. Its good lines are stored, so that they need
    /// not be typed again, and its bad ones are taken only for their messages.
    fn salvage(&mut self, mut lines: Lines, mut errors: Vec<Error>) -> Result<(), Error> {
        while errors.len() < MOST_ERRORS
            && let Some(command) = self.next_command(&mut lines)?
        {
            if self.only_stores(&command) || !self.blocking_errors(&command).is_empty() {
                errors.extend(self.front_end.accept(Request::Store(command), self.world).err());
            }
        }
        Report::together(errors)
    }
}
