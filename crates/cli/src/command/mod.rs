//! From the command line to an exit status.

mod archive;
mod arguments;
mod focal;

use std::io::{self, IsTerminal};
use std::process::ExitCode;

use arguments::Arguments;
pub(crate) use arguments::{CalArguments, DialArguments};
use clap::Command;
pub(crate) use focal::FocalArguments;
use rubout::{Letter, Limits, Picture, Raster, Session};

use crate::console::batch::Batch;
use crate::console::display::Display;
use crate::console::serve;
use crate::console::terminal::Terminal;
use crate::driver::{Console, Ending, Outcome, drive};
use crate::error::{CliError, Status};
use crate::files::{ProgramFile, Source, UsedFiles};
use crate::job::{CommonOptions, Job};
use crate::report::{Progress, Reporter, say};
use crate::system;

const EXIT_STATUSES: &str = "Exit status: 0 done; 1 the program failed or its input ran out; \
                             2 bad usage or an unreadable file.";

pub(crate) fn main<A: Arguments>() -> ExitCode {
    let matches = command::<A>().get_matches();
    let arguments = A::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let _modes = system::ModeGuard::new();
    system::survive_size_limit();
    let status = run(arguments).unwrap_or_else(|error| {
        say(format_args!("{}: {error}", A::LANGUAGE.command()));
        error.status()
    });
    ExitCode::from(status as u8)
}

fn command<A: Arguments>() -> Command {
    A::command()
        .name(A::LANGUAGE.command())
        .about(format!("Runs {}", A::LANGUAGE.title()))
        .version(env!("CARGO_PKG_VERSION"))
        .max_term_width(100)
        .after_help(EXIT_STATUSES)
}

fn run<A: Arguments>(arguments: A) -> Result<Status, CliError> {
    let options = arguments.common();
    if options.man || options.completions.is_some() {
        return match describe::<A>(options) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(CliError::cannot("write the output")(error))
            }
            _ => Ok(Status::Done),
        };
    }
    if let Some(plot) = &options.plot {
        plot.refuse_to_overwrite(&options.files)?;
    }
    let mut programs = read_programs::<A>(options)?;
    archive::unpack(&mut programs, options.program.as_deref())?;
    let job = arguments.into_job(programs)?;
    match job.server.address {
        Some(address) => serve::serve(&job, address, job.server.max_users),
        None if job.options.check => Ok(check(&job)),
        None => converse(&job),
    }
}

/// `--completions`, or else `--man`.
fn describe<A: Arguments>(options: &CommonOptions) -> io::Result<()> {
    let (mut command, mut text) = (command::<A>(), Vec::new());
    match options.completions {
        Some(shell) => {
            clap_complete::generate(shell, &mut command, A::LANGUAGE.command(), &mut text)
        }
        None => clap_mangen::Man::new(command).render(&mut text)?,
    }
    system::write_output(&String::from_utf8_lossy(&text))
}

/// The files that are named. With no files or lines, `--check` takes standard input.
fn read_programs<A: Arguments>(options: &CommonOptions) -> Result<Vec<ProgramFile>, CliError> {
    if options.check && options.files.is_empty() && options.execute.is_empty() {
        if io::stdin().is_terminal() {
            return Err(CliError::Usage("--check needs a FILE to check".to_owned()));
        }
        return Ok(vec![ProgramFile::standard_input()?]);
    }
    options.files.iter().map(|path| ProgramFile::read(path, A::LANGUAGE)).collect()
}

/// `--check`.
fn check(job: &Job) -> Status {
    let session = job.session(Limits::default());
    let reporter = Reporter::new(job.profile, &job.sources);
    let mut is_clean = true;
    for Source { name, text } in &job.sources {
        let progress = Progress::begin("Checking");
        let findings = session.review(name, text);
        drop(progress);
        is_clean &= reporter.review(&findings);
    }
    // Numbered lines make one program between them, and may jump to one another.
    let lines = &job.options.execute;
    let texts = if job.profile.is_compiled { lines.clone() } else { vec![lines.join("\n")] };
    for text in texts {
        is_clean &= reporter.review(&session.review_line(&text));
    }
    if is_clean { Status::Done } else { Status::Failed }
}

/// Runs a job at standard input and output, as often as the display asks for it.
fn converse(job: &Job) -> Result<Status, CliError> {
    let (mut session, mut used) = open(job)?;
    let console: Box<dyn Console> = if io::stdin().is_terminal() {
        Box::new(Terminal::new(job, &session)?)
    } else {
        Box::new(Batch::new(job)?)
    };
    let mut console = Display::new(job, console)?;
    loop {
        let outcome = drive(job, &mut session, &mut console);
        let plotted = plot(job, &session, &used, &outcome);
        match console.close(&mut session, outcome.ending) {
            None => {
                (session, used) = open(job)?;
                continue;
            }
            Some(Ending::Signal(signal)) => signal.die(),
            Some(Ending::Error(error)) => return Err(error),
            Some(Ending::Finished | Ending::Left) => {}
        }
        return plotted.map(|()| outcome.status);
    }
}

/// A fresh session, and a view of the files that it uses.
fn open(job: &Job) -> Result<(Session, UsedFiles), CliError> {
    let mut session = job.session(Limits::default());
    let folder = job.folder()?;
    let used = folder.used();
    session.set_files(folder);
    session.set_helpful(!job.options.teletype);
    Ok((session, used))
}

/// `--plot`. A blank picture replaces nothing, and is not written at all if the program never got as
/// far as drawing.
fn plot(job: &Job, session: &Session, used: &UsedFiles, outcome: &Outcome) -> Result<(), CliError> {
    let Some(file) = &job.options.plot else { return Ok(()) };
    file.refuse_to_overwrite(&used.paths())?;
    let picture = session.picture();
    let is_blank = is_blank(picture);
    let is_cut_short = outcome.has_errors
        || outcome.status != Status::Done
        || matches!(outcome.ending, Ending::Signal(_));
    if !session.has_run() || is_blank && (is_cut_short || file.has_contents()) {
        say("Nothing was drawn, so the plot has not been written.");
        return Ok(());
    }
    if is_blank && file.is_image() {
        say(format_args!("The picture is blank. To draw, {}.", job.profile.to_draw));
    }
    file.write(picture, job.options.plot_settings())
}

fn is_blank(picture: &Picture) -> bool {
    // A cell that is drawn in has a letter too. The cursor and the rule at the top are only dots.
    let is_space = |letter: &Letter| letter.character == ' ' && letter.background == 0;
    let is_empty = |raster: &Raster| raster.letters().flatten().all(is_space);
    picture.items().next().is_none() && picture.raster().is_none_or(is_empty)
}

#[cfg(test)]
mod tests {
    use clap::Parser;
    use rubout::Error;

    use super::*;
    use crate::driver::{Event, Mode, State};

    /// A user who types one thing.
    struct Typist(Option<&'static str>);

    impl Console for Typist {
        fn mode(&self) -> Mode {
            Mode::Teletype
        }

        fn is_live(&self) -> bool {
            true
        }

        fn print(&mut self, _: &str) {}

        fn explain(&mut self, _: &Error) {}

        fn notify(&mut self, _: &str) {}

        fn next(&mut self, _: &mut Session, _: State) -> Option<Event> {
            Some(self.0.take().map_or(Event::End(Ending::Left), |keys| Event::Keys(keys.into())))
        }

        fn finish(&mut self) -> Option<Ending> {
            None
        }
    }

    #[test]
    fn a_panic_ends_the_session_with_its_program_rescued() -> Result<(), Box<dyn std::error::Error>>
    {
        let folder = tempfile::tempdir()?;
        let dir = folder.path().display().to_string();
        let arguments = FocalArguments::try_parse_from(["focal", "--serve", "0", "--dir", &dir])?;
        let job = arguments.into_job(Vec::new())?;
        let mut session = job.session(Limits::default());
        session.define("FNEW", |_| panic!("a bug"));
        let outcome = drive(&job, &mut session, &mut Typist(Some("1.1 T FNEW(54321)\rGO\r")));
        assert!(matches!(outcome.ending, Ending::Error(_)));
        assert!(std::fs::read_to_string(folder.path().join("RESCUED1.fc"))?.contains("54321"));
        Ok(())
    }
}
