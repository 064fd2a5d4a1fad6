//! ASK, and the typing of its answer.

use rubout_core::Console;
use rubout_core::ir::Scope;
use rubout_core::program::Temporaries;
use rubout_core::world::World;

use super::{Runtime, ServiceResult, compiler};
use crate::bk0010::charset::{self, BREAK, Code, ERASE, NEW_LINE, RETURN, RUBOUT};
use crate::bk0010::error::RuntimeError;
use crate::bk0010::parser;

/// The ROM's buffer takes this many keys, whether or not they are kept.
const MOST_KEYS: usize = 23;

#[derive(Clone, Default)]
pub(super) struct Answer {
    text: Vec<Code>,
    keys: usize,
    /// Whether a space would end it.
    is_begun: bool,
}

enum Progress {
    Unfinished,
    /// The variable is to keep its value.
    Declined,
    /// It is to have the value of this expression.
    Given(String),
}

impl Answer {
    /// Takes a key, and gives `echo` what should be printed.
    fn press(&mut self, key: Code, mut echo: impl FnMut(Code)) -> Result<Progress, RuntimeError> {
        match key {
            BREAK => return Err(RuntimeError::Restart),
            // The ROM would erase the character from the screen but keep both keys as digits.
            ERASE => {
                if self.text.pop().is_some() {
                    echo(ERASE);
                }
                self.keys = self.text.len();
                self.is_begun &= self.keys > 0;
                return Ok(Progress::Unfinished);
            }
            RUBOUT => {}
            _ => echo(if key == RETURN { NEW_LINE } else { key }),
        }
        self.keys += 1;
        match key {
            RETURN | b',' | b';' => return Ok(self.given()),
            _ if self.keys > MOST_KEYS => return Err(RuntimeError::LongAnswer),
            b' ' if self.is_begun => return Ok(self.given()),
            b'@' => return Ok(Progress::Declined),
            b' ' | b'=' => return Ok(Progress::Unfinished),
            RUBOUT => {
                if self.text.pop().is_some() {
                    echo(b'\\');
                }
            }
            b'_' => {
                self.text.clear();
                echo(NEW_LINE);
            }
            _ => self.text.push(key),
        }
        self.is_begun |= charset::packed(key) < 0o200;
        Ok(Progress::Unfinished)
    }

    /// The leading zero is what makes a word a number.
    fn given(&self) -> Progress {
        Progress::Given(format!("0{}", charset::spell(&self.text)))
    }
}

impl Runtime {
    /// Reads an answer, and calls its code.
    pub(super) fn ask(&mut self, live: Temporaries, world: &mut World) -> ServiceResult {
        if self.answer.is_none() {
            // The ROM rings too, but its bell is a click, and a terminal's is an alarm.
            self.hardware.print(b":", world)?;
        }
        let answer = self.answer.get_or_insert_default();
        let text = loop {
            // At the BK's own keyboard, only a key can finish an answer.
            let is_owed_return = answer.is_begun && world.console != Console::Teletype;
            let Some(key) = self.hardware.keys.wait(is_owed_return, &mut world.keyboard)? else {
                return self.wait(world);
            };
            world.fuel.consume(1);
            match answer.press(key, |echo| self.hardware.put(echo, world))? {
                Progress::Unfinished => {}
                Progress::Declined => break None,
                Progress::Given(text) => break Some(world.keyboard.excerpt(&text)),
            }
        };
        self.answer = None;
        let Some(text) = text else {
            self.answers.push(None);
            self.machine.advance();
            return Ok(None);
        };
        let steps = parser::answer(&text.text, world.limits.nesting);
        let code = compiler::expression(&mut self.machine, text, &steps)?;
        self.answers.push(Some(code));
        self.machine.call(world, code, Scope::Function, live)?;
        Ok(None)
    }
}
