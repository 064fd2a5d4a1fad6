//! What a front end does for a [`crate::Session`].

use std::time::Duration;

use super::Stop;
use crate::decimal::Decimal;
use crate::devices::{Point, Switch, World};
use crate::error::{Error, Fault};
use crate::limits::Limits;
use crate::parsing::{Excerpt, Lines};

/// One language's side of a session. The session decides where each command comes from and when
/// to stop; the language says what the commands mean.
pub trait Language: Send {
    /// Takes the next command from a file.
    fn next_command(&self, lines: &mut Lines) -> Option<Excerpt>;

    /// Takes the next command from the keyboard, if it has all been typed. Prompts and echoes as
    /// the console asks.
    fn typed_command(&mut self, world: &mut World) -> Option<Excerpt>;

    /// Makes a command of one line that a host has entered.
    fn entered_command(&self, line: Excerpt) -> Excerpt {
        line
    }

    /// The syntax errors in a command.
    fn check(&self, command: &Excerpt, limits: &Limits) -> Vec<Error>;

    /// Whether a command only adds to the program, so that it can be obeyed while loading.
    fn only_stores(&self, command: &Excerpt) -> bool;

    /// Whether a syntax error is raised only when control reaches it. If not, one anywhere in a
    /// file stops all of that file from running.
    fn defers_errors(&self) -> bool {
        false
    }

    /// Takes a command that [`Language::only_stores`], or one that is known to be wrong, while a
    /// file is being loaded.
    fn store(&mut self, command: Excerpt, world: &mut World) -> Result<(), Error> {
        self.obey(command, world)
    }

    /// Stores a command, or readies it to run.
    fn obey(&mut self, command: Excerpt, world: &mut World) -> Result<(), Error>;

    /// Readies the program to run from its beginning.
    fn start(&mut self, world: &mut World) -> Result<(), Error>;

    /// Whether there is a run to proceed with.
    fn is_running(&self) -> bool;

    /// Runs until there is a reason to stop. [`Stop::Finished`] means that this run is over.
    fn proceed(&mut self, world: &mut World) -> Stop;

    /// Whether any of the stored program has run since this was last asked.
    fn take_has_run(&mut self) -> bool;

    /// Ends any run with an error that the session has found.
    fn fail(&mut self, fault: Fault, world: &mut World) -> Error;

    /// Stops any run, as the interrupt key did.
    fn interrupt(&mut self, world: &mut World);

    /// See [`crate::Session::get`].
    fn get(&self, name: &str, subscripts: &[i64]) -> Option<Decimal>;

    /// See [`crate::Session::set`].
    fn set(
        &mut self,
        name: &str,
        subscripts: &[i64],
        value: Decimal,
        world: &mut World,
    ) -> Result<(), Error>;

    /// See [`crate::Session::signal`].
    fn signal(&mut self) {}

    /// The keys that stand for a press of the mouse, if the language has a mouse.
    fn mouse_keys(&self, _at: Point, _switch: Switch) -> String {
        String::new()
    }

    /// See [`crate::Session::elapse`].
    fn elapse(&mut self, _time: Duration) {}

    /// See [`crate::Session::needs_display`].
    fn needs_display(&self) -> bool {
        false
    }
}
