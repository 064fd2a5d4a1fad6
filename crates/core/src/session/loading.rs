//! Checking and loading a file.

use super::Language;
use crate::devices::{Cue, World};
use crate::error::{Error, Report};
use crate::limits::Limits;
use crate::parsing::Lines;

/// The most syntax errors that are reported for one file.
pub const MOST_ERRORS: usize = 1000;

pub(crate) fn check(
    language: &dyn Language,
    mut lines: Lines,
    limits: &Limits,
) -> Result<(), Error> {
    let commands = std::iter::from_fn(|| language.next_command(&mut lines));
    let errors = commands.flat_map(|command| language.check(&command, limits));
    Report::together(errors.take(MOST_ERRORS).collect())
}

/// Stores a file's lines up to its first direct command, and leaves the rest to the script.
pub(crate) fn load(
    language: &mut dyn Language,
    mut lines: Lines,
    world: &mut World,
) -> Result<(), Error> {
    let is_idle = !language.is_running() && world.script.is_empty();
    let rest = loop {
        let unread = lines.clone();
        let Some(command) = language.next_command(&mut lines) else { return Ok(()) };
        if !is_idle || !language.only_stores(&command) {
            break unread;
        }
        if let Err(error) = language.store(command, world) {
            return salvage(language, lines, world, error.all().cloned().collect());
        }
    };
    if !language.defers_errors()
        && let Err(errors) = check(language, rest.clone(), &world.limits)
    {
        return if is_idle { salvage(language, rest, world, Vec::new()) } else { Err(errors) };
    }
    world.script.push_back(Cue::Read(rest));
    Ok(())
}

/// Reads the rest of a file that will not be run. Its good lines are stored, so that they need not
/// be typed again, and its bad ones are obeyed only for their messages.
fn salvage(
    language: &mut dyn Language,
    mut lines: Lines,
    world: &mut World,
    mut errors: Vec<Error>,
) -> Result<(), Error> {
    while errors.len() < MOST_ERRORS
        && let Some(command) = language.next_command(&mut lines)
    {
        let is_bad =
            || !language.defers_errors() && !language.check(&command, &world.limits).is_empty();
        if language.only_stores(&command) || is_bad() {
            errors.extend(language.store(command, world).err());
        }
    }
    Report::together(errors)
}
