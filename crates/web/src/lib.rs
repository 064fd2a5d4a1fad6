//! The playground's sessions, for `page/worker.js` to call as WebAssembly.
//!
//! Whatever has a structure crosses as JSON, whose types are in `page/protocol.js`.

mod folder;
mod language;
mod listing;
mod machine;
mod outbox;
mod problems;
mod program;

pub use listing::recognise;
pub use machine::Machine;
pub use problems::review;
