//! Time-sharing: a Teletype session for each connection.
//!
//! Each user has a thread, so the system's scheduler shares out the processor, and a user who will
//! not read blocks nobody else. Each also has limits of their own.

mod connection;
mod telnet;
mod user;

use std::io::Write;
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use rubout::{Limits, MemoryFiles, Session};
use user::User;

use crate::driver::drive;
use crate::error::{CliError, Status};
use crate::files::Source;
use crate::job::Job;
use crate::report::{Reporter, say};

const USER_MEMORY: usize = 16 << 20;
/// The most that a user may load from one file, or type ahead.
const USER_TEXT: usize = 1 << 20;
const USER_FILES: usize = 4 << 20;

pub(crate) fn serve(job: &Job, address: SocketAddr, max_users: usize) -> Result<Status, CliError> {
    check_job(job)?;
    let listening =
        TcpListener::bind(address).and_then(|listener| Ok((listener.local_addr()?, listener)));
    let (address, listener) =
        listening.map_err(CliError::cannot(format_args!("listen on {address}")))?;
    say(format_args!("Serving {} on {address}", job.profile.language.title()));
    let users = AtomicUsize::new(0);
    std::thread::scope(|scope| {
        loop {
            let Ok((mut stream, _)) = listener.accept() else {
                // Out of file descriptors, most likely, until someone leaves.
                std::thread::sleep(Duration::from_millis(100));
                continue;
            };
            let Some(slot) = Slot::take(&users, max_users) else {
                let _ = stream.write_all(b"ALL LINES ARE BUSY. TRY AGAIN LATER.\r\n");
                continue;
            };
            let _ = std::thread::Builder::new().spawn_scoped(scope, move || {
                let _slot = slot;
                serve_user(job, stream)
            });
        }
    })
}

/// Room for one user, given back when it is dropped.
struct Slot<'a>(&'a AtomicUsize);

impl<'a> Slot<'a> {
    fn take(taken: &'a AtomicUsize, most: usize) -> Option<Self> {
        let slot = Self(taken);
        (taken.fetch_add(1, Ordering::SeqCst) < most).then_some(slot)
    }
}

impl Drop for Slot<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Ordering::SeqCst);
    }
}

fn serve_user(job: &Job, stream: TcpStream) -> Result<(), CliError> {
    let mut session = session(job)?;
    if let Ok(mut user) = User::new(job.profile, stream) {
        drive(job, &mut session, &mut user);
    }
    Ok(())
}

/// Finds out now what each user would otherwise be the first to see.
fn check_job(job: &Job) -> Result<(), CliError> {
    let (mut session, reporter) = (session(job)?, Reporter::new(job.profile, &job.sources));
    for Source { name, text } in &job.sources {
        // A FOCAL program with an error in one line may never reach that line.
        let is_clean = reporter.review(&session.review(name, text));
        if let Err(error) = session.load(name, text) {
            if is_clean {
                reporter.report(&error);
            }
            return Err(CliError::Failed(format!("cannot serve {name}")));
        }
    }
    job.options.execute.iter().try_for_each(|line| session.check_line(line)).map_err(|error| {
        reporter.report(&error);
        CliError::Failed("cannot serve a line that has an error".to_owned())
    })
}

/// A session with one user's limits and files.
fn session(job: &Job) -> Result<Session, CliError> {
    let mut limits = Limits::default();
    (limits.memory, limits.source_bytes) = (USER_MEMORY, USER_TEXT);
    let mut session = job.session(limits);
    session.set_helpful(true);
    match job.options.dir {
        Some(_) => session.set_files(job.folder()?),
        None => session.set_files(MemoryFiles::with_capacity(USER_FILES)),
    }
    Ok(session)
}
