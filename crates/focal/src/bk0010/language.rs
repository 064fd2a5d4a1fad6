//! The dialect's side of a session: taking commands, and reporting how runs end.

use rubout_core::error::{CoreError, Report};
use rubout_core::parsing::{Excerpt, Lines, Span};
use rubout_core::session::{FrontEnd, HostEvent, Request, Role, Syntax, TypedCommand};
use rubout_core::world::World;
use rubout_core::{Console as Mode, Decimal, Error, Limits, Location, Stop};

use super::arithmetic::Real;
use super::console::Console;
use super::error::Problem;
use super::hardware::Pace;
use super::hardware::screen::FOUR_ROWS;
use super::numbering::Label;
use super::runtime::{Halt, Runtime, await_key};
use super::syntax::{Action, Step};
use super::{charset, parser, source};

pub(crate) struct Bk0010 {
    runtime: Runtime,
    console: Console,
}

/// The word that a host's subscripts make.
fn key(subscripts: &[i64]) -> Option<u16> {
    match *subscripts {
        [] => Some(0),
        [word] => Some(word as u16),
        [low, high] => Some(u16::from_le_bytes([low as u8, high as u8])),
        _ => None,
    }
}

/// The mistakes among some steps.
fn mistakes(steps: Vec<Step>) -> Vec<(Problem, Span)> {
    let found = |Step { action, span, .. }| match action {
        Action::Fail(problem) => vec![(problem, span)],
        Action::If(jumps) => jumps.into_iter().flatten().flat_map(mistakes).collect(),
        _ => Vec::new(),
    };
    steps.into_iter().flat_map(found).collect()
}

impl Bk0010 {
    /// FRAN follows the ROM's series unless there is a `seed`.
    pub(crate) fn new(pace: Pace, seed: Option<u64>) -> Self {
        Self { runtime: Runtime::new(pace, seed), console: Console::default() }
    }

    fn show(&mut self, world: &mut World) {
        self.runtime.terminal().screen.show(&mut world.canvas);
    }

    /// Prints a problem's message as the ROM does, and abandons whatever was going on.
    fn raise(&mut self, problem: &Problem, location: Option<Location>, world: &mut World) -> Error {
        let (line, running_at) = self.runtime.place();
        self.runtime.finish();
        self.console.reset();
        if matches!(problem, Problem::Restart) {
            self.runtime.erase_variables(world);
        }
        if let Some(message) = problem.message(line) {
            let terminal = self.runtime.terminal();
            if terminal.screen.has_four_rows() {
                terminal.put(FOUR_ROWS, world);
            }
            terminal.say(&format!("\n{message}\n"), world);
        }
        self.show(world);
        problem.report(line, location.or(running_at)).error()
    }

    fn go_on(&mut self, world: &mut World) -> Result<Stop, Problem> {
        if self.console.is_modifying() {
            let Some(line) = self.console.command(self.runtime.terminal(), world)? else {
                return await_key(world);
            };
            world.queue.obey_first(world.keyboard.excerpt(&line));
            return Ok(Stop::Finished);
        }
        match self.runtime.run(world)? {
            Halt::Stop(stop) => Ok(stop),
            Halt::Modify(line) => {
                self.console.modify(line, self.runtime.terminal(), world);
                Ok(Stop::Finished)
            }
        }
    }
}

impl Syntax for Bk0010 {
    fn next_command(&self, lines: &mut Lines) -> Option<Excerpt> {
        source::next_command(lines)
    }

    fn role(&self, command: &Excerpt) -> Role {
        match command.text.trim_start().chars().next() {
            _ if source::is_numbered(&command.text) => Role::Program,
            None | Some('C') => Role::Comment,
            Some('A' | 'D'..='I' | 'K'..='M' | 'P'..='T' | 'V'..='X' | '?' | ';') => Role::Direct,
            Some(_) => Role::Foreign,
        }
    }

    fn check(&self, command: &Excerpt, limits: &Limits) -> Vec<Error> {
        let (line, found) = match parser::command(&command.text, limits) {
            Ok((line, steps)) => (line.unwrap_or_default(), mistakes(steps)),
            Err(refusal) => (Label::ALL, vec![refusal]),
        };
        let errors =
            found.iter().map(|(problem, span)| problem.report(line, Some(command.locate(*span))));
        let lacked = command.text.char_indices().find(|&(_, it)| charset::code(it).is_none());
        let warning = lacked.map(|(at, it)| {
            let location = command.locate((at..at + it.len_utf8()).into());
            Report::warning(format!("the BK has no {it}, and takes it for ▒"), Some(location))
        });
        errors.chain(warning).map(Report::error).collect()
    }

    fn defers_errors(&self) -> bool {
        true
    }

    /// HELP is one of the dialect's own statements, and prints on its screen.
    fn help_text(&self) -> &'static str {
        ""
    }
}

impl FrontEnd for Bk0010 {
    fn syntax(&self) -> &dyn Syntax {
        self
    }

    fn typed_command(&mut self, world: &mut World) -> TypedCommand {
        let line = self.console.command(self.runtime.terminal(), world).unwrap_or_else(|problem| {
            self.raise(&problem, None, world);
            Some(String::new())
        });
        if line.is_none() {
            self.show(world);
        }
        line.map_or(TypedCommand::Nothing, |line| {
            TypedCommand::Command(world.keyboard.excerpt(&line))
        })
    }

    fn accept(&mut self, request: Request, world: &mut World) -> Result<(), Error> {
        let line = match request {
            Request::Store(line) | Request::Obey(line) => line,
            Request::Start => Excerpt::typed("G"),
        };
        if self.role(&line) == Role::Comment {
            return Ok(());
        }
        let taken = self.runtime.take(&line, world);
        taken.map_err(|(problem, span)| self.raise(&problem, Some(line.locate(span)), world))
    }

    fn is_running(&self) -> bool {
        self.runtime.is_running() || self.console.is_modifying()
    }

    fn proceed(&mut self, world: &mut World) -> Stop {
        let stop = self.go_on(world).unwrap_or_else(|problem| {
            let error = self.raise(&problem, None, world);
            if matches!(problem, Problem::Restart | Problem::Stop) {
                Stop::Interrupted
            } else {
                Stop::Failed(error)
            }
        });
        // After a run that has finished, the session goes on to ask for a command.
        if stop != Stop::Finished {
            self.show(world);
        }
        stop
    }

    fn take_has_run(&mut self) -> bool {
        self.runtime.take_has_run()
    }

    fn fail(&mut self, fault: CoreError, world: &mut World) -> Error {
        self.raise(&fault.into(), None, world)
    }

    fn notify(&mut self, event: HostEvent, world: &mut World) {
        match event {
            // The key has only cleared the editor's line.
            HostEvent::Interrupt if world.console == Mode::Editor && !self.is_running() => {}
            HostEvent::Interrupt => _ = self.raise(&Problem::Stop, None, world),
            HostEvent::Elapsed(time) => self.runtime.terminal().clock.elapse(time),
            HostEvent::Signal | HostEvent::Press(..) => {}
        }
    }

    fn listing(&self) -> Option<String> {
        Some(source::listing(self.runtime.numbered_lines())).filter(|listing| !listing.is_empty())
    }

    fn get(&self, name: &str, subscripts: &[i64]) -> Option<Decimal> {
        self.runtime.look_up(&parser::name(name)?, key(subscripts)?).map(Real::get)
    }

    fn set(
        &mut self,
        name: &str,
        subscripts: &[i64],
        value: Decimal,
        world: &mut World,
    ) -> Result<(), Error> {
        let mut assign = || -> Result<(), Problem> {
            let place = parser::name(name).zip(key(subscripts));
            let (name, key) = place.ok_or_else(|| Problem::NoSuchVariable(name.to_owned()))?;
            Ok(self.runtime.assign(&name, key, Real::new(value)?, world)?)
        };
        assign().map_err(|problem| problem.report(Label::ALL, None).error())
    }
}
