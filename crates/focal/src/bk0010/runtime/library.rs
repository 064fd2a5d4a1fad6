//! LIBRARY, whose tape is the host's files.

use std::task::Poll;

use rubout_core::Stop;
use rubout_core::error::{CoreError, FileError};
use rubout_core::parsing::Excerpt;
use rubout_core::world::{Caller, Contents, World};

use super::{Runtime, ServiceResult};
use crate::bk0010::arithmetic::Real;
use crate::bk0010::error::RuntimeError;
use crate::bk0010::syntax::FileAction;
use crate::bk0010::{image, parser, source};

/// What a program's file may end in. The first is what SAVE writes.
const PROGRAMS: [&str; 5] = [".bin", ".fc", ".foc", ".txt", ""];
/// A file of variables has a line for each: its name, its key and its value.
const VARIABLES: &str = ".var";

/// The name and the contents of the file that holds a program.
fn find(name: &str, world: &mut World) -> Result<(String, Vec<u8>), FileError> {
    for file in PROGRAMS.map(|ending| format!("{name}{ending}")) {
        match world.disk.read(&file, world.limits.source_bytes) {
            Err(FileError::Missing(_)) => {}
            outcome => return outcome.map(|bytes| (file, bytes)),
        }
    }
    // Core looks for another letter case only in the Latin alphabet.
    let wanted = PROGRAMS.map(|ending| format!("{name}{ending}").to_uppercase());
    let files = world.disk.list()?;
    let found =
        wanted.iter().find_map(|wanted| files.iter().find(|file| file.to_uppercase() == *wanted));
    let file = found.ok_or_else(|| FileError::Missing(format!("{name}.bin or {name}.fc")))?;
    Ok((file.clone(), world.disk.read(file, world.limits.source_bytes)?))
}

impl Runtime {
    /// Does a LIBRARY statement. While the user is being asked whether to lose something, it stops
    /// with [`Stop::Input`], and must be done again.
    pub(super) fn library(
        &mut self,
        action: FileAction,
        name: &str,
        rest: &str,
        world: &mut World,
    ) -> ServiceResult {
        let is_first_try = !std::mem::take(&mut self.is_confirming);
        let progress = match action {
            FileAction::Save => self.save(&format!("{name}{}", PROGRAMS[0]), world)?,
            FileAction::Get | FileAction::Find => {
                if is_first_try {
                    self.hardware.print_text(&format!("{name:16}\n"), world)?;
                }
                let (file, bytes) = find(name, world)?;
                world.fuel.consume(bytes.len() as u64);
                if action == FileAction::Find {
                    return Ok(None);
                }
                self.get_program(&file, &bytes, rest, world)?
            }
            FileAction::Output => self.output(&format!("{name}{VARIABLES}"), world)?,
            FileAction::Input => {
                self.hardware.print_text(&format!("{name:15}0\n"), world)?;
                self.input(&format!("{name}{VARIABLES}"), world)?;
                return Ok(None);
            }
        };
        self.is_confirming = progress.is_pending();
        Ok(match progress {
            Poll::Pending => Some(Stop::Input.into()),
            Poll::Ready(()) if action == FileAction::Get => Some(Stop::Finished.into()),
            Poll::Ready(()) => None,
        })
    }

    fn save(&mut self, file: &str, world: &mut World) -> Result<Poll<()>, RuntimeError> {
        let image = image::write(self.numbered_lines()).ok_or(RuntimeError::TooLongForTape)?;
        let inspect = |bytes: &[u8]| match image::read(bytes) {
            _ if bytes.is_empty() => Contents::Empty,
            Ok(lines) if lines.is_empty() => Contents::Empty,
            Ok(lines) => Contents::program(source::listing(lines.into_iter())),
            Err(_) => Contents::Other("not the image of a FOCAL program"),
        };
        Ok(world
            .save(file, &image, inspect, &mut |text, world| self.hardware.put_text(text, world))?)
    }

    /// Replaces the program, and goes on with the `rest` of the line as a direct command.
    fn get_program(
        &mut self,
        file: &str,
        bytes: &[u8],
        rest: &str,
        world: &mut World,
    ) -> Result<Poll<()>, RuntimeError> {
        let text =
            source::read(bytes).map_err(|error| RuntimeError::Image(file.to_owned(), error))?;
        let lines = world.admit_program(file, &text)?;
        let caller = if self.line().is_line() { Caller::Program } else { Caller::User };
        let listing = self.listing();
        let say = &mut |text: &str, world: &mut World| self.hardware.put_text(text, world);
        if world.confirm_load(file, listing, caller, say)?.is_pending() {
            return Ok(Poll::Pending);
        }
        if !rest.is_empty() {
            world.queue.obey_first(Excerpt::typed(rest));
        }
        world.queue.read_first(lines);
        self.erase_variables(world);
        self.erase_text();
        Ok(Poll::Ready(()))
    }

    fn output(&mut self, file: &str, world: &mut World) -> Result<Poll<()>, CoreError> {
        let mut text = String::new();
        for (name, key, value) in self.variables() {
            text.push_str(&format!("{name} {key} {}\n", value.get()));
        }
        world.save_variables(file, &text, &mut |text, world| self.hardware.put_text(text, world))
    }

    /// Merges in a file's variables, all of them or none.
    fn input(&mut self, file: &str, world: &mut World) -> Result<(), CoreError> {
        let bytes = world.disk.read(file, world.limits.source_bytes)?;
        world.fuel.consume(bytes.len() as u64);
        let entry = |line: &str| {
            let [name, key, value] = line.split(' ').collect::<Vec<_>>()[..] else { return None };
            Some((parser::name(name)?, key.parse().ok()?, Real::new(value.parse().ok()?).ok()?))
        };
        let entries: Option<Vec<_>> =
            str::from_utf8(&bytes).ok().and_then(|text| text.lines().map(entry).collect());
        let damaged =
            || FileError::Damaged { name: file.to_owned(), wanted: "a file of variables" };
        for (name, key, value) in entries.ok_or_else(damaged)? {
            self.assign(&name, key, value, world)?;
        }
        Ok(())
    }
}
