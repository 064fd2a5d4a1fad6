//! Files that fail when they are told to.

use std::io::{self, Cursor, Read, Seek, SeekFrom};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rubout_core::{Files, MemoryFiles, Session, Stream};

/// A folder in which one operation fails, and every later one until it is mended.
#[derive(Clone)]
pub struct Failing {
    /// The files themselves.
    pub files: MemoryFiles,
    /// How many more operations will work.
    left: Arc<AtomicUsize>,
    /// Chooses how much of a failed append gets through.
    seed: usize,
}

/// Calls `trial` with a folder that fails at its first operation, then with one that fails at its
/// second, and so on, until a trial reports that it met no failure. This is done for a host that
/// has only the five required methods, and for one that has them all.
pub fn fail_in_turn(
    session: fn() -> Session,
    start: &[(&str, &[u8])],
    trial: impl Fn(Session, &mut Failing) -> bool,
) {
    for is_plain in [true, false] {
        let has_failed = |&point: &usize| {
            let mut files = MemoryFiles::default();
            for (name, bytes) in start {
                files.replace(name, bytes).expect("room");
            }
            let mut failing = Failing { files, left: Arc::new(point.into()), seed: point * 7919 };
            let mut session = session();
            if is_plain {
                session.set_files(Plain(failing.clone()));
            } else {
                session.set_files(failing.clone());
            }
            trial(session, &mut failing)
        };
        assert!((0..).take_while(has_failed).count() > 0, "nothing failed");
    }
}

impl Failing {
    /// Lets every operation work from now on.
    pub fn mend(&self) {
        self.left.store(usize::MAX, Ordering::SeqCst);
    }

    fn attempt(&self) -> io::Result<()> {
        let left =
            self.left.fetch_update(Ordering::SeqCst, Ordering::SeqCst, |left| left.checked_sub(1));
        left.map(drop).map_err(|_| io::ErrorKind::StorageFull.into())
    }
}

impl Files for Failing {
    fn read(&mut self, name: &str) -> io::Result<Vec<u8>> {
        self.attempt().and_then(|()| self.files.read(name))
    }

    fn replace(&mut self, name: &str, bytes: &[u8]) -> io::Result<()> {
        self.attempt().and_then(|()| self.files.replace(name, bytes))
    }

    fn append(&mut self, name: &str, bytes: &[u8]) -> io::Result<()> {
        let outcome = self.attempt();
        let length = if outcome.is_ok() { bytes.len() } else { self.seed % (bytes.len() + 1) };
        self.files.append(name, &bytes[..length]).and(outcome)
    }

    fn remove(&mut self, name: &str) -> io::Result<()> {
        self.attempt().and_then(|()| self.files.remove(name))
    }

    fn list(&mut self) -> io::Result<Vec<String>> {
        self.attempt().and_then(|()| self.files.list())
    }

    fn read_stream(&mut self, name: &str) -> io::Result<Option<Box<dyn Stream>>> {
        Ok(Some(Box::new(FailingStream(Cursor::new(self.read(name)?), self.clone()))))
    }

    fn lock_file(&mut self, name: &str) -> io::Result<()> {
        self.attempt().and_then(|()| self.files.lock_file(name))
    }

    fn unlock_file(&mut self, name: &str) {
        self.files.unlock_file(name);
    }
}

struct FailingStream(Cursor<Vec<u8>>, Failing);

impl Read for FailingStream {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1.attempt().and_then(|()| self.0.read(buffer))
    }
}

impl Seek for FailingStream {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.1.attempt().and_then(|()| self.0.seek(to))
    }
}

/// A host with only the methods that it must have.
struct Plain(Failing);

impl Files for Plain {
    fn read(&mut self, name: &str) -> io::Result<Vec<u8>> {
        self.0.read(name)
    }

    fn replace(&mut self, name: &str, bytes: &[u8]) -> io::Result<()> {
        self.0.replace(name, bytes)
    }

    fn append(&mut self, name: &str, bytes: &[u8]) -> io::Result<()> {
        self.0.append(name, bytes)
    }

    fn remove(&mut self, name: &str) -> io::Result<()> {
        self.0.remove(name)
    }

    fn list(&mut self) -> io::Result<Vec<String>> {
        self.0.list()
    }
}
