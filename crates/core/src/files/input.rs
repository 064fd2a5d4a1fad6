//! A file that is open for reading.

use std::io::{self, Read, SeekFrom};
use std::sync::{Arc, Weak};

use super::Stream;
use crate::error::FileError;

/// A file as it was when it was opened: what is added later is not seen.
pub struct Input {
    name: Arc<str>,
    stream: io::Take<Box<dyn Stream>>,
    length: u64,
    /// The memory that the stream takes.
    held: usize,
}

impl Input {
    /// What the buffers of whatever reads a file may take.
    const BUFFERS: usize = 1 << 16;

    pub(super) fn new(name: &str, mut stream: Box<dyn Stream>, held: usize) -> io::Result<Self> {
        let length = stream.seek(SeekFrom::End(0))?;
        stream.rewind()?;
        Ok(Self { name: name.into(), stream: stream.take(length), length, held })
    }

    /// The file's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The same, for only as long as the file is open.
    pub(super) fn name_while_open(&self) -> Weak<str> {
        Arc::downgrade(&self.name)
    }

    /// How many bytes the file has.
    pub fn length(&self) -> u64 {
        self.length
    }

    /// The memory that it takes to read the file.
    pub fn bytes(&self) -> usize {
        size_of::<Self>() + self.held + self.length.min(Self::BUFFERS as u64) as usize
    }

    /// The first bytes of the file, up to `most` of them. The next read is from the start.
    pub(super) fn start(&mut self, most: usize) -> Result<Vec<u8>, FileError> {
        let mut bytes = Vec::new();
        self.rewind()?;
        let read = self.take(most as u64).read_to_end(&mut bytes);
        read.map_err(|error| FileError::from_io(&self.name, &error))?;
        self.rewind()?;
        Ok(bytes)
    }

    pub(super) fn whole(mut self, most: usize) -> Result<Vec<u8>, FileError> {
        if self.length > most as u64 {
            return Err(FileError::TooLarge { name: self.name.to_string(), most });
        }
        self.start(most)
    }

    pub(super) fn rewind(&mut self) -> Result<(), FileError> {
        self.stream.set_limit(self.length);
        self.stream.get_mut().rewind().map_err(|error| FileError::from_io(&self.name, &error))
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.stream.read(buffer)
    }
}
