//! Signals.

use std::io;
use std::process::Command;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};
use signal_hook::iterator::Signals;

use super::modes;

const STOPPING: [i32; 4] = [SIGHUP, SIGINT, SIGQUIT, SIGTERM];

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

/// Makes a write past the limit on file size fail, where it would have ended the process.
pub(crate) fn survive_size_limit() {
    let _ = signal_hook::flag::register(SIGXFSZ, Arc::new(AtomicBool::new(false)));
}

/// Has signals delivered on a thread of their own. One that is being ignored, as under `nohup`,
/// stays so, but for control-C in a conversation, which has no other way to stop a program.
pub(crate) fn watch_signals(
    is_conversation: bool,
    deliver: impl Fn(Signal) + Send + 'static,
) -> io::Result<()> {
    let mut signals =
        Signals::new(heeded_by_proc().or_else(heeded_by_shell).unwrap_or(STOPPING.into()))?;
    signals.add_signal(SIGCONT)?;
    if is_conversation {
        signals.add_signal(SIGINT)?;
    }
    let watch = move || {
        for signal in signals.forever() {
            match signal {
                SIGCONT => modes::resume(),
                _ => deliver(Signal(signal)),
            }
        }
    };
    std::thread::Builder::new().spawn(watch).map(drop)
}

/// The stopping signals that are not being ignored, as Linux tells it. Asking `sigaction` would
/// take unsafe code.
fn heeded_by_proc() -> Option<Vec<i32>> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    let mask = u128::from_str_radix(mask.trim(), 16).ok()?;
    Some(STOPPING.into_iter().filter(|signal| mask >> (signal - 1) & 1 == 0).collect())
}

/// The same, on any system: a shell cannot trap a signal that it was started ignoring.
fn heeded_by_shell() -> Option<Vec<i32>> {
    let script = STOPPING.map(|signal| format!("trap 'echo {signal}' {signal}; kill -{signal} $$"));
    let output = Command::new("/bin/sh").args(["-c", &script.join("\n")]).output().ok()?;
    let trapped = String::from_utf8(output.stdout).ok().filter(|_| output.status.success())?;
    trapped.lines().map(|signal| signal.parse().ok()).collect()
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    #[test]
    fn the_shell_agrees_with_the_kernel() {
        // The shell would inherit any signals that the tests were started with blocked.
        nix::sys::signal::SigSet::all().thread_unblock().unwrap();
        assert_eq!(super::heeded_by_shell(), super::heeded_by_proc());
    }
}
