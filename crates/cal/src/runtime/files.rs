//! CAL's numbered files, of text and of binary numbers.

use std::collections::BTreeMap;
use std::sync::Arc;

use rubout_core::error::{FileError, Report};
use rubout_core::files::records::{self, Format, Records};
use rubout_core::files::{Input, Writer};
use rubout_core::table::{DataFile, Table};
use rubout_core::text::TextStream;
use rubout_core::variables::Passed;
use rubout_core::world::World;

use super::answer::Answer;
use super::names::Names;
use super::{Flow, Machine, Served};
use crate::arithmetic::{self, Value};
use crate::error::{Misuse, RuntimeError};
use crate::service::{Callee, FileService};
use crate::syntax::{Coding, Direction};

/// Each record is one decimal.
const BINARY: Format<8> =
    Format { letter: b'N', description: "a binary file written by CAL's OUTPUT" };

#[derive(Default)]
pub(super) struct Files {
    open: BTreeMap<i64, OpenFile>,
    /// The memory that they take.
    bytes: usize,
    at_end: Option<Callee>,
}

struct OpenFile {
    name: Arc<str>,
    contents: Contents,
    /// The memory that it takes, apart from [`Contents::bytes`].
    bytes: usize,
}

/// What a file holds is settled by the first use of it.
enum Contents {
    Unread(Input),
    /// It could not be read in the way that was first tried.
    Unreadable(RuntimeError),
    Text(Box<TextStream>),
    Table(Box<Table>),
    Numbers(Box<Records<8>>),
    Written(Writer, Option<Coding>),
}

impl Files {
    pub(super) fn bytes(&self) -> usize {
        self.bytes
    }

    /// A copy with no file open.
    pub(super) fn duplicate(&self) -> Self {
        Self { at_end: self.at_end, ..Self::default() }
    }

    pub(super) fn close_all(&mut self) {
        *self = self.duplicate();
    }

    /// Whether a function has been named to be called at the end of a file.
    pub(super) fn has_end_function(&self) -> bool {
        self.at_end.is_some()
    }

    pub(super) fn serve(
        &mut self,
        service: FileService,
        names: &mut Names,
        machine: &mut Machine,
        world: &mut World,
    ) -> Served {
        let number = |reg| machine.variables.get(reg).map(arithmetic::whole);
        match service {
            FileService::Open(name, direction, file) => {
                self.open_file(name, direction, number(file)?, world)?
            }
            FileService::OpenDrum(name) => names.open_drum(&name, world)?,
            FileService::Close(file) => {
                let file = number(file)?;
                if !self.close(file, world)? {
                    return Err(Misuse::NotOpen(file, "input or output").into());
                }
            }
            FileService::Output(file, value) => {
                let record = BINARY.encode(&arithmetic::to_bytes(machine.variables.get(value)?));
                self.write(number(file)?, Coding::Binary, &record, world)?;
            }
            FileService::Read { coding, file, dst, live } => {
                let number = number(file)?;
                match (self.read(number, coding, world)?, self.at_end) {
                    (Some(value), _) => machine.variables.set(dst, value),
                    (None, Some(callee)) => {
                        return names.call(
                            machine,
                            callee,
                            &[Passed::Value(file)],
                            (dst, live),
                            world,
                        );
                    }
                    (None, None) => {
                        let name = self.open.get(&number).map(|file| file.name.to_string());
                        return Err(RuntimeError::EndOfFile(name.unwrap_or_default()));
                    }
                }
            }
            FileService::AtEnd(callee) => self.at_end = Some(callee),
            FileService::Drum(vars) => {
                // Each assignment has to check afresh that its variable can be set.
                machine.program.rearm();
                for &var in vars.iter() {
                    names.move_to_drum(&mut machine.variables, var, world)?;
                }
            }
        }
        Ok(Flow::Advance)
    }

    /// Opens a file, in place of any that has its number.
    fn open_file(
        &mut self,
        name: Arc<str>,
        direction: Direction,
        number: i64,
        world: &mut World,
    ) -> Result<(), RuntimeError> {
        const OVERHEAD: usize = 1 << 10;
        self.close(number, world)?;
        world.ensure_room(OVERHEAD)?;
        let (bytes, contents) = match direction {
            Direction::Input => {
                let input = world.disk.open(&name)?;
                world.ensure_room(OVERHEAD + input.bytes())?;
                (OVERHEAD + input.bytes(), Contents::Unread(input))
            }
            Direction::Output => (OVERHEAD, Contents::Written(world.create_file(&name)?, None)),
        };
        self.bytes += bytes;
        self.open.insert(number, OpenFile { name, contents, bytes });
        Ok(())
    }

    /// Closes a file, if one has this number. It stays open if it cannot all be written.
    fn close(&mut self, number: i64, world: &mut World) -> Result<bool, FileError> {
        if let Some(OpenFile { contents: Contents::Written(writer, _), .. }) =
            self.open.get(&number)
        {
            world.disk.finish(writer)?;
        }
        let Some(file) = self.open.remove(&number) else { return Ok(false) };
        self.bytes -= file.bytes + file.contents.bytes();
        Ok(true)
    }

    /// Adds to an output file, or else fails and changes nothing.
    pub(super) fn write(
        &mut self,
        number: i64,
        coding: Coding,
        bytes: &[u8],
        world: &mut World,
    ) -> Result<(), RuntimeError> {
        let Some(OpenFile { name, contents: Contents::Written(writer, settled), .. }) =
            self.open.get_mut(&number)
        else {
            return Err(Misuse::NotOpen(number, "output").into());
        };
        world.fuel.consume(bytes.len() as u64);
        match (*settled, coding) {
            (None, Coding::Binary) => {
                world.disk.append(writer, &[&BINARY.header(), bytes].concat())?
            }
            (Some(other), _) if other != coding => {
                return Err(Misuse::Mixed(name.to_string()).into());
            }
            _ => world.disk.append(writer, bytes)?,
        }
        *settled = Some(coding);
        Ok(())
    }

    /// The next number of an input file, unless it has ended.
    fn read(
        &mut self,
        number: i64,
        coding: Coding,
        world: &mut World,
    ) -> Result<Option<Value>, RuntimeError> {
        let file = self.open.get_mut(&number).ok_or(Misuse::NotOpen(number, "input"))?;
        let before = file.contents.bytes();
        let mut outcome = file.read(number, coding, world);
        let after = file.contents.bytes();
        if after == before {
            return outcome;
        }
        if let Err(error) = world.ensure_room(after.saturating_sub(before)) {
            file.contents = Contents::Unreadable(error.clone().into());
            outcome = Err(error.into());
        }
        self.bytes = self.bytes - before + file.contents.bytes();
        outcome
    }
}

impl OpenFile {
    fn read(
        &mut self,
        number: i64,
        coding: Coding,
        world: &mut World,
    ) -> Result<Option<Value>, RuntimeError> {
        let not_open = || Misuse::NotOpen(number, "input");
        let Self { name, contents, .. } = self;
        let mixed = || RuntimeError::from(Misuse::Mixed(name.to_string()));
        if let Contents::Unread(input) = contents {
            if coding == Coding::Text && records::is_binary(input)? {
                return Err(mixed());
            }
            if let Contents::Unread(input) =
                std::mem::replace(contents, Contents::Unreadable(not_open().into()))
            {
                *contents = Contents::open(input, coding, world)
                    .unwrap_or_else(|error| Contents::Unreadable(error.into()));
            }
        }
        match (contents, coding) {
            (Contents::Text(text), Coding::Text) => next_number(text, name, world),
            (Contents::Table(table), Coding::Text) => {
                let number = table.read();
                for warning in table.take_warnings() {
                    world.warn_once(Report::warning(warning, None));
                }
                Ok(number?.map(Value::new).transpose()?)
            }
            (Contents::Numbers(numbers), Coding::Binary) => {
                Ok(numbers.read(arithmetic::from_bytes)?)
            }
            (Contents::Unreadable(error), _) => Err(error.clone()),
            (Contents::Written(..), _) => Err(not_open().into()),
            _ => Err(mixed()),
        }
    }
}

impl Contents {
    /// The memory that reading has taken so far.
    fn bytes(&self) -> usize {
        match self {
            Self::Table(table) => table.bytes(),
            Self::Text(text) => text.bytes(),
            _ => 0,
        }
    }

    fn open(input: Input, coding: Coding, world: &mut World) -> Result<Self, FileError> {
        Ok(match coding {
            Coding::Text => {
                let name = input.name().to_owned();
                match DataFile::open(&name, input, world.room())? {
                    DataFile::Table(table) => Self::Table(table),
                    DataFile::Text(text) => Self::Text(text),
                }
            }
            Coding::Binary => Self::Numbers(Box::new(world.open_records(BINARY, input)?)),
        })
    }
}

/// Reads on as DEMAND would.
fn next_number(
    text: &mut TextStream,
    name: &str,
    world: &mut World,
) -> Result<Option<Value>, RuntimeError> {
    let mut answer = Answer::default();
    loop {
        let (_, after) = text.around().map_err(|error| FileError::from_io(name, &error))?;
        let Some(character) = after.chars().next().or(answer.is_begun().then_some('\n')) else {
            return Ok(None);
        };
        answer.look_ahead(after.chars().chain(['\n']));
        text.skip(character.len_utf8());
        world.fuel.consume(1);
        if let Some(number) = answer.push(character) {
            return Ok(Some(number?));
        }
    }
}
