//! The file routines of the report's appendix III.
//!
//! A file is a stream of bytes: of seven bits if it was opened for text, and of 36 if for binary.

use rubout_core::devices::World;
use rubout_core::devices::records::{self, Format};
use rubout_core::error::FileFault;
use rubout_core::number::Number;
use rubout_core::{decode, text};

use crate::arithmetic::{self, CHARACTERS, Word};
use crate::error::{Misuse, Problem};

/// Each record is one word, as a signed 64-bit integer.
const BINARY: Format<8> = Format { letter: b'W', description: "a binary file written by DIAL" };

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Coding {
    Text,
    Binary,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Routine {
    OpenInput(Coding),
    Read(Coding),
    IsAtEnd,
    CloseInput,
    OpenOutput(Coding),
    Write(Coding),
    CloseOutput,
}

impl Routine {
    /// Each routine's name, and how many arguments it takes. The last two are as the scan has them.
    const ALL: [(&str, Self, usize); 13] = [
        ("TXTIN", Self::OpenInput(Coding::Text), 3),
        ("BININ", Self::OpenInput(Coding::Binary), 3),
        ("RDTXT", Self::Read(Coding::Text), 0),
        ("RDBIN", Self::Read(Coding::Binary), 0),
        ("EOF", Self::IsAtEnd, 0),
        ("CLOSEI", Self::CloseInput, 0),
        ("TXTOUT", Self::OpenOutput(Coding::Text), 3),
        ("BINOUT", Self::OpenOutput(Coding::Binary), 3),
        ("WRTTXT", Self::Write(Coding::Text), 1),
        ("WRTBIN", Self::Write(Coding::Binary), 1),
        ("CLOSEO", Self::CloseOutput, 0),
        ("WRRTXT", Self::Write(Coding::Text), 1),
        ("CLOSE0", Self::CloseOutput, 0),
    ];

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().find(|(known, ..)| *known == name).map(|&(_, routine, _)| routine)
    }

    fn misused(self) -> Misuse {
        let (name, _, count) =
            Self::ALL.into_iter().find(|&(_, routine, _)| routine == self).unwrap_or(Self::ALL[0]);
        Misuse::Arguments(name, count)
    }
}

#[derive(Default)]
pub(crate) struct Files {
    input: Option<Input>,
    output: Option<Output>,
}

struct Input {
    bytes: Bytes,
    read: usize,
    /// Whether a read has gone past the last byte.
    is_at_end: bool,
}

enum Bytes {
    Text(Vec<u8>),
    Binary(Vec<Word>),
}

struct Output {
    name: String,
    coding: Coding,
    is_after_return: bool,
}

/// The device is ignored.
fn file_name(name: Word, extension: Word) -> String {
    match (name.text().trim(), extension.text().trim()) {
        (name, "") => name.to_owned(),
        (name, extension) => format!("{name}.{extension}"),
    }
}

impl Files {
    pub(crate) fn bytes(&self) -> usize {
        self.input.as_ref().map_or(0, |input| match &input.bytes {
            Bytes::Text(codes) => codes.len(),
            Bytes::Binary(words) => size_of_val(&words[..]),
        })
    }

    /// Does a routine. There are no `arguments` if one of them was an array.
    pub(super) fn perform(
        &mut self,
        routine: Routine,
        arguments: Option<&[Word]>,
        world: &mut World,
    ) -> Result<Word, Problem> {
        let input = self.input.as_mut().ok_or(Misuse::NotOpen("input"));
        let output = self.output.as_mut().ok_or(Misuse::NotOpen("output"));
        match (routine, arguments) {
            (Routine::OpenInput(coding), Some(&[_, name, extension])) => {
                self.input = Some(Input::open(&file_name(name, extension), coding, world)?)
            }
            (Routine::Read(Coding::Binary), Some([])) => {
                return Ok(input?.next().unwrap_or(Word::ZERO));
            }
            (Routine::Read(Coding::Text), Some([])) => {
                let codes = input?.filter(|byte| *byte != Word::ZERO).take(CHARACTERS);
                return Ok(Word::pack(codes.map(|byte| byte.get() as u8)));
            }
            (Routine::IsAtEnd, Some([])) => {
                return Ok(if input?.is_at_end { Word::TRUE } else { Word::ZERO });
            }
            (Routine::CloseInput, Some([])) => self.input = None,
            (Routine::OpenOutput(coding), Some(&[_, name, extension])) => {
                let name = file_name(name, extension);
                world.disk.replace(
                    &name,
                    &if coding == Coding::Binary { BINARY.header() } else { Vec::new() },
                )?;
                self.output = Some(Output { name, coding, is_after_return: false });
            }
            (Routine::Write(Coding::Binary), Some(&[word])) => output?.put(word, world)?,
            (Routine::Write(Coding::Text), Some(&[word])) => {
                let output = output?;
                word.characters()
                    .try_for_each(|code| output.put(Word::wrapping(code.into()), world))?;
            }
            (Routine::CloseOutput, Some([])) => {
                self.output = None;
                world.disk.flush()?;
            }
            _ => return Err(routine.misused().into()),
        }
        Ok(Word::ZERO)
    }
}

impl Input {
    fn open(name: &str, coding: Coding, world: &mut World) -> Result<Self, FileFault> {
        let file = world.disk.read(name, usize::MAX)?;
        world.fuel.burn(file.len() as u64);
        let bytes = match coding {
            Coding::Binary => Bytes::Binary(
                BINARY.decode(name, &file, |record| Word::fitting(i64::from_le_bytes(*record)))?,
            ),
            Coding::Text if records::is_binary(&file) => {
                return Err(FileFault::Damaged { name: name.to_owned(), wanted: "text" });
            }
            Coding::Text => Bytes::Text(
                text::clean(&decode(&file))
                    .chars()
                    .map(|c| arithmetic::code(c).unwrap_or(b'?'))
                    .collect(),
            ),
        };
        Ok(Self { bytes, read: 0, is_at_end: false })
    }
}

impl Iterator for Input {
    type Item = Word;

    fn next(&mut self) -> Option<Word> {
        let byte = match &self.bytes {
            Bytes::Text(codes) => codes.get(self.read).map(|&code| Word::wrapping(code.into())),
            Bytes::Binary(words) => words.get(self.read).copied(),
        };
        self.read += 1;
        self.is_at_end = byte.is_none();
        byte
    }
}

impl Output {
    /// Writes one byte. In text, CR, or CR and LF together, is the end of a line.
    fn put(&mut self, byte: Word, world: &mut World) -> Result<(), FileFault> {
        let code = byte.get() as u8 & 0x7F;
        let was_after_return = std::mem::replace(&mut self.is_after_return, code == b'\r');
        match (self.coding, code) {
            (Coding::Binary, _) => {
                world.disk.append(&self.name, &BINARY.encode(&byte.get().to_le_bytes()))
            }
            (Coding::Text, b'\n') if was_after_return => Ok(()),
            (Coding::Text, b'\r') => world.disk.append(&self.name, b"\n"),
            (Coding::Text, _) => world.disk.append(&self.name, &[code]),
        }
    }
}
