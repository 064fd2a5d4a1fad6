//! What the driver needs of whoever is at the other end of a session.

use std::ops::ControlFlow;
use std::time::Duration;

/// What the keyboard is used for.
pub(crate) use rubout::Console as Mode;
use rubout::{Error, Picture, Point, Session, Switch};

use crate::error::CliError;
use crate::system::Signal;

/// A pipe, a terminal, a telnet connection or a page in a browser.
pub(crate) trait Console {
    fn mode(&self) -> Mode;

    /// Whether a person is there, for whom time passes.
    fn is_live(&self) -> bool;

    /// Is told what share of a file has been loaded, ending with 1, and says whether to go on.
    fn loading(&mut self, _share: f32) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    /// Takes paper, which it may hold back until it is next asked for an event.
    fn print(&mut self, paper: &str);

    /// Is shown the picture whenever it may have changed.
    fn show(&mut self, _: &Picture) {}

    fn explain(&mut self, error: &Error);

    /// The next thing that has happened. Unless the session is running, this waits for one, though
    /// it may give up early. It must give up when the time in [`State::Asking`] is over. A console
    /// that can be under the display waits with `channel::wait`, so that the page can wake it.
    fn next(&mut self, session: &mut Session, state: State) -> Option<Event>;

    /// Whether the user may leave now. If not, the console is asking them to think again.
    fn may_leave(&mut self, _: &Session) -> bool {
        true
    }

    /// Delivers the last of the paper. Gives another ending if that fails, or a signal has come.
    fn finish(&mut self) -> Option<Ending>;
}

/// What a session is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum State {
    Running,
    /// The program is waiting for input, perhaps only for so long.
    Asking(Option<Duration>),
    /// The language is waiting for a command.
    Ready,
    /// It is over, and only its picture is left.
    Ended,
}

#[derive(Debug)]
pub(crate) enum Event {
    Keys(String),
    Point(Point, Switch),
    /// Stops the program.
    Interrupt,
    /// Stops the program, and ends the session as a failure.
    Abort,
    EndOfInput,
    End(Ending),
}

/// Why a session is over.
#[derive(Debug)]
pub(crate) enum Ending {
    /// It has run its course.
    Finished,
    /// The user has had enough.
    Left,
    Signal(Signal),
    Error(CliError),
}
