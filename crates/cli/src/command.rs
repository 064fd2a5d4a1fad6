//! From the command line to an exit status.

use std::io::{self, IsTerminal};
use std::process::ExitCode;

use clap::{Args, CommandFactory, FromArgMatches, Parser};
use rubout_core::{Error, Limits};

use crate::arguments::Common;
use crate::batch::Batch;
use crate::console::{Console, Ending};
use crate::display::Display;
use crate::driver::drive;
use crate::job::Job;
use crate::languages::Language;
use crate::profile::Profile;
use crate::report::{Reporter, say};
use crate::source::{Source, read, source};
use crate::terminal::Terminal;
use crate::trouble::{Status, Trouble};
use crate::{serve, system};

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

impl Job {
    /// `--check`. With no files or lines, it checks standard input.
    fn check(mut self) -> Result<Status, Trouble> {
        if self.sources.is_empty() && self.options.execute.is_empty() {
            if io::stdin().is_terminal() {
                return Err(Trouble::Usage("--check needs a FILE to check".to_owned()));
            }
            self.sources.push(Source {
                name: "<input>".to_owned(),
                text: read("standard input", Ok(system::Input))?,
            });
        }
        let (session, reporter) =
            (self.session(Limits::default()), Reporter::new(self.profile, &self.sources));
        let files = self.sources.iter().map(|Source { name, text }| session.review(name, text));
        let lines = self
            .options
            .execute
            .iter()
            .map(|line| session.check_line(line).err().into_iter().collect());
        let failures =
            files.chain(lines).filter(|findings: &Vec<Error>| !reporter.review(findings));
        Ok(if failures.count() == 0 { Status::Done } else { Status::Failed })
    }
}

/// Runs a job at standard input and output.
fn converse(job: &Job) -> Result<Status, Trouble> {
    let mut session = job.session(Limits::default());
    session.set_files(job.folder()?);
    session.set_helpful(!job.options.teletype);
    let console: Box<dyn Console> = match io::stdin().is_terminal() {
        true => Box::new(Terminal::new(job)?),
        false => Box::new(Batch::new(job)?),
    };
    let mut console = Display::new(job, console)?;
    let (status, ending) = drive(job, &mut session, &mut console);
    let plotted = job.options.plot.as_ref().map_or(Ok(()), |plot| {
        let picture = session.picture();
        if plot.is_image() && status == Status::Done && picture.items().next().is_none() {
            say(format_args!("The picture is blank. To draw, {}.", job.profile.to_draw));
        }
        plot.write(picture)
    });
    match console.close(&mut session, ending) {
        Ending::Signal(signal) => signal.die(),
        Ending::Trouble(trouble) => return Err(trouble),
        Ending::Over | Ending::Left => {}
    }
    plotted.map(|()| status)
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
        None => converse(&job),
    }
}

pub(crate) fn main<L: Language>() -> ExitCode {
    let Profile { command, title, .. } = L::PROFILE;
    let matches =
        Arguments::<L>::command().name(command).about(format!("Runs {title}")).get_matches();
    let arguments = Arguments::<L>::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    system::survive_size_limit();
    let status = run(arguments).unwrap_or_else(|trouble| {
        say(format_args!("{command}: {trouble}"));
        if let Trouble::Usage(_) = trouble { Status::Usage } else { Status::Failed }
    });
    ExitCode::from(status as u8)
}
