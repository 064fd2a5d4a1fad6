//! Runs a program, and does the services that it asks for.

mod answer;
mod compiler;
mod functions;
mod host;
mod library;
mod statements;

use answer::Answer;
use compiler::Compiler;
use functions::Random;
use rubout_core::error::{CoreError, Report};
use rubout_core::ir::{Address, Scope};
use rubout_core::machine::{Exit, Machine};
use rubout_core::number::Number;
use rubout_core::numbering::Target;
use rubout_core::parsing::{Excerpt, Span, Spanned};
use rubout_core::program::Temporaries;
use rubout_core::variables::Reg;
use rubout_core::world::World;
use rubout_core::{Location, Stop};
pub(super) use statements::HELP;

use super::arithmetic::{Format, Real};
use super::charset::{self, NEW_LINE};
use super::error::{RuntimeError, SyntaxError};
use super::hardware::{Bus, Hardware, Pace};
use super::image::Line;
use super::lower::Tracking;
use super::numbering::LineSpec;
use super::service::{Bk, Service, Transfer};
use super::source;
use crate::common::Symbols;

#[derive(Clone)]
pub(super) struct Runtime {
    machine: Machine<Bk>,
    compiler: Compiler,
    /// The direct command that is running.
    command: Option<Address>,
    /// Whether that is only the GO that a host's start stands for.
    is_starting: bool,
    /// Whether any run has been set aside for a host's call.
    is_in_host_call: bool,
    hardware: Hardware,
    symbols: Symbols,
    format: Format,
    is_tracing: bool,
    random: Random,
    bus: Bus,
    /// The answer being typed, once ASK has prompted for it.
    answer: Option<Answer>,
    /// The code of each answer that is being worked out, or nothing for one that was declined.
    answers: Vec<Option<Address>>,
    /// Whether LIBRARY has asked a question, and is waiting for the reply.
    is_confirming: bool,
}

/// Why a run has paused or ended.
pub(super) enum Halt {
    Stop(Stop),
    /// It has ended, and the user is to edit this line.
    Modify(Line),
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

/// A reason to halt, or `None` to go on.
type ServiceResult = Result<Option<Halt>, RuntimeError>;

fn line_spec(value: Real) -> Result<LineSpec, SyntaxError> {
    LineSpec::from_value(value).ok_or(SyntaxError::LineNumber)
}

/// What to do when a key is needed and has not come.
pub(super) fn await_key(world: &World) -> Result<Stop, RuntimeError> {
    if world.keyboard.has_ended() { Err(CoreError::InputEnded.into()) } else { Ok(Stop::Input) }
}

impl Runtime {
    pub(super) fn new(pace: Pace, seed: Option<u64>) -> Self {
        let hardware = Hardware::new(pace);
        let tracking = if hardware.clock.is_paced() { Tracking::On } else { Tracking::Off };
        let mut runtime = Self {
            machine: Machine::default(),
            compiler: Compiler::new(tracking),
            command: None,
            is_starting: false,
            is_in_host_call: false,
            hardware,
            symbols: Symbols::default(),
            format: Format::new(8, 4),
            is_tracing: false,
            random: Random::new(seed),
            bus: Bus::default(),
            answer: None,
            answers: Vec::new(),
            is_confirming: false,
        };
        runtime.erase_text();
        runtime
    }

    pub(super) fn hardware(&mut self) -> &mut Hardware {
        &mut self.hardware
    }

    pub(super) fn is_running(&self) -> bool {
        self.command.is_some()
    }

    pub(super) fn take_has_run(&mut self) -> bool {
        self.machine.program.take_has_run()
    }

    pub(super) fn numbered_lines(&self) -> impl Iterator<Item = Line> {
        compiler::lines(&self.machine.program, LineSpec::ALL).skip(1)
    }

    pub(super) fn listing(&self) -> Option<String> {
        Some(source::listing(self.numbered_lines())).filter(|listing| !listing.is_empty())
    }

    /// Stores a line, or readies a direct command to run.
    pub(super) fn accept(
        &mut self,
        line: &Excerpt,
        world: &World,
    ) -> Result<(), Spanned<RuntimeError>> {
        self.command = self.compiler.line(&mut self.machine, line, world)?;
        if let Some(start) = self.command {
            self.machine.jump(start);
        }
        self.hardware.clock.rest();
        Ok(())
    }

    /// Readies the program to run from its first line.
    pub(super) fn start(&mut self, world: &World) -> Result<(), Spanned<RuntimeError>> {
        self.accept(&Excerpt::typed("G"), world)?;
        self.is_starting = true;
        Ok(())
    }

    /// Goes back to waiting for a command.
    pub(super) fn finish(&mut self) {
        self.machine.unwind();
        for start in self.answers.drain(..).flatten().rev().chain(self.command.take()) {
            self.machine.program.discard(start);
        }
        self.is_starting = false;
        self.is_confirming = false;
        self.is_tracing = false;
        self.answer = None;
        self.hardware.keys.set_masked(false);
    }

    /// The line that is running, which for an answer is its ASK's.
    pub(super) fn line(&self) -> LineSpec {
        let program = &self.machine.program;
        let mut units = self.addresses().filter_map(|address| program.unit_at(address));
        let unit = units.find(|unit| !self.answers.contains(&Some(unit.start)));
        unit.and_then(|unit| unit.number).map_or(LineSpec::ALL, LineSpec::from)
    }

    /// Describes an error in whatever is running, or at a `location` that has not been run.
    pub(super) fn report(&self, error: &RuntimeError, location: Option<Location>) -> Report {
        let location = location.or_else(|| self.addresses().next().and(self.machine.location()));
        let depth = self.addresses().count().saturating_sub(1);
        error.report(self.line(), location).in_calls(self.frames(), depth)
    }

    /// The next instruction's address and then each caller's, if anything is running.
    fn addresses(&self) -> impl Iterator<Item = Address> {
        let is_active = self.is_running() || self.is_in_host_call;
        self.machine.addresses().take_while(move |_| is_active)
    }

    pub(super) fn erase_variables(&mut self, world: &mut World) {
        world.fuel.consume(self.machine.variables.all().count() as u64);
        self.symbols.erase(&mut self.machine.variables);
        self.machine.program.rearm();
    }

    fn erase_text(&mut self) {
        self.finish();
        self.compiler.erase(&mut self.machine);
    }

    /// A variable's value, if it has been referred to.
    pub(super) fn look_up(&self, name: &str, key: u16) -> Option<Real> {
        self.symbols.get((self.machine.variables.find(name)?, key.into()), &self.machine.variables)
    }

    pub(super) fn assign(
        &mut self,
        name: &str,
        key: u16,
        value: Real,
        world: &mut World,
    ) -> Result<(), CoreError> {
        world.set_memory_used(self.bytes());
        let var = self.machine.variables.declare(name)?;
        self.symbols.store((var, key.into()), value, &mut self.machine.variables, world)
    }

    /// The name, key and value of each variable that has been referred to. An element's key is its
    /// subscript as a word.
    fn variables(&self) -> Vec<(String, u16, Real)> {
        let values = &self.machine.variables;
        let symbols = self.symbols.by_age(values);
        symbols
            .map(|((var, key), value)| (values.name(var).to_owned(), key as u16, value))
            .collect()
    }

    pub(super) fn bytes(&self) -> usize {
        self.machine.bytes() + self.symbols.bytes()
    }

    /// Runs the program until there is a reason to halt.
    pub(super) fn run(&mut self, world: &mut World) -> Result<Halt, RuntimeError> {
        let halt = self.execute(world)?;
        if matches!(halt, Halt::Stop(Stop::Finished | Stop::Exit) | Halt::Modify(_)) {
            self.finish();
        }
        Ok(halt)
    }

    fn execute(&mut self, world: &mut World) -> Result<Halt, RuntimeError> {
        loop {
            if let Some(lead) = self.hardware.clock.lead()
                && !self.is_in_host_call
            {
                return Ok(Stop::Timer(lead).into());
            }
            let exit = self.machine.run(world).map_err(|error| match error {
                CoreError::Memory => RuntimeError::NoRoomToCall,
                other => other.into(),
            })?;
            world.set_memory_used(self.bytes());
            let values = &mut self.machine.variables;
            match exit {
                Exit::OutOfFuel => return Ok(Stop::OutOfFuel.into()),
                Exit::Breakpoint => return Ok(Stop::Breakpoint.into()),
                Exit::Finished => return Ok(Stop::Finished.into()),
                Exit::Once(id) => {
                    self.serve(&self.machine.service(id), world)?;
                }
                Exit::Service(id) => {
                    if let Some(halt) = self.serve(&self.machine.service(id), world)? {
                        return Ok(halt);
                    }
                }
                Exit::Load { dst, array, index } => {
                    let value = self.symbols.make((array, index.word().into()), values, world)?;
                    values.set(dst, value);
                    self.machine.advance();
                }
                Exit::Store { array, index, value } => {
                    self.symbols.store((array, index.word().into()), value, values, world)?;
                    self.machine.advance();
                }
            }
        }
    }

    fn value(&self, reg: Reg) -> Real {
        self.machine.variables.value(reg).unwrap_or(Real::ZERO)
    }

    /// Does a service, and moves past it unless it waits, has moved control itself, or only comes
    /// before an instruction.
    fn serve(&mut self, service: &Service, world: &mut World) -> ServiceResult {
        let mut halt = None;
        match *service {
            _ if self.is_in_host_call && service.edits_or_leaves() => {
                return Err(RuntimeError::NotInHostCall);
            }
            Service::Declare(var) => {
                self.symbols.make((var, 0), &mut self.machine.variables, world)?;
                return Ok(None);
            }
            Service::Require(lines) => {
                let (target, _) = lines.routine();
                self.machine.program.find(target).ok_or(RuntimeError::NothingToDo(lines))?;
                return Ok(None);
            }
            Service::Transfer { to, kind, live } => {
                self.transfer(line_spec(self.value(to))?, kind, live, world)?;
                return Ok(None);
            }
            Service::Ask { live } => return self.ask(live, world),
            Service::Fail(ref error) => return Err(error.clone()),
            Service::Track(span, cost) => {
                self.hardware.clock.spend(cost);
                self.trace(span, world)?;
            }
            Service::Call { function, dst, arguments } => {
                match self.call(function, arguments.map(|reg| self.value(reg)), world)? {
                    Some(value) => self.machine.variables.set(dst, value),
                    None => return self.wait(world),
                }
            }
            Service::CallHost { name, dst, ref arguments } => {
                let value = self.call_host(name, arguments, world)?;
                self.machine.variables.set(dst, value);
            }
            Service::Answered => {
                if let Some(Some(code)) = self.answers.pop() {
                    self.machine.program.discard(code);
                }
            }
            Service::ValueStatement(statement, reg) => {
                halt = self.value_statement(statement, self.value(reg), world)?
            }
            Service::Statement(ref statement) => halt = self.statement(statement, world)?,
        }
        if !self.is_confirming {
            self.machine.advance();
        }
        Ok(halt)
    }

    fn wait(&mut self, world: &World) -> ServiceResult {
        self.hardware.clock.rest();
        Ok(Some(await_key(world)?.into()))
    }

    fn transfer(
        &mut self,
        to: LineSpec,
        kind: Transfer,
        live: Temporaries,
        world: &World,
    ) -> Result<(), RuntimeError> {
        let number = to.number();
        let (target, scope) = match kind {
            Transfer::Goto | Transfer::GotoInLoop => (Target::Exactly(number), Scope::Line),
            Transfer::Do => to.routine(),
            Transfer::DoRestOfGroup => (Target::From(number), Scope::Group(number.part as u16)),
        };
        let missing = match kind {
            Transfer::Goto | Transfer::GotoInLoop => RuntimeError::NoLine(to),
            Transfer::Do | Transfer::DoRestOfGroup => RuntimeError::NothingToDo(to),
        };
        let found = self.machine.program.enter(target).filter(|(line, _)| line.part == number.part);
        let (_, start) = found.ok_or(missing)?;
        match kind {
            Transfer::Goto => self.machine.jump(start),
            _ => self.machine.call(world, start, scope, live)?,
        }
        Ok(())
    }

    /// Reads a stretch of the current line. Each `?` turns the trace on or off.
    fn trace(&mut self, span: Span, world: &mut World) -> Result<(), CoreError> {
        let Some(source) = self.machine.unit().map(|unit| &unit.source) else { return Ok(()) };
        let text = source.slice(Span { end: span.end.min(source.text.len() as u32), ..span });
        if !self.is_tracing && !text.contains('?') {
            return Ok(());
        }
        let line_end = span.range().contains(&source.text.len()).then_some(NEW_LINE);
        let mut shown = Vec::new();
        for code in charset::codes(text).chain(line_end) {
            if code == b'?' {
                self.is_tracing = !self.is_tracing;
            } else if self.is_tracing {
                shown.push(code);
            }
        }
        self.hardware.print(&shown, world)
    }
}
