//! What Rubout's languages share: a decimal, the stores of variables and lines, one IR, one
//! evaluator, and the [`Session`] that a host drives.
//!
//! To embed a language, depend on the `rubout` crate, which exports all that is listed here.
//!
//! # Building a language
//!
//! The cargo feature `internals` adds the modules that a front end is made from. **They are outside
//! the promise to hosts, and may change in any release**, so depend on an exact version.
//!
//! 1. Choose a `number::Number` and an enum of services, and name them in an `ir::Dialect`.
//! 2. Parse a command, with `parsing` if you like, and lower it with a `program::Builder`. Loops and
//!    conditions come from `control`. Whatever the IR lacks is a service.
//! 3. Run the `machine::Machine`. It hands each service back, and you carry that out on the
//!    `world::World`, which has the paper, the keys, the picture, the files and the fuel.
//! 4. Implement `session::Syntax` and `session::FrontEnd`, and give them to `session::new_session`. The
//!    language then has loading, limits, fuel, breakpoints and snapshots.
//!
//! `examples/tiny.rs`, in this crate's source, is a whole language made in that way.

// Without the feature, what only a front end uses is out of reach.
#![cfg_attr(not(feature = "internals"), allow(dead_code, unreachable_pub, unused_imports))]

mod limits;
mod readings;

#[cfg(feature = "internals")]
pub mod control;
#[cfg(feature = "internals")]
pub mod decimal;
#[cfg(feature = "internals")]
pub mod error;
#[cfg(feature = "internals")]
pub mod files;
#[cfg(feature = "internals")]
pub mod ir;
#[cfg(feature = "internals")]
pub mod machine;
#[cfg(feature = "internals")]
pub mod number;
#[cfg(feature = "internals")]
pub mod numbering;
#[cfg(feature = "internals")]
pub mod parsing;
#[cfg(feature = "internals")]
pub mod picture;
#[cfg(feature = "internals")]
pub mod program;
#[cfg(feature = "internals")]
pub mod session;
#[cfg(feature = "internals")]
pub mod table;
#[cfg(feature = "internals")]
pub mod teletype;
#[cfg(feature = "internals")]
pub mod text;
#[cfg(feature = "internals")]
pub mod variables;
#[cfg(feature = "internals")]
pub mod world;

// The list above is outside this macro so that rustfmt finds the files.
cfg_select! {
    feature = "internals" => {}
    _ => {
        mod control;
        mod decimal;
        mod error;
        mod files;
        mod ir;
        mod machine;
        mod number;
        mod numbering;
        mod parsing;
        mod picture;
        mod program;
        mod session;
        mod table;
        mod teletype;
        mod text;
        mod variables;
        mod world;
    }
}

#[doc(inline)]
pub use api::*;

/// The public surface, in one piece for the other crates to export.
#[cfg_attr(not(feature = "internals"), doc(hidden))]
pub mod api {
    pub use crate::decimal::{Decimal, NumberError};
    pub use crate::error::{Error, ErrorKind, Frame, HostError, Location, Remedy};
    pub use crate::files::{Files, MemoryFiles, Stream};
    pub use crate::limits::{Limit, Limits, Usage};
    pub use crate::picture::{Item, Letter, Picture, Point, Raster, Switch};
    pub use crate::readings::Readings;
    pub use crate::session::{
        Arguments, Failure, FromDecimal, Help, HostFunction, IntoDecimal, Output, Session,
        Snapshot, SourceCommand, Stop, Token, TokenKind, Topic, Variable,
    };
    pub use crate::teletype::Console;
    pub use crate::text::{Decoder, binary_kind, decode};
    pub use crate::world::Call;
}

#[cfg(test)]
fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1969);
    proptest::test_runner::Config {
        cases,
        rng_seed,
        failure_persistence: None,
        ..Default::default()
    }
}
