//! What Rubout's three languages share, and what a host uses to drive any of them.
//!
//! Hosts need not depend on this crate: `rubout-cal`, `rubout-focal` and `rubout-dial` each
//! export everything here, and each makes a [`Session`].

mod decimal;
#[doc(hidden)]
pub mod engine;
mod error;
mod files;
mod host;
mod limits;
mod loading;
mod outcome;
mod picture;
mod session;
#[doc(hidden)]
pub mod text;

pub use api::*;

/// The public surface, in one piece for the language crates to export.
#[doc(hidden)]
pub mod api {
    pub use crate::decimal::{Decimal, NumberError};
    pub use crate::error::{Error, ErrorKind, Location};
    pub use crate::files::{Files, MemoryFiles};
    pub use crate::host::{Call, HostError};
    pub use crate::limits::Limits;
    pub use crate::outcome::{Failure, Output, Stop};
    pub use crate::picture::{Item, Picture, Point, Switch};
    pub use crate::session::{Console, Session};
    pub use crate::text::decode;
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
