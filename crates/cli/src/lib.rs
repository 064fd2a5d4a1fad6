//! The `cal`, `focal` and `dial` commands. This is the only part of Rubout that touches the
//! operating system. It is a library only so that the three can share it; to embed a language, use
//! the `rubout` crate.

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

use command::{CalArguments, DialArguments, FocalArguments};

#[doc(hidden)]
pub fn cal() -> ExitCode {
    command::main::<CalArguments>()
}

#[doc(hidden)]
pub fn dial() -> ExitCode {
    command::main::<DialArguments>()
}

#[doc(hidden)]
pub fn focal() -> ExitCode {
    command::main::<FocalArguments>()
}
