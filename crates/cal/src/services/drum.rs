//! Variables that live in a file.
//!
//! The file is a log of records, each a variable's name (two bytes, padded with a space), a 32-bit
//! subscript and a decimal. Setting an element adds a record, and the last one counts. When most of
//! the records are out of date, the file is replaced by one that has only the others.

use std::collections::BTreeMap;

use rubout_core::devices::records::Format;
use rubout_core::devices::{Disk, World};
use rubout_core::error::FileFault;
use rubout_core::variables::Var;

use crate::arithmetic::{self, Value};
use crate::error::{Misuse, Problem};
use crate::language::Cal;

const FORMAT: Format<14> = Format { letter: b'D', description: "a CAL drum file" };

/// A variable's name and a subscript.
pub(super) type Key = ([u8; 2], i32);

pub(crate) struct Drum {
    pub(super) name: String,
    values: BTreeMap<Key, Value>,
    /// How many records the file has.
    records: usize,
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
    /// Opens a drum file, or makes one.
    pub(super) fn open(name: &str, disk: &mut Disk) -> Result<Self, FileFault> {
        let mut bytes = match disk.read(name, usize::MAX) {
            Err(FileFault::Missing(_)) => Vec::new(),
            found => found?,
        };
        if bytes.is_empty() {
            bytes = FORMAT.header();
            disk.replace(name, &bytes)?;
        }
        let records = FORMAT.decode(name, &bytes, decode)?;
        Ok(Self {
            name: name.to_owned(),
            records: records.len(),
            values: records.into_iter().collect(),
        })
    }

    pub(super) fn get(&self, key: Key) -> Option<Value> {
        self.values.get(&key).copied()
    }

    pub(super) fn set(&mut self, key: Key, value: Value, disk: &mut Disk) -> Result<(), FileFault> {
        /// A file with fewer out-of-date records than this is not worth rewriting.
        const SLACK: usize = 10_000;
        disk.append(&self.name, &encode((key, value)))?;
        self.values.insert(key, value);
        self.records += 1;
        if self.records > 2 * self.values.len() + SLACK {
            let records = self.values.iter().flat_map(|(&key, &value)| encode((key, value)));
            disk.replace(
                &self.name,
                &FORMAT.header().into_iter().chain(records).collect::<Vec<_>>(),
            )?;
            self.records = self.values.len();
        }
        Ok(())
    }

    /// One variable's subscripts and values, in order.
    pub(super) fn elements(&self, name: [u8; 2]) -> impl Iterator<Item = (i64, Value)> {
        let elements = self.values.range((name, i32::MIN)..=(name, i32::MAX));
        elements.map(|(&(_, subscript), &value)| (subscript.into(), value))
    }

    pub(super) fn bytes(&self) -> usize {
        /// A key and a value, in a tree whose nodes may be half empty.
        const PER_ELEMENT: usize = 40;
        self.values.len() * PER_ELEMENT
    }
}

impl Cal {
    /// The name that a variable has on the drum, if it is there.
    pub(super) fn drum_name(&self, var: Var) -> Option<[u8; 2]> {
        let global = self
            .machine
            .variables
            .global(var)
            .filter(|global| self.files.on_drum.contains(global))?;
        let name = self.machine.variables.name(global).as_bytes();
        Some([*name.first()?, name.get(1).copied().unwrap_or(b' ')])
    }

    /// Where an element is on the drum, if its variable is there.
    pub(super) fn drum_key(&self, var: Var, subscripts: &[i64]) -> Result<Option<Key>, Misuse> {
        match (self.drum_name(var), subscripts) {
            (None, _) => Ok(None),
            (Some(name), &[subscript]) => Ok(Some((name, subscript as i32))),
            (Some(_), _) => Err(Misuse::DrumSubscript(self.label(var, &[]))),
        }
    }

    /// DRUM. The elements that the variable already has go with it.
    pub(super) fn move_to_drum(&mut self, var: Var, world: &mut World) -> Result<(), Problem> {
        self.files.drum.as_ref().ok_or(Misuse::NoDrum)?;
        let variables = &self.machine.variables;
        let cannot = || Misuse::DrumSubscript(self.label(var, &[]));
        let global = variables
            .global(self.not_a_function(var)?)
            .filter(|_| variables.element(var, &[]).is_none());
        let global = global.ok_or_else(cannot)?;
        let mut elements = Vec::new();
        variables.each_element(var, |subscripts, value| match *subscripts {
            [subscript] => {
                elements.push((subscript, value));
                Ok(())
            }
            _ => Err(cannot()),
        })?;
        self.machine.variables.clear(var);
        self.machine.program.rearm();
        self.files.on_drum.insert(global);
        elements
            .into_iter()
            .try_for_each(|(subscript, value)| self.store(var, &[subscript], value, world))
    }
}
