//! The Teletype: the keys that have been typed, and the paper.

mod keyboard;
mod paper;

pub use keyboard::{Console, Keyboard};
pub use paper::Paper;
