//! CAL (1967), FOCAL (1969) and DIAL (1970), as small and safe interpreters to embed.
//!
//! ```
//! use rubout::Language;
//!
//! fn main() -> Result<(), rubout::Error> {
//!     let mut cal = Language::Cal.session();
//!     cal.function("VAT", |net: f64| net / 5.0)?;
//!     cal.load("price.cal", "DEFINE P[N, Q] = N*Q + VAT[N*Q]")?;
//!
//!     let price: f64 = cal.call("P", (12.5, 4))?;
//!     assert_eq!(price, 60.0);
//!     assert!(cal.eval::<bool>("P[10, 1] < 15")?);
//!     Ok(())
//! }
//! ```
//!
//! A [`Language`] makes a [`Session`], which is one type for all of them. A session is `Send`, does
//! no I/O, and reaches only what you give it.
//!
//! | To | Use |
//! |---|---|
//! | Run a whole program | [`play`](Session::play), or [`load`](Session::load), [`start`](Session::start) and [`finish`](Session::finish) |
//! | Run it a little at a time | [`run`](Session::run), [`cancel`](Session::cancel) |
//! | Call it, or have it call you | [`call`](Session::call), [`eval`](Session::eval), [`function`](Session::function) |
//! | Pass numbers | [`set`](Session::set), [`set_array`](Session::set_array), [`array`](Session::array), [`variables`](Session::variables) |
//! | Answer it, and see what it has made | [`type_keys`](Session::type_keys), [`take_paper`](Session::take_paper), [`picture`](Session::picture) |
//! | Keep it within bounds | [`Limits`], [`usage`](Session::usage) |
//! | Debug it | [`set_breakpoints`](Session::set_breakpoints), [`step_line`](Session::step_line), [`frames`](Session::frames) |
//! | Undo, or load once for many sessions | [`snapshot`](Session::snapshot), [`restore`](Session::restore) |
//! | Edit it | [`Language::tokens`], [`review`](Session::review), [`Location::source_range`] |
//!
//! # Features
//!
//! | Feature | Default | Adds |
//! |---|---|---|
//! | `cal`, `focal`, `bk0010`, `dial` | on | Each language |
//! | `tables` | off | CSV files for CAL's READ and for [`Readings`], and guessing a file's old code page |
//! | `pictures` | off | `Plot`, which draws a picture as SVG or PNG |
//! | `zip` | off | `Archive`, which finds the programs in a zip file |

#[cfg(not(any(feature = "cal", feature = "focal", feature = "bk0010", feature = "dial")))]
compile_error!("rubout needs at least one of its features cal, focal, bk0010 and dial");

#[cfg(feature = "zip")]
mod archive;
mod detect;
mod language;
mod options;

#[cfg(feature = "zip")]
pub use archive::{Archive, ArchiveError, ArchivedProgram};
pub use language::{DecodeError, Language, ParseLanguageError};
pub use options::*;
pub use rubout_core::api::*;
#[cfg(feature = "pictures")]
pub use rubout_view::{Plot, Size, Style};
pub use rust_decimal;

/// What only CAL has.
#[cfg(feature = "cal")]
pub mod cal {
    pub use rubout_cal::Options;
}

/// What only FOCAL has, on the PDP-8 and on the BK-0010.
#[cfg(any(feature = "focal", feature = "bk0010"))]
pub mod focal {
    pub use rubout_focal::{Arithmetic, Digits, Options, Pace, Scope, overlay};
}

/// Has the Rust in the manual run as tests.
#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
#[doc = include_str!("../../../docs/embedding.md")]
struct Manual;
