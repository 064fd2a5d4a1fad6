//! The FOCAL of the Elektronika BK-0010, a Soviet home computer of 1985.
//!
//! Choose it with [`Dialect::Bk0010`](crate::Dialect::Bk0010). Its screen is the picture's
//! [`Raster`](crate::Raster), and its paper is the printable text and the new lines.
//!
//! ```
//! use rubout_focal::{Dialect, Options, bk0010};
//!
//! let mut options = Options::default();
//! options.dialect = Dialect::Bk0010;
//! let program = bk0010::read("1.1 X FK(2,1); T \"МИР\"".as_bytes())?;
//! let output = rubout_focal::session(options).play(&program, "")?;
//! let row = output.picture.raster().and_then(|screen| screen.letters().nth(1)).unwrap();
//! assert_eq!((output.paper.as_str(), row[2].character), ("МИР", 'М'));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod arithmetic;
mod charset;
mod console;
mod error;
mod hardware;
mod image;
mod language;
mod lower;
mod numbering;
mod parser;
mod review;
mod runtime;
mod service;
mod source;
mod syntax;
mod timing;
mod warnings;

pub use error::ImageError;
pub use hardware::Pace;
pub use image::is_image;
pub(crate) use language::Interpreter;
pub use source::read;
