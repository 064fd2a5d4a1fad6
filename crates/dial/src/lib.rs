//! DIAL, William Newman's Display Algol for the PDP-10.
//!
//! One line runs a program:
//!
//! ```
//! let program = "TITLE SQUARE
//!     BEGIN DURING 1 DO ON NUM DO TYPE INVAL*INVAL END";
//! assert_eq!(rubout_dial::run(program, "12\n")?.paper, "12\n144");
//! # Ok::<(), rubout_dial::Failure>(())
//! ```
//!
//! For more, hold a [`Session`]:
//!
//! ```
//! use rubout_dial::{Options, Stop};
//!
//! let mut session = rubout_dial::session(Options::default());
//! session.load("sum.dial", "TITLE SUM
//!     BEGIN NEW I, N, S; INTERNAL N, S;
//!     FOR I ← 1 STEP 1 UNTIL N DO S ← S+I
//!     END")?;
//! session.set("N", &[], 100)?;
//! session.start();
//! while session.run(10) == Stop::OutOfFuel {}
//! assert_eq!(session.get("S", &[]), Some(5050.into()));
//! # Ok::<(), rubout_dial::Error>(())
//! ```

mod arithmetic;
mod console;
mod error;
mod language;
mod lexer;
mod lower;
mod parser;
mod runtime;
mod service;
mod source;
mod syntax;

pub use rubout_core::api::*;
use rubout_core::session::new_session;

/// Which DIAL to be. There is only one so far.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {}

/// Makes a session with no program in it.
pub fn session(options: Options) -> Session {
    let Options {} = options;
    new_session(language::Interpreter::default())
}

/// Runs a program with `input` as its keys. See [`Session::play`].
pub fn run(program: &str, input: &str) -> Result<Output, Failure> {
    session(Options::default()).play(program, input)
}

#[cfg(test)]
fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1970);
    proptest::test_runner::Config {
        cases,
        rng_seed,
        failure_persistence: None,
        ..Default::default()
    }
}
