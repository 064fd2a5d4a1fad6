//! The statements that print, erase and stop.

use rubout_core::Stop;
use rubout_core::session::Help;
use rubout_core::world::World;

use super::{Halt, Runtime, Served, compiler, label};
use crate::bk0010::arithmetic::Real;
use crate::bk0010::charset::{CLEAR, NEW_LINE};
use crate::bk0010::error::Problem;
use crate::bk0010::hardware::screen::COLUMNS;
use crate::bk0010::image;
use crate::bk0010::numbering::Label;
use crate::bk0010::syntax::{Order, Verb};

/// The bytes that the BK has for a tape image's contents and the variables.
const MEMORY: usize = 0o37_776 - 0o1752;

impl Runtime {
    pub(super) fn verb(&mut self, verb: Verb, value: Real, world: &mut World) -> Served {
        match verb {
            Verb::Type => {
                self.terminal.print_text(&format!(" {}", self.format.show(value.get())), world)?
            }
            Verb::Format => self.format = label(value)?.format(),
            Verb::Write => {
                for (line, text) in compiler::lines(&self.machine.program, label(value)?) {
                    if line.is_line() {
                        self.terminal.print_text(&format!("{} ", line.listed()), world)?;
                    }
                    self.terminal.print(&[&text[..], &[NEW_LINE]].concat(), world)?;
                }
            }
            Verb::Modify => {
                let wanted = label(value)?;
                let line = compiler::lines(&self.machine.program, wanted)
                    .next()
                    .filter(|_| wanted.is_line());
                let line = line.ok_or(Problem::NoLine(wanted))?;
                self.finish();
                return Ok(Some(Halt::Modify(line)));
            }
            Verb::Erase => {
                let lines = Some(label(value)?).filter(|&lines| lines != Label::ALL);
                let lines = lines.ok_or(Problem::NoLine(Label::ALL))?;
                self.finish();
                self.machine.program.remove(lines.range());
                self.erase_variables(world);
                world.edits.mark_edited();
                return Ok(Some(Stop::Finished.into()));
            }
        }
        Ok(None)
    }

    pub(super) fn order(&mut self, order: &Order, world: &mut World) -> Served {
        match order {
            Order::Text(codes) => self.terminal.print(codes, world)?,
            Order::Table => self.type_table(world)?,
            Order::EraseVariables => self.erase_variables(world),
            Order::EraseText | Order::EraseAll => {
                if matches!(order, Order::EraseAll) {
                    self.erase_variables(world);
                }
                self.erase_text();
                return Ok(Some(Stop::Finished.into()));
            }
            Order::Library(shelving, name, rest) => {
                return self.library(*shelving, name, rest, world);
            }
            Order::Help(subject) => self.help(subject, world)?,
            Order::Kill => self.bus.reset(&mut self.terminal),
            Order::Vacant => {
                let used =
                    image::write(self.numbered_lines()).map_or(MEMORY, |image| image.len() - 4);
                world.fuel.consume(used as u64);
                let free = MEMORY.saturating_sub(used);
                self.terminal.print_text(&format!("\nСВОБОДНО {free:06o} Б. ОЗУ\n"), world)?;
            }
            Order::Pass | Order::Quit => {
                self.finish();
                return Ok(Some(
                    if matches!(order, Order::Pass) { Stop::Exit } else { Stop::Finished }.into(),
                ));
            }
        }
        Ok(None)
    }

    fn type_table(&mut self, world: &mut World) -> Result<(), Problem> {
        for (name, key, value) in self.variables() {
            let [low, high] = key.to_le_bytes().map(|byte| byte as i8);
            let subscripts = if key == 0 { String::new() } else { format!("{low:+03},{high:+03}") };
            let value = self.format.show(value.get());
            self.terminal.print_text(&format!("S {name}({subscripts})={value}\n"), world)?;
        }
        Ok(())
    }

    /// The summary needs the whole screen, and all of it needs 64 columns.
    fn help(&mut self, subject: &str, world: &mut World) -> Result<(), Problem> {
        let columns = if self.terminal.screen.modes().is_wide { &[COLUMNS][..] } else { &[] };
        self.terminal.print(columns, world)?;
        self.terminal.print(if subject.is_empty() { &[CLEAR] } else { &[] }, world)?;
        let answer = Help(include_str!("../help.txt")).answer(subject);
        world.pay_for_paper(answer.len())?;
        self.terminal.say(&answer, world);
        Ok(self.terminal.print(columns, world)?)
    }
}
