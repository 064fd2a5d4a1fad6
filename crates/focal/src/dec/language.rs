//! FOCAL's side of a session: joins the console and the runtime to core.

use rubout_core::error::{CoreError, Frame, Report};
use rubout_core::parsing::{Excerpt, Lines};
use rubout_core::session::{
    self, FrontEnd, HostEvent, Purpose, Request, Role, Syntax, TypedCommand,
};
use rubout_core::world::World;
use rubout_core::{Console, Decimal, Error, ErrorKind, Limits, Stop, Token, Variable};

use crate::Options;
use crate::dec::arithmetic::FocalNumber;
use crate::dec::console::CommandReader;
use crate::dec::error::{self, RuntimeError};
use crate::dec::highlight;
use crate::dec::parser::{self, LineError};
use crate::dec::runtime::{Halt, Runtime, rejection};
use crate::dec::source;
use crate::dec::summary::Summary;
use crate::dec::syntax::Function;
use crate::dec::warnings::{self, LineChecker};
use crate::dec::words::Vocabulary;

#[derive(Clone)]
pub(crate) struct Interpreter<N: FocalNumber> {
    vocabulary: Vocabulary,
    commands: CommandReader,
    checker: LineChecker,
    runtime: Runtime<N>,
}

impl<N: FocalNumber> Interpreter<N> {
    pub(crate) fn new(options: &Options) -> Self {
        let vocabulary = if options.french { Vocabulary::French } else { Vocabulary::English };
        let runtime = Runtime::new(vocabulary, options);
        Self {
            vocabulary,
            commands: CommandReader::default(),
            checker: LineChecker::default(),
            runtime,
        }
    }

    fn obey(&mut self, command: &Excerpt, world: &mut World) -> Result<(), Error> {
        let line = command.with_text(&source::fold(&command.text, self.vocabulary));
        let is_allowed =
            warnings::allows(&line, self.vocabulary, &|at| self.runtime.text(at), world);
        if !is_allowed || line.text.trim_start().starts_with('C') {
            return Ok(());
        }
        self.enter(&line, world).map_err(|error| {
            let mut report = rejection(&line, error);
            if report.kind == ErrorKind::Syntax
                && !line.is_typed()
                && let Some(evidence) = self.runtime.other_dialect(&line.text)
            {
                report = evidence.advise(report);
            }
            self.abort(&report.message, world);
            report.error()
        })
    }

    fn enter(&mut self, line: &Excerpt, world: &mut World) -> Result<(), LineError> {
        let parsed = parser::parse(&line.text, self.vocabulary, &world.limits)?;
        if world.console != Console::Teletype {
            for warning in self.checker.check(line, &Summary::of(&parsed), self.vocabulary) {
                world.warn(warning);
            }
        }
        self.runtime.enter(&parsed, line, world)
    }

    /// Prints a message as the tape does, and abandons whatever was going on.
    fn abort(&mut self, message: &str, world: &mut World) {
        if !message.is_empty() {
            world.paper.print(&format!("{message} \n"));
        }
        self.commands = CommandReader::default();
        self.runtime.reader().stop();
        self.runtime.finish();
    }

    fn raise(&mut self, error: RuntimeError, world: &mut World) -> Error {
        let report = self.runtime.report(error);
        self.abort(&report.message, world);
        report.error()
    }

    fn interrupt(&mut self, world: &mut World) {
        // At an editor's prompt, the key has only cleared the line.
        if world.console != Console::Editor || self.is_running() {
            let line = self.runtime.current_line();
            self.abort(&error::message(error::INTERRUPT, line), world);
        }
    }
}

impl<N: FocalNumber> FrontEnd for Interpreter<N> {
    fn name(&self) -> &'static str {
        N::NAME
    }

    fn bytes(&self) -> usize {
        self.runtime.bytes()
    }

    fn duplicate(&self) -> Box<dyn FrontEnd> {
        Box::new(self.clone())
    }

    fn syntax(&self) -> &dyn Syntax {
        &self.vocabulary
    }

    fn typed_command(&mut self, world: &mut World) -> TypedCommand {
        self.commands
            .command(self.runtime.reader(), world)
            .map_or(TypedCommand::Nothing, TypedCommand::Command)
    }

    fn accept(&mut self, request: Request, world: &mut World) -> Result<(), Error> {
        let command = match request {
            Request::Store(command) | Request::Obey(command) => command,
            Request::Start => Excerpt::typed(self.vocabulary.go()),
        };
        self.obey(&command, world)
    }

    fn is_running(&self) -> bool {
        self.runtime.is_running() || self.commands.is_modifying()
    }

    fn proceed(&mut self, world: &mut World) -> Stop {
        match self.commands.modify(world).unwrap_or_else(|| self.runtime.run(world)) {
            Ok(Halt::Stop(stop)) => stop,
            Ok(Halt::Break) => {
                self.interrupt(world);
                Stop::Interrupted
            }
            Ok(Halt::Erased) => {
                self.checker = LineChecker::default();
                Stop::Finished
            }
            Ok(Halt::Modify(line, text)) => {
                self.commands.begin_modifying(line, &text, world);
                Stop::Finished
            }
            Err(error) => Stop::Failed(self.raise(error, world)),
        }
    }

    fn take_has_run(&mut self) -> bool {
        self.runtime.take_has_run()
    }

    fn fail(&mut self, error: CoreError, world: &mut World) -> Error {
        self.raise(error.into(), world)
    }

    fn notify(&mut self, event: HostEvent, world: &mut World) {
        match event {
            HostEvent::Interrupt => self.interrupt(world),
            HostEvent::Cancel if self.is_running() => self.abort("", world),
            HostEvent::Signal => self.runtime.signal(),
            HostEvent::Cancel
            | HostEvent::CloseFiles
            | HostEvent::Press(..)
            | HostEvent::Elapsed(_) => {}
        }
    }

    fn listing(&self) -> Option<String> {
        self.runtime.whole_listing()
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
        if !arguments.is_empty() {
            return Err(RuntimeError::Arguments.report(None, None).error());
        }
        self.runtime.call(name, world)?;
        Ok(None)
    }

    fn eval(&mut self, expression: &Excerpt, world: &mut World) -> Result<Decimal, Error> {
        self.runtime.eval(&expression.with_text(&expression.text.to_ascii_uppercase()), world)
    }

    fn variables(&self) -> Box<dyn Iterator<Item = Variable> + '_> {
        Box::new(self.runtime.variables())
    }

    fn starts_at_zero(&self) -> bool {
        true
    }

    fn get(&self, name: &str, subscripts: &[i64]) -> Option<Decimal> {
        self.runtime.get(name, subscripts)
    }

    fn set(
        &mut self,
        name: &str,
        subscripts: &[i64],
        value: Decimal,
        world: &mut World,
    ) -> Result<(), Error> {
        let outcome = self.runtime.set(name, subscripts, value, world);
        outcome.map_err(|error| error.report(None, None).error())
    }
}

impl Syntax for Vocabulary {
    fn next_command(&self, lines: &mut Lines) -> Option<Excerpt> {
        source::next_command(lines)
    }

    fn role(&self, command: &Excerpt) -> Role {
        source::role(&command.text, *self)
    }

    fn is_listing_title(&self, comment: &Excerpt) -> bool {
        let names_focal = ["FOCAL", "4WORD"].iter().any(|name| comment.text.contains(name));
        comment.text.starts_with("C-") && names_focal
    }

    fn check(&self, command: &Excerpt, limits: &Limits) -> Vec<Error> {
        let line = command.with_text(&source::fold(&command.text, *self));
        let errors = match parser::parse(&line.text, *self, limits) {
            Ok(parsed) => {
                Summary::of(&parsed).errors(&line.text).into_iter().map(Into::into).collect()
            }
            Err(error) => vec![error],
        };
        errors.into_iter().map(|error| rejection(&line, error).error()).collect()
    }

    fn file_warnings(&self, lines: Lines, limits: &Limits, purpose: Purpose) -> Vec<Report> {
        warnings::in_file(lines, *self, limits, purpose)
    }

    fn tokens(&self, command: &Excerpt) -> Vec<Token> {
        let line = command.with_text(&source::fold(&command.text, *self));
        let found = highlight::classify(&line.text, *self);
        found.into_iter().map(|it| session::token(it.value, &line, it.span)).collect()
    }

    fn check_function_name(&self, name: &str) -> Result<(), &'static str> {
        if Function::is_left_to_host(name) {
            Ok(())
        } else {
            Err("FOCAL leaves only FNEW, FX, FCOM and FADC to its host")
        }
    }

    fn defers_errors(&self) -> bool {
        true
    }

    fn help_text(&self) -> &'static str {
        include_str!("help.txt")
    }
}
