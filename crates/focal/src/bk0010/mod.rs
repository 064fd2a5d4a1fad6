//! The FOCAL of the Elektronika BK-0010, a Soviet home computer of 1985.

mod arithmetic;
mod charset;
mod clock;
mod effort;
mod error;
mod format;
mod image;
mod keys;
mod lower;
mod numbering;
mod pace;
mod parser;
mod screen;
mod service;
mod source;
mod syntax;
mod terminal;

pub use error::ImageError;
pub use image::is_image;
pub use source::read;
