//! Joins CAL's parts to a session.

use rubout_core::error::{CoreError, Frame, Report};
use rubout_core::parsing::Excerpt;
use rubout_core::session::{FrontEnd, HostEvent, Request, Syntax, TypedCommand, Variable};
use rubout_core::world::World;
use rubout_core::{Decimal, Error, Stop};

use crate::arithmetic;
use crate::console::CommandReader;
use crate::error::{Misuse, RuntimeError};
use crate::parser::{parse, parse_expression};
use crate::review::{CalSyntax, explain, folded};
use crate::runtime::{Pager, Runtime, START};
use crate::source;

pub(crate) struct Interpreter {
    reader: CommandReader,
    runtime: Runtime,
}

impl Interpreter {
    pub(crate) fn new(heading: Option<String>) -> Self {
        Self { reader: CommandReader::default(), runtime: Runtime::new(Pager::new(heading)) }
    }

    /// Stores a command, or readies it to run.
    fn take(&mut self, command: &Excerpt, world: &mut World) -> Result<(), Box<Report>> {
        let tree = parse(&command.text, &world.limits).map_err(|error| explain(error, command))?;
        tree.consume(|parsed| self.runtime.take(parsed, command, world)).map_err(|error| {
            let whole = (command, (0..command.text.len()).into());
            Report { place: source::title(&command.text), ..error.report(None, Some(whole)) }.into()
        })
    }
}

fn wrapped(subscripts: &[i64]) -> Vec<i64> {
    subscripts.iter().copied().map(arithmetic::wrapped).collect()
}

impl FrontEnd for Interpreter {
    fn name(&self) -> &'static str {
        "CAL"
    }

    fn bytes(&self) -> usize {
        self.runtime.bytes()
    }

    fn duplicate(&self) -> Box<dyn FrontEnd> {
        Box::new(Self { reader: self.reader.clone(), runtime: self.runtime.duplicate() })
    }

    fn syntax(&self) -> &dyn Syntax {
        &CalSyntax
    }

    fn typed_command(&mut self, world: &mut World) -> TypedCommand {
        match self.reader.command(self.runtime.pager(), world) {
            Some(command) => TypedCommand::Command(command),
            None if self.reader.is_continuing() => TypedCommand::Unfinished,
            None => TypedCommand::Nothing,
        }
    }

    fn accept(&mut self, request: Request, world: &mut World) -> Result<(), Error> {
        let command = match request {
            Request::Store(command) | Request::Obey(command) => folded(command),
            Request::Start if self.runtime.has_steps() => {
                self.runtime.warn_of_overrun(world);
                Excerpt::typed(START)
            }
            Request::Start => return Ok(()),
        };
        if command.text.is_empty() || command.text.starts_with(';') {
            return Ok(());
        }
        self.take(&command, world).map_err(|report| {
            self.runtime.pager().announce(&report.message, &mut world.paper);
            report.error()
        })
    }

    fn is_running(&self) -> bool {
        self.runtime.is_running()
    }

    fn proceed(&mut self, world: &mut World) -> Stop {
        let stop = self.runtime.proceed(world);
        if let Some(text) = self.runtime.take_recalled() {
            self.reader.recall(&text);
        }
        stop
    }

    fn take_has_run(&mut self) -> bool {
        self.runtime.take_has_run()
    }

    fn fail(&mut self, error: CoreError, world: &mut World) -> Error {
        self.runtime.break_off(error, world)
    }

    fn notify(&mut self, event: HostEvent, world: &mut World) {
        match event {
            HostEvent::Interrupt => {
                self.reader.reset();
                self.runtime.halt("INTERRUPTED", world);
            }
            HostEvent::Cancel => {
                self.reader.reset();
                self.runtime.cancel(world);
            }
            HostEvent::CloseFiles => self.runtime.close_files(),
            _ => {}
        }
    }

    fn listing(&self) -> Option<String> {
        Some(self.runtime.listing()).filter(|listing| !listing.is_empty())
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
        Ok(Some(self.runtime.call(name, arguments, world)?.get()))
    }

    fn eval(&mut self, expression: &Excerpt, world: &mut World) -> Result<Decimal, Error> {
        let source = folded(expression.clone());
        let tree = parse_expression(&source.text, &world.limits)
            .map_err(|error| error.value.report(&source, error.span).error())?;
        let known = world.functions.count();
        let outcome = tree.walk(|expr| self.runtime.eval(expr, &source, world));
        // The expression's code has gone, and so can the names that only it called.
        world.functions.truncate(known);
        Ok(outcome?.get())
    }

    fn variables(&self) -> Box<dyn Iterator<Item = Variable> + '_> {
        Box::new(self.runtime.variables())
    }

    fn get(&self, name: &str, subscripts: &[i64]) -> Option<Decimal> {
        self.runtime.get(name, &wrapped(subscripts))
    }

    fn set(
        &mut self,
        name: &str,
        subscripts: &[i64],
        value: Decimal,
        world: &mut World,
    ) -> Result<(), Error> {
        if !source::is_variable_name(name) {
            return Err(RuntimeError::from(Misuse::NotAVariable(name.to_owned())).unplaced());
        }
        self.runtime.set(name, &wrapped(subscripts), value, world).map_err(RuntimeError::unplaced)
    }
}
