//! One user's connection, as bytes.

use std::io::ErrorKind::{Interrupted, TimedOut, WouldBlock};
use std::io::{self, Read, Write};
use std::net::TcpStream;
use std::time::{Duration, Instant};

use socket2::{SockRef, TcpKeepalive};

/// After this long a silence, the system begins to ask whether the other end is still there.
const KEEPALIVE_TIME: Duration = Duration::from_secs(60);
const KEEPALIVE_INTERVAL: Duration = Duration::from_secs(10);

pub(super) struct Connection {
    stream: TcpStream,
    timeout: Duration,
}

impl Connection {
    /// A user who takes nothing for as long as `timeout` is given up on.
    pub(super) fn new(stream: TcpStream, timeout: Duration) -> io::Result<Self> {
        stream.set_nodelay(true)?;
        let socket = SockRef::from(&stream);
        // One byte of telnet's Synch is urgent data, which would otherwise go missing.
        socket.set_out_of_band_inline(true)?;
        let keepalive = TcpKeepalive::new().with_time(KEEPALIVE_TIME);
        socket.set_tcp_keepalive(&keepalive.with_interval(KEEPALIVE_INTERVAL))?;
        // A write that has sent anything waits out its whole time and then succeeds. So each is
        // kept short, and the silence is timed across them.
        stream.set_write_timeout(Some(timeout / 60))?;
        Ok(Self { stream, timeout })
    }

    pub(super) fn send(&mut self, mut bytes: &[u8]) -> io::Result<()> {
        let mut last_progress = Instant::now();
        while !bytes.is_empty() {
            match self.stream.write(bytes) {
                Ok(sent) => (bytes, last_progress) = (&bytes[sent..], Instant::now()),
                Err(error) if is_transient(&error) && last_progress.elapsed() < self.timeout => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    /// What has come, which may be nothing unless it `waits`. `None` is the end.
    pub(super) fn receive(&mut self, waits: bool) -> io::Result<Option<Vec<u8>>> {
        let mut bytes = [0; 4096];
        self.stream.set_nonblocking(!waits)?;
        let outcome = self.stream.read(&mut bytes);
        self.stream.set_nonblocking(false)?;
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
        let (mut line, began) = (Connection::new(listener.accept()?.0, timeout)?, Instant::now());
        let error = (0..1 << 14).find_map(|_| line.send(&[0; 1 << 16]).err());
        assert!(error.is_some_and(|error| is_transient(&error)) && began.elapsed() >= timeout);
        Ok(())
    }
}
