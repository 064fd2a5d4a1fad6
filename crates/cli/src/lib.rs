//! The `cal`, `focal` and `dial` commands. This is the only part of Rubout that touches the
//! operating system. It is a library only so that the three can share it; to embed a language, use
//! that language's crate.

mod arguments;
mod command;
mod display;
mod driver;
mod events;
mod folder;
mod input;
mod job;
mod languages;
mod plot;
mod printer;
mod profile;
mod report;
mod serve;
mod source;
mod system;
mod trouble;

use std::process::ExitCode;

#[doc(hidden)]
pub fn cal() -> ExitCode {
    command::main::<languages::Cal>()
}

#[doc(hidden)]
pub fn dial() -> ExitCode {
    command::main::<languages::Dial>()
}

#[doc(hidden)]
pub fn focal() -> ExitCode {
    command::main::<languages::Focal>()
}

/// Has the Rust in the manual run as tests.
#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
#[doc = include_str!("../../../docs/embedding.md")]
struct Manual;
