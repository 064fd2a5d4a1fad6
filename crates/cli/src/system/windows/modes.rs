//! The console's modes.

use std::io;
use std::sync::OnceLock;

use crossterm_winapi::{ConsoleMode, Handle};

/// The console's own control-C, line editing and echo.
const COOKED: u32 = 0x1 | 0x2 | 0x4;
/// Has the screen obey escape sequences, such as those for colours.
const ESCAPE_SEQUENCES: u32 = 0x4;

/// The modes that the keyboard and the screen were found in.
static FOUND: OnceLock<[Option<u32>; 2]> = OnceLock::new();

fn keyboard() -> io::Result<ConsoleMode> {
    Handle::current_in_handle().map(ConsoleMode::from)
}

fn screen() -> io::Result<ConsoleMode> {
    Handle::current_out_handle().map(ConsoleMode::from)
}

fn found() -> [Option<u32>; 2] {
    *FOUND.get_or_init(|| [keyboard(), screen()].map(|part| part.and_then(|it| it.mode()).ok()))
}

fn set(part: io::Result<ConsoleMode>, mode: Option<u32>) -> bool {
    mode.is_some_and(|mode| part.and_then(|part| part.set_mode(mode)).is_ok())
}

/// Puts the console back when it is dropped.
pub(crate) struct ModeGuard(());

impl ModeGuard {
    /// Notes the console's modes, if there is one.
    pub(crate) fn new() -> Self {
        found();
        Self(())
    }
}

impl Drop for ModeGuard {
    fn drop(&mut self) {
        restore_all();
    }
}

/// Readies the screen for colours, and says whether it can show them.
pub(crate) fn take_colours() -> bool {
    set(screen(), found()[1].map(|mode| mode | ESCAPE_SEQUENCES))
}

/// Has each key passed on as it is pressed, unechoed and with no special meaning.
pub(crate) fn take_keys() {
    set(keyboard(), found()[0].map(|mode| mode & !COOKED));
}

/// Puts back the mode that the keyboard was found in.
pub(crate) fn restore_modes() {
    set(keyboard(), found()[0]);
}

pub(super) fn restore_all() {
    restore_modes();
    set(screen(), found()[1]);
}

/// Windows has no jobs to stop and resume.
pub(crate) fn suspend() {}

pub(crate) fn keep_modes() {}

pub(crate) fn await_terminal() {}
