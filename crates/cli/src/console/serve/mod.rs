//! Time-sharing: a Teletype session for each connection.
//!
//! Each user has a thread, so the system's scheduler shares out the processor, and a user who will
//! not read blocks nobody else. Each also has limits of their own, and a panic ends only the
//! session that it happens in.

mod connection;
mod telnet;
mod user;

use std::io::Write;
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;

use rubout::{Limits, MemoryFiles, Session};
use user::User;

use crate::driver::{Console, Ending, drive};
use crate::error::{CliError, Status};
use crate::files::Source;
use crate::job::Job;
use crate::report::{Reporter, say};
use crate::system::{self, Signal};

const USER_MEMORY: usize = 16 << 20;
/// The most that a user may load from one file, or type ahead.
const USER_TEXT: usize = 1 << 20;
const USER_FILES: usize = 4 << 20;
/// How long the sessions have to end, once a signal has come.
const SHUTDOWN_TIMEOUT: Duration = Duration::from_secs(10);

pub(crate) fn serve(job: &Job, address: SocketAddr, max_users: usize) -> Result<Status, CliError> {
    check_job(job)?;
    let listening =
        TcpListener::bind(address).and_then(|listener| Ok((listener.local_addr()?, listener)));
    let (address, listener) =
        listening.map_err(CliError::cannot(format_args!("listen on {address}")))?;
    let users = Arc::new(Users::new(max_users));
    let signalled = Arc::clone(&users);
    system::watch_signals(false, move |signal| {
        signalled.shut_down(signal);
        signal.die();
    })
    .map_err(CliError::cannot("watch for signals"))?;
    say(format_args!("Serving {} on {address}", job.profile.language.title()));
    accept(job, &listener, &users, || new_session(job))
}

/// Gives each user who connects a thread and a session.
fn accept(
    job: &Job,
    listener: &TcpListener,
    users: &Users,
    new_session: impl Fn() -> Result<Session, CliError> + Sync,
) -> ! {
    let serve_user = |stream: TcpStream, slot: Slot| {
        let Ok(mut user) = User::new(job.profile, stream, &users.shutdown) else { return };
        match new_session() {
            Ok(mut session) => {
                if let Ending::Error(error) = drive(job, &mut session, &mut user).ending {
                    user.notify(&format!("({error})"));
                    say(format_args!("A user's session has failed: {error}"));
                }
            }
            Err(error) => say(format_args!("A user could not be served: {error}")),
        }
        // Before the connection closes, so that its user can call again at once.
        drop(slot);
    };
    std::thread::scope(|scope| {
        loop {
            let Ok((mut stream, _)) = listener.accept() else {
                // Out of file descriptors, most likely, until someone leaves.
                std::thread::sleep(Duration::from_millis(100));
                continue;
            };
            let Some(slot) = users.admit() else {
                let _ = stream.write_all(b"ALL LINES ARE BUSY. TRY AGAIN LATER.\r\n");
                continue;
            };
            let _ = std::thread::Builder::new().spawn_scoped(scope, || serve_user(stream, slot));
        }
    })
}

/// Counts the users, so as to limit them and to know when the last has gone.
struct Users {
    count: Mutex<usize>,
    max: usize,
    has_fallen: Condvar,
    /// The signal that is ending the server. Each user's console looks for it.
    shutdown: OnceLock<Signal>,
}

impl Users {
    fn new(max: usize) -> Self {
        Self { count: Mutex::new(0), max, has_fallen: Condvar::new(), shutdown: OnceLock::new() }
    }

    fn count(&self) -> MutexGuard<'_, usize> {
        self.count.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn admit(&self) -> Option<Slot<'_>> {
        let mut count = self.count();
        if *count >= self.max || self.shutdown.get().is_some() {
            return None;
        }
        *count += 1;
        Some(Slot(self))
    }

    /// Has every session end, which rescues its unsaved work, and waits for that.
    fn shut_down(&self, signal: Signal) {
        self.shutdown.get_or_init(|| signal);
        let any_left = |count: &mut usize| *count > 0;
        drop(self.has_fallen.wait_timeout_while(self.count(), SHUTDOWN_TIMEOUT, any_left));
    }
}

/// Room for one user, given back when it is dropped.
struct Slot<'u>(&'u Users);

impl Drop for Slot<'_> {
    fn drop(&mut self) {
        *self.0.count() -= 1;
        self.0.has_fallen.notify_all();
    }
}

/// Finds out now what each user would otherwise be the first to see.
fn check_job(job: &Job) -> Result<(), CliError> {
    let mut session = new_session(job)?;
    let reporter = Reporter::new(job.profile, &job.sources);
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
    for line in &job.options.execute {
        if let Err(error) = session.check_line(line) {
            reporter.report(&error);
            return Err(CliError::Failed("cannot serve a line that has an error".to_owned()));
        }
    }
    Ok(())
}

/// A session with one user's limits and files.
fn new_session(job: &Job) -> Result<Session, CliError> {
    let mut limits = Limits::default();
    limits.memory = USER_MEMORY;
    limits.source_bytes = USER_TEXT;
    let mut session = job.session(limits);
    session.set_helpful(true);
    match job.options.dir {
        Some(_) => session.set_files(job.folder()?),
        None => session.set_files(MemoryFiles::with_capacity(USER_FILES)),
    }
    Ok(session)
}

#[cfg(test)]
mod tests {
    use std::io::{BufRead, BufReader};
    use std::net::Ipv4Addr;

    use clap::Parser;

    use super::*;
    use crate::job::{CommonOptions, ServerOptions};
    use crate::profile::FOCAL;

    #[derive(Parser)]
    struct Arguments {
        #[command(flatten)]
        common: CommonOptions,
        #[command(flatten)]
        server: ServerOptions,
    }

    /// Serves two users at a time a FOCAL whose FNEW panics. The command has no such function.
    fn serve_with_a_bug(dir: &str) -> SocketAddr {
        let arguments = Arguments::parse_from(["focal", "--serve", "0", "--dir", dir]);
        let mut job = Job::new(&FOCAL, arguments.common, Vec::new()).unwrap();
        job.server = arguments.server;
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap();
        let address = listener.local_addr().unwrap();
        std::thread::spawn(move || {
            accept(&job, &listener, &Users::new(2), || {
                let mut session = new_session(&job)?;
                session.define("FNEW", |_| panic!("a bug"));
                Ok(session)
            })
        });
        address
    }

    struct Client(BufReader<TcpStream>);

    impl Client {
        fn connect(address: SocketAddr) -> Self {
            let stream = TcpStream::connect(address).unwrap();
            stream.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
            Self(BufReader::new(stream))
        }

        /// Types keys, and reads until a line has some text. Gives false if the paper ends first.
        fn gets(&mut self, keys: &str, text: &str) -> bool {
            self.0.get_mut().write_all(keys.as_bytes()).unwrap();
            let mut lines = (&mut self.0).split(b'\n');
            lines.any(|line| String::from_utf8_lossy(&line.unwrap()).contains(text))
        }
    }

    #[test]
    fn a_panic_ends_only_its_own_session_and_frees_its_slot() {
        let folder = tempfile::tempdir().unwrap();
        let address = serve_with_a_bug(folder.path().to_str().unwrap());
        let (mut bystander, mut victim) = (Client::connect(address), Client::connect(address));
        assert!(bystander.gets("SET A=21; TYPE 2*A,!\r", "42"));

        assert!(victim.gets("1.1 TYPE FNEW(54321)\rGO\r", "a bug in Rubout"));
        assert!(!victim.gets("", "*"), "the line is closed");
        let rescued = std::fs::read_to_string(folder.path().join("RESCUED1.fc")).unwrap();
        assert!(rescued.contains("FNEW(54321)"));

        assert!(bystander.gets("TYPE A*A,!\r", "441"));
        assert!(Client::connect(address).gets("TYPE 12*12,!\r", "144"));
    }
}
