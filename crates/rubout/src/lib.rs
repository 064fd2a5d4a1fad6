//! CAL, FOCAL and DIAL, as small and safe interpreters to embed.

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
    pub use rubout_cal::{Options, spell_line_feeds};
}

/// What only FOCAL has, on the PDP-8 and on the BK-0010.
#[cfg(any(feature = "focal", feature = "bk0010"))]
pub mod focal {
    pub use rubout_focal::{Arithmetic, Digits, Options, Pace, Scope, overlay};
}
