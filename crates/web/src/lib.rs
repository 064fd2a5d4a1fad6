//! The playground's sessions, for `page/worker.js` to call as WebAssembly.
//!
//! Whatever has a structure crosses as JSON, whose types are in `page/protocol.js`.

mod diagnostics;
mod files;
mod language;
mod listing;
mod output;
mod program;
mod runner;

pub use diagnostics::review;
pub use listing::recognise;
pub use runner::Runner;

/// Writes a message. None has a key or a number that JSON lacks, so this cannot fail.
fn to_json(message: &impl serde::Serialize) -> String {
    serde_json::to_string(message).unwrap_or_default()
}
