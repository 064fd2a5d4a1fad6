//! The file routines of the report's appendix III.
//!
//! A file is a stream of bytes: of seven bits if it was opened for text, and of 36 if for binary.
//! Five characters are one word, so either kind of file can be opened in either way.

use rubout_core::error::{CoreError, FileError};
use rubout_core::files::Writer;
use rubout_core::files::records::{self, Format, Records};
use rubout_core::number::Number;
use rubout_core::text::TextStream;
use rubout_core::world::World;

use crate::arithmetic::{self, CHARACTERS, Word};
use crate::error::{Direction, RuntimeError};
use crate::service::{Coding, Routine};

/// Each record is one word, as a signed 64-bit integer.
const BINARY: Format<8> = Format { letter: b'W', description: "a binary file written by DIAL" };

#[derive(Default)]
pub(super) struct Files {
    input: Option<InputFile>,
    output: Option<OutputFile>,
}

struct InputFile {
    coding: Coding,
    name: String,
    source: Source,
    /// The memory that it takes.
    held: usize,
    /// The characters of a word that are still to be read as text, the next one last.
    unpacked: Vec<u8>,
    /// Whether a read has gone past the last byte.
    is_at_end: bool,
}

/// What a file holds, however it was opened.
enum Source {
    Characters(TextStream),
    Words(Records<8>),
}

struct OutputFile {
    file: Writer,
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
    pub(super) fn bytes(&self) -> usize {
        self.input.as_ref().map_or(0, |input| input.held)
    }

    /// Does a routine. There are no `arguments` if one of them was an array.
    pub(super) fn perform(
        &mut self,
        routine: Routine,
        arguments: Option<&[Word]>,
        world: &mut World,
    ) -> Result<Word, RuntimeError> {
        let input = self.input.as_mut().ok_or(RuntimeError::NotOpen(Direction::Input));
        let output = self.output.as_mut().ok_or(RuntimeError::NotOpen(Direction::Output));
        match (routine, arguments) {
            (Routine::OpenInput(coding), Some(&[_, name, extension])) => {
                self.input = Some(InputFile::open(&file_name(name, extension), coding, world)?)
            }
            (Routine::Read(Coding::Binary), Some([])) => {
                return Ok(input?.next_byte()?.unwrap_or(Word::ZERO));
            }
            (Routine::Read(Coding::Text), Some([])) => {
                let input = input?;
                let bytes = std::iter::from_fn(|| input.next_byte().transpose());
                let codes = bytes.filter(|byte| !matches!(byte, Ok(Word::ZERO))).take(CHARACTERS);
                let codes: Vec<Word> = codes.collect::<Result<_, _>>()?;
                return Ok(Word::pack(codes.into_iter().map(|byte| byte.get() as u8)));
            }
            (Routine::IsAtEnd, Some([])) => {
                return Ok(if input?.is_at_end { Word::TRUE } else { Word::ZERO });
            }
            (Routine::CloseInput, Some([])) => self.input = None,
            (Routine::OpenOutput(coding), Some(&[_, name, extension])) => {
                self.close_output(world)?;
                let start = if coding == Coding::Binary { BINARY.header() } else { Vec::new() };
                let file = world.disk.create(&file_name(name, extension), &start)?;
                self.output = Some(OutputFile { file, coding, is_after_return: false });
            }
            (Routine::Write(Coding::Binary), Some(&[word])) => output?.put(word, world)?,
            (Routine::Write(Coding::Text), Some(&[word])) => {
                let output = output?;
                for code in word.characters() {
                    output.put(Word::wrapping(code.into()), world)?;
                }
            }
            (Routine::CloseOutput, Some([])) => self.close_output(world)?,
            _ => {
                let (name, count) = routine.signature();
                return Err(RuntimeError::Arguments(name, count));
            }
        }
        Ok(Word::ZERO)
    }

    fn close_output(&mut self, world: &mut World) -> Result<(), FileError> {
        self.output.take().map_or(Ok(()), |output| world.disk.finish(&output.file))
    }
}

impl InputFile {
    fn open(name: &str, coding: Coding, world: &mut World) -> Result<Self, CoreError> {
        let mut file = world.disk.open(name)?;
        let held = file.bytes();
        world.ensure_room(held)?;
        let is_binary = records::is_binary(&mut file)?
            || coding == Coding::Binary && BINARY.is_torn_header(&mut file)?;
        let source = if is_binary {
            Source::Words(world.open_records(BINARY, file)?)
        } else {
            Source::Characters(TextStream::new(file))
        };
        Ok(Self {
            coding,
            name: name.to_owned(),
            source,
            held,
            unpacked: Vec::new(),
            is_at_end: false,
        })
    }

    fn next_byte(&mut self) -> Result<Option<Word>, FileError> {
        let word = |record: &[u8; 8]| Word::fitting(i64::from_le_bytes(*record));
        let character = |code: u8| Word::wrapping(code.into());
        let byte = match (&mut self.source, self.coding) {
            (Source::Words(words), Coding::Binary) => words.read(word)?,
            (Source::Words(words), Coding::Text) => {
                while self.unpacked.is_empty()
                    && let Some(word) = words.read(word)?
                {
                    self.unpacked.extend(word.characters());
                    self.unpacked.reverse();
                }
                self.unpacked.pop().map(character)
            }
            (Source::Characters(text), coding) => {
                let count = if coding == Coding::Text { 1 } else { CHARACTERS };
                let read = std::iter::from_fn(|| text.next_character().transpose()).take(count);
                let codes = read.map(|read| read.map(|c| arithmetic::code(c).unwrap_or(b'?')));
                let codes: Vec<u8> = codes
                    .collect::<Result<_, _>>()
                    .map_err(|error| FileError::from_io(&self.name, &error))?;
                match coding {
                    _ if codes.is_empty() => None,
                    Coding::Text => Some(character(codes[0])),
                    Coding::Binary => Some(Word::pack(codes)),
                }
            }
        };
        self.is_at_end = byte.is_none();
        Ok(byte)
    }
}

impl OutputFile {
    /// Writes one byte. In text, CR, or CR and LF together, is the end of a line.
    fn put(&mut self, byte: Word, world: &mut World) -> Result<(), FileError> {
        let code = byte.get() as u8 & 0x7F;
        let was_after_return = std::mem::replace(&mut self.is_after_return, code == b'\r');
        match (self.coding, code) {
            (Coding::Binary, _) => {
                world.disk.append(&self.file, &BINARY.encode(&byte.get().to_le_bytes()))
            }
            (Coding::Text, b'\n') if was_after_return => Ok(()),
            (Coding::Text, b'\r') => world.disk.append(&self.file, b"\n"),
            (Coding::Text, _) => world.disk.append(&self.file, &[code]),
        }
    }
}
