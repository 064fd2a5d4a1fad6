//! Reading programs from files and saving them, with nothing lost on the way.
//!
//! What may need the user's consent gives a [`Poll`]. While that is pending, the language stops
//! with [`Stop::Input`](crate::Stop::Input), and makes the same call again when it is next run.

use std::task::{Poll, ready};

use super::World;
use super::edits::Checksum;
use crate::error::{CoreError, FileError, Loss};
use crate::files::Writer;
use crate::parsing::Lines;
use crate::teletype::Console;
use crate::text::{binary_kind, decode, key};

/// Shows a question, and the echo of its reply. [`World::say`] is the usual one.
pub type Say<'s> = &'s mut dyn FnMut(&str, &mut World);

/// Who has asked for a load.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Caller {
    /// A direct command.
    User,
    /// A running program, which is not stopped for a question.
    Program,
}

/// What a language finds in a file that a save would replace, or in what it would write there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Contents {
    /// Nothing of any worth.
    Empty,
    /// A program.
    Program {
        /// What loading the file would read.
        text: String,
        /// Its lines that are not stored: comments and direct commands.
        unstored: Vec<String>,
    },
    /// Anything else, in words that follow "is", such as "a table".
    Other(&'static str),
}

impl Contents {
    /// A program all of whose lines are stored.
    pub fn program(text: String) -> Self {
        Self::Program { text, unstored: Vec::new() }
    }

    /// What would be lost if `new` replaced this, which had the checksum `known` when last seen.
    fn loss(&self, new: &Self, known: Option<Checksum>) -> Option<Loss> {
        match (self, new) {
            (Self::Empty, _) => None,
            (Self::Other(kind), _) => Some(Loss::Other(kind)),
            (Self::Program { text, unstored }, Self::Program { unstored: kept, .. }) => {
                if known.is_some_and(|known| known != Checksum::of(text)) && self != new {
                    return Some(Loss::Changes);
                }
                let dropped = unstored.iter().find(|line| !kept.contains(line))?;
                Some(Loss::Line(dropped.chars().take(Loss::LONGEST_LINE).collect()))
            }
            (Self::Program { .. }, _) => Some(Loss::Program),
        }
    }
}

impl World {
    /// Prints on the paper, for no charge.
    pub fn say(text: &str, world: &mut Self) {
        world.paper.print(text);
    }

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
    pub fn admit_program(&mut self, name: &str, text: &str) -> Result<Lines, CoreError> {
        self.queue.allow_another(&self.limits)?;
        self.ensure_room(text.len())?;
        let lines = Lines::new(name, text, &self.limits)?;
        self.edits.offer(&self.disk.real_name(name), text);
        Ok(lines)
    }

    /// Readies the program, whose `listing` this is, to be replaced by the file that has just been
    /// read. If it has unsaved changes, the user must agree, or else the host is left the listing.
    pub fn confirm_load(
        &mut self,
        name: &str,
        listing: Option<String>,
        caller: Caller,
        say: Say<'_>,
    ) -> Result<Poll<()>, CoreError> {
        let Some(listing) = listing.filter(|_| self.edits.is_edited()) else {
            self.edits.forget_save();
            return Ok(Poll::Ready(()));
        };
        if caller == Caller::Program || !self.is_attended() {
            self.edits.displace(listing);
            return Ok(Poll::Ready(()));
        }
        let question = format!("The program has unsaved changes. Load {name} over it?");
        match self.ask(&question, say) {
            Poll::Ready(false) => Err(FileError::NotLoaded(name.to_owned()).into()),
            reply => Ok(reply.map(drop)),
        }
    }

    /// Saves the program as `bytes`. If that would lose what the file holds now, as `inspect` finds
    /// it, the user must agree.
    pub fn save(
        &mut self,
        name: &str,
        bytes: &[u8],
        inspect: impl Fn(&[u8]) -> Contents,
        say: Say<'_>,
    ) -> Result<Poll<()>, CoreError> {
        let real_name = self.disk.real_name(name);
        let new = inspect(bytes);
        let old = match self.contents(name, inspect) {
            // A host may let a file be written that it does not let be read.
            Err(FileError::Refused { .. }) if new != Contents::Empty => Contents::Empty,
            old => old?,
        };
        let loss = old.loss(&new, self.edits.checksum(&real_name));
        let outcome = self.replace(name, bytes, loss, say)?;
        if outcome.is_ready() {
            self.edits.mark_saved(name);
            if let Contents::Program { text, .. } = new {
                self.edits.remember(&real_name, &text);
            }
        }
        Ok(outcome)
    }

    /// Saves variables. If there are none, and the file has some, the user must agree.
    pub fn save_variables(
        &mut self,
        name: &str,
        text: &str,
        say: Say<'_>,
    ) -> Result<Poll<()>, CoreError> {
        let inspect = |old: &[u8]| match old.trim_ascii() {
            [] => Contents::Empty,
            _ => Contents::Other("a file of variables"),
        };
        let would_empty = text.is_empty() && self.contents(name, inspect)? != Contents::Empty;
        self.replace(name, text.as_bytes(), would_empty.then_some(Loss::Variables), say)
    }

    /// Deletes a file, which may be the one that the program was saved in.
    pub fn remove_file(&mut self, name: &str) -> Result<(), FileError> {
        self.disk.remove(name)?;
        self.edits.mark_destroyed(name);
        Ok(())
    }

    /// Makes or empties a file for data. It may be the one that the program was saved in.
    pub fn create_file(&mut self, name: &str) -> Result<Writer, FileError> {
        let writer = self.disk.create(name, &[])?;
        self.edits.mark_destroyed(name);
        Ok(writer)
    }

    /// What is in a file that is about to be replaced.
    fn contents(
        &mut self,
        name: &str,
        inspect: impl FnOnce(&[u8]) -> Contents,
    ) -> Result<Contents, FileError> {
        match self.disk.read_before_replacing(name, self.limits.source_bytes) {
            Ok(bytes) => {
                self.fuel.consume(bytes.len() as u64);
                Ok(inspect(&bytes))
            }
            Err(FileError::Missing(_)) => Ok(Contents::Empty),
            Err(FileError::TooLarge { .. }) => Ok(Contents::Other("larger than any program")),
            Err(error) => Err(error),
        }
    }

    fn replace(
        &mut self,
        name: &str,
        bytes: &[u8],
        loss: Option<Loss>,
        say: Say<'_>,
    ) -> Result<Poll<()>, CoreError> {
        if let Some(loss) = loss {
            let reply = if self.is_attended() {
                self.ask(&loss.question(name), say)
            } else {
                Poll::Ready(false)
            };
            match reply {
                Poll::Pending => return Ok(Poll::Pending),
                Poll::Ready(true) => {}
                Poll::Ready(false) => {
                    return Err(FileError::NotSaved { name: name.to_owned(), loss }.into());
                }
            }
        }
        self.fuel.consume(bytes.len() as u64);
        self.disk.replace(name, bytes)?;
        Ok(Poll::Ready(()))
    }

    fn is_attended(&self) -> bool {
        self.edits.is_attended.unwrap_or(self.console == Console::Editor)
    }

    /// Puts a question, unless it is open already. Any reply but yes is no.
    fn ask(&mut self, question: &str, say: Say<'_>) -> Poll<bool> {
        if self.edits.reply.is_none() {
            let new_line = if self.paper.is_mid_line() { "\n" } else { "" };
            say(&format!("{new_line}{question} (y/n) "), self);
        }
        let reply = ready!(self.read_reply(say));
        Poll::Ready(["Y", "YES"].iter().any(|yes| reply.trim().eq_ignore_ascii_case(yes)))
    }

    fn read_reply(&mut self, say: Say<'_>) -> Poll<String> {
        const LONGEST: usize = 80;
        let mut reply = self.edits.reply.take().unwrap_or_default();
        while let Some(key) = self.keyboard.read(true) {
            match key {
                key::RETURN => {
                    say("\n", self);
                    return Poll::Ready(reply);
                }
                // The Teletype's way to show that a key has been taken back.
                key::RUBOUT | key::BACKSPACE if reply.pop().is_some() => say("\\", self),
                _ if key.is_control() || reply.len() >= LONGEST => {}
                _ => {
                    reply.push(key);
                    say(key.encode_utf8(&mut [0; 4]), self);
                }
            }
        }
        self.edits.reply = Some(reply);
        Poll::Pending
    }
}
