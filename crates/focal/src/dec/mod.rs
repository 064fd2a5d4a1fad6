//! DEC's FOCAL,1969, for the PDP-8.

mod arithmetic;
mod console;
mod error;
mod highlight;
mod language;
mod lexer;
mod lower;
mod numbering;
mod parser;
mod runtime;
mod scope;
mod service;
mod source;
mod summary;
mod syntax;
mod warnings;
mod words;

pub use arithmetic::Digits;
pub(crate) use arithmetic::{Float, FocalDecimal};
pub(crate) use language::Interpreter;
pub use scope::Scope;
