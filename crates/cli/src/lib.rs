//! The `cal`, `focal` and `dial` commands. This is the only part of Rubout that touches the
//! operating system. It is a library only so that the three can share it; to embed a language, use
//! that language's crate.

mod command;
mod console;
mod driver;
mod error;
mod files;
mod job;
mod profile;
mod report;
mod system;

use std::process::ExitCode;

use command::languages;

#[doc(hidden)]
pub fn cal() -> ExitCode {
    command::main(&languages::CAL)
}

#[doc(hidden)]
pub fn dial() -> ExitCode {
    command::main(&languages::DIAL)
}

#[doc(hidden)]
pub fn focal() -> ExitCode {
    command::main(&languages::FOCAL)
}

/// Has the Rust in the manual run as tests.
#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
#[doc = include_str!("../../../docs/embedding.md")]
struct Manual;
