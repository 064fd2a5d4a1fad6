//! The format of binary files.
//!
//! A file is an 8-byte header and then records of one size. The header is `RUBOUT`, a letter that
//! says what the records hold, and the format's version. Each record ends with the CRC-32 of its
//! own bytes, so a file can be added to without being read. Integers are little-endian. An empty
//! file has no records.
//!
//! A crash can leave a *torn end*: the first part of a record, and perhaps zeros where the system
//! had made room for more. That is passed over. Anything else that is wrong is damage.

use std::io::{BufRead, BufReader, Read};

use super::input::Input;
use crate::error::{FileError, Report};

const MAGIC: &[u8] = b"RUBOUT";
const VERSION: u8 = 1;
const HEADER: usize = MAGIC.len() + 2;
const CHECKSUM: usize = 4;

/// One kind of binary file, whose records hold `SIZE` bytes.
#[derive(Clone, Copy)]
pub struct Format<const SIZE: usize> {
    /// The letter in its header.
    pub letter: u8,
    /// What an error message calls it.
    pub description: &'static str,
}

impl<const SIZE: usize> Format<SIZE> {
    /// The bytes that start a file.
    pub fn header(&self) -> Vec<u8> {
        [MAGIC, &[self.letter, VERSION]].concat()
    }

    /// The bytes that add a record to a file.
    pub fn encode(&self, record: &[u8; SIZE]) -> Vec<u8> {
        [&record[..], &checksum(record)].concat()
    }

    /// Whether a file has only the first part of a header.
    pub fn is_torn_header(&self, input: &mut Input) -> Result<bool, FileError> {
        Ok(input.length() < HEADER as u64 && self.header().starts_with(&input.start(HEADER)?))
    }

    /// Checks a whole file, and then readies its records to be read.
    pub fn open(self, mut input: Input) -> Result<Records<SIZE>, FileError> {
        let name = input.name().to_owned();
        let damaged = || FileError::Damaged { name: name.clone(), wanted: self.description };
        let start = input.start(HEADER)?;
        if let Some(&[letter, version]) = start.strip_prefix(MAGIC)
            && letter == self.letter
            && version > VERSION
        {
            return Err(FileError::Newer { name, version });
        }
        let length = input.length();
        let mut file = BufReader::new(input);
        let scanned = self.scan(&mut file).map_err(|error| FileError::from_io(&name, &error))?;
        let sound = scanned.ok_or_else(damaged)?;
        let mut input = file.into_inner();
        input.rewind()?;
        let mut file = BufReader::new(input);
        let header = &mut [0; HEADER][..sound.min(HEADER as u64) as usize];
        file.read_exact(header).map_err(|error| FileError::from_io(&name, &error))?;
        let left = sound.saturating_sub(HEADER as u64) / (SIZE + CHECKSUM) as u64;
        Ok(Records { format: self, file, left, torn: length - sound, failure: None })
    }

    /// How many bytes come before any torn end, unless the file is damaged.
    fn scan(self, file: &mut BufReader<Input>) -> std::io::Result<Option<u64>> {
        let (mut sound, mut piece, length) = (0, Vec::new(), file.get_ref().length());
        loop {
            let size = if sound == 0 { HEADER } else { SIZE + CHECKSUM };
            piece.resize((length - sound).min(size as u64) as usize, 0);
            file.read_exact(&mut piece)?;
            let is_sound =
                if sound == 0 { piece == self.header() } else { checked::<SIZE>(&piece).is_some() };
            if is_sound {
                sound += size as u64;
                continue;
            }
            let written =
                &piece[..piece.iter().rposition(|&byte| byte != 0).map_or(0, |at| at + 1)];
            let is_torn = written.len() < size && (sound > 0 || self.header().starts_with(written));
            return Ok((is_torn && is_all_zeros(file)?).then_some(sound));
        }
    }
}

/// The whole records of a file.
pub struct Records<const SIZE: usize> {
    format: Format<SIZE>,
    file: BufReader<Input>,
    left: u64,
    /// How many bytes the torn end has.
    torn: u64,
    /// Once a read has failed, there is no telling where the next would start.
    failure: Option<FileError>,
}

impl<const SIZE: usize> Records<SIZE> {
    /// What to tell the user, if the file has a torn end.
    pub fn warning(&self) -> Option<Report> {
        let name = self.file.get_ref().name();
        let explanation = format!(
            "the end of {name} is torn, as a crash or a full disk leaves it: its {} whole records are kept, and the {} bytes after them are passed over",
            self.left, self.torn
        );
        (self.torn > 0).then(|| Report::warning(explanation, None))
    }

    /// What `decode` makes of the next record, unless the file has ended.
    pub fn read<T>(
        &mut self,
        decode: impl FnOnce(&[u8; SIZE]) -> Option<T>,
    ) -> Result<Option<T>, FileError> {
        if let Some(error) = &self.failure {
            return Err(error.clone());
        }
        let Some(left) = self.left.checked_sub(1) else { return Ok(None) };
        self.left = left;
        let (mut record, mut sum) = ([0; SIZE], [0; CHECKSUM]);
        let read = self.file.read_exact(&mut record).and_then(|()| self.file.read_exact(&mut sum));
        let (name, wanted) = (self.file.get_ref().name(), self.format.description);
        let value = read.map_err(|error| FileError::from_io(name, &error)).and_then(|()| {
            let value = decode(&record).filter(|_| sum == checksum(&record));
            value.ok_or_else(|| FileError::Damaged { name: name.to_owned(), wanted })
        });
        self.failure = value.as_ref().err().cloned();
        value.map(Some)
    }
}

/// Whether a file is binary, of any kind. One wrong letter in its header does not make it text.
pub fn is_binary(input: &mut Input) -> Result<bool, FileError> {
    let start = input.start(HEADER)?;
    let wrong = MAGIC.iter().zip(&start).filter(|(wanted, found)| wanted != found).count();
    Ok(wrong <= 1 && start.get(HEADER - 1).is_some_and(|&version| version < b'\t'))
}

fn is_all_zeros(file: &mut impl BufRead) -> std::io::Result<bool> {
    file.bytes().find(|byte| !matches!(byte, Ok(0))).transpose().map(|other| other.is_none())
}

fn checked<const SIZE: usize>(piece: &[u8]) -> Option<&[u8; SIZE]> {
    piece
        .split_first_chunk()
        .filter(|(record, sum)| *sum == checksum(*record))
        .map(|(record, _)| record)
}

fn checksum(record: &[u8]) -> [u8; CHECKSUM] {
    crc32fast::hash(record).to_le_bytes()
}
