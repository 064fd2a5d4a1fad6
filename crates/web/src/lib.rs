//! The playground's sessions, for `page/worker.js` to call as WebAssembly.
//!
//! Whatever has a structure crosses as JSON, whose types are in `page/protocol.js`.

mod debugger;
mod editor;
mod files;
mod opening;
mod output;
mod program;
mod runner;
mod source;
mod sync;

pub use editor::{help, review, tidy, tokens};
pub use opening::open_file;
pub use runner::Runner;

/// Writes a message. None has a key or a number that JSON lacks, so this cannot fail.
fn to_json(message: &impl serde::Serialize) -> String {
    serde_json::to_string(message).unwrap_or_default()
}
