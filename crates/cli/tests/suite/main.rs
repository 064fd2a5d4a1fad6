//! The tests of the whole product, as one program so that it is linked once.

mod dialects;
mod display;
mod documents;
mod files;
mod limits;
mod plots;
mod process;
mod readings;
mod reports;
mod saved_text;
mod serving;
mod support;
mod terminal;
mod unsaved;
