//! From the command line to an exit status.

pub(crate) mod arguments;
pub(crate) mod languages;

use std::io::{self, IsTerminal};
use std::process::ExitCode;

use clap::{ArgMatches, Command, ValueHint};
use clap_complete::Shell;
use rubout_core::{Error, Limits, Session};

use crate::command::arguments::CommonOptions;
use crate::command::languages::Language;
use crate::console::batch::Batch;
use crate::console::display::Display;
use crate::console::serve;
use crate::console::terminal::Terminal;
use crate::driver::{Console, Ending, Outcome, drive};
use crate::error::{CliError, Status};
use crate::files::{PlotFile, Source, UsedFiles, read, source};
use crate::job::Job;
use crate::report::{Progress, Reporter, say};
use crate::system;

pub(crate) fn main(language: &Language) -> ExitCode {
    let given = command(language).get_matches();
    let _modes = system::ModeGuard::new();
    // A release build does not unwind, so even a panic has to put the terminal back itself.
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        drop(system::ModeGuard::new());
        report(panic);
    }));
    system::survive_size_limit();
    let status = run(language, &given).unwrap_or_else(|error| {
        say(format_args!("{}: {error}", language.profile.command));
        if let CliError::Usage(_) = error { Status::Usage } else { Status::Failed }
    });
    ExitCode::from(status as u8)
}

fn command(language: &Language) -> Command {
    Command::new(language.profile.command)
        .about(format!("Runs {}", language.profile.title))
        .version(env!("CARGO_PKG_VERSION"))
        .max_term_width(100)
        .after_help("Exit status: 0 done; 1 the program failed or its input ran out; 2 bad usage or an unreadable file.")
        .args(arguments::common(language.profile.is_random))
        .args((language.options)())
}

fn run(language: &Language, given: &ArgMatches) -> Result<Status, CliError> {
    if let Some(text) = describe(language, given) {
        return system::write_output(&text).map(|()| Status::Done).or_else(|error| {
            match error.kind() {
                io::ErrorKind::BrokenPipe => Ok(Status::Done),
                _ => Err(CliError::cannot("write the output")(error)),
            }
        });
    }
    let dialect = (language.dialect)(given)?.unwrap_or(language);
    let (profile, options) = (dialect.profile, CommonOptions::new(given));
    if profile.is_compiled && options.files.len() > 1 && !options.check {
        return Err(CliError::Usage("a program is one file: name only one".to_owned()));
    }
    if let Some(plot) = &options.plot {
        let command = command(language);
        let inputs =
            command.get_arguments().filter(|it| it.get_value_hint() == ValueHint::FilePath);
        plot.refuse_to_overwrite(
            inputs.flat_map(|it| given.get_many(it.get_id().as_str()).unwrap_or_default()),
        )?;
    }
    let sources =
        options.files.iter().map(|path| source(path, profile)).collect::<Result<_, _>>()?;
    let job = Job { profile, options, sources, factory: (dialect.factory)(given)? };
    match job.options.serve {
        Some((address, most_users)) => serve::serve(&job, address, most_users),
        None if job.options.check => check(job),
        None => converse(&job),
    }
}

/// `--man` or `--completions`, if either is asked for.
fn describe(language: &Language, given: &ArgMatches) -> Option<String> {
    let mut text = Vec::new();
    if let Some(&shell) = given.get_one::<Shell>("completions") {
        clap_complete::generate(shell, &mut command(language), language.profile.command, &mut text);
    } else if given.get_flag("man") {
        clap_mangen::Man::new(command(language)).render(&mut text).ok()?;
    } else {
        return None;
    }
    String::from_utf8(text).ok()
}

/// `--check`. With no files or lines, it checks standard input.
fn check(mut job: Job) -> Result<Status, CliError> {
    if job.sources.is_empty() && job.options.execute.is_empty() {
        if io::stdin().is_terminal() {
            return Err(CliError::Usage("--check needs a FILE to check".to_owned()));
        }
        job.sources.push(Source {
            name: "<input>".to_owned(),
            text: read("standard input", Ok(system::Input), job.profile.decode)?,
        });
    }
    let (session, reporter) =
        (job.session(Limits::default()), Reporter::new(job.profile, &job.sources));
    let review = |Source { name, text }: &Source| {
        let _progress = Progress::begin("Checking");
        session.review(name, text)
    };
    let files = job.sources.iter().map(review);
    let lines =
        job.options.execute.iter().map(|line| session.check_line(line).err().into_iter().collect());
    let failures = files.chain(lines).filter(|findings: &Vec<Error>| !reporter.review(findings));
    Ok(if failures.count() == 0 { Status::Done } else { Status::Failed })
}

/// Runs a job at standard input and output, as often as the display asks for it.
fn converse(job: &Job) -> Result<Status, CliError> {
    let (mut session, mut used) = open(job)?;
    let console: Box<dyn Console> = match io::stdin().is_terminal() {
        true => Box::new(Terminal::new(job, &session)?),
        false => Box::new(Batch::new(job)?),
    };
    let mut console = Display::new(job, console)?;
    loop {
        let outcome = drive(job, &mut session, &mut console);
        let plotted = job.options.plot.as_ref().map_or(Ok(()), |file| {
            file.refuse_to_overwrite(&used.paths())
                .and_then(|()| plot(file, job, &session, &outcome))
        });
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
    let (mut session, folder) = (job.session(Limits::default()), job.folder()?);
    let used = folder.used();
    session.set_files(folder);
    session.set_helpful(!job.options.teletype);
    Ok((session, used))
}

/// Writes the picture, unless it is blank only because the program never got as far as drawing.
fn plot(file: &PlotFile, job: &Job, session: &Session, outcome: &Outcome) -> Result<(), CliError> {
    let picture = session.picture();
    let is_blank = picture.items().next().is_none() && picture.raster().is_none();
    let is_cut_short = !outcome.is_faultless
        || outcome.status != Status::Done
        || matches!(outcome.ending, Ending::Signal(_));
    if !session.has_run() || is_blank && is_cut_short {
        say("Nothing was drawn, so the plot has not been written.");
        return Ok(());
    }
    if is_blank && file.is_image() {
        say(format_args!("The picture is blank. To draw, {}.", job.profile.to_draw));
    }
    file.write(picture)
}
