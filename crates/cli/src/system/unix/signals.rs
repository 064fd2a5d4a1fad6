//! Signals.

use std::io;

use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
use signal_hook::iterator::Signals;

use super::modes;

/// A request from outside to stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Signal(i32);

impl Signal {
    /// Whether it is control-C. Any other asks the process to end.
    pub(crate) fn is_interrupt(self) -> bool {
        self.0 == SIGINT
    }

    /// Ends the process as the signal would have, with the terminal as it was found.
    pub(crate) fn die(self) {
        modes::restore_modes();
        let _ = signal_hook::low_level::emulate_default_handler(self.0);
    }
}

/// Has signals delivered on a thread of their own.
pub(crate) fn watch_signals(deliver: impl Fn(Signal) + Send + 'static) -> io::Result<()> {
    let mut signals = Signals::new([SIGINT, SIGTERM, SIGHUP, SIGQUIT])?;
    let watch = move || signals.forever().for_each(|signal| deliver(Signal(signal)));
    std::thread::Builder::new().spawn(watch).map(drop)
}
