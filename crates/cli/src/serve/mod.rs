//! Time-sharing: a Teletype session for each connection.
//!
//! Each user has a thread, so the system's scheduler shares out the processor, and a user who will
//! not read blocks nobody else. Each also has limits of their own.

mod line;
mod telnet;

use std::collections::VecDeque;
use std::io::{self, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use line::Line;
use rubout_core::text::Decoder;
use rubout_core::{Console, Limits, MemoryFiles, Session, Stop};

use crate::events::{Event, SLICE, Sorter};
use crate::job::Job;
use crate::report::say;
use crate::trouble::{Status, Trouble};

const USER_MEMORY: usize = 16 << 20;
/// The most that a user may load from one file, or type ahead.
const USER_TEXT: usize = 1 << 20;
const USER_FILES: usize = 4 << 20;
/// A user who reads nothing for this long is cut off.
const DEAFNESS: Duration = Duration::from_secs(60);
/// A program may run for this long after its user has stopped sending. A user who has only
/// finished typing cannot be told from one who has gone.
const AFTER_HANGING_UP: Duration = Duration::from_secs(5);

pub(crate) fn serve(job: &Job, address: SocketAddr, most_users: usize) -> Result<Status, Trouble> {
    job.options.dir.iter().try_for_each(|_| job.folder().map(drop))?;
    let listening =
        TcpListener::bind(address).and_then(|listener| Ok((listener.local_addr()?, listener)));
    let (address, listener) =
        listening.map_err(Trouble::cannot(format_args!("listen on {address}")))?;
    say(format_args!("Serving {} on {address}", job.profile.title));
    let users = AtomicUsize::new(0);
    std::thread::scope(|scope| {
        loop {
            let Ok((mut stream, _)) = listener.accept() else {
                // Out of file descriptors, most likely, until someone leaves.
                std::thread::sleep(Duration::from_millis(100));
                continue;
            };
            let Some(seat) = Seat::take(&users, most_users) else {
                let _ = stream.write_all(b"ALL LINES ARE BUSY. TRY AGAIN LATER.\r\n");
                continue;
            };
            let _ = std::thread::Builder::new().spawn_scoped(scope, move || {
                let _seat = seat;
                User::new(job, stream).and_then(User::converse)
            });
        }
    })
}

/// One of the limited places, given back when it is dropped.
struct Seat<'a>(&'a AtomicUsize);

impl<'a> Seat<'a> {
    fn take(taken: &'a AtomicUsize, most: usize) -> Option<Self> {
        let seat = Self(taken);
        (taken.fetch_add(1, Ordering::SeqCst) < most).then_some(seat)
    }
}

impl Drop for Seat<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Ordering::SeqCst);
    }
}

struct User {
    session: Session,
    line: Line,
    telnet: telnet::Protocol,
    decoder: Decoder,
    sorter: Sorter,
    events: VecDeque<Event>,
    hung_up: Option<Instant>,
}

impl User {
    fn new(job: &Job, stream: TcpStream) -> io::Result<Self> {
        let mut limits = Limits::default();
        (limits.memory, limits.source_bytes) = (USER_MEMORY, USER_TEXT);
        let mut session = job.session(limits);
        session.set_console(Console::Teletype);
        match job.options.dir {
            Some(_) => session.set_files(job.folder().map_err(io::Error::other)?),
            None => session.set_files(MemoryFiles::with_capacity(USER_FILES)),
        }
        job.begin(&mut session);
        let mut line = Line::new(stream, DEAFNESS)?;
        line.send(telnet::OFFERS)?;
        let (telnet, decoder, sorter) =
            (telnet::Protocol::default(), Decoder::default(), Sorter::new(job.profile));
        Ok(Self { session, line, telnet, decoder, sorter, events: VecDeque::new(), hung_up: None })
    }

    fn converse(mut self) -> io::Result<()> {
        loop {
            let stop = self.session.run(SLICE);
            self.line.send(&telnet::encode(&self.session.take_paper()))?;
            let is_waiting = matches!(stop, Stop::Finished | Stop::Input);
            if let Some(since) = self.hung_up {
                if is_waiting || since.elapsed() > AFTER_HANGING_UP {
                    return Ok(());
                }
            } else if self.events.is_empty() {
                self.receive(is_waiting)?;
            }
            match self.events.pop_front() {
                Some(Event::Keys(keys)) => self.session.type_keys(&keys),
                Some(Event::Break(_)) if stop == Stop::OutOfFuel => self.session.interrupt(),
                Some(Event::Break(key)) => self.session.type_keys(&key.to_string()),
                Some(_) => return Ok(()),
                None if stop == Stop::OutOfFuel => std::thread::yield_now(),
                None => {}
            }
        }
    }

    fn receive(&mut self, waits: bool) -> io::Result<()> {
        let Some(bytes) = self.line.receive(waits)? else {
            self.session.end_input();
            self.hung_up = Some(Instant::now());
            return Ok(());
        };
        let keys = self.decoder.push(&self.telnet.receive(&bytes));
        self.events.extend(self.sorter.sort(&keys));
        self.line.send(&self.telnet.take_replies())
    }
}
