//! The playground's sessions, for a page to call as WebAssembly.

mod language;

pub use language::recognise;
