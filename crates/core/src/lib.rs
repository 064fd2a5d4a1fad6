//! What Rubout's three languages share, and what a host uses to drive any of them.
//!
//! Hosts need not depend on this crate: `rubout-cal`, `rubout-focal` and `rubout-dial` each
//! export everything here, and each makes a [`Session`].
//!
//! The modules are what the language crates are built from. They are hidden, and no part of the
//! promise to hosts.

#[doc(hidden)]
pub mod control;
#[doc(hidden)]
pub mod decimal;
#[doc(hidden)]
pub mod error;
#[doc(hidden)]
pub mod files;
#[doc(hidden)]
pub mod ir;
mod limits;
#[doc(hidden)]
pub mod machine;
#[doc(hidden)]
pub mod number;
#[doc(hidden)]
pub mod numbering;
#[doc(hidden)]
pub mod parsing;
#[doc(hidden)]
pub mod picture;
#[doc(hidden)]
pub mod program;
#[doc(hidden)]
pub mod session;
#[doc(hidden)]
pub mod table;
#[doc(hidden)]
pub mod teletype;
#[doc(hidden)]
pub mod text;
#[doc(hidden)]
pub mod variables;
#[doc(hidden)]
pub mod world;

pub use api::*;

/// The public surface, in one piece for the language crates to export.
#[doc(hidden)]
pub mod api {
    pub use crate::decimal::{Decimal, NumberError};
    pub use crate::error::{Error, ErrorKind, Frame, HostError, Location, Remedy};
    pub use crate::files::{Files, MemoryFiles, Stream};
    pub use crate::limits::{Limit, Limits, Usage};
    pub use crate::picture::{Item, Letter, Picture, Point, Raster, Switch};
    pub use crate::session::{
        Arguments, Failure, FromDecimal, Help, HostFunction, IntoDecimal, Output, Session,
        Snapshot, Stop, Token, TokenKind, Topic, Variable,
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
