//! What a front end does for a [`crate::Session`].

use std::time::Duration;

use super::outcome::Stop;
use super::tokens::Token;
use super::variables::Variable;
use crate::decimal::Decimal;
use crate::error::{CoreError, Error, ErrorKind, Frame, Report};
use crate::limits::Limits;
use crate::parsing::{Excerpt, Lines};
use crate::picture::{Point, Switch};
use crate::world::World;

/// One language's side of a session. The session decides where each command comes from and when
/// to stop; the language says what the commands mean. The methods that have defaults are for what
/// a language can do without.
pub trait FrontEnd: Send {
    /// The language and its arithmetic, as a message would name them. A snapshot can be restored
    /// only where this is the same.
    fn name(&self) -> &'static str;

    /// The memory that the program and its variables take.
    fn bytes(&self) -> usize;

    /// A copy of all its state, for a snapshot. No file is open.
    fn duplicate(&self) -> Box<dyn FrontEnd>;

    /// How its text is read.
    fn syntax(&self) -> &dyn Syntax;

    /// Reads a command from the keyboard. Prompts and echoes as the console asks.
    fn typed_command(&mut self, _world: &mut World) -> TypedCommand {
        TypedCommand::Nothing
    }

    /// Adds to the program, or readies a run.
    fn accept(&mut self, request: Request, world: &mut World) -> Result<(), Error>;

    /// Whether there is a run to proceed with.
    fn is_running(&self) -> bool;

    /// Runs until there is a reason to stop. [`Stop::Finished`] means that this run is over.
    fn proceed(&mut self, world: &mut World) -> Stop;

    /// Whether any of the stored program has run since this was last asked.
    fn take_has_run(&mut self) -> bool {
        false
    }

    /// Ends any run with an error that the session has found.
    fn fail(&mut self, error: CoreError, world: &mut World) -> Error;

    /// Hears of something from outside.
    fn notify(&mut self, event: HostEvent, world: &mut World);

    /// See [`crate::Session::listing`].
    fn listing(&self) -> Option<String> {
        None
    }

    /// What to keep of a typed program that is about to be lost. A language that has no way to
    /// save, and so no listing, can still give text that loads again.
    fn rescue_listing(&self) -> Option<String> {
        self.listing()
    }

    /// See [`crate::Session::frames`].
    fn frames(&self) -> Box<dyn Iterator<Item = Frame> + '_> {
        Box::new(std::iter::empty())
    }

    /// Calls a part of the program for the host, to its end, and gives its value if it has one.
    ///
    /// Any run is left as it was, however this ends, and no message is printed. The world has no
    /// keys, and fuel for the whole call: see [`World::out_of_steps`].
    fn call(
        &mut self,
        name: &str,
        _arguments: &[Decimal],
        _world: &mut World,
    ) -> Result<Option<Decimal>, Error> {
        Err(Report::new(ErrorKind::Undefined, format!("there is no {name} to call")).error())
    }

    /// Works out one expression for the host, on the same terms.
    fn eval(&mut self, _expression: &Excerpt, _world: &mut World) -> Result<Decimal, Error> {
        let explanation = format!("{} has no expressions to work out", self.name());
        Err(Report::new(ErrorKind::Misuse, explanation).error())
    }

    /// See [`crate::Session::variables`].
    fn variables(&self) -> Box<dyn Iterator<Item = Variable> + '_> {
        Box::new(std::iter::empty())
    }

    /// Whether an element that [`FrontEnd::get`] does not find would be zero to a program.
    fn starts_at_zero(&self) -> bool {
        false
    }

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
}

/// What can be said of a language's text without storing or running it.
pub trait Syntax {
    /// Takes the next command from a file.
    fn next_command(&self, lines: &mut Lines) -> Option<Excerpt>;

    /// What a command is for.
    fn role(&self, command: &Excerpt) -> Role;

    /// Whether typing a command leaves the program with something worth saving.
    fn is_edit(&self, command: &Excerpt) -> bool {
        self.role(command) == Role::Program
    }

    /// Whether a comment is only the title that a listing is given when it is written.
    fn is_listing_title(&self, _comment: &Excerpt) -> bool {
        false
    }

    /// The syntax errors in a command, and any warnings.
    fn check(&self, command: &Excerpt, limits: &Limits) -> Vec<Error>;

    /// The warnings that take a whole file to see.
    fn file_warnings(&self, _lines: Lines, _limits: &Limits, _purpose: Purpose) -> Vec<Report> {
        Vec::new()
    }

    /// The tokens of a command, right or wrong, in order. Make each with [`super::token`].
    fn tokens(&self, _command: &Excerpt) -> Vec<Token> {
        Vec::new()
    }

    /// Says why a program could never call a host's function of this name, which is in capitals.
    fn check_function_name(&self, _name: &str) -> Result<(), &'static str> {
        Err("this language calls no functions of its host's")
    }

    /// Whether a syntax error is raised only when control reaches it. If not, one anywhere in a
    /// file stops all of that file from running.
    fn defers_errors(&self) -> bool {
        false
    }

    /// What HELP can print, in the form of a [`super::Help`].
    fn help_text(&self) -> &'static str {
        ""
    }

    /// Whether HELP is one of the language's own commands, which the session must leave to it.
    fn has_help_command(&self) -> bool {
        false
    }
}

/// Why a file is being looked at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// To find all that can be said of it.
    Review,
    /// To run it, perhaps together with other files.
    Load,
}

/// What a command is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It only adds to the program, so it can be taken while a file is being loaded.
    Program,
    /// It does nothing.
    Comment,
    /// It runs at once, but only erases, or sets variables. Around a program's lines it is part of
    /// setting that up, and is obeyed before a host's first call.
    Setup,
    /// It runs at once.
    Direct,
    /// It cannot be meant as a command. Above or below a program it is a title or a trailer, and
    /// anywhere else it is treated as direct.
    Foreign,
}

/// How far the typing of a command has got.
pub enum TypedCommand {
    /// No whole line has come.
    Nothing,
    /// Some of its lines have come, and it needs more.
    Unfinished,
    /// All of it has come.
    Command(Excerpt),
}

/// What a session can tell its language to do.
pub enum Request {
    /// Take a part of the program, or a command that is known to be wrong, from a file that is
    /// being loaded. Nothing is to run.
    Store(Excerpt),
    /// Store a command, or ready it to run.
    Obey(Excerpt),
    /// Ready the program to run from its beginning.
    Start,
}

/// Something from outside. A language takes no notice of what it has no use for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HostEvent {
    /// The interrupt key, which stops any run.
    Interrupt,
    /// The host's order to drop any run, even a paused one, and print nothing.
    Cancel,
    /// The host's order to close the files, and keep all else.
    CloseFiles,
    /// A device's interrupt.
    Signal,
    /// A press of the mouse.
    Press(Point, Switch),
    /// The passing of time.
    Elapsed(Duration),
}
