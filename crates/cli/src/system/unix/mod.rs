//! Linux, macOS and their kin.

mod modes;
mod signals;
mod streams;

pub(crate) use modes::{Guard, restore_modes, suspend, take_keys};
pub(crate) use signals::{Signal, survive_size_limit, watch_signals};
pub(crate) use streams::{has_keys, read_input, read_keys, write_output};
