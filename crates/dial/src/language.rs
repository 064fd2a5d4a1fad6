//! DIAL's side of a session: compiling a program, starting it, and reporting how it ends.

use rubout_core::devices::{Functions, World};
use rubout_core::error::{Fault, MOST_ERRORS, Report};
use rubout_core::ir::Address;
use rubout_core::machine::Machine;
use rubout_core::parsing::{Excerpt, Lines, Span};
use rubout_core::session::{Language, Notice, Order, Role, Syntax, Typed};
use rubout_core::variables::Var;
use rubout_core::{Decimal, Error, Limits, Stop};

use crate::arithmetic::Word;
use crate::console::{self, Console};
use crate::error::{Misuse, Problem};
use crate::lower::{Layout, Lowerer};
use crate::parser::{Refusal, parse};
use crate::runtime::Runtime;
use crate::service::Dial;
use crate::source;

/// The most callers that an error lists. Deep recursion would list a million.
const MOST_CALLERS: usize = 10;

#[derive(Default)]
pub(crate) struct Interpreter {
    console: Console,
    machine: Machine<Dial>,
    layout: Layout,
    runtime: Runtime,
    state: State,
    has_run: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum State {
    #[default]
    Empty,
    Compiled,
    Running,
}

/// Compiles a program into a machine of its own, which may take `room` bytes.
fn compile(
    source: &Excerpt,
    limits: &Limits,
    room: usize,
    functions: &mut Functions,
) -> Result<(Machine<Dial>, Layout), Vec<Error>> {
    let mut machine = Machine::default();
    let lowered = parse(&source.text, limits, |program, findings| {
        let code = machine.builder(source.clone(), None);
        let (code, layout, refusals) = Lowerer::program(code, functions, program, findings);
        if !refusals.is_empty() {
            return Err(refusals);
        }
        let elements =
            layout.arrays.iter().fold(0, |sum: usize, array| sum.saturating_add(array.length()));
        let finished = code.finish(room.saturating_sub(elements.saturating_mul(size_of::<Word>())));
        let largest =
            layout.arrays.iter().max_by_key(|array| array.length()).map(|array| array.declared);
        finished.map(|_| layout).map_err(|fault| vec![(fault.into(), largest.unwrap_or_default())])
    });
    let layout = lowered.unwrap_or_else(|refusal| Err(vec![refusal]));
    layout.map(|layout| (machine, layout)).map_err(|mut refusals: Vec<Refusal>| {
        refusals.dedup_by_key(|(problem, span): &mut (Problem, Span)| (problem.to_string(), *span));
        let locate = source.locator();
        refusals
            .into_iter()
            .map(|(problem, span)| problem.report(Some(locate(span))).error())
            .collect()
    })
}

fn warnings(source: &Excerpt, layout: &Layout) -> Vec<Report> {
    let locate = source.locator();
    layout.slips.iter().take(MOST_ERRORS).map(|&(slip, span)| slip.report(locate(span))).collect()
}

impl Interpreter {
    /// Ends the run. The picture and the variables stay as they are.
    fn finish(&mut self) {
        if self.state == State::Running {
            self.state = State::Compiled;
        }
        self.machine.unwind();
        self.runtime.end_run();
        self.runtime.close_files();
        self.console = Console::default();
    }

    /// The procedures that are running, the innermost first, each with the line that called it.
    fn callers(&self) -> Vec<String> {
        let Some(unit) = self.machine.unit() else { return Vec::new() };
        let locate = unit.source.locator();
        let calls = self.machine.addresses().zip(self.machine.addresses().skip(1));
        let describe = |(inside, caller): (Address, Address)| {
            let procedures = &self.layout.procedures;
            let procedure =
                procedures[..procedures.partition_point(|(start, _)| *start <= inside)].last();
            let name = procedure.map_or("", |(_, name)| name);
            format!("in {name}, called at {}", locate(self.machine.program.span_at(caller)))
        };
        let more = self.machine.depth().checked_sub(MOST_CALLERS).filter(|&more| more > 0);
        calls
            .take(MOST_CALLERS)
            .map(describe)
            .chain(more.map(|more| format!("and {more} more calls")))
            .collect()
    }

    fn raise(&mut self, problem: &Problem) -> Error {
        let report = match self.state {
            State::Running => {
                Report { callers: self.callers(), ..problem.report(self.machine.location()) }
            }
            _ => problem.report(None),
        };
        self.finish();
        report.error()
    }

    /// An INTERNAL variable, and the one subscript under which the element is stored.
    fn internal(&self, name: &str, subscripts: &[i64]) -> Option<(Var, Vec<i64>)> {
        let array = self
            .layout
            .internals
            .get(name)
            .filter(|array| array.bounds.len() == subscripts.len())?;
        let mut dimensions = subscripts.iter().zip(&*array.bounds).rev();
        let offset = dimensions.try_fold(0, |offset, (&subscript, &bound)| {
            (1..=bound).contains(&subscript).then(|| offset * bound + subscript - 1)
        })?;
        Some((array.var, subscripts.first().map(|_| offset + 1).into_iter().collect()))
    }
}

impl Interpreter {
    fn store(&mut self, command: Excerpt, world: &mut World) -> Result<(), Error> {
        let room = world.room() + world.canvas.bytes();
        let (mut machine, layout) =
            match compile(&command, &world.limits, room, &mut world.functions) {
                Ok(compiled) => compiled,
                Err(errors) => return Report::together(errors),
            };
        self.machine = Machine::default(); // frees the old arrays before the new are made
        world.canvas.clear();
        layout
            .arrays
            .iter()
            .for_each(|array| machine.variables.dimension(array.var, array.length()));
        warnings(&command, &layout).into_iter().for_each(|warning| world.warn(warning));
        world.will_draw = layout.draws;
        *self = Self { machine, layout, state: State::Compiled, ..Self::default() };
        Ok(())
    }

    /// A program that is typed or entered runs at once.
    fn obey(&mut self, command: Excerpt, world: &mut World) -> Result<(), Error> {
        self.store(command, world)?;
        self.start(world)
    }

    fn start(&mut self, _: &mut World) -> Result<(), Error> {
        if self.state == State::Compiled {
            self.machine.jump(Address::default());
            (self.state, self.has_run) = (State::Running, true);
        }
        Ok(())
    }

    fn interrupt(&mut self, world: &mut World) {
        // That is all that the PDP-10's monitor said.
        world.paper.print("^C\n");
        self.finish();
    }
}

impl Syntax for Interpreter {
    fn next_command(&self, lines: &mut Lines) -> Option<Excerpt> {
        source::next_command(lines)
    }

    fn complete(&self, line: Excerpt) -> Excerpt {
        source::completed(&line)
    }

    fn role(&self, _: &Excerpt) -> Role {
        Role::Program
    }

    fn check(&self, command: &Excerpt, limits: &Limits) -> Vec<Error> {
        match compile(command, limits, usize::MAX, &mut Functions::default()) {
            Ok((_, layout)) => warnings(command, &layout).into_iter().map(Report::error).collect(),
            Err(errors) => errors,
        }
    }

    fn manual(&self) -> &'static str {
        include_str!("help.txt")
    }
}

impl Language for Interpreter {
    fn syntax(&self) -> &dyn Syntax {
        self
    }

    fn take(&mut self, order: Order, world: &mut World) -> Result<(), Error> {
        match order {
            Order::Store(command) => self.store(command, world),
            Order::Obey(command) => self.obey(command, world),
            Order::Start => self.start(world),
        }
    }

    fn notice(&mut self, notice: Notice, world: &mut World) {
        match notice {
            Notice::Interrupt => self.interrupt(world),
            Notice::Press(at, switch) => {
                world.keyboard.insert(&console::mouse_keys(at, switch), world.limits.source_bytes)
            }
            Notice::Elapsed(time) => self.runtime.elapse(time),
            Notice::Signal => {}
        }
    }

    fn listing(&self) -> Option<String> {
        None
    }

    fn typed_command(&mut self, world: &mut World) -> Typed {
        let command = self.console.command(world);
        command.map_or(
            if self.console.is_continuing() { Typed::Unfinished } else { Typed::Nothing },
            Typed::Command,
        )
    }

    fn is_running(&self) -> bool {
        self.state == State::Running
    }

    fn proceed(&mut self, world: &mut World) -> Stop {
        let outcome = self.runtime.run(&mut self.machine, world);
        if matches!(outcome, Ok(Stop::Finished)) {
            self.finish();
        }
        outcome.unwrap_or_else(|problem| Stop::Failed(self.raise(&problem)))
    }

    fn take_has_run(&mut self) -> bool {
        std::mem::take(&mut self.has_run)
    }

    fn fail(&mut self, fault: Fault, _: &mut World) -> Error {
        self.raise(&fault.into())
    }

    fn get(&self, name: &str, subscripts: &[i64]) -> Option<Decimal> {
        let (var, index) = self.internal(name, subscripts)?;
        self.machine.variables.element(var, &index).map(|word| word.get().into())
    }

    fn set(
        &mut self,
        name: &str,
        subscripts: &[i64],
        value: Decimal,
        _: &mut World,
    ) -> Result<(), Error> {
        let mut set = || -> Result<(), Problem> {
            let (var, index) = self
                .internal(name, subscripts)
                .ok_or_else(|| Misuse::NotInternal(name.to_owned()))?;
            self.machine.variables.set_element(var, &index, Word::from_decimal(value)?);
            Ok(())
        };
        set().map_err(|problem| problem.report(None).error())
    }
}
