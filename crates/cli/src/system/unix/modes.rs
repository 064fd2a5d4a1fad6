//! The terminal's modes.

use std::io;
use std::sync::OnceLock;
use std::time::Duration;

use rustix::process::{Signal, kill_current_process_group};
use rustix::termios::{self, InputModes, LocalModes, OptionalActions, SpecialCodeIndex, Termios};

/// The modes that the terminal was found in.
static FOUND: OnceLock<Termios> = OnceLock::new();

/// Puts the terminal back when it is dropped, even by a panic.
pub(crate) struct Guard(());

impl Guard {
    /// Notes the terminal's modes, if standard input is one.
    pub(crate) fn new() -> Self {
        if let Ok(modes) = termios::tcgetattr(io::stdin()) {
            FOUND.get_or_init(|| modes);
            // The editor cannot wait for a terminal that does not block. Shells do the same.
            let _ = rustix::io::ioctl_fionbio(io::stdin(), false);
        }
        Self(())
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        restore_modes();
    }
}

/// Has each key passed on as it is pressed, unechoed and with no special meaning.
pub(crate) fn take_keys() {
    let Some(mut modes) = FOUND.get().cloned() else { return };
    modes.local_modes -=
        LocalModes::ICANON | LocalModes::ECHO | LocalModes::ISIG | LocalModes::IEXTEN;
    modes.input_modes -= InputModes::ICRNL | InputModes::INLCR | InputModes::IXON;
    modes.special_codes[SpecialCodeIndex::VMIN] = 1;
    modes.special_codes[SpecialCodeIndex::VTIME] = 0;
    let _ = termios::tcsetattr(io::stdin(), OptionalActions::Now, &modes);
}

/// Puts the modes back. They are set only if they have changed, because setting them would stop a
/// job that is in the background.
pub(crate) fn restore_modes() {
    let (Some(found), Ok(now)) = (FOUND.get(), termios::tcgetattr(io::stdin())) else { return };
    if (now.local_modes, now.input_modes) != (found.local_modes, found.input_modes) {
        let _ = termios::tcsetattr(io::stdin(), OptionalActions::Now, found);
    }
}

/// Stops the job, with the terminal as it was found, and returns when the job is resumed.
pub(crate) fn suspend() {
    /// Another thread may take the signal, and this one runs on until it has.
    const DELIVERY: Duration = Duration::from_millis(100);
    let Ok(modes) = termios::tcgetattr(io::stdin()) else { return };
    restore_modes();
    let _ = kill_current_process_group(Signal::TSTP);
    std::thread::sleep(DELIVERY);
    let _ = termios::tcsetattr(io::stdin(), OptionalActions::Now, &modes);
}
