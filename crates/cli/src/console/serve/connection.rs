//! One user's connection, as bytes.

use std::io::ErrorKind::{Interrupted, TimedOut, WouldBlock};
use std::io::{self, Read, Write};
use std::net::TcpStream;
use std::time::{Duration, Instant};

use socket2::{SockRef, TcpKeepalive};

/// After this long a silence, the system begins to ask whether the other end is still there.
const KEEPALIVE_TIME: Duration = Duration::from_secs(60);
const KEEPALIVE_INTERVAL: Duration = Duration::from_secs(10);
/// What the system may hold for a slow reader, all of which must come before the reply to an
/// interrupt. Left to itself, it would hold megabytes.
const SEND_BUFFER: usize = 16 << 10;
/// This keeps sending to 4 MB a second. The other end's system makes room according to the rate
/// that it has seen, and so would otherwise hold megabytes of its own.
const TIME_PER_BYTE: Duration = Duration::from_nanos(250);
/// The longest that one attempt to send waits.
const SEND_WAIT: Duration = Duration::from_millis(20);

pub(super) struct Connection {
    stream: TcpStream,
    /// What has been queued, and not yet sent.
    outgoing: Vec<u8>,
    /// Since when the other end has taken none of that.
    stalled_since: Option<Instant>,
    stall_timeout: Duration,
}

impl Connection {
    /// Sending fails once the other end has taken nothing for as long as `stall_timeout`.
    pub(super) fn new(stream: TcpStream, stall_timeout: Duration) -> io::Result<Self> {
        stream.set_nodelay(true)?;
        stream.set_write_timeout(Some(SEND_WAIT))?;
        let socket = SockRef::from(&stream);
        socket.set_send_buffer_size(SEND_BUFFER)?;
        // One byte of telnet's Synch is urgent data, which would otherwise go missing.
        socket.set_out_of_band_inline(true)?;
        let keepalive = TcpKeepalive::new().with_time(KEEPALIVE_TIME);
        socket.set_tcp_keepalive(&keepalive.with_interval(KEEPALIVE_INTERVAL))?;
        Ok(Self { stream, outgoing: Vec::new(), stalled_since: None, stall_timeout })
    }

    pub(super) fn queue(&mut self, bytes: &[u8]) {
        self.outgoing.extend_from_slice(bytes);
    }

    /// How many bytes are queued.
    pub(super) fn backlog(&self) -> usize {
        self.outgoing.len()
    }

    /// Sends as much of the queue as the other end will take in a moment.
    pub(super) fn send(&mut self) -> io::Result<()> {
        if self.outgoing.is_empty() {
            return Ok(());
        }
        match self.stream.write(&self.outgoing) {
            Ok(sent) => {
                self.outgoing.drain(..sent);
                self.stalled_since = None;
                std::thread::sleep(TIME_PER_BYTE * sent as u32);
            }
            Err(error) => {
                let stalled = self.stalled_since.get_or_insert_with(Instant::now).elapsed();
                if !is_transient(&error) || stalled >= self.stall_timeout {
                    return Err(error);
                }
            }
        }
        Ok(())
    }

    /// What has come, or comes within `wait`, which may be nothing. `None` is the end.
    pub(super) fn receive(&mut self, wait: Duration) -> io::Result<Option<Vec<u8>>> {
        let mut bytes = [0; 4096];
        let outcome = if wait.is_zero() {
            self.stream.set_nonblocking(true)?;
            let outcome = self.stream.read(&mut bytes);
            self.stream.set_nonblocking(false)?;
            outcome
        } else {
            self.stream.set_read_timeout(Some(wait))?;
            self.stream.read(&mut bytes)
        };
        match outcome {
            Ok(0) => Ok(None),
            Ok(length) => Ok(Some(bytes[..length].to_vec())),
            Err(error) if is_transient(&error) => Ok(Some(Vec::new())),
            Err(error) => Err(error),
        }
    }
}

fn is_transient(error: &io::Error) -> bool {
    matches!(error.kind(), WouldBlock | TimedOut | Interrupted)
}

#[cfg(test)]
mod tests {
    use std::net::{Ipv4Addr, TcpListener};

    use super::*;

    #[test]
    fn a_silent_connection_is_probed() -> io::Result<()> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
        let _client = TcpStream::connect(listener.local_addr()?)?;
        let connection = Connection::new(listener.accept()?.0, Duration::from_secs(60))?;
        assert!(SockRef::from(&connection.stream).keepalive()?);
        Ok(())
    }

    #[test]
    fn a_deaf_user_is_given_up_on_but_not_too_soon() -> io::Result<()> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
        let _deaf = TcpStream::connect(listener.local_addr()?)?;
        let timeout = Duration::from_millis(600);
        let mut connection = Connection::new(listener.accept()?.0, timeout)?;
        let began = Instant::now();
        connection.queue(&vec![0; 16 << 20]);
        let error = (0..10_000).find_map(|_| connection.send().err());
        assert!(error.is_some_and(|error| is_transient(&error)) && began.elapsed() >= timeout);
        Ok(())
    }
}
