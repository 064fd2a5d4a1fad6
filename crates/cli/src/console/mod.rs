//! The four consoles, and what they share.

pub(crate) mod batch;
pub(crate) mod display;
pub(crate) mod serve;
pub(crate) mod terminal;

mod channel;
mod keys;
mod output;
mod paper;
mod signals;
mod stdio;
