//! What each service does.

use std::cmp::Ordering;

use rubout_core::error::CoreError;
use rubout_core::parsing::{Excerpt, Span};
use rubout_core::session::save_listing;
use rubout_core::variables::Reg;
use rubout_core::world::{Argument, Caller, FunctionId, World};
use rubout_core::{Item, Stop};

use super::input::Reply;
use super::{Halt, Mode, Runtime, library};
use crate::common::{Place, Symbol};
use crate::dec::arithmetic::{FocalNumber, MathFunction, Scan};
use crate::dec::error::RuntimeError;
use crate::dec::numbering::Selection;
use crate::dec::scope::Scope;
use crate::dec::service::{Echo, Service};
use crate::dec::syntax::LibraryCommand;

/// A reason to stop, or `None` to go on with the next instruction.
type ServiceResult = Result<Option<Halt>, RuntimeError>;

impl<N: FocalNumber> Runtime<N> {
    pub(super) fn serve(&mut self, service: Service, world: &mut World) -> ServiceResult {
        match service {
            Service::Text(text) => world.print(&text)?,
            Service::Control(text) => world.print(text)?,
            Service::Type(reg) => world.print(self.printer.text(self.value(reg).printable()))?,
            Service::Format(format) => self.printer.set_format(format),
            Service::Table => self.type_table(world)?,
            Service::Ask { place, out_of_tape } => return self.ask(place, out_of_tape, world),
            Service::Write(lines) => world.print(&self.listing(lines))?,
            Service::Modify(_)
            | Service::EraseLines(_)
            | Service::Library(LibraryCommand::Call, ..)
                if self.run.mode != Mode::Command =>
            {
                return Err(RuntimeError::EditInCall);
            }
            Service::Modify(line) => {
                let text = self.text(line).ok_or(RuntimeError::NoLineToModify(line))?.to_owned();
                self.finish();
                return Ok(Some(Halt::Modify(line, text)));
            }
            Service::EraseLines(lines) => {
                world.edits.mark_edited();
                return Ok(Some(self.erase_lines(lines)));
            }
            Service::EraseVariables => {
                world.fuel.consume(self.machine.variables.all().count() as u64);
                self.erase_variables();
            }
            Service::Library(command, name) => return self.library(command, name, world),
            Service::Quit => return Ok(Some(self.finish())),
            Service::SwitchTape => self.reader.switch(),
            Service::SyntaxError(error) => return Err(error.into()),
            Service::BadNumeral(error) => return Err(error.into()),
            Service::Make(place) => self.make(self.symbol(place), world)?,
            Service::Echo(echo) => self.echo(echo, world)?,
            Service::Scanned(scan) => N::scanned(scan, &mut self.function_state),
            Service::EndOfLine if self.machine.depth() > 0 => {}
            Service::EndOfLine => N::scanned(Scan::DirectCommand, &mut self.function_state),
            Service::Impure { function, dst, a } => {
                let value = N::impure(function, self.value(a), &mut self.function_state)?;
                self.machine.variables.set(dst, value);
            }
            Service::Display { dst, x, y } => {
                let value = display(self.scope, self.value(x), self.value(y), world)?;
                self.machine.variables.set(dst, value);
            }
            Service::Installed(id, _) if world.functions.is_defined(id) => {}
            Service::Installed(_, name) => {
                return Err(CoreError::NoFunction(name.to_owned()).into());
            }
            Service::Host { id, dst, arguments } => {
                let value = self.call_host(id, &arguments, world)?;
                self.machine.variables.set(dst, value);
            }
        }
        Ok(None)
    }

    fn call_host(
        &mut self,
        id: FunctionId,
        arguments: &[Reg],
        world: &mut World,
    ) -> Result<N, CoreError> {
        // Only FADC can be missing by now, and with no converter it reads zero.
        if !world.functions.is_defined(id) {
            return Ok(N::ZERO);
        }
        self.arguments.clear();
        for &reg in arguments {
            self.arguments.push(Argument::Value(self.value(reg).to_decimal()));
        }
        Ok(N::from_decimal(world.call(id, &mut self.arguments)?)?)
    }

    fn value(&self, reg: Reg) -> N {
        self.machine.variables.value(reg).unwrap_or(N::ZERO)
    }

    fn symbol(&self, place: Place) -> Symbol {
        (place.var, place.index.map_or(0, |index| self.value(index).subscript()))
    }

    /// `TYPE $`. A one-letter name is filled out with `@`, the character whose code is zero.
    fn type_table(&mut self, world: &mut World) -> Result<(), CoreError> {
        let values = &self.machine.variables;
        for ((var, key), value) in self.symbols.by_age(values) {
            let name = self.run.trace.doubled(&format!("{:@<2}(", values.name(var)));
            let closer = self.run.trace.doubled(")");
            let value = self.printer.text(value.printable());
            world.print(&format!("{name}{}{closer}{value}\n", N::show_subscript(key)))?;
        }
        Ok(())
    }

    fn ask(&mut self, place: Place, out_of_tape: Reg, world: &mut World) -> ServiceResult {
        let (symbol, values) = (self.symbol(place), &mut self.machine.variables);
        if self.run.question.is_none() {
            self.symbols.make(symbol, values, world)?;
            world.print(self.printer.prompt())?;
        }
        let question = self.run.question.take().unwrap_or_default();
        let reply = question.read(N::overflows, &mut self.reader, world)?;
        values.set(out_of_tape, N::from_whole(matches!(reply, Reply::OutOfTape).into()));
        match reply {
            Reply::Number(answer) => {
                self.symbols.store(symbol, N::read(&answer)?, values, world)?
            }
            Reply::Unchanged | Reply::OutOfTape => {}
            Reply::Break => return Ok(Some(Halt::Break)),
            Reply::NotYet(question) => {
                self.run.question = Some(question);
                return Ok(Some(Halt::Stop(Stop::Input)));
            }
        }
        Ok(None)
    }

    /// Reads a stretch of the current line, for the trace.
    pub(super) fn echo(&mut self, echo: Echo, world: &mut World) -> Result<(), CoreError> {
        let span = match echo {
            Echo::Text(span) => span,
            Echo::Either { a, b, start, ends: [below, at, above] } => {
                let end = match self.value(a).compare(self.value(b)) {
                    Ordering::Less => below,
                    Ordering::Equal => at,
                    Ordering::Greater => above,
                };
                Span { start, end }
            }
        };
        match self.machine.unit() {
            Some(unit) => world.print(&self.run.trace.read(&unit.source, span)),
            None => Ok(()),
        }
    }

    /// Erases lines. That erases the variables too, and stops the program.
    fn erase_lines(&mut self, lines: Selection) -> Halt {
        let halt = self.finish();
        self.erase_variables();
        if lines.group == 0 {
            self.compiler.clear(&mut self.machine);
            return Halt::Erased;
        }
        self.machine.program.remove(lines.range());
        halt
    }

    fn library(&mut self, command: LibraryCommand, name: Span, world: &mut World) -> ServiceResult {
        let Some(line) = self.machine.unit().map(|unit| unit.source.clone()) else {
            return Ok(None);
        };
        let file = library::file_for(line.slice(name), world);
        match command {
            LibraryCommand::Save => {
                let listing = self.listing(Selection::default());
                if save_listing(&self.compiler.vocabulary(), &file, &listing, world)?.is_pending() {
                    return Ok(Some(Halt::Stop(Stop::Input)));
                }
            }
            LibraryCommand::Delete => world.remove_file(&file)?,
            LibraryCommand::List => library::list(world)?,
            LibraryCommand::Call => {
                let rest = &line.text[name.end as usize..];
                return self.library_call(&file, rest, world).map(Some);
            }
        }
        Ok(None)
    }

    /// Puts a file in place of the program. A direct command then goes on with the `rest` of its
    /// line, and a running program chains to the new one.
    fn library_call(
        &mut self,
        file: &str,
        rest: &str,
        world: &mut World,
    ) -> Result<Halt, RuntimeError> {
        let lines = world.read_program(file)?;
        let is_direct = self.machine.unit().is_none_or(|unit| unit.number.is_none());
        let caller = if is_direct { Caller::User } else { Caller::Program };
        if world.confirm_load(file, self.whole_listing(), caller, &mut World::say)?.is_pending() {
            return Ok(Halt::Stop(Stop::Input));
        }
        match caller {
            Caller::User if rest.trim().is_empty() => {}
            Caller::User => world.queue.obey_first(Excerpt::typed(rest)),
            Caller::Program
                if library::starts_itself(lines.clone(), self.compiler.vocabulary()) => {}
            Caller::Program => world.queue.start_first(),
        }
        world.queue.read_first(lines);
        Ok(self.erase_lines(Selection::default()))
    }
}

/// FDIS.
fn display<N: FocalNumber>(scope: Scope, x: N, y: N, world: &mut World) -> Result<N, CoreError> {
    world.ensure_room(0)?;
    world.canvas.draw(Item::Dot(scope.point(x.subscript(), y.subscript())));
    Ok(N::pure(MathFunction::Integer).map_or(Ok(y), |whole| whole(y))?)
}
