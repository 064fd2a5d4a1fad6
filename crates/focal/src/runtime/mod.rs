//! What only FOCAL does while a program runs.

mod library;
mod symbols;
mod trace;

use rubout_core::devices::{Argument, FunctionId, World};
use rubout_core::error::{Fault, Report};
use rubout_core::ir::Scope;
use rubout_core::machine::Exit;
use rubout_core::numbering::Target;
use rubout_core::text::key;
use rubout_core::variables::Reg;
use rubout_core::{Console, Item, Location, Picture, Point, Stop};

pub(crate) use symbols::Symbols;
pub(crate) use trace::Trace;

use crate::arithmetic::Maths;
use crate::arithmetic::Numeral;
use crate::arithmetic::{Numbers, Scan};
use crate::console::Key;
use crate::error::{Problem, hints};
use crate::language::Interpreter;
use crate::numbering::Selection;
use crate::service::{Place, Service};
use crate::words::OPENERS;

/// The group that a device's interrupt does.
const INTERRUPT_GROUP: u16 = 31;

/// A reason to stop, or `None` to go on with the next instruction.
pub(crate) type Served = Result<Option<Stop>, Problem>;

/// Warns if an array that has never been set is spelled like another language's function.
fn warn_of_call(location: Location, world: &mut World) {
    let text = location.text().get(location.span()).unwrap_or_default();
    let name = text.split(OPENERS).next().unwrap_or_default();
    if let Some(hint) = hints::function(name) {
        let explanation = format!("{name} is not a function, but an array that holds zeros");
        world.warn(Report::warning(explanation, Some(location)).advise(Some(hint)));
    }
}

impl<N: Numbers> Interpreter<N> {
    /// Runs the program until there is a reason to stop.
    pub(crate) fn run(&mut self, world: &mut World) -> Result<Stop, Problem> {
        loop {
            if world.fuel.available() == 0 {
                return Ok(Stop::OutOfFuel);
            }
            if self.signalled && self.machine.is_at_transfer() {
                self.do_interrupt_group(world)?;
            }
            let exit = match self.trace.is_on || self.signalled {
                true => self.step(world)?,
                false => self.machine.run(world)?,
            };
            world.hold(self.bytes());
            match exit {
                Exit::OutOfFuel => continue,
                Exit::Finished => {
                    self.finish();
                    return Ok(Stop::Finished);
                }
                Exit::Once(service) => {
                    self.serve(service, world)?;
                    continue;
                }
                Exit::Service(service) => {
                    if let Some(stop) = self.serve(service, world)? {
                        return Ok(stop);
                    }
                }
                Exit::Load { dst, array, index } => {
                    if !self.symbols.knows(array) {
                        self.machine.location().into_iter().for_each(|at| warn_of_call(at, world));
                    }
                    let value = self.make(array, index.subscript(), world)?;
                    self.machine.variables.set(dst, value);
                }
                Exit::Store { array, index, value } => {
                    self.store(array, index.subscript(), value, world)?
                }
            }
            self.trace.has_done(self.machine.pc(), self.machine.depth());
            self.machine.advance();
        }
    }

    fn do_interrupt_group(&mut self, world: &World) -> Result<(), Fault> {
        self.signalled = false;
        let target = Target::FirstOf(INTERRUPT_GROUP.into());
        let (_, start) = self.machine.program.enter(target).ok_or(Fault::NoSuchLine(target))?;
        self.machine.interpose(world, start, Scope::Group(INTERRUPT_GROUP))
    }

    fn value(&self, reg: Reg) -> N {
        self.machine.variables.value(reg).unwrap_or(N::ZERO)
    }

    fn serve(&mut self, service: Service, world: &mut World) -> Served {
        match service {
            Service::Text(text) => world.print(&text)?,
            Service::Type(reg) => world.print(&self.formatted(self.value(reg)))?,
            Service::Format(format) => self.format = format,
            Service::Table => self.type_table(world)?,
            Service::Ask { place, out_of_tape } => return self.ask(place, out_of_tape, world),
            Service::Write(lines) => world.print(&self.listing(lines))?,
            Service::Modify(line) => return self.begin_modifying(line, world),
            Service::EraseLines(lines) => {
                world.shelf.mark_edited();
                return Ok(Some(self.erase_lines(lines)));
            }
            Service::EraseVariables => {
                world.fuel.burn(self.machine.variables.all().count() as u64);
                self.erase_variables();
            }
            Service::Library(shelving, name, rest) => {
                return self.library(shelving, &name, &rest, world);
            }
            Service::Quit => {
                self.finish();
                return Ok(Some(Stop::Finished));
            }
            Service::Reader => self.console.switch_reader(),
            Service::Fail(problem) => return Err(problem),
            Service::Make(place) => _ = self.make(place.var, self.key(place), world)?,
            Service::Echo(echo) => self.echo(echo, world)?,
            Service::Scanned(scan) => N::scanned(scan, &mut self.memory),
            Service::EndOfLine if self.machine.depth() > 0 => {}
            Service::EndOfLine => N::scanned(Scan::DirectCommand, &mut self.memory),
            Service::Impure { function, dst, a } => {
                let value = N::impure(function, self.value(a), &mut self.memory)?;
                self.machine.variables.set(dst, value);
            }
            Service::Display { dst, x, y } => self.display(dst, x, y, world)?,
            Service::Installed(id, _) if world.functions.is_defined(id) => {}
            Service::Installed(_, name) => return Err(Fault::NoFunction(name.to_owned()).into()),
            Service::Host { id, dst, arguments } => self.call_host(id, dst, &arguments, world)?,
        }
        Ok(None)
    }

    fn key(&self, place: Place) -> i64 {
        place.index.map_or(0, |index| self.value(index).subscript())
    }

    fn formatted(&self, value: N) -> String {
        let mut text = String::with_capacity(24);
        text.extend((!self.options.bare).then_some('='));
        self.format.write(value.printable(), self.options.digits, &mut text);
        text
    }

    fn ask(&mut self, place: Place, out_of_tape: Reg, world: &mut World) -> Served {
        let mut answer = match self.answer.take() {
            Some(answer) => answer,
            None => {
                self.make(place.var, self.key(place), world)?;
                world.print(if self.options.bare { "" } else { ":" })?;
                Numeral::default()
            }
        };
        self.machine.variables.set(out_of_tape, N::ZERO);
        loop {
            let key = match self.console.answer_key(answer.is_begun(), world) {
                Key::Typed(key) => key,
                Key::Backspace => {
                    world.fuel.burn(1 + answer.length() as u64);
                    answer.pop();
                    continue;
                }
                Key::OutOfTape => {
                    self.machine.variables.set(out_of_tape, N::from_whole(1));
                    return Ok(None);
                }
                Key::NotYet if world.keyboard.has_ended() => return Err(Fault::InputEnded.into()),
                Key::NotYet => {
                    self.answer = Some(answer);
                    return Ok(Some(Stop::Input));
                }
            };
            world.fuel.burn(1);
            match key {
                _ if key == key::control('C') => {
                    self.interrupt(world);
                    return Ok(Some(Stop::Interrupted));
                }
                key::RUBOUT | key::LINE_FEED => {}
                '_' | '←' => answer = Numeral::default(),
                // The Teletype's ALT MODE key had the code of `}`.
                key::ESCAPE | '}' => return Ok(None),
                _ if !answer.push(key) => break,
                _ if N::overflows(&answer) => break,
                _ if answer.length() > world.limits.line_length => {
                    return Err(Fault::LineLength(world.limits.line_length).into());
                }
                _ => {}
            }
        }
        self.store(place.var, self.key(place), N::read(&answer)?, world)?;
        Ok(None)
    }

    /// FDIS. The scope's registers have ten bits.
    fn display(&mut self, dst: Reg, x: Reg, y: Reg, world: &mut World) -> Result<(), Problem> {
        let (x, y) = (self.value(x), self.value(y));
        let on_screen = |value: N| value.subscript().rem_euclid(Picture::SIZE.into()) as i32;
        world.afford(0)?;
        world.canvas.draw(Item::Dot(Point { x: on_screen(x), y: on_screen(y) }));
        let whole = N::pure(Maths::Integer).map_or(Ok(y), |whole| whole(y))?;
        self.machine.variables.set(dst, whole);
        Ok(())
    }

    fn call_host(
        &mut self,
        id: FunctionId,
        dst: Reg,
        arguments: &[Reg],
        world: &mut World,
    ) -> Result<(), Problem> {
        // Only FADC can be missing by now, and with no converter it reads zero.
        let mut value = N::ZERO;
        if world.functions.is_defined(id) {
            let argument = |&reg| Argument::Value(self.value(reg).to_decimal());
            let mut arguments: Vec<_> = arguments.iter().map(argument).collect();
            value = N::from_decimal(world.call(id, &mut arguments)?)?;
        }
        self.machine.variables.set(dst, value);
        Ok(())
    }

    fn begin_modifying(&mut self, line: Selection, world: &mut World) -> Served {
        let found =
            self.machine.program.find(Target::Exactly(line.number())).filter(|_| line.step != 0);
        let text = crate::parser::body(&found.ok_or(Problem::NoLineToModify(line))?.1.source.text)
            .to_owned();
        self.finish();
        if world.console == Console::Editor {
            world.draft = Some(format!("{line} {text}"));
        } else {
            self.activity = crate::language::Activity::Modifying(
                crate::console::Modification::new(line, &text),
            );
        }
        Ok(Some(Stop::Finished))
    }
}
