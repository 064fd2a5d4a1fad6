//! What only DIAL does while a program runs.

mod display;
mod events;
mod externals;
mod files;
mod geometry;

use std::time::Duration;

use rubout_core::Stop;
use rubout_core::devices::World;
use rubout_core::machine::Exit;
use rubout_core::number::Number;
use rubout_core::variables::{Reg, Var};

pub(crate) use display::Screen;
pub(crate) use files::{Files, Routine};

use crate::arithmetic::Word;
use crate::error::{Misuse, Problem};
use crate::language::Interpreter;
use crate::service::{Piece, Service};

/// A flag's number has eighteen bits.
const FLAGS: i64 = 1 << 18;

impl Interpreter {
    /// Runs the program until there is a reason to stop.
    pub(crate) fn run(&mut self, world: &mut World) -> Result<Stop, Problem> {
        loop {
            let exit = self.machine.run(world)?;
            world.hold(self.bytes());
            match exit {
                Exit::OutOfFuel => return Ok(Stop::OutOfFuel),
                Exit::Finished => {
                    self.finish();
                    return Ok(Stop::Finished);
                }
                Exit::Service(service) | Exit::Once(service) => {
                    if let Some(stop) = self.serve(service, world)? {
                        return Ok(stop);
                    }
                }
                // Every element is dense and set, so the evaluator asks only for those that are not there.
                Exit::Load { array, index, .. } | Exit::Store { array, index, .. } => {
                    return Err(self.out_of_bounds(array, index).into());
                }
            }
            self.machine.advance();
        }
    }

    fn out_of_bounds(&self, var: Var, index: Word) -> Misuse {
        let bound = self
            .layout
            .arrays
            .iter()
            .find(|array| array.var == var)
            .map_or(0, |array| array.length());
        Misuse::Subscript {
            name: self.machine.variables.name(var).to_owned(),
            subscript: index.get(),
            bound,
        }
    }

    fn value(&self, reg: Reg) -> Word {
        self.machine.variables.value(reg).unwrap_or(Word::ZERO)
    }

    fn text(&self, piece: &Piece) -> String {
        match *piece {
            Piece::Text(ref text) => text.to_string(),
            Piece::Number(reg) => self.value(reg).get().to_string(),
            Piece::Characters(reg) => self.value(reg).text().replace('\x7F', ""),
        }
    }

    /// Gives a reason to stop, or `None` to go on with the next instruction.
    fn serve(&mut self, service: Service, world: &mut World) -> Result<Option<Stop>, Problem> {
        match service {
            Service::Type(piece) => world.print(&self.text(&piece))?,
            Service::Display(piece) => {
                let text = self.text(&piece);
                world.fuel.burn(text.len() as u64);
                world.afford(0)?;
                self.screen.write(&text);
            }
            Service::Draw(drawing) => self.draw(drawing, world)?,
            Service::ScreenSize(dst) => self.machine.variables.set(dst, self.screen.size()),
            Service::Scaled { axis, name, dst } => self.scaled(axis, name, dst, world),
            Service::Wait => return Ok(self.wait(world)),
            Service::On { input, wanted, matches } => {
                let is_taken = self.take_event(input, wanted.map(|reg| self.value(reg)), world);
                self.machine.variables.set(matches, Word::from_whole(is_taken.into()));
            }
            Service::SetFlag(flag) => {
                self.console.flag = Some(Word::wrapping(self.value(flag).get().rem_euclid(FLAGS)))
            }
            Service::Pause(sixtieths) => {
                self.console.timer =
                    Some(Duration::from_secs(self.value(sixtieths).get().max(0) as u64) / 60)
            }
            Service::External { id, routine, arguments, dst } => {
                let value = self.call_external(id, routine, &arguments, world)?;
                self.machine.variables.set(dst, value);
            }
            Service::Enter => self.abandon_calls(),
        }
        Ok(None)
    }
}
