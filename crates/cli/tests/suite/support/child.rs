//! Child processes and their output. Every wait here has a deadline.

use std::io::Read;
use std::process::{Child, Command, ExitStatus};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

/// How long to wait for anything. Only a failing test waits so long, even on a crowded machine, where
/// some runs take half a minute.
pub(crate) const PATIENCE: Duration = Duration::from_secs(180);

/// Tries until there is a result.
#[track_caller]
pub(crate) fn eventually<T>(what: &str, mut attempt: impl FnMut() -> Option<T>) -> T {
    let began = Instant::now();
    loop {
        if let Some(result) = attempt() {
            return result;
        }
        assert!(began.elapsed() < PATIENCE, "gave up waiting for {what}");
        std::thread::sleep((began.elapsed() / 4).min(Duration::from_millis(50)));
    }
}

/// Keeps the signals and the umask that the tests were started with from reaching their children.
#[cfg(unix)]
pub(crate) fn reset_inheritance() {
    use std::sync::{Arc, Once};

    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGTTIN, SIGTTOU};

    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        rustix::process::umask(rustix::fs::Mode::from_raw_mode(0o022));
        // A child inherits a signal that is ignored, but gets the default for one that is handled.
        for signal in [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGTTIN, SIGTTOU] {
            let acts_as_default = Arc::new((signal != SIGHUP).into());
            signal_hook::flag::register_conditional_default(signal, acts_as_default).unwrap();
        }
    });
    nix::sys::signal::SigSet::all().thread_unblock().unwrap();
}

#[cfg(windows)]
pub(crate) fn reset_inheritance() {}

/// Sends a signal, named as in `TERM`, to a process.
#[cfg(unix)]
pub(crate) fn send_signal(name: &str, process: u32) {
    let signal: nix::sys::signal::Signal = format!("SIG{name}").parse().unwrap();
    nix::sys::signal::kill(nix::unistd::Pid::from_raw(process.cast_signed()), signal).unwrap();
}

/// A process that ends with its test.
pub(crate) struct Running(pub(crate) Child);

impl Running {
    pub(crate) fn start(command: &mut Command) -> Self {
        /// What Wine gives when it has failed by itself, before any of the command has run.
        const INTERNAL_ERROR: i32 = 1359;
        let started = match command.spawn() {
            Err(error) if error.raw_os_error() == Some(INTERNAL_ERROR) => command.spawn(),
            started => started,
        };
        Self(started.unwrap())
    }

    pub(crate) fn stdout(&mut self) -> Transcript {
        Transcript::of(self.0.stdout.take().unwrap())
    }

    pub(crate) fn stderr(&mut self) -> Transcript {
        Transcript::of(self.0.stderr.take().unwrap())
    }

    #[cfg(unix)]
    pub(crate) fn signal(&self, name: &str) {
        send_signal(name, self.0.id());
    }

    /// Waits for the end. Standard input stays open meanwhile.
    #[track_caller]
    pub(crate) fn wait(&mut self) -> ExitStatus {
        eventually("the process to end", || self.0.try_wait().unwrap())
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// What comes from a stream, which a thread of its own reads.
pub(crate) struct Transcript {
    chunks: Receiver<Vec<u8>>,
    /// What has come since the last thing that was waited for.
    unread: Vec<u8>,
}

impl Transcript {
    pub(crate) fn of(mut stream: impl Read + Send + 'static) -> Self {
        let (sender, chunks) = mpsc::channel();
        std::thread::spawn(move || {
            let mut bytes = [0; 1 << 14];
            while let Ok(length @ 1..) = stream.read(&mut bytes) {
                let _ = sender.send(bytes[..length].to_vec());
            }
        });
        Self { chunks, unread: Vec::new() }
    }

    /// Waits for some text, and takes all up to its end.
    #[track_caller]
    pub(crate) fn sees(&mut self, text: &str) -> String {
        let (deadline, mut searched) = (Instant::now() + PATIENCE, 0);
        loop {
            let mut windows = self.unread[searched..].windows(text.len());
            if let Some(at) = windows.position(|window| window == text.as_bytes()) {
                let rest = self.unread.split_off(searched + at + text.len());
                return String::from_utf8_lossy(&std::mem::replace(&mut self.unread, rest)).into();
            }
            searched = self.unread.len().saturating_sub(text.len());
            if self.receive(deadline).is_err() {
                panic!("no {text:?} in {:?}", self.tail());
            }
        }
    }

    /// The next line, without its end.
    #[track_caller]
    pub(crate) fn line(&mut self) -> String {
        self.sees("\n").trim_end_matches(['\r', '\n']).to_owned()
    }

    /// Waits for the stream to end, and takes what is left of it.
    #[track_caller]
    pub(crate) fn rest(&mut self) -> String {
        let deadline = Instant::now() + PATIENCE;
        loop {
            match self.receive(deadline) {
                Ok(()) => {}
                Err(RecvTimeoutError::Timeout) => panic!("no end after {:?}", self.tail()),
                Err(RecvTimeoutError::Disconnected) => {
                    return String::from_utf8_lossy(&std::mem::take(&mut self.unread)).into();
                }
            }
        }
    }

    fn receive(&mut self, deadline: Instant) -> Result<(), RecvTimeoutError> {
        let left = deadline.checked_duration_since(Instant::now());
        let chunk = self.chunks.recv_timeout(left.ok_or(RecvTimeoutError::Timeout)?)?;
        self.unread.extend(chunk);
        Ok(())
    }

    /// As much as is worth showing when a test fails.
    fn tail(&self) -> String {
        String::from_utf8_lossy(&self.unread[self.unread.len().saturating_sub(2000)..]).into()
    }
}
