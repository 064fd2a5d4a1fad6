//! The files that a command reads and writes.

mod folder;
mod plot;
mod readings;
mod replace;
mod rescue;
mod source;
mod temporary;

pub(crate) use folder::{Folder, UsedFiles};
pub(crate) use plot::PlotFile;
pub(crate) use readings::ReadingsFile;
pub(crate) use rescue::RescueFolder;
pub(crate) use source::{ProgramFile, Source, read_text};
