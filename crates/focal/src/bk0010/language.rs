//! The dialect's side of a session: taking commands, and reporting how runs end.

use rubout_core::error::CoreError;
use rubout_core::parsing::Excerpt;
use rubout_core::session::{FrontEnd, HostEvent, Request, Role, Syntax, TypedCommand};
use rubout_core::world::World;
use rubout_core::{Console, Decimal, Error, Frame, Location, Stop, Variable};

use super::arithmetic::Real;
use super::console::CommandReader;
use super::error::RuntimeError;
use super::hardware::Pace;
use super::hardware::screen::FOUR_ROWS;
use super::numbering::LineSpec;
use super::review::BkSyntax;
use super::runtime::{Halt, Runtime, await_key};
use super::{parser, warnings};
use crate::common::Spellings;

#[derive(Clone)]
pub(crate) struct Interpreter {
    runtime: Runtime,
    reader: CommandReader,
    /// The names in what has been typed.
    spellings: Spellings,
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

impl Interpreter {
    /// FRAN follows the ROM's series unless there is a `seed`.
    pub(crate) fn new(pace: Pace, seed: Option<u64>) -> Self {
        Self {
            runtime: Runtime::new(pace, seed),
            reader: CommandReader::default(),
            spellings: Spellings::default(),
        }
    }

    fn show(&mut self, world: &mut World) {
        self.runtime.hardware().screen.show(&mut world.canvas);
    }

    /// Prints an error's message as the ROM does, and abandons whatever was going on.
    fn raise(
        &mut self,
        error: &RuntimeError,
        location: Option<Location>,
        world: &mut World,
    ) -> Error {
        let message = error.message(self.runtime.line());
        let report = self.runtime.report(error, location);
        self.runtime.finish();
        self.reader.reset();
        if matches!(error, RuntimeError::Restart) {
            self.runtime.erase_variables(world);
        }
        if let Some(message) = message {
            let hardware = self.runtime.hardware();
            if hardware.screen.has_four_rows() {
                hardware.put(FOUR_ROWS, world);
            }
            hardware.put_text(&format!("\n{message}\n"), world);
        }
        self.show(world);
        report.error()
    }

    /// Gives the warnings for a typed line. A file's come all together, when it is opened.
    fn warn_of(&mut self, line: &Excerpt, world: &mut World) {
        let Ok((_, steps)) = parser::command(&line.text, &world.limits) else { return };
        if self.runtime.numbered_lines().next().is_none()
            && self.runtime.host_variables().next().is_none()
        {
            self.spellings = Spellings::default();
        }
        for warning in warnings::in_line(line, &steps, &mut self.spellings) {
            world.warn(warning);
        }
    }

    fn resume(&mut self, world: &mut World) -> Result<Stop, RuntimeError> {
        if self.reader.is_modifying() {
            let Some(line) = self.reader.command(self.runtime.hardware(), world)? else {
                return await_key(world);
            };
            world.queue.obey_first(world.keyboard.excerpt(&line));
            return Ok(Stop::Finished);
        }
        match self.runtime.run(world)? {
            Halt::Stop(stop) => Ok(stop),
            Halt::Modify(line) => {
                self.reader.modify(line, self.runtime.hardware(), world);
                Ok(Stop::Finished)
            }
        }
    }
}

impl FrontEnd for Interpreter {
    fn name(&self) -> &'static str {
        "BK-0010 FOCAL"
    }

    fn bytes(&self) -> usize {
        self.runtime.bytes()
    }

    fn duplicate(&self) -> Box<dyn FrontEnd> {
        Box::new(self.clone())
    }

    fn syntax(&self) -> &dyn Syntax {
        &BkSyntax
    }

    fn typed_command(&mut self, world: &mut World) -> TypedCommand {
        let line = match self.reader.command(self.runtime.hardware(), world) {
            Ok(Some(line)) => line,
            Ok(None) => {
                self.show(world);
                return TypedCommand::Nothing;
            }
            Err(error) => {
                self.raise(&error, None, world);
                String::new()
            }
        };
        TypedCommand::Command(world.keyboard.excerpt(&line))
    }

    fn accept(&mut self, request: Request, world: &mut World) -> Result<(), Error> {
        let line = match request {
            Request::Store(line) | Request::Obey(line) => line,
            Request::Start => {
                let started = self.runtime.start(world);
                return started.map_err(|error| self.raise(&error.value, None, world));
            }
        };
        if BkSyntax.role(&line) == Role::Comment {
            return Ok(());
        }
        if line.is_typed() && world.console != Console::Teletype {
            self.warn_of(&line, world);
        }
        let accepted = self.runtime.accept(&line, world);
        accepted.map_err(|error| self.raise(&error.value, Some(line.locate(error.span)), world))
    }

    fn is_running(&self) -> bool {
        self.runtime.is_running() || self.reader.is_modifying()
    }

    fn proceed(&mut self, world: &mut World) -> Stop {
        let stop = match self.resume(world) {
            Ok(stop) => stop,
            Err(error @ (RuntimeError::Restart | RuntimeError::Stop)) => {
                self.raise(&error, None, world);
                Stop::Interrupted
            }
            Err(error) => Stop::Failed(self.raise(&error, None, world)),
        };
        // After a run that has finished, the session goes on to ask for a command.
        if stop != Stop::Finished {
            self.show(world);
        }
        stop
    }

    fn take_has_run(&mut self) -> bool {
        self.runtime.take_has_run()
    }

    fn fail(&mut self, error: CoreError, world: &mut World) -> Error {
        self.raise(&error.into(), None, world)
    }

    fn notify(&mut self, event: HostEvent, world: &mut World) {
        match event {
            // The key has only cleared the editor's line.
            HostEvent::Interrupt if world.console == Console::Editor && !self.is_running() => {}
            HostEvent::Interrupt => {
                self.raise(&RuntimeError::Stop, None, world);
            }
            HostEvent::Elapsed(time) => self.runtime.hardware().clock.elapse(time),
            HostEvent::Cancel => {
                self.runtime.finish();
                self.reader.reset();
            }
            HostEvent::Signal | HostEvent::Press(..) | HostEvent::CloseFiles => {}
        }
    }

    fn listing(&self) -> Option<String> {
        self.runtime.listing()
    }

    fn frames(&self) -> Box<dyn Iterator<Item = Frame> + '_> {
        Box::new(self.runtime.frames())
    }

    fn call(
        &mut self,
        name: &str,
        arguments: &[Decimal],
        world: &mut World,
    ) -> Result<Option<Decimal>, Error> {
        let outcome = self.runtime.call_for_host(name, arguments, world);
        self.show(world);
        outcome.map(|value| Some(value.get()))
    }

    fn eval(&mut self, expression: &Excerpt, world: &mut World) -> Result<Decimal, Error> {
        let outcome = self.runtime.eval_for_host(expression, world);
        self.show(world);
        outcome.map(Real::get)
    }

    fn variables(&self) -> Box<dyn Iterator<Item = Variable> + '_> {
        Box::new(self.runtime.host_variables())
    }

    fn starts_at_zero(&self) -> bool {
        true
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
        let mut assign = || -> Result<(), RuntimeError> {
            let variable = parser::name(name).zip(key(subscripts));
            let (name, key) =
                variable.ok_or_else(|| RuntimeError::NoSuchVariable(name.to_owned()))?;
            Ok(self.runtime.assign(&name, key, Real::new(value)?, world)?)
        };
        assign().map_err(|error| error.report(LineSpec::ALL, None).error())
    }
}
