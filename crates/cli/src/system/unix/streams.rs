//! Standard input and output, without the standard library's buffers, which would hide keys from
//! `poll`.

use std::io;
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::retry_on_intr;

/// Waits for standard input, and takes what there is. Nothing is the end.
pub(crate) fn read_input() -> io::Result<Vec<u8>> {
    let mut bytes = [0; 1 << 14];
    let length = retry_on_intr(|| rustix::io::read(io::stdin(), &mut bytes))?;
    Ok(bytes[..length].to_vec())
}

/// The keys that are pressed within a time, if any, in UTF-8. Fails if the terminal has gone.
pub(crate) fn read_keys(time: Duration) -> io::Result<Vec<u8>> {
    let (stdin, time) = (io::stdin(), Timespec::try_from(time).map_err(io::Error::other)?);
    if poll(&mut [PollFd::new(&stdin, PollFlags::IN)], Some(&time)) != Ok(1) {
        return Ok(Vec::new());
    }
    Some(read_input()?).filter(|keys| !keys.is_empty()).ok_or(io::ErrorKind::UnexpectedEof.into())
}

pub(crate) fn write_output(text: &str) -> io::Result<()> {
    let mut rest = text.as_bytes();
    while !rest.is_empty() {
        rest = &rest[retry_on_intr(|| rustix::io::write(io::stdout(), rest))?..];
    }
    Ok(())
}
