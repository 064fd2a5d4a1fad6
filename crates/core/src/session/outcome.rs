//! How a run ends.

use std::fmt;
use std::time::Duration;

use crate::error::Error;
use crate::picture::Picture;

/// Why [`Session::run`](crate::Session::run) has returned. It is always safe to call it again.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[must_use]
pub enum Stop {
    /// Nothing is left to do.
    Finished,
    /// The program is waiting for keys.
    Input,
    /// The program is waiting for keys, or for this much time to
    /// [`elapse`](crate::Session::elapse).
    Timer(Duration),
    /// A CAL program has paused. The command `GO` goes on.
    Paused,
    /// The program was interrupted. In CAL, the command `GO` goes on.
    Interrupted,
    /// The user has typed EXIT, in a [helpful](crate::Session::set_helpful) session.
    Exit,
    /// A line is about to run, which has a [breakpoint](crate::Session::set_breakpoints) or has
    /// been [stepped to](crate::Session::step_line).
    Breakpoint,
    /// The fuel is used up, and there is more to do.
    OutOfFuel,
    /// A command or the program has failed. The period's message is on the paper.
    Failed(Error),
}

/// What a program has made.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Output {
    /// All that it printed.
    pub paper: String,
    /// What was on the screen at the end.
    pub picture: Picture,
}

/// An error, and what the program had made before it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Failure {
    /// What went wrong.
    pub error: Error,
    /// The paper and the picture so far.
    pub output: Output,
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.error.fmt(f)
    }
}

/// The source is the [`Error`]'s own.
impl std::error::Error for Failure {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.error.source()
    }
}
