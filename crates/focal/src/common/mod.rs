//! What DEC's FOCAL and the BK-0010's share.

pub(crate) mod advice;
pub(crate) mod numbering;
mod outline;
mod place;
mod spellings;
mod symbols;

pub(crate) use outline::Outline;
pub(crate) use place::Place;
pub(crate) use spellings::{Spellings, latin_twin};
pub(crate) use symbols::{Symbol, Symbols};
