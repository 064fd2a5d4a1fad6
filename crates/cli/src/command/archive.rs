//! Takes a program out of a zip.

use std::io::{self, IsTerminal, Write};

use rubout::{Archive, ArchiveError, ArchivedProgram, Limits};

use crate::error::CliError;
use crate::files::ProgramFile;
use crate::report::say;

/// Puts in each zip's place the program in it that is `wanted`, or the only one, or the one that the
/// user chooses.
pub(super) fn unpack(files: &mut [ProgramFile], wanted: Option<&str>) -> Result<(), CliError> {
    let is_zip = |file: &ProgramFile| Archive::is_zip(&file.bytes);
    if wanted.is_some() && !files.iter().any(is_zip) {
        return Err(CliError::Usage("--program is for a zip, and no FILE is one".to_owned()));
    }
    for file in files.iter_mut().filter(|file| is_zip(file)) {
        let unreadable = |error| {
            let advice = match error {
                ArchiveError::Several(_) => "; choose one with --program NAME",
                _ => "",
            };
            CliError::Usage(format!("cannot read {}: {error}{advice}", file.name))
        };
        let archive = Archive::open(&file.bytes, &Limits::default()).map_err(unreadable)?;
        let can_ask = io::stdin().is_terminal() && io::stderr().is_terminal();
        let program = match archive.choose(wanted) {
            Err(ArchiveError::Several(_)) if can_ask => ask(&file.name, &archive)?,
            chosen => chosen.map_err(unreadable)?,
        };
        *file = ProgramFile {
            name: format!("{}/{}", file.name, program.name()),
            bytes: program.bytes().to_vec(),
        };
    }
    Ok(())
}

/// Lists the programs, and asks until it is given the number or the name of one.
fn ask<'a>(name: &str, archive: &'a Archive) -> Result<&'a ArchivedProgram, CliError> {
    let programs = archive.programs();
    say(format_args!("{name} holds {} programs:", programs.len()));
    for (index, program) in programs.iter().enumerate() {
        say(format_args!("{:4}  {}", index + 1, program.name()));
    }
    loop {
        let _ = write!(io::stderr(), "Which one? ");
        let Some(Ok(reply)) = io::stdin().lines().next() else {
            say("");
            return Err(CliError::Usage("no program was chosen".to_owned()));
        };
        let reply = reply.trim();
        let numbered = reply.parse::<usize>().ok().and_then(|n| programs.get(n.checked_sub(1)?));
        if let Some(program) = numbered.or_else(|| archive.choose(Some(reply)).ok()) {
            return Ok(program);
        }
    }
}
