//! CAL's side of a session: storing steps, forms and functions, and starting runs.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rubout_core::devices::{Functions, World};
use rubout_core::error::Fault;
use rubout_core::ir::{Address, Dialect};
use rubout_core::machine::Machine;
use rubout_core::numbering::{LineNumber, Target};
use rubout_core::parsing::{Excerpt, Lines};
use rubout_core::session::{Language, Notice, Order, Role, Syntax, Typed};
use rubout_core::variables::Var;
use rubout_core::{Decimal, Error, Limits, Stop};

use crate::Options;
use crate::arithmetic::{self, Value};
use crate::console::Console;
use crate::error::{Misuse, Problem};
use crate::lower::Lowerer;
use crate::parser::{Refusal, parse};
use crate::runtime::answer::Answer;
use crate::runtime::format::Form;
use crate::runtime::pager::Pager;
use crate::runtime::runs::{Pause, Run};
use crate::runtime::{Display, Files, Service, is_variable_name};
use crate::source::{self, listing};
use crate::syntax::{Action, Command};

pub(crate) struct Cal {
    pub(crate) machine: Machine<Self>,
    pub(crate) forms: BTreeMap<i64, StoredForm>,
    /// The memory that the forms take.
    pub(crate) form_bytes: usize,
    pub(crate) functions: BTreeMap<Var, Function>,
    /// The numbers of the TO steps, and of any that have since been deleted.
    pub(crate) transfers: BTreeSet<LineNumber>,
    pub(crate) run: Option<Run>,
    pub(crate) pause: Option<Pause>,
    /// Whether the last stop has been forgotten.
    pub(crate) has_forgotten: bool,
    /// The form that each instruction last used, since the program was started.
    pub(crate) forms_in_use: BTreeMap<Address, i64>,
    pub(crate) console: Console,
    pub(crate) pager: Pager,
    pub(crate) files: Files,
    pub(crate) display: Display,
    /// The answer being typed, once DEMAND has prompted for it.
    pub(crate) answer: Option<Answer>,
}

pub(crate) struct StoredForm {
    pub(crate) form: Arc<Form>,
    pub(crate) source: Excerpt,
}

impl StoredForm {
    pub(crate) fn bytes(&self) -> usize {
        /// Every other character may be a field, with its text.
        const PER_CHARACTER: usize = 48;
        256 + PER_CHARACTER * self.source.text.len()
    }
}

pub(crate) struct Function {
    pub(crate) locals: Vec<Var>,
    pub(crate) start: Address,
    pub(crate) source: Excerpt,
}

impl Dialect for Cal {
    type Number = Value;
    type Service = Service;
    const BINDS: bool = true;
}

impl Cal {
    pub(crate) fn new(options: Options) -> Self {
        Self {
            machine: Machine::default(),
            forms: BTreeMap::new(),
            form_bytes: 0,
            functions: BTreeMap::new(),
            transfers: BTreeSet::new(),
            run: None,
            pause: None,
            has_forgotten: false,
            forms_in_use: BTreeMap::new(),
            console: Console::default(),
            pager: Pager::new(options.heading),
            files: Files::default(),
            display: Display::default(),
            answer: None,
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        self.machine.bytes() + self.form_bytes + self.files.bytes()
    }

    /// Parses a command, and stores it or readies it to run.
    fn take(
        &mut self,
        source: &Excerpt,
        limits: &Limits,
        room: usize,
        hosts: &mut Functions,
    ) -> Result<(), Refusal> {
        parse(&source.text, limits, &mut |command| self.take_parsed(command, source, room, hosts))
    }

    fn take_parsed(
        &mut self,
        command: Command,
        source: &Excerpt,
        room: usize,
        hosts: &mut Functions,
    ) -> Result<(), Problem> {
        let code_room = room.saturating_sub(self.bytes() - self.machine.bytes());
        match command {
            Command::Indirect(number, step) => {
                let old =
                    self.machine.program.find(Target::Exactly(number)).map(|(_, unit)| unit.start);
                Lowerer::new(self.machine.builder(source.clone(), Some(number)), hosts)
                    .line(&step)
                    .finish(code_room)?;
                self.disturb(old);
                if matches!(step.action, Action::To(_)) {
                    self.transfers.insert(number);
                } else {
                    self.transfers.remove(&number);
                }
            }
            Command::Direct(step) => {
                if matches!(step.action, Action::To(_) | Action::DoStep(_) | Action::DoPart(_)) {
                    self.cancel();
                }
                // A direct step is always let in, so that a full session can be told to DELETE.
                let code =
                    Lowerer::new(self.machine.builder(source.clone(), None), hosts).line(&step);
                let start = code.finish(usize::MAX)?;
                self.begin(start);
            }
            Command::Define(definition) => {
                let mut declare = |name| self.machine.variables.declare(source.slice(name));
                let name = declare(definition.name)?;
                let locals =
                    definition.locals.iter().copied().map(declare).collect::<Result<_, _>>()?;
                let code = Lowerer::new(self.machine.builder(source.clone(), None), hosts)
                    .function(&definition.body);
                let start = code.finish(code_room)?;
                self.delete_variable(name);
                self.functions.insert(name, Function { locals, start, source: source.clone() });
            }
            Command::Form(number, text) => {
                let form = StoredForm { form: Arc::new(Form::new(&text)), source: source.clone() };
                if self.bytes() + form.bytes() > room {
                    return Err(Fault::Memory.into());
                }
                self.delete_form(number);
                self.form_bytes += form.bytes();
                self.forms.insert(number, form);
            }
            Command::Go => self.go_on(false)?,
            Command::Step => self.go_on(true)?,
            Command::Cancel => self.cancel(),
        }
        Ok(())
    }

    /// Lowers the steps and functions afresh, to be rid of the code of those that have gone. The old
    /// code is given up only when all of the new is there.
    fn compact(&mut self, world: &mut World) {
        let old = std::mem::take(&mut self.machine.program);
        let functions = std::mem::take(&mut self.functions);
        let steps = old.lines(..).map(|(_, unit)| &unit.source);
        let limits = world.loosest_limits();
        let outcome = steps
            .chain(functions.values().map(|function| &function.source))
            .try_for_each(|source| self.take(source, &limits, usize::MAX, &mut world.functions));
        if outcome.is_err() {
            (self.machine.program, self.functions) = (old, functions);
            self.machine.program.keep_waste();
        }
    }

    fn variable_for_host(&self, name: &str, subscripts: &[i64]) -> Option<(Var, Vec<i64>)> {
        let subscripts = subscripts.iter().copied().map(arithmetic::wrapped).collect();
        Some((self.machine.variables.find(name)?, subscripts))
    }
}

impl Cal {
    fn obey(&mut self, command: Excerpt, world: &mut World) -> Result<(), Error> {
        if command.text.is_empty() || command.text.starts_with(';') {
            return Ok(());
        }
        if self.pause.is_none() && self.machine.program.is_wasteful() {
            self.compact(world);
        }
        let command = command.with_text(&source::fold(&command.text));
        self.take(&command, &world.limits, world.room(), &mut world.functions).map_err(
            |(problem, span)| {
                let report = problem.report(None, Some(command.locate(span)));
                self.announce(&report.message, world);
                report.error()
            },
        )
    }

    fn start(&mut self, world: &mut World) -> Result<(), Error> {
        if self.machine.program.find(Target::From(LineNumber::default())).is_none() {
            return Ok(());
        }
        self.obey(Excerpt::typed("TO STEP 0"), world)
    }

    pub(crate) fn interrupt(&mut self, world: &mut World) {
        self.console.reset();
        self.halt("INTERRUPTED", world);
    }
}

impl Syntax for Cal {
    fn next_command(&self, lines: &mut Lines) -> Option<Excerpt> {
        listing::next_command(lines)
    }

    fn role(&self, command: &Excerpt) -> Role {
        listing::role(&command.text)
    }

    fn check(&self, command: &Excerpt, limits: &Limits) -> Vec<Error> {
        let command = command.with_text(&source::fold(&command.text));
        let refusal = parse(&command.text, limits, &mut |_| Ok(())).err();
        refusal
            .map(|(problem, span)| problem.report(None, Some(command.locate(span))).error())
            .into_iter()
            .collect()
    }

    fn manual(&self) -> &'static str {
        include_str!("help.txt")
    }
}

impl Language for Cal {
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
        if notice == Notice::Interrupt {
            self.interrupt(world);
        }
    }

    fn listing(&self) -> Option<String> {
        Some(self.program_listing()).filter(|listing| !listing.is_empty())
    }

    fn typed_command(&mut self, world: &mut World) -> Typed {
        let command = self.console.command(&mut self.pager, world);
        command.map_or(
            if self.console.is_continuing() { Typed::Unfinished } else { Typed::Nothing },
            Typed::Command,
        )
    }

    fn is_running(&self) -> bool {
        self.run.is_some()
    }

    fn proceed(&mut self, world: &mut World) -> Stop {
        let stop =
            self.run(world).unwrap_or_else(|problem| Stop::Failed(self.raise(problem, world)));
        if stop != Stop::OutOfFuel {
            self.display.flush(&mut world.canvas);
        }
        stop
    }

    fn take_has_run(&mut self) -> bool {
        self.machine.program.take_has_run()
    }

    fn fail(&mut self, fault: Fault, world: &mut World) -> Error {
        self.break_off(fault, world)
    }

    fn get(&self, name: &str, subscripts: &[i64]) -> Option<Decimal> {
        let (var, subscripts) = self.variable_for_host(name, subscripts)?;
        self.look_up(var, &subscripts).ok()?.map(Value::get)
    }

    fn set(
        &mut self,
        name: &str,
        subscripts: &[i64],
        value: Decimal,
        world: &mut World,
    ) -> Result<(), Error> {
        world.hold(self.bytes());
        let mut set = || -> Result<(), Problem> {
            if is_variable_name(name) {
                self.machine.variables.declare(name)?;
            }
            let (var, subscripts) = self
                .variable_for_host(name, subscripts)
                .ok_or_else(|| Misuse::NotAVariable(name.to_owned()))?;
            self.store(var, &subscripts, Value::new(value)?, world)?;
            Ok(world.disk.flush()?)
        };
        set().map_err(|problem| problem.report(None, None).error())
    }
}
