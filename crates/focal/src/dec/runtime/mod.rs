//! Runs a program: drives the machine, and hands each service to the part that owns its state.

mod compiler;
mod input;
mod library;
mod report;
mod services;
mod trace;

use rubout_core::error::{CoreError, Report};
use rubout_core::ir::{self, Address};
use rubout_core::machine::{Exit, Machine};
use rubout_core::numbering::Target;
use rubout_core::parsing::Excerpt;
use rubout_core::text::key;
use rubout_core::world::World;
use rubout_core::{Decimal, Stop};

use compiler::Compiler;
use input::Question;
pub(crate) use input::TapeReader;
use trace::Trace;

use crate::Options;
use crate::common::Symbols;
use crate::dec::arithmetic::{FocalNumber, Printer, Scan};
use crate::dec::error::{Evidence, RuntimeError};
use crate::dec::numbering::Selection;
use crate::dec::parser::{self, LineError};
use crate::dec::scope::Scope;
use crate::dec::service::Focal;
use crate::dec::syntax::Line;
use crate::dec::warnings;
use crate::dec::words::Vocabulary;

/// The interrupt key.
pub(crate) const BREAK: char = key::control('C');
/// The group that a device's interrupt does.
const INTERRUPT_GROUP: u16 = 31;

/// Why the runtime has handed control back.
pub(crate) enum Halt {
    Stop(Stop),
    /// The interrupt key has been read.
    Break,
    /// The run is over, and has erased the whole program.
    Erased,
    /// The run is over, and this line is to be edited.
    Modify(Selection, String),
}

#[derive(Clone)]
pub(crate) struct Runtime<N: FocalNumber> {
    machine: Machine<Focal<N>>,
    compiler: Compiler,
    symbols: Symbols,
    printer: Printer,
    reader: TapeReader,
    scope: Scope,
    trace: Trace,
    question: Option<Question>,
    function_state: N::State,
    /// Where the direct command that is running starts.
    command: Option<Address>,
    /// Whether a device has asked for group 31.
    is_signalled: bool,
}

impl<N: FocalNumber> Runtime<N> {
    pub(crate) fn new(vocabulary: Vocabulary, options: &Options) -> Self {
        let mut compiler = Compiler::new(vocabulary, options.digits);
        let mut machine = Machine::default();
        compiler.clear(&mut machine);
        Self {
            machine,
            compiler,
            symbols: Symbols::default(),
            printer: Printer::new(options.digits, options.bare),
            reader: TapeReader::new(&options.tape),
            scope: options.scope,
            trace: Trace::default(),
            question: None,
            function_state: N::initial_state(options.seed),
            command: None,
            is_signalled: false,
        }
    }

    /// Stores a line, which clears the variables, or readies a direct command to run.
    pub(crate) fn enter(
        &mut self,
        line: &Line,
        source: &Excerpt,
        world: &mut World,
    ) -> Result<(), LineError> {
        let room = world.room() + self.symbols.bytes();
        self.command =
            self.compiler.compile(line, source, room, &mut self.machine, &mut world.functions)?;
        if let Some(start) = self.command {
            N::scanned(Scan::DirectCommand, &mut self.function_state);
            self.machine.jump(start);
            return Ok(());
        }
        self.erase_variables();
        if self.machine.program.is_wasteful() {
            self.compiler.compact(&mut self.machine, world);
        }
        Ok(())
    }

    fn erase_variables(&mut self) {
        self.symbols.erase(&mut self.machine.variables);
        self.machine.program.rearm();
    }

    /// Runs the program until there is a reason to stop.
    pub(crate) fn run(&mut self, world: &mut World) -> Result<Halt, RuntimeError> {
        while world.fuel.available() > 0 {
            if self.is_signalled && self.machine.is_at_transfer() {
                self.do_interrupt_group(world)?;
            }
            let exit = if self.trace.is_on() || self.is_signalled {
                self.step(world)?
            } else {
                self.machine.run(world)?
            };
            world.set_memory_used(self.bytes());
            let values = &mut self.machine.variables;
            match exit {
                Exit::OutOfFuel => continue,
                Exit::Breakpoint => return Ok(Halt::Stop(Stop::Breakpoint)),
                Exit::Finished => return Ok(self.finish()),
                Exit::Once(service) => {
                    self.serve(service, world)?;
                    continue;
                }
                Exit::Service(service) => {
                    if let Some(halt) = self.serve(service, world)? {
                        return Ok(halt);
                    }
                }
                Exit::Load { dst, array, index } => {
                    let symbol = (array, index.subscript());
                    let is_new = !self.symbols.has_elements(array)
                        && self.symbols.get(symbol, values).is_none();
                    let value = self.symbols.make(symbol, values, world)?;
                    values.set(dst, value);
                    if is_new
                        && let Some(warning) =
                            self.machine.location().and_then(warnings::mistaken_array)
                    {
                        world.warn(warning);
                    }
                }
                Exit::Store { array, index, value } => {
                    self.symbols.store((array, index.subscript()), value, values, world)?;
                }
            }
            self.trace.has_served((self.machine.pc(), self.machine.depth()));
            self.machine.advance();
        }
        Ok(Halt::Stop(Stop::OutOfFuel))
    }

    /// Runs one instruction, after printing the text that leads up to it.
    fn step(&mut self, world: &mut World) -> Result<Exit<Focal<N>>, CoreError> {
        let position @ (pc, _) = (self.machine.pc(), self.machine.depth());
        let starts_line = self.machine.unit().is_none_or(|unit| unit.start == pc);
        for echo in self.trace.due(position, starts_line, self.compiler.notes()) {
            self.echo(echo, world)?;
        }
        let has_fuel = world.fuel.available() > 0;
        let exit = self.machine.run_for(1, world)?;
        if has_fuel && matches!(exit, Exit::OutOfFuel) {
            self.trace.has_stepped(position, self.compiler.notes());
        }
        Ok(exit)
    }

    pub(crate) fn signal(&mut self) {
        self.is_signalled = true;
    }

    fn do_interrupt_group(&mut self, world: &World) -> Result<(), CoreError> {
        self.is_signalled = false;
        let target = Target::FirstOf(INTERRUPT_GROUP.into());
        let (_, start) = self.machine.program.enter(target).ok_or(CoreError::NoSuchLine(target))?;
        self.machine.interpose(world, start, ir::Scope::Group(INTERRUPT_GROUP))
    }

    /// Goes back to waiting for a command.
    pub(crate) fn finish(&mut self) -> Halt {
        if let Some(command) = self.command.take() {
            self.machine.unwind();
            self.machine.program.discard(command);
        }
        (self.trace, self.question) = (Trace::default(), None);
        Halt::Stop(Stop::Finished)
    }

    pub(crate) fn is_running(&self) -> bool {
        self.command.is_some()
    }

    pub(crate) fn take_has_run(&mut self) -> bool {
        self.machine.program.take_has_run()
    }

    pub(crate) fn reader(&mut self) -> &mut TapeReader {
        &mut self.reader
    }

    /// Describes an error. The run cannot go on afterwards.
    pub(crate) fn report(&mut self, error: RuntimeError) -> Report {
        match self.command {
            Some(_) => report::report(error, &mut self.machine, self.compiler.notes()),
            None => error.report(None, None),
        }
    }

    /// Any sign that the program, with a line that it has rejected, is in another dialect.
    pub(crate) fn other_dialect(&self, rejected: &str) -> Option<Evidence> {
        report::other_dialect(&self.machine.program, Some(rejected))
    }

    /// The line that an interrupt names. The run cannot go on afterwards.
    pub(crate) fn current_line(&mut self) -> Option<Selection> {
        self.command.and_then(|_| report::current_line(&mut self.machine, self.compiler.notes()))
    }

    /// What WRITE prints.
    pub(crate) fn listing(&self, lines: Selection) -> String {
        library::listing(lines.group, &mut self.machine.program.lines(lines.range()))
    }

    /// The text of a line, after its number.
    pub(crate) fn text(&self, line: Selection) -> Option<&str> {
        let found = self.machine.program.find(Target::Exactly(line.number()));
        found.filter(|_| line.step != 0).map(|(_, unit)| parser::body(&unit.source.text))
    }

    /// A variable's value, for the host. One that has never been referred to has none.
    pub(crate) fn get(&self, name: &str, subscripts: &[i64]) -> Option<Decimal> {
        let ((name, key), values) = (symbol::<N>(name, subscripts)?, &self.machine.variables);
        self.symbols.get((values.find(name)?, key), values).map(N::to_decimal)
    }

    /// Sets a variable for the host.
    pub(crate) fn set(
        &mut self,
        name: &str,
        subscripts: &[i64],
        value: Decimal,
        world: &mut World,
    ) -> Result<(), RuntimeError> {
        world.set_memory_used(self.bytes());
        let unknown = || RuntimeError::NoSuchVariable(name.to_owned());
        let (name, key) = symbol::<N>(name, subscripts).ok_or_else(unknown)?;
        let values = &mut self.machine.variables;
        let symbol = (values.declare(name)?, key);
        Ok(self.symbols.store(symbol, N::from_decimal(value)?, values, world)?)
    }

    pub(crate) fn bytes(&self) -> usize {
        self.machine.bytes() + self.symbols.bytes() + self.compiler.notes().bytes()
    }
}

/// The two characters of a host's name that count, and its subscript's key, if FOCAL has such.
fn symbol<'n, N: FocalNumber>(name: &'n str, subscripts: &[i64]) -> Option<(&'n str, i64)> {
    let is_name = name.starts_with(|first: char| first.is_ascii_uppercase() && first != 'F')
        && name.chars().all(|c| c.is_ascii_alphanumeric());
    let key = match *subscripts {
        [] => 0,
        [subscript] => N::from_decimal(subscript.into()).ok()?.subscript(),
        _ => return None,
    };
    is_name.then(|| (&name[..name.len().min(2)], key))
}
