//! The format of binary files.
//!
//! A file is an 8-byte header and then records of one size. The header is `RUBOUT`, a letter that
//! says what the records hold, and the format's version. Each record ends with the CRC-32 of its
//! own bytes, so a file can be added to without being read. Integers are little-endian. An empty
//! file has no records.

use crate::error::FileFault;

const MAGIC: &[u8] = b"RUBOUT";
const VERSION: u8 = 1;
const HEADER: usize = MAGIC.len() + 2;
const CHECKSUM: usize = 4;

/// One kind of binary file, whose records hold `SIZE` bytes.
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

    /// Checks a whole file, and gives what `read` makes of each record.
    pub fn decode<T>(
        &self,
        name: &str,
        bytes: &[u8],
        read: impl Fn(&[u8; SIZE]) -> Option<T>,
    ) -> Result<Vec<T>, FileFault> {
        let damaged = || FileFault::Damaged { name: name.to_owned(), wanted: self.description };
        let records = match bytes.strip_prefix(MAGIC) {
            _ if bytes.is_empty() => bytes,
            Some([letter, VERSION, records @ ..]) if *letter == self.letter => records,
            Some(&[letter, version, ..]) if letter == self.letter && version > VERSION => {
                return Err(FileFault::Newer { name: name.to_owned(), version });
            }
            _ => return Err(damaged()),
        };
        let checked = records.chunks(SIZE + CHECKSUM).map(|chunk| {
            let (record, sum) = chunk.split_first_chunk()?;
            read(record).filter(|_| sum == checksum(record))
        });
        checked.collect::<Option<_>>().ok_or_else(damaged)
    }
}

/// Whether a file is binary, of any kind.
pub fn is_binary(bytes: &[u8]) -> bool {
    bytes.starts_with(MAGIC) && bytes.get(HEADER - 1).is_some_and(|&version| version < b'\t')
}

fn checksum(record: &[u8]) -> [u8; CHECKSUM] {
    crc32fast::hash(record).to_le_bytes()
}
