//! CAL's numbered files, of text and of binary numbers.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rubout_core::devices::World;
use rubout_core::devices::records::{self, Format};
use rubout_core::error::MathError;
use rubout_core::program::Temporaries;
use rubout_core::variables::{Passed, Reg, Var};
use rubout_core::{decode, text};

use super::drum::Drum;
use super::{Callee, Served, Then};
use crate::arithmetic::{self, Value};
use crate::console::Answer;
use crate::error::{Misuse, Problem};
use crate::language::Cal;
use crate::syntax::{Coding, Direction};

/// Each record is one decimal.
const BINARY: Format<8> =
    Format { letter: b'N', description: "a binary file written by CAL's OUTPUT" };

#[derive(Clone, Debug)]
pub(crate) enum FileService {
    Open(Arc<str>, Direction, Reg),
    OpenDrum(Arc<str>),
    Close(Reg),
    Read {
        coding: Coding,
        file: Reg,
        dst: Reg,
        live: Temporaries,
    },
    /// A file's number, and a value to add to it in binary.
    Output(Reg, Reg),
    AtEnd(Callee),
    Drum(Arc<[Var]>),
}

#[derive(Default)]
pub(crate) struct Files {
    open: BTreeMap<i64, OpenFile>,
    /// The memory that they take.
    bytes: usize,
    at_end: Option<Callee>,
    pub(super) drum: Option<Drum>,
    pub(super) on_drum: BTreeSet<Var>,
}

struct OpenFile {
    name: Arc<str>,
    contents: Contents,
    bytes: usize,
}

/// What a file holds is settled by the first use of it.
enum Contents {
    Unread(Vec<u8>),
    /// Text, and how much of it has been read.
    Text(String, usize),
    Numbers(std::vec::IntoIter<Value>),
    Written(Option<Coding>),
}

impl Files {
    pub(crate) fn bytes(&self) -> usize {
        self.bytes + self.drum.as_ref().map_or(0, Drum::bytes)
    }

    fn close(&mut self, number: i64) -> bool {
        self.open.remove(&number).map(|file| self.bytes -= file.bytes).is_some()
    }

    /// Fails if a file is being written, since replacing it would spoil what is written next.
    pub(super) fn may_replace(&self, name: &str) -> Result<(), Misuse> {
        self.drum.iter().try_for_each(|drum| must_differ(name, &drum.name))?;
        self.may_write(name)
    }

    /// Fails if a file is open for output.
    fn may_write(&self, name: &str) -> Result<(), Misuse> {
        let mut outputs =
            self.open.values().filter(|file| matches!(file.contents, Contents::Written(_)));
        outputs.try_for_each(|file| must_differ(name, &file.name))
    }

    /// Adds to an output file.
    pub(super) fn write(
        &mut self,
        number: i64,
        coding: Coding,
        bytes: &[u8],
        world: &mut World,
    ) -> Result<(), Problem> {
        let Some(OpenFile { name, contents: Contents::Written(settled), .. }) =
            self.open.get_mut(&number)
        else {
            return Err(Misuse::NotOpen(number, "output").into());
        };
        if settled.is_none() && coding == Coding::Binary {
            world.disk.append(name, &BINARY.header())?;
        }
        if *settled.get_or_insert(coding) != coding {
            return Err(Misuse::Mixed(name.to_string()).into());
        }
        world.fuel.burn(bytes.len() as u64);
        Ok(world.disk.append(name, bytes)?)
    }

    /// The next number of an input file, unless it has ended.
    fn read(&mut self, number: i64, coding: Coding) -> Result<Option<Value>, Problem> {
        let not_open = || Misuse::NotOpen(number, "input");
        let OpenFile { name, contents, .. } = self.open.get_mut(&number).ok_or_else(not_open)?;
        loop {
            *contents = match (&mut *contents, coding) {
                (Contents::Text(text, at), Coding::Text) => return Ok(next_number(text, at)?),
                (Contents::Numbers(numbers), Coding::Binary) => return Ok(numbers.next()),
                (Contents::Unread(bytes), Coding::Text) if !records::is_binary(bytes) => {
                    Contents::Text(text::clean(&decode(bytes)) + "\n", 0)
                }
                (Contents::Unread(bytes), Coding::Binary) => Contents::Numbers(
                    BINARY.decode(name, bytes, arithmetic::from_bytes)?.into_iter(),
                ),
                (Contents::Written(_), _) => return Err(not_open().into()),
                _ => return Err(Misuse::Mixed(name.to_string()).into()),
            };
        }
    }
}

/// Fails if `name` may mean the file that is `in_use`, as it can in any letter case.
fn must_differ(name: &str, in_use: &str) -> Result<(), Misuse> {
    if name.eq_ignore_ascii_case(in_use) { Err(Misuse::InUse(name.to_owned())) } else { Ok(()) }
}

/// Reads on from `at` as DEMAND would, but also understands the exponents that WRITE writes.
fn next_number(text: &str, at: &mut usize) -> Result<Option<Value>, MathError> {
    let mut answer = Answer::default();
    while let Some(character) = text[*at..].chars().next() {
        if answer.is_begun() && is_written_exponent(&text[..*at], &text[*at..]) {
            answer.push('E');
        }
        *at += character.len_utf8();
        if let Some(number) = answer.push(character) {
            return number.map(Some).ok_or(MathError::Overflow);
        }
    }
    Ok(None)
}

/// Whether what comes `after` a number is an exponent with no E, as in `1.23-02` or `9.8765432 08`.
/// A blank might as well divide two numbers, so it counts only in the exact layout of TYPE.
fn is_written_exponent(before: &str, after: &str) -> bool {
    let [
        sign @ (b'-' | b' '),
        tens @ b'0'..=b'7',
        units @ b'0'..=b'9',
        b'\n' | b' ' | b',' | b';',
        ..,
    ] = *after.as_bytes()
    else {
        return false;
    };
    let whole = before.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_mantissa = matches!(whole.as_bytes(), [.., b'1'..=b'9', b'.']);
    let is_as_typed = before.len() - whole.len() == 7
        && (tens, units) >= (b'0', b'8')
        && after[3..].starts_with('\n');
    is_mantissa
        && (sign == b'-'
            || is_as_typed && whole[..whole.len() - 2].trim_end_matches('-').ends_with("= "))
}

impl Cal {
    pub(super) fn use_file(&mut self, service: FileService, world: &mut World) -> Served {
        let number = |reg| self.value(reg).map(arithmetic::whole);
        match service {
            FileService::Open(name, direction, file) => {
                self.open_file(name, direction, number(file)?, world)?
            }
            FileService::OpenDrum(name) => {
                self.files.may_write(&name)?;
                self.files.drum = Some(Drum::open(&name, &mut world.disk)?);
                world.fuel.burn(self.files.bytes() as u64);
            }
            FileService::Close(file) => {
                let file = number(file)?;
                if !self.files.close(file) {
                    return Err(Misuse::NotOpen(file, "input or output").into());
                }
                world.disk.flush()?;
            }
            FileService::Output(file, value) => {
                let record = BINARY.encode(&arithmetic::to_bytes(self.value(value)?));
                self.files.write(number(file)?, Coding::Binary, &record, world)?;
            }
            FileService::Read { coding, file, dst, live } => {
                let number = number(file)?;
                match (self.files.read(number, coding)?, self.files.at_end) {
                    (Some(value), _) => self.machine.variables.set(dst, value),
                    (None, Some(callee)) => {
                        return self.call(callee, &[Passed::Value(file)], dst, live, world);
                    }
                    (None, None) => {
                        let name = self.files.open.get(&number).map(|file| file.name.to_string());
                        return Err(Problem::EndOfFile(name.unwrap_or_default()));
                    }
                }
            }
            FileService::AtEnd(callee) => self.files.at_end = Some(callee),
            FileService::Drum(vars) => {
                vars.iter().try_for_each(|&var| self.move_to_drum(var, world))?
            }
        }
        Ok(Then::Advance)
    }

    /// Opens a file, in place of any that has its number.
    fn open_file(
        &mut self,
        name: Arc<str>,
        direction: Direction,
        number: i64,
        world: &mut World,
    ) -> Result<(), Problem> {
        self.files.close(number);
        let (contents, length) = match direction {
            Direction::Input => {
                let bytes = world.disk.read(&name, usize::MAX)?;
                let length = bytes.len();
                (Contents::Unread(bytes), length)
            }
            Direction::Output => {
                self.files.may_replace(&name)?;
                world.fuel.burn(self.files.open.len() as u64);
                world.disk.replace(&name, &[])?;
                (Contents::Written(None), 0)
            }
        };
        let bytes = 4 * size_of::<OpenFile>() + length;
        world.fuel.burn(length as u64);
        world.afford(bytes)?;
        self.files.bytes += bytes;
        self.files.open.insert(number, OpenFile { name, contents, bytes });
        Ok(())
    }
}
