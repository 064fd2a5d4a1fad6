//! The playground's sessions, for `page/worker.js` to call as WebAssembly.
//!
//! Whatever has a structure crosses as JSON, whose types are in `page/protocol.js`.

mod files;
mod language;
mod listing;
mod runner;
mod output;
mod diagnostics;
mod program;

pub use listing::recognise;
pub use runner::Machine;
pub use diagnostics::review;
