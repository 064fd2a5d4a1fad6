//! Standard input and output, without the standard library's buffers, which would hide keys from
//! `poll`.

use std::io;
use std::os::fd::AsFd;
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::FileType;
use rustix::io::Errno;
use rustix::termios::{QueueSelector, tcflush};

/// Waits for standard input, and takes what there is.
pub(crate) fn read_input(bytes: &mut [u8]) -> io::Result<usize> {
    retry(io::stdin(), PollFlags::IN, || rustix::io::read(io::stdin(), &mut *bytes))
}

/// Whether a key is pressed within a time. With no limit it still gives up now and then, since a
/// shell sends no signal when it brings a running job to the front.
pub(crate) fn has_keys(time: Option<Duration>) -> bool {
    let time = time.unwrap_or(Duration::from_millis(100));
    super::modes::await_terminal();
    let (stdin, time) = (io::stdin(), Timespec::try_from(time).unwrap_or_default());
    poll(&mut [PollFd::new(&stdin, PollFlags::IN)], Some(&time)) == Ok(1)
}

/// The keys that have been pressed, in UTF-8. Fails if the terminal has gone.
pub(crate) fn read_keys() -> io::Result<Vec<u8>> {
    let mut keys = [0; 4096];
    match read_input(&mut keys)? {
        0 => Err(io::ErrorKind::UnexpectedEof.into()),
        length => Ok(keys[..length].to_vec()),
    }
}

pub(crate) fn write_output(text: &str) -> io::Result<()> {
    let mut rest = text.as_bytes();
    while !rest.is_empty() {
        let write = || rustix::io::write(io::stdout(), rest);
        rest = &rest[retry(io::stdout(), PollFlags::OUT, write)?..];
    }
    Ok(())
}

/// Drops what the terminal has been sent and has not yet taken.
pub(crate) fn discard_output() {
    let _ = tcflush(io::stdout(), QueueSelector::OFlush);
}

/// Drops the keys that are waiting, and any more that follow without a pause.
pub(crate) fn discard_input() {
    const PAUSE: Duration = Duration::from_millis(20);
    super::modes::take_keys();
    while has_keys(Some(PAUSE)) && read_keys().is_ok() {}
    super::modes::restore_modes();
}

/// Waits for a stream that whoever passed it on has set not to block.
fn retry(
    stream: impl AsFd,
    readiness: PollFlags,
    mut transfer: impl FnMut() -> Result<usize, Errno>,
) -> io::Result<usize> {
    loop {
        match transfer() {
            Err(Errno::AGAIN) => _ = poll(&mut [PollFd::new(&stream, readiness)], None),
            Err(Errno::INTR) => {}
            outcome => return Ok(outcome?),
        }
    }
}

/// Whether standard output goes to another program.
pub(crate) fn is_output_piped() -> bool {
    let kind = rustix::fs::fstat(io::stdout()).map(|it| FileType::from_raw_mode(it.st_mode));
    matches!(kind, Ok(FileType::Fifo | FileType::Socket))
}
