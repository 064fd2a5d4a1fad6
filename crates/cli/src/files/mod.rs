//! The files that a command reads and writes.

mod folder;
mod plot;
mod replace;
mod source;

pub(crate) use folder::{Folder, UsedFiles};
pub(crate) use plot::PlotFile;
pub(crate) use source::{Source, read, read_text, source};
