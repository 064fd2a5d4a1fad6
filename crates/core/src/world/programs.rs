//! Reading programs from files, and saving them.

use std::task::Poll;

use super::World;
use super::edits::Reply;
use crate::error::{CoreError, FileError};
use crate::parsing::Lines;
use crate::teletype::Console;
use crate::text::{binary_kind, decode};

impl World {
    /// Reads a file of program text, to be given to the queue.
    pub fn read_program(&mut self, name: &str) -> Result<Lines, CoreError> {
        let bytes = self.disk.read(name, self.limits.source_bytes)?;
        self.fuel.consume(bytes.len() as u64);
        if let Some(kind) = binary_kind(&bytes) {
            return Err(FileError::Binary { name: name.to_owned(), kind }.into());
        }
        self.admit_program(name, &decode(&bytes))
    }

    /// The lines of a file's text, if the limits let the queue take them.
    pub fn admit_program(&self, name: &str, text: &str) -> Result<Lines, CoreError> {
        self.queue.allow_another(&self.limits)?;
        self.ensure_room(text.len())?;
        Lines::new(name, text, &self.limits)
    }

    /// Whether replacing a file might lose a program: it `holds_program`, or cannot be looked into.
    pub fn would_lose(&mut self, name: &str, holds_program: impl FnOnce(&[u8]) -> bool) -> bool {
        match self.disk.read(name, self.limits.source_bytes) {
            Ok(old) => holds_program(&old),
            Err(error) => matches!(error, FileError::TooLarge { .. } | FileError::Refused { .. }),
        }
    }

    /// Saves a program's listing. It is pending while the user is being asked whether to go on.
    ///
    /// An empty program does not replace a file that `holds_program`, unless the user agrees.
    pub fn save_program(
        &mut self,
        name: &str,
        listing: &str,
        holds_program: fn(&str) -> bool,
    ) -> Result<Poll<()>, CoreError> {
        if !holds_program(listing) && self.would_lose(name, |old| holds_program(&decode(old))) {
            let reply = match self.console {
                Console::Editor => self.edits.ask(name, &mut self.keyboard, &mut self.paper),
                _ => Reply::No,
            };
            match reply {
                Reply::NotYet => return Ok(Poll::Pending),
                Reply::No => return Err(FileError::WouldEmpty(name.to_owned()).into()),
                Reply::Yes => {}
            }
        }
        self.fuel.consume(listing.len() as u64);
        self.disk.replace(name, listing.as_bytes())?;
        self.edits.mark_saved();
        Ok(Poll::Ready(()))
    }
}
