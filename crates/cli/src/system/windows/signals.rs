//! Control-C and control-Break.

use std::io;

use super::modes;

/// The status of a process that control-C has ended.
const CONTROL_C_EXIT: u32 = 0xC000_013A;

/// A request from outside to stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Signal(());

impl Signal {
    /// Whether it is control-C. Control-Break is taken as the same, and there is no other.
    pub(crate) fn is_interrupt(self) -> bool {
        true
    }

    /// Ends the process as the signal would have, with the console as it was found.
    pub(crate) fn die(self) {
        modes::restore_all();
        std::process::exit(CONTROL_C_EXIT.cast_signed());
    }
}

/// Windows sets a process no limit on file size.
pub(crate) fn survive_size_limit() {}

/// Has signals delivered on a thread of their own.
pub(crate) fn watch_signals(
    _is_conversation: bool,
    deliver: impl Fn(Signal) + Send + 'static,
) -> io::Result<()> {
    ctrlc::set_handler(move || deliver(Signal(()))).map_err(io::Error::other)
}
