//! A program's way to its host's files: what it writes is locked, gathered up, and never dropped.
//!
//! A write either fails and has not been taken, or succeeds and is kept until it is in its file.
//! So a program that tries the failed write again leaves a complete file with nothing twice.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::Files;
use super::folder::Folder;
use super::input::Input;
use crate::error::FileError;

/// The host's files, if it has supplied any.
#[derive(Default)]
pub struct Disk {
    folder: Folder,
    /// The files that are being written, by their real names in capitals.
    outputs: BTreeMap<Arc<str>, Output>,
    /// Those that have bytes to be written.
    waiting: BTreeSet<Arc<str>>,
    /// Shared with each writer, so that it is quick to tell whether any output has lost its own.
    writers: Arc<()>,
}

/// The right to write a file. The file is locked until this is dropped and all of it is written.
pub struct Writer {
    key: Arc<str>,
    name: Arc<str>,
    _count: Arc<()>,
}

impl Writer {
    /// The file's name.
    pub fn name(&self) -> &str {
        &self.name
    }
}

struct Output {
    /// Shared with the file's writer, for as long as there is one.
    name: Arc<str>,
    /// How long the file is known to be.
    length: u64,
    /// What is still to be added.
    pending: Vec<u8>,
    /// Whether the last attempt to add it failed, perhaps part of the way through.
    has_failed: bool,
}

impl Output {
    fn has_writer(&self) -> bool {
        Arc::strong_count(&self.name) > 1
    }

    fn flush(&mut self, folder: &mut Folder) -> Result<(), FileError> {
        if self.has_failed {
            let length = folder.open(&self.name)?.length();
            let added = length.saturating_sub(self.length).min(self.pending.len() as u64);
            self.pending.drain(..added as usize);
            self.length = length;
        }
        if !self.pending.is_empty() {
            self.has_failed = true;
            folder.with(&self.name, |files| files.append(&self.name, &self.pending))?;
            self.length += std::mem::take(&mut self.pending).len() as u64;
        }
        self.has_failed = false;
        Ok(())
    }
}

impl Disk {
    /// One file's pending bytes are written out when there are this many.
    const BUFFER: usize = 1 << 16;

    pub(crate) fn supply(&mut self, files: Box<dyn Files>) {
        self.release_all();
        self.folder.supply(files);
    }

    /// Opens a file for reading, as it is now.
    pub fn open(&mut self, name: &str) -> Result<Input, FileError> {
        self.flush_key(&name.to_ascii_uppercase())?;
        self.folder.find(name)
    }

    /// The contents of a file, which may have at `most` so many bytes.
    pub fn read(&mut self, name: &str, most: usize) -> Result<Vec<u8>, FileError> {
        self.open(name)?.whole(most)
    }

    /// The contents of the very file that [`Disk::replace`] would replace, if nobody is writing it.
    pub(crate) fn read_before_replacing(
        &mut self,
        name: &str,
        most: usize,
    ) -> Result<Vec<u8>, FileError> {
        let writer = self.lock(name)?;
        let bytes = self.folder.open(&writer.name).and_then(|input| input.whole(most));
        self.release(&writer.key);
        bytes
    }

    /// The name of the file that `name` has last been found to mean.
    pub(crate) fn real_name(&self, name: &str) -> String {
        self.folder.real_name(name)
    }

    /// Deletes a file.
    pub fn remove(&mut self, name: &str) -> Result<(), FileError> {
        self.open(name)?;
        self.with_lock(name, |files, name| files.remove(name))?;
        self.folder.forget(name);
        Ok(())
    }

    /// Makes or replaces a file, whole or not at all.
    pub fn replace(&mut self, name: &str, bytes: &[u8]) -> Result<(), FileError> {
        self.with_lock(name, |files, name| files.replace(name, bytes))
    }

    /// The names of all the files, in order.
    pub fn list(&mut self) -> Result<Vec<String>, FileError> {
        self.folder.list()
    }

    /// Makes or replaces a file that is then to be added to.
    pub fn create(&mut self, name: &str, start: &[u8]) -> Result<Writer, FileError> {
        let writer = self.lock(name)?;
        self.rewrite(&writer, start)?;
        Ok(writer)
    }

    /// Locks a file that is to be read and then added to. It need not exist.
    pub fn adopt(&mut self, name: &str) -> Result<Writer, FileError> {
        match self.open(name) {
            Ok(_) | Err(FileError::Missing(_)) => self.lock(name),
            Err(error) => Err(error),
        }
    }

    /// Whether `name` means the file that is being written, and not another in a different letter case.
    pub fn is_named(&mut self, writer: &Writer, name: &str) -> Result<bool, FileError> {
        let is_alike = writer.name.eq_ignore_ascii_case(name);
        Ok(*writer.name == *name || is_alike && !self.list()?.iter().any(|file| file == name))
    }

    /// Opens for reading a file that is being written, unless there is no such file yet.
    pub fn reread(&mut self, writer: &Writer) -> Result<Option<Input>, FileError> {
        self.finish(writer)?;
        let input = match self.folder.open(&writer.name) {
            Err(FileError::Missing(_)) => None,
            found => Some(found?),
        };
        output(&mut self.outputs, writer)?.length = input.as_ref().map_or(0, Input::length);
        Ok(input)
    }

    /// Replaces all of a file that is being written, or else changes nothing.
    pub fn rewrite(&mut self, writer: &Writer, bytes: &[u8]) -> Result<(), FileError> {
        let output = output(&mut self.outputs, writer)?;
        self.folder.with(&writer.name, |files| files.replace(&writer.name, bytes))?;
        output.length = bytes.len() as u64;
        output.pending = Vec::new();
        output.has_failed = false;
        Ok(())
    }

    /// Adds to a file. The bytes are written before the session next returns to its host.
    pub fn append(&mut self, writer: &Writer, bytes: &[u8]) -> Result<(), FileError> {
        let output = output(&mut self.outputs, writer)?;
        if output.has_failed || output.pending.len() >= Self::BUFFER {
            output.flush(&mut self.folder)?;
        }
        if output.pending.is_empty() {
            self.waiting.insert(Arc::clone(&writer.key));
        }
        output.pending.extend_from_slice(bytes);
        Ok(())
    }

    /// Writes out what has been added to one file.
    pub fn finish(&mut self, writer: &Writer) -> Result<(), FileError> {
        self.flush_key(&writer.key)
    }

    /// Writes out whatever has been added, and unlocks the files that are done with. It fails only
    /// for a file that had not failed already, so that the user is free to put that right.
    pub fn flush(&mut self) -> Result<(), FileError> {
        if self.outputs.is_empty() {
            return Ok(());
        }
        let mut outcome = Ok(());
        for key in std::mem::take(&mut self.waiting) {
            let Some(output) = self.outputs.get_mut(&key) else { continue };
            let had_failed = output.has_failed;
            if let Err(error) = output.flush(&mut self.folder) {
                if !had_failed && outcome.is_ok() {
                    outcome = Err(error);
                }
                self.waiting.insert(key);
            }
        }
        self.release_finished();
        outcome
    }

    /// The name of some file that is open for reading or writing, or still lacks what was written.
    pub fn open_file(&self) -> Option<String> {
        let mut outputs = self.outputs.values();
        let output = outputs.find(|output| output.has_writer() || !output.pending.is_empty());
        match output {
            Some(output) => Some(output.name.to_string()),
            None => self.folder.open_input().map(|name| name.to_string()),
        }
    }

    /// A file that still lacks what was written to it.
    pub(crate) fn unwritten(&self) -> Option<&str> {
        let mut outputs = self.waiting.iter().filter_map(|key| self.outputs.get(key));
        outputs.find(|output| output.has_failed).map(|output| &*output.name)
    }

    fn flush_key(&mut self, key: &str) -> Result<(), FileError> {
        self.outputs.get_mut(key).map_or(Ok(()), |output| output.flush(&mut self.folder))
    }

    /// Does something to a file that nobody else is writing.
    fn with_lock(
        &mut self,
        name: &str,
        action: impl FnOnce(&mut dyn Files, &str) -> std::io::Result<()>,
    ) -> Result<(), FileError> {
        let writer = self.lock(name)?;
        let outcome = self.folder.with(&writer.name, |files| action(files, &writer.name));
        self.release(&writer.key);
        outcome
    }

    fn lock(&mut self, name: &str) -> Result<Writer, FileError> {
        // On some systems a name in another letter case is the same file.
        let (key, name): (Arc<str>, Arc<str>) =
            (name.to_ascii_uppercase().into(), self.folder.real_name(name).into());
        if self.outputs.get(&key).is_some_and(Output::has_writer) {
            return Err(FileError::InUse(name.to_string()));
        }
        self.flush_key(&key)?;
        self.release(&key);
        self.release_finished();
        self.folder.with(&name, |files| files.lock_file(&name))?;
        let output =
            Output { name: Arc::clone(&name), length: 0, pending: Vec::new(), has_failed: false };
        self.outputs.insert(Arc::clone(&key), output);
        Ok(Writer { key, name, _count: Arc::clone(&self.writers) })
    }

    fn release(&mut self, key: &str) {
        if let Some(output) = self.outputs.remove(key) {
            self.folder.unlock(&output.name);
        }
    }

    fn release_finished(&mut self) {
        if self.outputs.len() >= Arc::strong_count(&self.writers) {
            let is_finished =
                |_: &_, output: &mut Output| !output.has_writer() && output.pending.is_empty();
            for (_, output) in self.outputs.extract_if(.., is_finished) {
                self.folder.unlock(&output.name);
            }
        }
    }

    /// Makes a last attempt at whatever is unwritten. Any failure has been reported already.
    fn release_all(&mut self) {
        for mut output in std::mem::take(&mut self.outputs).into_values() {
            let _ = output.flush(&mut self.folder);
            self.folder.unlock(&output.name);
        }
    }
}

impl Drop for Disk {
    fn drop(&mut self) {
        self.release_all();
    }
}

fn output<'o>(
    outputs: &'o mut BTreeMap<Arc<str>, Output>,
    writer: &Writer,
) -> Result<&'o mut Output, FileError> {
    let output =
        outputs.get_mut(&writer.key).filter(|output| Arc::ptr_eq(&output.name, &writer.name));
    output.ok_or_else(|| FileError::Refused {
        name: writer.name.to_string(),
        reason: "the host has changed the folder since it was opened".to_owned(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::MemoryFiles;

    #[test]
    fn a_file_is_open_until_it_is_dropped_and_written() {
        let mut disk = Disk::default();
        disk.supply(Box::new(MemoryFiles::default()));
        let writer = disk.create("A", b"1").unwrap();
        disk.append(&writer, b"2").unwrap();
        drop(writer);
        assert_eq!(disk.open_file().as_deref(), Some("A"));
        disk.flush().unwrap();
        assert_eq!(disk.open_file(), None);

        let input = disk.open("a").unwrap();
        for _ in 0..100 {
            disk.read("A", 2).unwrap();
        }
        assert_eq!(disk.open_file().as_deref(), Some("A"));
        drop(input);
        assert_eq!(disk.open_file(), None);
    }
}
