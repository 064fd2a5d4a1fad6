//! The typing of an answer to ASK.

use crate::bk0010::charset::{self, BREAK, Code, ERASE, NEW_LINE, RETURN, RUBOUT};
use crate::bk0010::error::RuntimeError;

/// The ROM's buffer takes this many keys, whether or not they are kept.
const MOST_KEYS: usize = 23;

#[derive(Default)]
pub(super) struct Answer {
    text: Vec<Code>,
    keys: usize,
    /// Whether a space would end it.
    is_begun: bool,
}

pub(super) enum Progress {
    Unfinished,
    /// The variable is to keep its value.
    Declined,
    /// It is to have the value of this expression.
    Given(String),
}

impl Answer {
    pub(super) fn is_begun(&self) -> bool {
        self.is_begun
    }

    /// Takes a key, and gives `echo` what should be printed.
    pub(super) fn press(
        &mut self,
        key: Code,
        mut echo: impl FnMut(Code),
    ) -> Result<Progress, RuntimeError> {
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
