//! DIAL's side of a session: compiling a program or an entry, starting it, and reporting how it ends.

mod host;
mod tokens;

use std::sync::Arc;

use rubout_core::error::{CoreError, Frame, Report};
use rubout_core::machine::Machine;
use rubout_core::parsing::{Excerpt, Lines};
use rubout_core::session::{
    self, FrontEnd, HostEvent, Request, Role, Syntax, TypedCommand, Variable,
};
use rubout_core::world::{Functions, World};
use rubout_core::{Decimal, Error, Limits, Stop};

use crate::console::{self, CommandReader};
use crate::error::{Diagnostic, RuntimeError};
use crate::lexer::{Token, lex};
use crate::lower::{self, Compiled, Compiler, Unit, Workspace, is_reserved};
use crate::runtime::Runtime;
use crate::service::Dial;
use crate::source;

#[derive(Default)]
pub(crate) struct Interpreter {
    reader: CommandReader,
    machine: Machine<Dial>,
    workspace: Workspace,
    runtime: Runtime,
    /// The last whole program.
    program: Option<Arc<Unit>>,
    /// An entry of the conversation, which is kept only until it has run.
    entry: Option<Arc<Unit>>,
    /// The procedures that have been compiled for the host's calls, since the last entry.
    called: Vec<Arc<Unit>>,
    /// Whether an entry has declared or defined anything since the program was compiled.
    is_amended: bool,
    is_running: bool,
    has_run: bool,
}

impl Interpreter {
    /// An entry adds to what there is. A whole program replaces it all, unless it has errors.
    fn store(&mut self, command: &Excerpt, world: &mut World) -> Result<(), Error> {
        self.drop_entry();
        let mut fresh = (!source::is_entry(command)).then(Self::default);
        let room = match fresh {
            Some(_) => world.room() + world.canvas.bytes(),
            None => world.room().saturating_sub(self.bytes()),
        };
        let Self { machine, workspace, .. } = fresh.as_mut().unwrap_or(self);
        let (functions, limits) = (&mut world.functions, &world.limits);
        let Compiled { unit, added, warnings, draws } =
            Compiler { machine, workspace, functions, limits, room }
                .command(command)
                .map_err(together)?;
        if let Some(fresh) = fresh {
            if let Some(listing) =
                self.rescue_listing().filter(|it| it.trim() != command.text.trim())
            {
                world.edits.displace(listing);
            }
            *self = Self { program: Some(Arc::new(unit)), ..fresh };
            world.canvas.clear();
            world.will_draw = draws;
        } else {
            self.entry = Some(Arc::new(unit));
            self.is_amended |= source::declares_or_defines(&command.text);
            world.will_draw |= draws;
        }
        self.workspace.merge(added, &mut self.machine.variables);
        for warning in warnings {
            world.warn(warning);
        }
        Ok(())
    }

    /// Gives up all the code that is not the program's, the latest first.
    fn drop_entry(&mut self) {
        for unit in self.called.drain(..).rev().chain(self.entry.take()) {
            self.machine.program.discard(unit.start);
        }
    }

    fn current(&self) -> Option<&Unit> {
        self.entry.as_deref().or(self.program.as_deref())
    }

    fn running(&self) -> Option<&Unit> {
        self.current().filter(|_| self.is_running)
    }

    fn start(&mut self) {
        if !self.is_running
            && let Some(unit) = self.current()
        {
            self.machine.jump(unit.start);
            self.is_running = true;
            self.has_run |= self.entry.is_none();
        }
    }

    /// Ends any run. The picture and the variables stay as they are, and so do an entry's files.
    fn finish(&mut self) {
        if std::mem::take(&mut self.is_running) && self.entry.is_none() {
            self.runtime.close_files();
        }
        self.machine.unwind();
        self.runtime.end_run();
        self.drop_entry();
        self.reader = CommandReader::default();
    }

    /// Ends any run with an error.
    fn raise(&mut self, error: &RuntimeError) -> Error {
        let report = match self.running() {
            Some(unit) => unit.report(error, &self.machine),
            None => error.report(None),
        };
        self.finish();
        report.error()
    }
}

/// The errors of a compile, as one.
fn together(errors: Vec<Error>) -> Error {
    Report::together(errors).expect_err("a compile that fails has an error")
}

impl Syntax for Interpreter {
    fn next_command(&self, lines: &mut Lines) -> Option<Excerpt> {
        source::next_command(lines)
    }

    fn role(&self, _: &Excerpt) -> Role {
        Role::Program
    }

    fn is_edit(&self, command: &Excerpt) -> bool {
        !source::is_entry(command) || source::declares_or_defines(&command.text)
    }

    fn check(&self, command: &Excerpt, limits: &Limits) -> Vec<Error> {
        let (machine, functions) = (&mut Machine::default(), &mut Functions::default());
        let workspace =
            if source::is_entry(command) { &self.workspace } else { &Workspace::default() };
        let compiler = Compiler { machine, workspace, functions, limits, room: usize::MAX };
        match compiler.command(command) {
            Ok(compiled) => compiled.warnings.into_iter().map(Report::error).collect(),
            Err(errors) => errors,
        }
    }

    fn tokens(&self, command: &Excerpt) -> Vec<rubout_core::Token> {
        let found = tokens::classify(&command.text).into_iter();
        found.map(|it| session::token(it.value, command, it.span)).collect()
    }

    fn check_function_name(&self, name: &str) -> Result<(), &'static str> {
        let is_word = name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(|c| c.is_ascii_alphanumeric());
        if !is_word {
            return Err("a DIAL name is a letter, and then letters and digits");
        }
        if is_reserved(name) || lex(&format!("{name};"), 0).kinds[0] != Token::Name {
            return Err("it is one of DIAL's own words");
        }
        Ok(())
    }

    fn help_text(&self) -> &'static str {
        include_str!("../help.txt")
    }
}

impl FrontEnd for Interpreter {
    fn name(&self) -> &'static str {
        "DIAL"
    }

    fn bytes(&self) -> usize {
        self.machine.bytes() + self.workspace.bytes() + self.runtime.bytes()
    }

    fn duplicate(&self) -> Box<dyn FrontEnd> {
        Box::new(Self {
            reader: self.reader.clone(),
            machine: self.machine.clone(),
            workspace: self.workspace.clone(),
            runtime: self.runtime.duplicate(),
            program: self.program.clone(),
            entry: self.entry.clone(),
            called: self.called.clone(),
            ..*self
        })
    }

    fn syntax(&self) -> &dyn Syntax {
        self
    }

    fn typed_command(&mut self, world: &mut World) -> TypedCommand {
        self.reader.command(world)
    }

    fn accept(&mut self, request: Request, world: &mut World) -> Result<(), Error> {
        match request {
            Request::Store(command) => self.store(&command, world),
            Request::Obey(command) => self.store(&command, world).map(|()| self.start()),
            Request::Start => {
                self.start();
                Ok(())
            }
        }
    }

    fn is_running(&self) -> bool {
        self.is_running
    }

    fn proceed(&mut self, world: &mut World) -> Stop {
        let outcome = self.runtime.run(&mut self.machine, world);
        if matches!(outcome, Ok(Stop::Finished)) {
            self.finish();
        }
        outcome.unwrap_or_else(|error| Stop::Failed(self.raise(&error)))
    }

    fn take_has_run(&mut self) -> bool {
        std::mem::take(&mut self.has_run)
    }

    fn fail(&mut self, error: CoreError, _: &mut World) -> Error {
        self.raise(&error.into())
    }

    fn notify(&mut self, event: HostEvent, world: &mut World) {
        match event {
            HostEvent::Interrupt => {
                world.paper.print("^C\n"); // which is all that the PDP-10's monitor said
                self.finish();
            }
            HostEvent::Press(at, switch) => {
                world.keyboard.insert(&console::mouse_keys(at, switch), world.limits.source_bytes)
            }
            HostEvent::Elapsed(time) => self.runtime.elapse(time),
            HostEvent::Cancel => self.finish(),
            HostEvent::CloseFiles => self.runtime.close_files(),
            HostEvent::Signal => {}
        }
    }

    fn listing(&self) -> Option<String> {
        None
    }

    fn rescue_listing(&self) -> Option<String> {
        if self.is_amended {
            return Some(lower::listing(&self.workspace));
        }
        let source = self.program.as_ref()?.source();
        source.is_typed().then(|| format!("{}\n", source.text))
    }

    fn frames(&self) -> Box<dyn Iterator<Item = Frame> + '_> {
        Box::new(self.running().into_iter().flat_map(|unit| unit.frames(&self.machine)))
    }

    fn call(
        &mut self,
        name: &str,
        arguments: &[Decimal],
        world: &mut World,
    ) -> Result<Option<Decimal>, Error> {
        self.call_procedure(name, arguments, world).map(Some)
    }

    fn eval(&mut self, expression: &Excerpt, world: &mut World) -> Result<Decimal, Error> {
        self.evaluate(expression, world)
    }

    fn variables(&self) -> Box<dyn Iterator<Item = Variable> + '_> {
        Box::new(self.all_variables())
    }

    fn get(&self, name: &str, subscripts: &[i64]) -> Option<Decimal> {
        self.get_internal(name, subscripts)
    }

    fn set(
        &mut self,
        name: &str,
        subscripts: &[i64],
        value: Decimal,
        _: &mut World,
    ) -> Result<(), Error> {
        self.set_internal(name, subscripts, value).map_err(host::unplaced)
    }
}

#[cfg(test)]
mod tests {
    use crate::lexer::KEYWORDS;
    use crate::service::{Reserved, Routine};

    #[test]
    fn help_explains_every_word() {
        let others = "TITLE ALL FLAG CHAR SYM NUM SW HIT PFLAG NEWLINE NL SPACE TAB RUBOUT SSIZE SCALX SCALY";
        let words = KEYWORDS.iter().map(|it| it.0).chain(Routine::ALL.map(|it| it.0));
        let words = words.chain(Reserved::NAMES).chain(others.split(' '));
        let explained = crate::session(Default::default()).words();
        let missing: Vec<_> = words.filter(|word| !explained.contains(word)).collect();
        assert_eq!(missing, [Reserved::State.name()]);
    }
}
