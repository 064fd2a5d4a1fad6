//! The playground's module, called as its worker calls it.

mod debugging;
mod editing;
mod opening;
mod page;
mod running;
