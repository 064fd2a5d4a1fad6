//! FOCAL's side of a session: storing lines, starting runs and reporting how they end.

use rubout_core::devices::{Functions, World};
use rubout_core::error::Fault;
use rubout_core::ir::Address;
use rubout_core::machine::Machine;
use rubout_core::numbering::Target;
use rubout_core::parsing::{Excerpt, Lines, Span};
use rubout_core::program::Program;
use rubout_core::session::{Language, Notice, Order, Role, Syntax, Typed};
use rubout_core::{Decimal, Error, Limits, Location, Stop};

use crate::arithmetic::Format;
use crate::arithmetic::Numeral;
use crate::arithmetic::{Numbers, Scan};
use crate::console::slips::{self, Slip};
use crate::console::{Console, Modification};
use crate::error::{self, Problem, dialects};
use crate::lower::{self, Notes};
use crate::numbering::Selection;
use crate::parser::{Refusal, head, parse};
use crate::runtime::{Symbols, Trace};
use crate::service::Focal;
use crate::syntax::{Command, Line};
use crate::words::{self, Tongue};
use crate::{Digits, Options, source};

pub(crate) struct Interpreter<N: Numbers> {
    pub(crate) options: Options,
    pub(crate) machine: Machine<Focal<N>>,
    pub(crate) notes: Notes,
    pub(crate) activity: Activity,
    pub(crate) console: Console,
    pub(crate) symbols: Symbols,
    pub(crate) format: Format,
    pub(crate) trace: Trace,
    pub(crate) memory: N::Memory,
    /// The answer being typed, once ASK has prompted for it.
    pub(crate) answer: Option<Numeral>,
    /// Whether a device has asked for group 31.
    pub(crate) signalled: bool,
}

pub(crate) enum Activity {
    Idle,
    /// Running the direct command that starts at this address.
    Running(Address),
    Modifying(Modification),
}

impl<N: Numbers> Interpreter<N> {
    pub(crate) fn new(mut options: Options) -> Self {
        let mut focal = Self {
            machine: Machine::default(),
            notes: Notes::default(),
            activity: Activity::Idle,
            console: Console::new(&std::mem::take(&mut options.tape)),
            symbols: Symbols::default(),
            format: Format::initial(options.digits),
            trace: Trace::default(),
            memory: N::memory(options.seed),
            answer: None,
            signalled: false,
            options,
        };
        focal.erase_program();
        focal
    }

    /// Leaves only the title, which is line 0: a comment that GO starts with.
    pub(crate) fn erase_program(&mut self) {
        self.erase_variables();
        (self.machine.program, self.notes) = (Program::default(), Notes::default());
        let title = match self.options.digits {
            Digits::Six => "C-FOCAL,1969",
            Digits::Ten => "C-4WORD@1969",
        };
        let code = self.machine.builder(Excerpt::new("<title>", title), Some(Default::default()));
        let word = Span::from(0..title.find(',').unwrap_or(title.len()));
        let commands = vec![Command { word, action: crate::syntax::Action::Comment }];
        let (line, mut functions) =
            (Line { head: None, commands, flaws: Vec::new() }, Default::default());
        let _ = lower::line(&line, self.options.digits, code, &mut self.notes, &mut functions)
            .finish(usize::MAX);
    }

    /// Lowers a line into the program. Returns the address of a direct command.
    fn compile(
        &mut self,
        line: &Excerpt,
        limits: &Limits,
        room: usize,
        functions: &mut Functions,
    ) -> Result<Option<Address>, Refusal> {
        let (tongue, mut direct) = (self.tongue(), None);
        let Self { machine, notes, options, .. } = self;
        parse(&line.text, tongue, limits, &mut |parsed| {
            let head = parsed.head;
            let code = machine.builder(line.clone(), head.map(|head| head.number.number()));
            notes.truncate(code.here());
            let room = room.saturating_sub(notes.bytes());
            let code = lower::line(&parsed, options.digits, code, notes, functions);
            // A direct command is always let in, so that a full session can be told to ERASE.
            match code.finish(if head.is_some() { room } else { usize::MAX }) {
                Ok(start) => direct = head.is_none().then_some(start),
                Err(Fault::Memory) => return Err(Problem::NoRoomForText),
                Err(fault) => return Err(fault.into()),
            }
            Ok(())
        })?;
        Ok(direct)
    }

    /// Lowers the lines afresh, to be rid of the code of those that have been replaced. If any
    /// cannot be lowered, the old code stays in use.
    fn compact(&mut self, world: &mut World) {
        self.erase_variables();
        let old = (std::mem::take(&mut self.machine.program), std::mem::take(&mut self.notes));
        self.erase_program();
        let limits = world.loosest_limits();
        let is_whole = old.0.lines(..).skip(1).all(|(_, unit)| {
            self.compile(&unit.source, &limits, usize::MAX, &mut world.functions).is_ok()
        });
        if !is_whole {
            (self.machine.program, self.notes) = old;
        }
    }

    fn tongue(&self) -> Tongue {
        if self.options.french { Tongue::French } else { Tongue::English }
    }

    pub(crate) fn bytes(&self) -> usize {
        self.machine.bytes() + self.symbols.bytes() + self.notes.bytes()
    }

    /// Goes back to waiting for a command.
    pub(crate) fn finish(&mut self) {
        if let Activity::Running(command) = std::mem::replace(&mut self.activity, Activity::Idle) {
            self.machine.unwind();
            self.machine.program.discard(command);
        }
        (self.trace, self.answer) = (Trace::default(), None);
    }

    /// The line that an error message names. Finding it may abandon calls.
    ///
    /// It is the line that was last gone to, which is not always the one that is running. A DO of
    /// one line does not count as going to it; a GOTO in a FOR does, even for later passes; and
    /// after a RETURN in a FOR there is none.
    fn current_line(&mut self) -> Option<Selection> {
        let Activity::Running(_) = self.activity else { return None };
        loop {
            let unit = self.machine.unit()?;
            if let Some(sequel) = self.notes.sequel(unit.start..self.machine.pc()) {
                let end = Address::held_in(self.machine.variables.value(sequel)?);
                if end.next() != unit.end {
                    let other =
                        self.machine.program.unit_at(end).filter(|unit| end.next() == unit.end);
                    return other?.number.map(Selection::from);
                }
            }
            let line = unit.number.map(Selection::from).filter(|line| line.group != 0);
            let caller = self.machine.addresses().nth(1);
            if line.is_none() || caller.and_then(|caller| self.notes.does(caller)) != line {
                return line;
            }
            self.machine.abandon_call();
        }
    }

    /// Prints a message as the tape does, and abandons whatever was going on.
    fn abort(&mut self, message: &str, world: &mut World) {
        if !message.is_empty() {
            world.paper.print(&format!("{message} \n"));
        }
        self.console.reset();
        self.finish();
    }

    fn raise_at(
        &mut self,
        problem: &Problem,
        location: Option<Location>,
        world: &mut World,
    ) -> Error {
        /// How many of a program's lines are searched for the marks of another dialect.
        const SAMPLE: usize = 500;
        let stored = self.machine.unit().and_then(|unit| unit.number).filter(|_| self.is_running());
        let mut report = problem.report(self.current_line(), location);
        report.place = stored.map(|line| format!("line {}", Selection::from(line)));
        if stored.is_some() && matches!(problem, Problem::Syntax(_)) {
            let lines = self.machine.program.lines(..).take(SAMPLE);
            report = report.advise(dialects::advice(&mut lines.map(|(_, it)| &*it.source.text)));
        }
        self.abort(&report.message, world);
        report.error()
    }

    pub(crate) fn raise(&mut self, problem: Problem, world: &mut World) -> Error {
        if !matches!(self.activity, Activity::Running(_)) {
            return self.raise_at(&problem, None, world);
        }
        let is_do = self.notes.does(self.machine.pc()).is_some();
        let problem = match problem {
            Problem::Fault(Fault::NoSuchLine(Target::Exactly(line))) if is_do => {
                Problem::NoLineToDo(line.into())
            }
            Problem::Fault(Fault::Memory) if self.machine.is_at_transfer() => Problem::NoRoomToCall,
            other => other,
        };
        self.raise_at(&problem, self.machine.location(), world)
    }
}

impl<N: Numbers> Interpreter<N> {
    fn obey(&mut self, command: Excerpt, world: &mut World) -> Result<(), Error> {
        let line = command.with_text(&source::fold(&command.text));
        let is_watched =
            world.is_helpful && world.console != rubout_core::Console::Teletype && line.is_typed();
        let mut remark = None;
        if is_watched && words::is_numbered(&line.text) {
            let number = head(&line.text).ok();
            let old = number.and_then(|it| self.machine.program.lines(it.number.range()).next());
            remark = number.and(slips::in_line(&line, old.map(|(_, it)| &*it.source.text)));
        } else if is_watched {
            match slips::in_command(&line, self.tongue()) {
                Some(Slip::Harmful(warning)) => {
                    world.warn(warning);
                    return Ok(());
                }
                Some(Slip::Harmless(warning)) => remark = Some(warning),
                None => {}
            }
        }
        remark.into_iter().for_each(|warning| world.warn(warning));
        if line.text.trim_start().starts_with('C') {
            return Ok(());
        }
        let room = world.room() + self.symbols.bytes();
        match self.compile(&line, &world.limits, room, &mut world.functions) {
            Ok(Some(start)) => {
                N::scanned(Scan::DirectCommand, &mut self.memory);
                self.machine.jump(start);
                self.activity = Activity::Running(start);
            }
            Ok(None) if self.machine.program.is_wasteful() => self.compact(world),
            Ok(None) => self.erase_variables(),
            Err((problem, span)) => {
                return Err(self.raise_at(&problem, Some(line.locate(span)), world));
            }
        }
        Ok(())
    }

    fn start(&mut self, world: &mut World) -> Result<(), Error> {
        self.obey(Excerpt::typed(if self.options.french { "V" } else { "G" }), world)
    }

    pub(crate) fn interrupt(&mut self, world: &mut World) {
        if world.console == rubout_core::Console::Editor && !self.is_running() {
            return; // the key has only cleared the editor's line
        }
        let line = self.current_line();
        self.abort(&error::message(error::INTERRUPT, line), world);
    }
}

impl<N: Numbers> Syntax for Interpreter<N> {
    fn next_command(&self, lines: &mut Lines) -> Option<Excerpt> {
        source::next_command(lines)
    }

    fn role(&self, command: &Excerpt) -> Role {
        source::role(&command.text, self.tongue())
    }

    fn check(&self, command: &Excerpt, limits: &Limits) -> Vec<Error> {
        let line = command.with_text(&source::fold(&command.text));
        let mut refusals = Vec::new();
        let refused = parse(&line.text, self.tongue(), limits, &mut |line| {
            refusals.extend(line.flaws.into_iter().map(Refusal::from));
            Ok(())
        });
        refusals.extend(refused.err());
        let report =
            |(problem, span): Refusal| problem.report(None, Some(line.locate(span))).error();
        refusals.into_iter().map(report).collect()
    }

    fn defers_errors(&self) -> bool {
        true
    }

    fn manual(&self) -> &'static str {
        include_str!("help.txt")
    }
}

impl<N: Numbers> Language for Interpreter<N> {
    fn syntax(&self) -> &dyn Syntax {
        self
    }

    fn take(&mut self, order: Order, world: &mut World) -> Result<(), Error> {
        match order {
            Order::Store(command) | Order::Obey(command) => self.obey(command, world),
            Order::Start => self.start(world),
        }
    }

    fn notice(&mut self, notice: Notice, world: &mut World) {
        match notice {
            Notice::Interrupt => self.interrupt(world),
            Notice::Signal => self.signalled = true,
            Notice::Press(..) | Notice::Elapsed(_) => {}
        }
    }

    fn listing(&self) -> Option<String> {
        Some(self.listing(Selection::default())).filter(|listing| source::holds_program(listing))
    }

    fn typed_command(&mut self, world: &mut World) -> Typed {
        self.console.command(world).map_or(Typed::Nothing, Typed::Command)
    }

    fn is_running(&self) -> bool {
        !matches!(self.activity, Activity::Idle)
    }

    fn proceed(&mut self, world: &mut World) -> Stop {
        let outcome = match self.activity {
            Activity::Modifying(_) => self.modify(world),
            _ => self.run(world),
        };
        outcome.unwrap_or_else(|problem| Stop::Failed(self.raise(problem, world)))
    }

    fn take_has_run(&mut self) -> bool {
        self.machine.program.take_has_run()
    }

    fn fail(&mut self, fault: Fault, world: &mut World) -> Error {
        self.raise(fault.into(), world)
    }

    fn get(&self, name: &str, subscripts: &[i64]) -> Option<Decimal> {
        self.look_up(name, subscripts).map(N::to_decimal)
    }

    fn set(
        &mut self,
        name: &str,
        subscripts: &[i64],
        value: Decimal,
        world: &mut World,
    ) -> Result<(), Error> {
        world.hold(self.bytes());
        self.assign(name, subscripts, value, world)
            .map_err(|problem| problem.report(None, None).error())
    }
}
