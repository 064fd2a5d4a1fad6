//! Standard output, written on a thread of its own so that a write can be given up.
//!
//! A write to a slow or stopped terminal blocks, even one that has said it has room, and so does one
//! to a full pipe. Meanwhile the session must still answer control-C, and rescue its program at a
//! signal.

use std::io;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Duration;

use crate::system;

const POLL_INTERVAL: Duration = Duration::from_millis(20);

pub(super) struct OutputThread {
    pieces: Sender<String>,
    results: Receiver<io::Result<()>>,
    /// How many bytes are written at once, and so the most that can come after a write is given up.
    piece_size: usize,
    /// Whether a piece is being written.
    is_busy: bool,
}

impl OutputThread {
    pub(super) fn start(piece_size: usize) -> io::Result<Self> {
        let (pieces, thread_pieces) = mpsc::channel::<String>();
        let (thread_results, results) = mpsc::channel();
        std::thread::Builder::new().spawn(move || {
            for piece in thread_pieces {
                let _ = thread_results.send(system::write_output(&piece));
            }
        })?;
        Ok(Self { pieces, results, piece_size, is_busy: false })
    }

    /// Writes a text, unless `should_drop` the rest of it. That is asked often, and is told whether
    /// the output has had to be waited for.
    pub(super) fn write(
        &mut self,
        mut text: &str,
        mut should_drop: impl FnMut(bool) -> bool,
    ) -> io::Result<()> {
        let mut has_waited = false;
        while (self.is_busy || !text.is_empty()) && !should_drop(has_waited) {
            if !self.is_busy {
                let (piece, rest) = text.split_at(text.floor_char_boundary(self.piece_size));
                let _ = self.pieces.send(piece.to_owned());
                (text, self.is_busy) = (rest, true);
            }
            match self.results.recv_timeout(POLL_INTERVAL) {
                Ok(result) => {
                    self.is_busy = false;
                    result?;
                }
                Err(RecvTimeoutError::Timeout) => has_waited = true,
                Err(RecvTimeoutError::Disconnected) => return Err(io::ErrorKind::BrokenPipe.into()),
            }
        }
        Ok(())
    }
}
