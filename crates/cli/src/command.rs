//! From the command line to an exit status.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;
use std::process::ExitCode;

use clap::{Args, CommandFactory, FromArgMatches, Parser};
use rubout_core::{Error, Limits, Session, decode};

use crate::arguments::Common;
use crate::driver::Driver;
use crate::folder::Folder;
use crate::languages::{Factory, Language, Profile};
use crate::report::Reporter;
use crate::serve;

#[derive(Parser)]
#[command(version, max_term_width = 100)]
#[command(
    after_help = "Exit status: 0 done; 1 the program failed or its input ran out; 2 bad usage or an unreadable file."
)]
struct Arguments<L: Args> {
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    language: L,
}

/// How a command ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Status {
    Done = 0,
    Failed = 1,
    Usage = 2,
}

/// Why the command itself cannot go on.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Trouble {
    #[error("{0}")]
    Usage(String),
    #[error("{0}")]
    Failed(String),
}

impl Trouble {
    /// Makes an I/O error into a reason why the command could not `act`.
    pub(crate) fn cannot(act: impl std::fmt::Display) -> impl FnOnce(io::Error) -> Self {
        move |error| Self::Usage(format!("cannot {act}: {}", plainly(&error)))
    }
}

/// An I/O error without its number.
pub(crate) fn plainly(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_lowercase()
}

/// A file of program text.
pub(crate) struct Source {
    pub(crate) name: String,
    pub(crate) text: String,
}

/// All that is needed to begin a session.
pub(crate) struct Job {
    pub(crate) profile: &'static Profile,
    pub(crate) options: Common,
    pub(crate) sources: Vec<Source>,
    factory: Factory,
}

impl Job {
    /// A session with no program yet.
    pub(crate) fn session(&self, defaults: Limits) -> Session {
        let seed = self.options.seed.unwrap_or_else(|| getrandom::u64().unwrap_or_default());
        let mut session = (self.factory)(seed);
        session.set_limits(self.options.limits(defaults));
        session
    }

    /// Gives a session its files and lines, and has it start. Returns the errors in the files.
    pub(crate) fn begin(&self, session: &mut Session) -> Vec<Error> {
        let load = |Source { name, text }: &Source| session.load(name, text).err();
        let errors: Vec<Error> = self.sources.iter().filter_map(load).collect();
        if !errors.is_empty() {
            return errors;
        }
        self.options.execute.iter().for_each(|line| session.enter(line));
        if self.options.execute.is_empty() && !self.sources.is_empty() {
            session.start();
        }
        errors
    }

    pub(crate) fn folder(&self) -> Result<Folder, Trouble> {
        let path = self.options.dir.as_deref().unwrap_or(Path::new("."));
        Folder::open(path)
            .map_err(Trouble::cannot(format_args!("use the folder {}", path.display())))
    }

    /// `--check`. With no files or lines, it checks standard input.
    fn check(mut self) -> Result<Status, Trouble> {
        if self.sources.is_empty() && self.options.execute.is_empty() {
            if io::stdin().is_terminal() {
                return Err(Trouble::Usage("--check needs a FILE to check".to_owned()));
            }
            self.sources.push(Source {
                name: "<input>".to_owned(),
                text: read("standard input", Ok(io::stdin()))?,
            });
        }
        let (session, mut reporter) = (self.session(Limits::default()), Reporter::new(&self));
        let files = self.sources.iter().map(|Source { name, text }| session.check(name, text));
        let lines = self.options.execute.iter().map(|line| session.check_line(line));
        let errors =
            files.chain(lines).filter_map(Result::err).inspect(|error| reporter.report(error));
        Ok(if errors.count() == 0 { Status::Done } else { Status::Failed })
    }
}

/// Reads a file of text, however it was saved.
pub(crate) fn read_text(path: &Path) -> Result<String, Trouble> {
    read(&path.display().to_string(), File::open(path))
}

fn read(name: &str, file: io::Result<impl Read>) -> Result<String, Trouble> {
    let (most, mut bytes) = (Limits::default().source_bytes, Vec::new());
    let read = file.and_then(|file| file.take(most as u64 + 1).read_to_end(&mut bytes));
    if read.map_err(Trouble::cannot(format_args!("read {name}")))? > most {
        return Err(Trouble::Failed(format!(
            "{name} is larger than the limit of {} MiB",
            most >> 20
        )));
    }
    Ok(decode(&bytes))
}

fn source(path: &Path, profile: &Profile) -> Result<Source, Trouble> {
    if !path.exists() {
        let mut others = profile.extensions.iter().map(|extension| path.with_extension(extension));
        let advice = match others.find(|other| other.exists()) {
            Some(other) => format!("did you mean {}?", other.display()),
            None => format!(
                "check the name, or run `{}` with no file to type a program in",
                profile.command
            ),
        };
        return Err(Trouble::Usage(format!(
            "cannot read {}: no such file; {advice}",
            path.display()
        )));
    }
    Ok(Source { name: path.display().to_string(), text: read_text(path)? })
}

fn run<L: Language>(
    Arguments { common: options, language }: Arguments<L>,
) -> Result<Status, Trouble> {
    let profile = L::PROFILE;
    if profile.is_compiled && options.files.len() > 1 && !options.check {
        return Err(Trouble::Usage("a program is one file: name only one".to_owned()));
    }
    let sources =
        options.files.iter().map(|path| source(path, profile)).collect::<Result<_, _>>()?;
    let job = Job { profile, options, sources, factory: language.factory()? };
    match language.sharing().and_then(|sharing| Some((sharing.serve?, sharing.max_users))) {
        Some((address, most)) => serve::serve(&job, address, most),
        None if job.options.check => job.check(),
        None => Driver::new(&job)?.run(),
    }
}

pub(crate) fn main<L: Language>() -> ExitCode {
    let Profile { command, title, .. } = L::PROFILE;
    let matches =
        Arguments::<L>::command().name(command).about(format!("Runs {title}")).get_matches();
    let arguments = Arguments::<L>::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let status = run(arguments).unwrap_or_else(|trouble| {
        crate::report::say(format_args!("{command}: {trouble}"));
        if let Trouble::Usage(_) = trouble { Status::Usage } else { Status::Failed }
    });
    ExitCode::from(status as u8)
}
