//! The terminal's modes.

use std::io;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;

use rustix::process::{Signal, getpgrp, kill_current_process_group};
use rustix::termios::{self, InputModes, LocalModes, OptionalActions, SpecialCodeIndex, Termios};

/// The modes that the terminal was found in.
static FOUND: OnceLock<Termios> = OnceLock::new();
/// The modes to go back to when the job is resumed, if they are not those.
static WANTED: Mutex<Option<Termios>> = Mutex::new(None);

/// Puts the terminal back when it is dropped.
pub(crate) struct ModeGuard(());

impl ModeGuard {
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

impl Drop for ModeGuard {
    fn drop(&mut self) {
        restore_modes();
    }
}

/// Readies the screen for colours, and says whether it can show them.
pub(crate) fn take_colours() -> bool {
    std::env::var_os("TERM").is_none_or(|kind| kind != "dumb")
}

/// Has each key passed on as it is pressed, unechoed and with no special meaning.
pub(crate) fn take_keys() {
    let Some(mut modes) = FOUND.get().cloned() else { return };
    modes.local_modes -=
        LocalModes::ICANON | LocalModes::ECHO | LocalModes::ISIG | LocalModes::IEXTEN;
    modes.input_modes -= InputModes::ICRNL | InputModes::INLCR | InputModes::IXON;
    modes.special_codes[SpecialCodeIndex::VMIN] = 1;
    modes.special_codes[SpecialCodeIndex::VTIME] = 0;
    set(Some(wanted().insert(modes)));
}

/// Notes the modes that the line editor has set, to go back to when the job is resumed.
pub(crate) fn keep_modes() {
    let mut wanted = wanted();
    if wanted.is_none() {
        *wanted = termios::tcgetattr(io::stdin()).ok();
    }
}

/// Puts back the modes that the terminal was found in, if they were changed here. Otherwise they
/// may be a pager's.
pub(crate) fn restore_modes() {
    let mut wanted = wanted();
    set(wanted.take().and(FOUND.get()));
}

/// Sets the wanted modes again, since a shell puts back its own when a job stops.
pub(super) fn resume() {
    set(wanted().as_ref());
}

/// Stops the job, with the terminal as it was found, and returns when the job is resumed.
pub(crate) fn suspend() {
    /// Another thread may take the signal, and this one runs on until it has.
    const DELIVERY: Duration = Duration::from_millis(100);
    let wanted = wanted();
    set(FOUND.get());
    let _ = kill_current_process_group(Signal::TSTP);
    std::thread::sleep(DELIVERY);
    set(wanted.as_ref());
}

/// Waits until the job has the terminal again. To read it sooner would stop the job, and a stopped
/// job cannot end when it is told to.
pub(crate) fn await_terminal() {
    while is_in_background() {
        std::thread::sleep(Duration::from_millis(50));
    }
    resume();
}

fn is_in_background() -> bool {
    termios::tcgetpgrp(io::stdin()).is_ok_and(|front| front != getpgrp())
}

fn wanted() -> MutexGuard<'static, Option<Termios>> {
    WANTED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Does nothing in the background, where the terminal is another job's.
fn set(modes: Option<&Termios>) {
    let (Some(modes), Ok(now)) = (modes, termios::tcgetattr(io::stdin())) else { return };
    if !is_in_background()
        && (now.local_modes, now.input_modes) != (modes.local_modes, modes.input_modes)
    {
        let _ = termios::tcsetattr(io::stdin(), OptionalActions::Now, modes);
    }
}
