//! The tests of the whole product, as one program so that it is linked once.

mod cases;
mod display;
mod documents;
mod embedding;
mod files;
mod limits;
mod plots;
#[cfg(unix)]
mod process;
mod properties;
mod readings;
mod reports;
mod saved_text;
mod seeded;
mod serving;
mod support;
mod terminal;
