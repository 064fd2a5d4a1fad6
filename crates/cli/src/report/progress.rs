//! A line that shows how far a slow task has got, on a terminal only.

use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError::Timeout, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::stderr;

/// A task that takes less than this shows nothing.
const QUICK: Duration = Duration::from_secs(1);
const REDRAW: Duration = Duration::from_millis(200);

/// Shown by a thread of its own, since some tasks cannot say how far they have got. The line is
/// rubbed out when this is dropped.
pub(crate) struct Progress {
    percent: Arc<AtomicU32>,
    painter: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Progress {
    pub(crate) fn begin(task: &'static str) -> Self {
        let percent = Arc::<AtomicU32>::default();
        if !io::stderr().is_terminal() {
            return Self { percent, painter: None };
        }
        let (alive, done) = mpsc::channel();
        let shared = Arc::clone(&percent);
        let thread = thread::Builder::new().spawn(move || paint(task, &shared, &done));
        Self { percent, painter: thread.ok().map(|thread| (alive, thread)) }
    }

    /// Says what share is done, from 0 to 1.
    pub(crate) fn set(&self, share: f32) {
        self.percent.store((share * 100.0) as u32, Relaxed);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((alive, thread)) = self.painter.take() {
            drop(alive);
            let _ = thread.join();
        }
    }
}

fn paint(task: &str, percent: &AtomicU32, done: &Receiver<()>) {
    let (began, mut width) = (Instant::now(), 0);
    while done.recv_timeout(if width == 0 { QUICK } else { REDRAW }) == Err(Timeout) {
        let line = match (percent.load(Relaxed), began.elapsed().as_secs()) {
            (0, seconds) => format!("{task}... {seconds} s"),
            (percent, seconds) => format!("{task}... {percent}%, {seconds} s"),
        };
        width = width.max(line.len());
        stderr::write(format!("\r{line:width$}"));
    }
    if width > 0 {
        // There is room at the end for the terminal's echo of an interrupt.
        stderr::write(format!("\r{:width$}  \r", ""));
    }
}
