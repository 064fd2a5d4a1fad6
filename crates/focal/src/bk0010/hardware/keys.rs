//! The keyboard: when a host's keys are pressed, and what a program sees of them.
//!
//! A key lands in a register. Unless its interrupt is masked, the monitor takes it from there and
//! keeps it for whoever next waits for one.

use rubout_core::teletype::Keyboard;

use super::clock::Pace;
use crate::bk0010::charset::{self, Code, DOWN, ERASE, LEFT, NEW_LINE, RETURN, RIGHT, RUBOUT, UP};
use crate::bk0010::error::RuntimeError;

/// In a batch, a key is pressed after a program has looked at the keyboard this often,
const POLLS_PER_KEY: u8 = 20;
/// and is held for this many looks more.
const POLLS_HELD: u8 = 10;
/// A program that looks at the status would miss a key that came while it read the register. So a
/// live key waits this many other looks for the next look at the status.
const POLLS_BETWEEN_STATUSES: u8 = 4;
const RUSSIAN: Code = 14;
const LATIN: Code = 15;
const STOP: &[u8] = b"{STOP}";

/// What a program can poll.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum KeyRegister {
    /// 64 if the interrupt is masked, and 128 if the register has not been read.
    Status,
    /// The last key, in seven bits.
    Data,
    /// 64 unless a key is held.
    Held,
    /// The monitor's key, and the same above it if it has not been taken.
    Buffer,
}

#[derive(Clone, Default)]
pub(crate) struct Keys {
    is_live: bool,
    /// The last key that was pressed.
    register: Code,
    is_unread: bool,
    is_masked: bool,
    is_russian: bool,
    buffered: Code,
    is_buffered: bool,
    polls: u8,
    held: u8,
    status_due_within: u8,
}

impl Keys {
    pub(crate) fn new(pace: Pace) -> Self {
        // A program is started by a command, and so with RETURN as the last key.
        Self {
            is_live: pace != Pace::Batch,
            register: NEW_LINE,
            buffered: RETURN,
            ..Self::default()
        }
    }

    pub(crate) fn is_russian(&self) -> bool {
        self.is_russian
    }

    pub(crate) fn set_masked(&mut self, is_masked: bool) {
        self.is_masked = is_masked;
        if !is_masked && self.is_unread {
            self.buffer();
        }
    }

    /// The next key, once there is one. If the input ends while something `is_begun`, it is RETURN.
    pub(crate) fn wait(
        &mut self,
        is_begun: bool,
        keyboard: &mut Keyboard,
    ) -> Result<Option<Code>, RuntimeError> {
        self.is_unread = false;
        while !self.is_buffered {
            if !self.press(is_begun, keyboard)? {
                return Ok(None);
            }
            self.buffer();
        }
        self.is_buffered = false;
        Ok(Some(self.buffered))
    }

    /// What a program sees, or nothing if it cannot go on until the host has supplied a key.
    pub(crate) fn poll(
        &mut self,
        polled: KeyRegister,
        keyboard: &mut Keyboard,
    ) -> Result<Option<u16>, RuntimeError> {
        let is_due = self.polls + 1 >= POLLS_PER_KEY;
        let has_key = !keyboard.has_ended() && keyboard.ahead().next().is_some();
        if is_due && !has_key && (keyboard.has_ended() || !self.is_live) {
            return Ok(None);
        }
        self.status_due_within = if polled == KeyRegister::Status {
            POLLS_BETWEEN_STATUSES
        } else {
            self.status_due_within.saturating_sub(1)
        };
        if self.is_live && has_key && (polled == KeyRegister::Status || self.status_due_within == 0)
        {
            self.press_live(keyboard)?;
        }
        let word = match polled {
            KeyRegister::Status => u16::from(self.is_unread) << 7 | u16::from(self.is_masked) << 6,
            KeyRegister::Data => self.seven_bits().into(),
            KeyRegister::Held => u16::from(self.held == 0) << 6,
            KeyRegister::Buffer => u16::from_le_bytes([
                self.buffered,
                if self.is_buffered { self.buffered } else { 0 },
            ]),
        };
        if polled == KeyRegister::Data {
            self.is_unread = false;
        }
        if !self.is_live || polled == KeyRegister::Held {
            self.held = self.held.saturating_sub(1);
        }
        self.polls = (self.polls + 1).min(POLLS_PER_KEY);
        // In a batch, the key that a look brings about shows at the next.
        if is_due && !self.is_live {
            self.press_on_poll(POLLS_HELD, keyboard)?;
        }
        Ok(Some(word))
    }

    /// A host does not say when a key is let go, so it is held until that has been seen. One that
    /// is kept down repeats faster than a program polls, and must not pile up.
    fn press_live(&mut self, keyboard: &mut Keyboard) -> Result<(), RuntimeError> {
        let key = keyboard.ahead().next();
        self.press_on_poll(1, keyboard)?;
        while !keyboard.has_ended() && keyboard.ahead().next() == key {
            keyboard.read(false);
        }
        Ok(())
    }

    fn press_on_poll(&mut self, held: u8, keyboard: &mut Keyboard) -> Result<(), RuntimeError> {
        self.press(false, keyboard)?;
        self.held = held;
        if !self.is_masked {
            self.buffer();
        }
        Ok(())
    }

    /// The keyboard sends seven bits. The pseudo-graphics are letters with another shift.
    fn seven_bits(&self) -> Code {
        if matches!(self.register, 0o240..0o300) {
            self.register - 0o140
        } else {
            self.register & 0o177
        }
    }

    /// Puts the host's next key in the register. Returns false if there is none.
    fn press(&mut self, is_begun: bool, keyboard: &mut Keyboard) -> Result<bool, RuntimeError> {
        let ahead: Vec<u8> = keyboard.ahead().take(STOP.len()).map(charset::nearest_code).collect();
        // Live keys do not come in lines, so none is left over from an answer.
        let key =
            if self.is_live { keyboard.read(is_begun) } else { keyboard.read_answer(is_begun) };
        let Some(key) = key else { return Ok(false) };
        self.register = if self.is_live {
            live_code(key)
        } else if let Some(code) = charset::braced(&ahead) {
            skip_spelling(keyboard);
            code
        } else if ahead == STOP {
            skip_spelling(keyboard);
            return Err(RuntimeError::Stop);
        } else {
            charset::nearest_code(key)
        };
        if self.register & 0o100 != 0 {
            self.is_russian = self.register >= 0o200;
        }
        self.is_unread = true;
        self.polls = 0;
        self.held = 0;
        Ok(true)
    }

    /// Does as the monitor does when a key interrupts it.
    fn buffer(&mut self) {
        self.is_unread = false;
        match self.register {
            0 => {}
            RUSSIAN | LATIN => self.is_russian = self.register == RUSSIAN,
            code => {
                self.buffered = if code == NEW_LINE { RETURN } else { code };
                self.is_buffered = true;
            }
        }
    }
}

/// The code of a key on a present-day keyboard.
fn live_code(key: char) -> Code {
    match key {
        '←' => LEFT,
        '↑' => UP,
        '→' => RIGHT,
        '↓' => DOWN,
        _ => match charset::nearest_code(key) {
            LEFT | RUBOUT => ERASE,
            code => code,
        },
    }
}

/// Reads the rest of a key that is spelt in braces.
fn skip_spelling(keyboard: &mut Keyboard) {
    while keyboard.read_answer(false).is_some_and(|key| key != '}') {}
}
