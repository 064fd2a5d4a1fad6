//! What DEC's FOCAL and the BK-0010's share.

mod symbols;

pub(crate) use symbols::{Symbol, Symbols};
