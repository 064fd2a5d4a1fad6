//! Standard error, written on a thread of its own.
//!
//! A write blocks for as long as nobody reads. A session that a signal is ending must not be held up
//! by that, since it has only a moment in which to rescue its program.

use std::io::{self, Write};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::mpsc::{self, RecvTimeoutError::Timeout, Sender};
use std::time::Duration;

const POLL_INTERVAL: Duration = Duration::from_millis(20);

/// The way to the thread, if one could be started. Many runs say nothing, and need none.
static MESSAGES: LazyLock<Option<Sender<Message>>> = LazyLock::new(start);
static IS_HURRIED: AtomicBool = AtomicBool::new(false);

struct Message {
    text: String,
    written: Sender<()>,
}

/// While the process is hurried, its messages are queued and not waited for.
pub(crate) fn set_hurried(is_hurried: bool) {
    IS_HURRIED.store(is_hurried, SeqCst);
}

pub(super) fn write(text: String) {
    let Some(messages) = &*MESSAGES else { return write_now(&text) };
    let (written, receipt) = mpsc::channel();
    let _ = messages.send(Message { text, written });
    while !IS_HURRIED.load(SeqCst) {
        if receipt.recv_timeout(POLL_INTERVAL) != Err(Timeout) {
            break;
        }
    }
}

fn start() -> Option<Sender<Message>> {
    let (sender, messages) = mpsc::channel();
    let thread = std::thread::Builder::new().spawn(move || {
        for Message { text, written } in messages {
            write_now(&text);
            let _ = written.send(());
        }
    });
    thread.is_ok().then_some(sender)
}

/// If nobody is listening, there is nobody to tell.
fn write_now(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}
