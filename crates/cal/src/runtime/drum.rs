//! Variables that live in a file.
//!
//! The file is a log of records, each a variable's name (two bytes, padded with a space), a 32-bit
//! subscript and a decimal. Setting an element adds a record, and the last one counts. When most of
//! the records are out of date, the file is replaced by one that has only the others.

use std::collections::BTreeMap;

use rubout_core::error::{CoreError, FileError};
use rubout_core::files::records::Format;
use rubout_core::files::{Disk, Writer};
use rubout_core::world::World;

use crate::arithmetic::{self, Value};

const FORMAT: Format<14> = Format { letter: b'D', description: "a CAL drum file" };

/// A variable's name and a subscript.
pub(super) type Key = ([u8; 2], i32);

pub(super) struct Drum {
    file: Writer,
    values: BTreeMap<Key, Value>,
    /// How many records the file may gain before it is worth rewriting. It is `None` if the file
    /// cannot be added to as it is.
    allowance: Option<usize>,
}

/// A variable's name, as a key has it.
pub(super) fn name(variable: &str) -> [u8; 2] {
    let mut bytes = variable.bytes();
    [bytes.next().unwrap_or(b' '), bytes.next().unwrap_or(b' ')]
}

fn encode(((name, subscript), value): (Key, Value)) -> Vec<u8> {
    let mut record = [0; 14];
    record[..2].copy_from_slice(&name);
    record[2..6].copy_from_slice(&subscript.to_le_bytes());
    record[6..].copy_from_slice(&arithmetic::to_bytes(value));
    FORMAT.encode(&record)
}

fn decode(record: &[u8; 14]) -> Option<(Key, Value)> {
    let (name, rest) = record.split_first_chunk()?;
    let (subscript, value) = rest.split_first_chunk()?;
    Some(((*name, i32::from_le_bytes(*subscript)), arithmetic::from_bytes(value.try_into().ok()?)?))
}

impl Drum {
    /// A file with fewer out-of-date records than this is not worth rewriting.
    const SLACK: usize = 10_000;
    /// A key and a value, in a tree whose nodes may be half empty.
    const BYTES_PER_ELEMENT: usize = 40;

    /// Opens a drum file in place of any `old` one, or makes one. If that fails, the old one stays.
    pub(super) fn open(
        old: &mut Option<Self>,
        name: &str,
        world: &mut World,
    ) -> Result<(), CoreError> {
        if let Some(same) = old.as_mut()
            && world.disk.is_named(&same.file, name)?
        {
            let held = same.bytes();
            return same.read(held, world);
        }
        // Two files that differ only in letter case share a lock, so the old one must close first.
        let twin = old.take_if(|old| old.file.name().eq_ignore_ascii_case(name));
        if let Some(twin) = twin.map(|twin| twin.file.name().to_owned()) {
            let outcome = Self::open(old, name, world);
            if outcome.is_err() {
                // The first error is the one to report, even if the old file cannot be had back.
                let _ = Self::open(old, &twin, world);
            }
            return outcome;
        }
        let mut new =
            Self { file: world.disk.adopt(name)?, values: BTreeMap::new(), allowance: None };
        new.read(old.as_ref().map_or(0, Self::bytes), world)?;
        *old = Some(new);
        Ok(())
    }

    /// Takes its values from the file. They replace others that have been taking `freed` bytes.
    fn read(&mut self, freed: usize, world: &mut World) -> Result<(), CoreError> {
        let Some(input) = world.disk.reread(&self.file)?.filter(|input| input.length() > 0) else {
            world.disk.rewrite(&self.file, &FORMAT.header())?;
            (self.values, self.allowance) = (BTreeMap::new(), Some(Self::SLACK));
            return Ok(());
        };
        world.fuel.consume(input.length());
        let mut records = FORMAT.open(input)?;
        let (torn, mut values, mut count) = (records.warning(), BTreeMap::new(), 0);
        while let Some((key, value)) = records.read(decode)? {
            world.ensure_room((values.len() * Self::BYTES_PER_ELEMENT).saturating_sub(freed))?;
            values.insert(key, value);
            count += 1;
        }
        drop(records);
        self.allowance = Some((2 * values.len() + Self::SLACK).saturating_sub(count));
        self.values = values;
        if let Some(warning) = torn {
            world.warn(warning);
            // If the end cannot be mended now, the values can still be read.
            self.allowance = None;
            let _ = self.rewrite(&mut world.disk);
        }
        Ok(())
    }

    fn rewrite(&mut self, disk: &mut Disk) -> Result<(), FileError> {
        let records = self.values.iter().flat_map(|(&key, &value)| encode((key, value)));
        let outcome = disk
            .rewrite(&self.file, &FORMAT.header().into_iter().chain(records).collect::<Vec<_>>());
        // A file that is only too long can go on as it is.
        if outcome.is_ok() || self.allowance.is_some() {
            self.allowance = Some(self.values.len() + Self::SLACK);
            return Ok(());
        }
        outcome
    }

    pub(super) fn get(&self, key: Key) -> Option<Value> {
        self.values.get(&key).copied()
    }

    /// Sets an element, or else fails and changes nothing.
    pub(super) fn set(&mut self, key: Key, value: Value, disk: &mut Disk) -> Result<(), FileError> {
        if matches!(self.allowance, None | Some(0)) {
            self.rewrite(disk)?;
        }
        disk.append(&self.file, &encode((key, value)))?;
        let is_new = self.values.insert(key, value).is_none();
        self.allowance = self.allowance.map(|left| if is_new { left + 1 } else { left - 1 });
        Ok(())
    }

    /// One variable's subscripts and values, in order.
    pub(super) fn elements(&self, name: [u8; 2]) -> impl Iterator<Item = (i64, Value)> {
        let elements = self.values.range((name, i32::MIN)..=(name, i32::MAX));
        elements.map(|(&(_, subscript), &value)| (subscript.into(), value))
    }

    pub(super) fn bytes(&self) -> usize {
        self.values.len() * Self::BYTES_PER_ELEMENT
    }
}
