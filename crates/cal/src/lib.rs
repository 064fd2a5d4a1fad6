//! CAL, the Conversational Algebraic Language of Berkeley's SDS 940.
//!
//! One line runs a program:
//!
//! ```
//! let output = rubout_cal::run("1.1 DEMAND X\n1.2 TYPE X*X", "12\n")?;
//! assert_eq!(output.paper, "X = 12\nX*X = 144\n");
//! # Ok::<(), rubout_cal::Failure>(())
//! ```
//!
//! For more, hold a [`Session`]:
//!
//! ```
//! use rubout_cal::{Options, Stop};
//!
//! let mut session = rubout_cal::session(Options::default());
//! session.load("sum.cal", "1.1 SET S = SUM(I = 1 TO N: I)")?;
//! session.set("N", &[], 100)?;
//! session.start();
//! while session.run(10) == Stop::OutOfFuel {}
//! assert_eq!(session.get("S", &[]), Some(5050.into()));
//! # Ok::<(), rubout_cal::Error>(())
//! ```

mod arithmetic;
mod console;
mod error;
mod language;
mod lexer;
mod lower;
mod parser;
mod review;
mod runtime;
mod service;
mod source;
mod syntax;

pub use rubout_core::api::*;
use rubout_core::session::new_session;

/// Which CAL to be.
///
/// ```
/// let mut options = rubout_cal::Options::default();
/// options.heading = Some("TABLES".to_owned());
/// let output = rubout_cal::session(options).play("TYPE 1", "")?;
/// assert!(output.paper.starts_with("TABLES"));
/// # Ok::<(), rubout_cal::Failure>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// A heading for each page. With one, the paper is divided into pages of 55 lines.
    pub heading: Option<String>,
}

/// Makes a session with no program in it.
pub fn session(options: Options) -> Session {
    new_session(language::Interpreter::new(options.heading))
}

/// Runs a program with `input` as its answers. See [`Session::play`].
pub fn run(program: &str, input: &str) -> Result<Output, Failure> {
    session(Options::default()).play(program, input)
}
