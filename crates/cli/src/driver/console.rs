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

    /// Whether anyone is watching, for whom time passes.
    fn is_live(&self) -> bool;

    /// Whether the keys come from a person, who can be asked a question.
    fn has_user(&self) -> bool {
        self.is_live()
    }

    /// Is told what share of a file has been loaded, ending with 1, and says whether to go on.
    fn loading(&mut self, _share: f32) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    /// Takes paper, which it may hold back until it is next asked for an event.
    fn print(&mut self, paper: &str);

    /// Is shown the picture whenever it may have changed.
    fn show(&mut self, _: &Picture) {}

    fn explain(&mut self, error: &Error);

    /// Tells the user something, at once and on a line of its own.
    fn notify(&mut self, message: &str);

    /// Puts up a prompt of the command's own in place of the language's, after any notice. The keys
    /// that [`Console::next`] then gives are the reply.
    fn prompt(&mut self, _notice: Option<&str>, _prompt: &str) {}

    /// Goes back from [`Console::prompt`] to the language's own line.
    fn resume(&mut self) {}

    /// The next thing that has happened. Unless the session is running, this waits for one, though
    /// it may give up early. It must give up when the time in [`State::Asking`] is over. A console
    /// that can be under the display waits with `channel::wait`, so that the page can wake it.
    fn next(&mut self, session: &mut Session, state: State) -> Option<Event>;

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
    /// Control-D.
    Leave,
    EndOfInput,
    End(Ending),
}

/// Why a session is over.
#[derive(Debug)]
pub(crate) enum Ending {
    /// It has run its course.
    Finished,
    /// The user has had enough, or has gone.
    Left,
    Signal(Signal),
    Error(CliError),
}
