//! The statements that print, erase and stop.

use rubout_core::Stop;
use rubout_core::session::Help;
use rubout_core::world::World;

use super::{Halt, Runtime, ServiceResult, compiler, line_spec};
use crate::bk0010::arithmetic::Real;
use crate::bk0010::charset::{CLEAR, NEW_LINE};
use crate::bk0010::error::RuntimeError;
use crate::bk0010::hardware::screen::COLUMNS;
use crate::bk0010::image;
use crate::bk0010::numbering::LineSpec;
use crate::bk0010::syntax::{Statement, ValueStatement};

pub(crate) const HELP: Help = Help(include_str!("../help.txt"));
/// The bytes that the BK has for a tape image's contents and the variables.
const MEMORY: usize = 0o37_776 - 0o1752;

impl Runtime {
    pub(super) fn value_statement(
        &mut self,
        statement: ValueStatement,
        value: Real,
        world: &mut World,
    ) -> ServiceResult {
        match statement {
            ValueStatement::Type => {
                self.hardware.print_text(&format!(" {}", self.format.show(value.get())), world)?
            }
            ValueStatement::Format => self.format = line_spec(value)?.format(),
            ValueStatement::Write => {
                for (line, text) in compiler::lines(&self.machine.program, line_spec(value)?) {
                    if line.is_line() {
                        self.hardware.print_text(&format!("{} ", line.listed()), world)?;
                    }
                    self.hardware.print(&[&text[..], &[NEW_LINE]].concat(), world)?;
                }
            }
            ValueStatement::Modify => {
                let wanted = line_spec(value)?;
                let line = compiler::lines(&self.machine.program, wanted)
                    .next()
                    .filter(|_| wanted.is_line());
                let line = line.ok_or(RuntimeError::NoLine(wanted))?;
                return Ok(Some(Halt::Modify(line)));
            }
            ValueStatement::Erase => {
                let lines = line_spec(value)?;
                if lines == LineSpec::ALL {
                    return Err(RuntimeError::NoLine(lines));
                }
                self.finish();
                self.machine.program.remove(lines.range());
                self.erase_variables(world);
                world.edits.mark_edited();
                return Ok(Some(Stop::Finished.into()));
            }
        }
        Ok(None)
    }

    pub(super) fn statement(&mut self, statement: &Statement, world: &mut World) -> ServiceResult {
        match statement {
            Statement::Text(codes) => self.hardware.print(codes, world)?,
            Statement::Table => self.type_table(world)?,
            Statement::EraseVariables => self.erase_variables(world),
            Statement::EraseText | Statement::EraseAll => {
                if matches!(statement, Statement::EraseAll) {
                    self.erase_variables(world);
                }
                self.erase_text();
                return Ok(Some(Stop::Finished.into()));
            }
            Statement::Library(file_action, name, rest) => {
                return self.library(*file_action, name, rest, world);
            }
            Statement::Help(subject) => self.help(subject, world)?,
            Statement::Kill => self.bus.reset(&mut self.hardware),
            Statement::Vacant => {
                let used =
                    image::write(self.numbered_lines()).map_or(MEMORY, |image| image.len() - 4);
                world.fuel.consume(used as u64);
                let free = MEMORY.saturating_sub(used);
                self.hardware.print_text(&format!("\nСВОБОДНО {free:06o} Б. ОЗУ\n"), world)?;
            }
            Statement::Pass => return Ok(Some(Stop::Exit.into())),
            Statement::Quit => return Ok(Some(Stop::Finished.into())),
        }
        Ok(None)
    }

    fn type_table(&mut self, world: &mut World) -> Result<(), RuntimeError> {
        for (name, key, value) in self.variables() {
            let [low, high] = key.to_le_bytes().map(|byte| byte as i8);
            let subscripts = if key == 0 { String::new() } else { format!("{low:+03},{high:+03}") };
            let value = self.format.show(value.get());
            self.hardware.print_text(&format!("S {name}({subscripts})={value}\n"), world)?;
        }
        Ok(())
    }

    /// The summary needs the whole screen, and all of it needs 64 columns.
    fn help(&mut self, subject: &str, world: &mut World) -> Result<(), RuntimeError> {
        let columns = if self.hardware.screen.modes().is_wide { &[COLUMNS][..] } else { &[] };
        self.hardware.print(columns, world)?;
        if subject.is_empty() {
            self.hardware.print(&[CLEAR], world)?;
        }
        let answer = HELP.answer(subject);
        world.pay_for_paper(answer.len())?;
        self.hardware.put_text(&answer, world);
        Ok(self.hardware.print(columns, world)?)
    }
}
