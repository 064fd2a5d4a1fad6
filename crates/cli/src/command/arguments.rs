//! Each command's arguments, and the job that they ask for. FOCAL's many are in a file of their own.

use clap::{Arg, Parser};
use rubout::Language;

use crate::error::CliError;
use crate::files::ProgramFile;
use crate::job::{CommonOptions, Job, ServerOptions};
use crate::profile;

/// A command line.
pub(crate) trait Arguments: Parser {
    /// The language that the command is named for.
    const LANGUAGE: Language;

    fn common(&self) -> &CommonOptions;

    /// Is given the programs that the command line names, and reads any other files that it does.
    fn into_job(self, programs: Vec<ProgramFile>) -> Result<Job, CliError>;
}

#[derive(Parser)]
#[command(mut_args(hide_seed))]
pub(crate) struct CalArguments {
    #[command(flatten)]
    common: CommonOptions,

    #[command(flatten)]
    server: ServerOptions,

    /// Divide the paper into pages of 55 lines, each under this heading
    #[arg(long, value_name = "TEXT", help_heading = "CAL")]
    heading: Option<String>,
}

impl Arguments for CalArguments {
    const LANGUAGE: Language = Language::Cal;

    fn common(&self) -> &CommonOptions {
        &self.common
    }

    fn into_job(self, programs: Vec<ProgramFile>) -> Result<Job, CliError> {
        let mut job = Job::new(&profile::CAL, self.common, programs)?;
        job.server = self.server;
        job.language_options.cal.heading = self.heading;
        Ok(job)
    }
}

#[derive(Parser)]
#[command(mut_args(hide_seed))]
pub(crate) struct DialArguments {
    #[command(flatten)]
    common: CommonOptions,
}

impl Arguments for DialArguments {
    const LANGUAGE: Language = Language::Dial;

    fn common(&self) -> &CommonOptions {
        &self.common
    }

    fn into_job(self, programs: Vec<ProgramFile>) -> Result<Job, CliError> {
        if programs.len() > 1 && !self.common.check {
            return Err(CliError::Usage("a program is one file: name only one".to_owned()));
        }
        Job::new(&profile::DIAL, self.common, programs)
    }
}

/// Every command takes `--seed`, but only a language with random numbers offers it.
fn hide_seed(argument: Arg) -> Arg {
    let is_seed = argument.get_id() == "seed";
    argument.hide(is_seed)
}
