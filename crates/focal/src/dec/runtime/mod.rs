//! Runs a program: drives the machine, and hands each service to the part that owns its state.

mod compiler;
mod host;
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
use rubout_core::world::{Argument, World};
use rubout_core::{Frame, Stop};

use compiler::Compiler;
use input::Question;
pub(crate) use input::TapeReader;
pub(crate) use report::rejection;
use trace::Trace;

use crate::Options;
use crate::common::{Symbol, Symbols};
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
    function_state: N::State,
    run: Run,
    /// Room for the arguments of the host's functions, which is used again.
    arguments: Vec<Argument>,
}

/// What lasts only as long as a run, and is set aside for a host's call.
#[derive(Clone, Default)]
struct Run {
    mode: Mode,
    /// Where the direct command that is running starts.
    command: Option<Address>,
    trace: Trace,
    question: Option<Question>,
    /// Whether a device has asked for group 31.
    is_signalled: bool,
}

impl Run {
    fn new(mode: Mode) -> Self {
        Self { mode, ..Self::default() }
    }
}

/// Whom a run is for.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Mode {
    #[default]
    Command,
    /// A host's call, which may not change the lines of the run beneath it.
    Call,
    /// A host's expression, which only looks: it adds nothing to the symbol table.
    Eval,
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
            function_state: N::initial_state(options.seed),
            run: Run::default(),
            arguments: Vec::new(),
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
        self.run.command =
            self.compiler.compile(line, source, room, &mut self.machine, &mut world.functions)?;
        if let Some(start) = self.run.command {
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
            if self.run.is_signalled && self.machine.is_at_transfer() {
                self.do_interrupt_group(world)?;
            }
            let exit = if self.run.trace.is_on() || self.run.is_signalled {
                self.step(world)?
            } else {
                self.machine.run(world)?
            };
            world.set_memory_used(self.bytes());
            match exit {
                Exit::OutOfFuel => continue,
                Exit::Breakpoint => return Ok(Halt::Stop(Stop::Breakpoint)),
                Exit::Finished => return Ok(self.finish()),
                Exit::Once(id) => {
                    self.serve(self.machine.service(id), world)?;
                    continue;
                }
                Exit::Service(id) => {
                    if let Some(halt) = self.serve(self.machine.service(id), world)? {
                        return Ok(halt);
                    }
                }
                Exit::Load { dst, array, index } => {
                    let value = self.load((array, index.subscript()), world)?;
                    self.machine.variables.set(dst, value);
                }
                Exit::Store { array, index, value } => {
                    let symbol = (array, index.subscript());
                    self.symbols.store(symbol, value, &mut self.machine.variables, world)?;
                }
            }
            self.run.trace.note_served((self.machine.pc(), self.machine.depth()));
            self.machine.advance();
        }
        Ok(Halt::Stop(Stop::OutOfFuel))
    }

    /// An element's value. One that is new is entered as zero.
    fn load(&mut self, symbol @ (array, _): Symbol, world: &mut World) -> Result<N, CoreError> {
        if let Some(value) = self.symbols.get(symbol, &self.machine.variables) {
            return Ok(value);
        }
        if !self.symbols.has_elements(array)
            && let Some(warning) = self.machine.location().and_then(warnings::mistaken_array)
        {
            world.warn(warning);
        }
        self.make(symbol, world)?;
        Ok(N::ZERO)
    }

    /// Enters a variable or an element in the symbol table, if it is new.
    fn make(&mut self, symbol: Symbol, world: &World) -> Result<(), CoreError> {
        if self.run.mode != Mode::Eval {
            self.symbols.make(symbol, &mut self.machine.variables, world)?;
        }
        Ok(())
    }

    /// Runs one instruction, after printing the text that leads up to it.
    fn step(&mut self, world: &mut World) -> Result<Exit<Focal<N>>, CoreError> {
        let position @ (pc, _) = (self.machine.pc(), self.machine.depth());
        let starts_line = self.machine.unit().is_none_or(|unit| unit.start == pc);
        for echo in self.run.trace.due(position, starts_line, self.compiler.notes()) {
            self.echo(echo, world)?;
        }
        let has_fuel = world.fuel.available() > 0;
        let exit = self.machine.run_for(1, world)?;
        if has_fuel && matches!(exit, Exit::OutOfFuel) {
            self.run.trace.note_stepped(position, self.compiler.notes());
        }
        Ok(exit)
    }

    pub(crate) fn signal(&mut self) {
        self.run.is_signalled = true;
    }

    fn do_interrupt_group(&mut self, world: &World) -> Result<(), CoreError> {
        self.run.is_signalled = false;
        let target = Target::FirstOf(INTERRUPT_GROUP.into());
        let (_, start) = self.machine.program.enter(target).ok_or(CoreError::NoSuchLine(target))?;
        self.machine.interpose(world, start, ir::Scope::Group(INTERRUPT_GROUP))
    }

    /// Goes back to waiting for a command.
    pub(crate) fn finish(&mut self) -> Halt {
        if let Some(command) = self.run.command.take() {
            self.machine.unwind();
            self.machine.program.discard(command);
        }
        (self.run.trace, self.run.question) = (Trace::default(), None);
        Halt::Stop(Stop::Finished)
    }

    pub(crate) fn is_running(&self) -> bool {
        self.run.command.is_some()
    }

    pub(crate) fn take_has_run(&mut self) -> bool {
        self.machine.program.take_has_run()
    }

    pub(crate) fn reader(&mut self) -> &mut TapeReader {
        &mut self.reader
    }

    /// Describes an error. The run cannot go on afterwards.
    pub(crate) fn report(&mut self, error: RuntimeError) -> Report {
        match self.run.command {
            Some(_) => report::report(error, &mut self.machine, &self.compiler),
            None => error.report(None, None),
        }
    }

    /// Where the run is, and then each of its callers.
    pub(crate) fn frames(&self) -> impl Iterator<Item = Frame> {
        report::frames(&self.machine, self.compiler.vocabulary()).take_while(|_| self.is_running())
    }

    /// Any sign that the program, with a line that it has rejected, is in another dialect.
    pub(crate) fn other_dialect(&self, rejected: &str) -> Option<Evidence> {
        report::other_dialect(&self.machine.program, Some(rejected))
    }

    /// The line that an interrupt names. The run cannot go on afterwards.
    pub(crate) fn current_line(&mut self) -> Option<Selection> {
        self.run
            .command
            .and_then(|_| report::current_line(&mut self.machine, self.compiler.notes()))
    }

    /// What WRITE prints.
    pub(crate) fn listing(&self, lines: Selection) -> String {
        library::listing(lines.group, &mut self.machine.program.lines(lines.range()))
    }

    /// What LIBRARY SAVE would write, unless there is no program.
    pub(crate) fn whole_listing(&self) -> Option<String> {
        let has_lines = self.machine.program.lines(..).any(|(number, _)| number.part != 0);
        has_lines.then(|| self.listing(Selection::default()))
    }

    /// The text of a line, after its number.
    pub(crate) fn text(&self, line: Selection) -> Option<&str> {
        let found = self.machine.program.find(Target::Exactly(line.number()));
        found.filter(|_| line.step != 0).map(|(_, unit)| parser::body(&unit.source.text))
    }

    pub(crate) fn bytes(&self) -> usize {
        self.machine.bytes() + self.symbols.bytes() + self.compiler.notes().bytes()
    }
}
