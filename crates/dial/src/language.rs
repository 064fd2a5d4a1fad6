//! DIAL's side of a session: compiling a program or an entry, starting it, and reporting how it ends.

use rubout_core::error::{CoreError, Report};
use rubout_core::ir::Address;
use rubout_core::machine::Machine;
use rubout_core::parsing::{Excerpt, Lines};
use rubout_core::session::{FrontEnd, HostEvent, Request, Role, Syntax, TypedCommand};
use rubout_core::world::{Functions, World};
use rubout_core::{Decimal, Error, Limits, Stop};

use crate::arithmetic::Word;
use crate::console::{self, CommandReader};
use crate::error::{Diagnostic, RuntimeError};
use crate::lower::{Compiled, Compiler, SourceMap, Workspace};
use crate::runtime::Runtime;
use crate::service::Dial;
use crate::source;

/// The most callers that an error lists. Deep recursion would list a million.
const MOST_CALLERS: usize = 10;

#[derive(Default)]
pub(crate) struct Interpreter {
    reader: CommandReader,
    machine: Machine<Dial>,
    workspace: Workspace,
    runtime: Runtime,
    /// Where the last whole program starts, and its text.
    program: Option<(Address, SourceMap)>,
    /// The same for an entry of the conversation, which is kept only until it has run.
    entry: Option<(Address, SourceMap)>,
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
        let Compiled { start, source_map, added, warnings, draws } =
            match (Compiler { machine, workspace, functions, limits, room }).compile(command) {
                Ok(compiled) => compiled,
                Err(errors) => return Report::together(errors),
            };
        if let Some(fresh) = fresh {
            *self = Self { program: Some((start, source_map)), ..fresh };
            world.canvas.clear();
            world.will_draw = draws;
        } else {
            self.entry = Some((start, source_map));
            world.will_draw |= draws;
        }
        self.workspace.merge(added, &mut self.machine.variables);
        for warning in warnings {
            world.warn(warning);
        }
        Ok(())
    }

    fn bytes(&self) -> usize {
        self.machine.bytes() + self.workspace.bytes() + self.runtime.bytes()
    }

    fn drop_entry(&mut self) {
        if let Some((start, _)) = self.entry.take() {
            self.machine.program.discard(start);
        }
    }

    fn current(&self) -> Option<&(Address, SourceMap)> {
        self.entry.as_ref().or(self.program.as_ref())
    }

    fn start(&mut self) {
        if let Some(&(start, _)) = self.current().filter(|_| !self.is_running) {
            self.machine.jump(start);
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

    /// Ends any run with an error, which names the procedures that were running.
    fn raise(&mut self, error: &RuntimeError) -> Error {
        let mut report = error.report(None);
        if let Some((_, source_map)) = self.current().filter(|_| self.is_running) {
            let find = source_map.finder();
            let position = |address| find(self.machine.program.span_at(address));
            let calls = self.machine.addresses().zip(self.machine.addresses().skip(1));
            let callers = calls.take(MOST_CALLERS).map(|(inside, caller)| {
                let name = position(inside).procedure.unwrap_or_default();
                format!("in {name}, {}", position(caller).as_caller())
            });
            let more = self.machine.depth().checked_sub(MOST_CALLERS).filter(|&more| more > 0);
            let callers =
                callers.chain(more.map(|more| format!("and {more} more calls"))).collect();
            report = Report { callers, ..position(self.machine.pc()).report(error) };
        }
        self.finish();
        report.error()
    }
}

impl Syntax for Interpreter {
    fn next_command(&self, lines: &mut Lines) -> Option<Excerpt> {
        source::next_command(lines)
    }

    fn role(&self, _: &Excerpt) -> Role {
        Role::Program
    }

    fn check(&self, command: &Excerpt, limits: &Limits) -> Vec<Error> {
        let (machine, functions) = (&mut Machine::default(), &mut Functions::default());
        let workspace =
            if source::is_entry(command) { &self.workspace } else { &Workspace::default() };
        match (Compiler { machine, workspace, functions, limits, room: usize::MAX })
            .compile(command)
        {
            Ok(compiled) => compiled.warnings.into_iter().map(Report::error).collect(),
            Err(errors) => errors,
        }
    }

    fn help_text(&self) -> &'static str {
        include_str!("help.txt")
    }
}

impl FrontEnd for Interpreter {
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
            HostEvent::Signal | HostEvent::Cancel | HostEvent::CloseFiles => {}
        }
    }

    fn listing(&self) -> Option<String> {
        None
    }

    fn get(&self, name: &str, subscripts: &[i64]) -> Option<Decimal> {
        let (variables, index) =
            (&self.machine.variables, self.workspace.internal(name, subscripts)?);
        variables.element(variables.find(name)?, &index).map(|word| word.get().into())
    }

    fn set(
        &mut self,
        name: &str,
        subscripts: &[i64],
        value: Decimal,
        _: &mut World,
    ) -> Result<(), Error> {
        let found =
            self.machine.variables.find(name).zip(self.workspace.internal(name, subscripts));
        let set = || -> Result<(), RuntimeError> {
            let (var, index) = found.ok_or_else(|| RuntimeError::NotInternal(name.to_owned()))?;
            self.machine.variables.set_element(var, &index, Word::from_decimal(value)?);
            Ok(())
        };
        set().map_err(|error| error.report(None).error())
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
