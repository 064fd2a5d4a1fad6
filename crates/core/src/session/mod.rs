//! A conversation with one language.

mod calls;
mod conversation;
mod debugging;
mod front_end;
mod help;
mod io;
mod loading;
mod outcome;
mod outline;
mod running;
mod saving;
mod snapshot;
mod texts;
mod tokens;
mod values;
mod variables;

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use conversation::Progress;
pub use front_end::{FrontEnd, HostEvent, Purpose, Request, Role, Syntax, TypedCommand};
pub use help::{Help, Topic};
pub use outcome::{Failure, Output, Stop};
pub use outline::SourceCommand;
pub use saving::save_listing;
pub use snapshot::Snapshot;
pub use tokens::{Token, TokenKind, token};
pub use values::{Arguments, FromDecimal, HostFunction, IntoDecimal};
pub use variables::{Variable, variable};

use crate::decimal::Decimal;
use crate::limits::{Limits, Usage};
use crate::parsing::DEEPEST;
use crate::teletype::Console;
use crate::world::World;

/// An interpreter for one language, with its program, variables, paper and picture.
///
/// A session is `Send`, does no I/O of its own, and reaches nothing that its host has not
/// supplied. `rubout::Language::session` makes one.
pub struct Session {
    front_end: Box<dyn FrontEnd>,
    world: World,
    progress: Progress,
    /// Whether the text last loaded has errors that forbid starting it, or has started itself.
    skips_start: bool,
    /// How many lines each text that the host has loaded has.
    line_counts: BTreeMap<Box<str>, usize>,
    /// Room for the arguments of a host's call, kept so that it need not allocate.
    arguments: Vec<Decimal>,
}

/// Makes a session of a front end, with the default limits.
pub fn new_session(front_end: impl FrontEnd + 'static) -> Session {
    let mut session = Session {
        front_end: Box::new(front_end),
        world: World::default(),
        progress: Progress::default(),
        skips_start: false,
        line_counts: BTreeMap::new(),
        arguments: Vec::new(),
    };
    session.set_limits(Limits::default());
    session
}

impl Session {
    /// Changes the limits.
    ///
    /// ```
    /// use rubout::Limits;
    ///
    /// let mut cal = rubout::Language::Cal.session();
    /// let mut limits = Limits::default();
    /// limits.steps = Some(1000);
    /// cal.set_limits(limits);
    /// assert!(cal.eval::<f64>("SUM(I = 1 TO 1E9: I)").is_err());
    /// ```
    pub fn set_limits(&mut self, limits: Limits) {
        let source_bytes = limits.source_bytes.min(Limits::MOST_SOURCE_BYTES);
        let nesting = limits.nesting.min(DEEPEST);
        self.world.set_limits(Limits { source_bytes, nesting, ..limits });
    }

    /// The limits in force.
    ///
    /// ```
    /// let cal = rubout::Language::Cal.session();
    /// assert_eq!(cal.limits().steps, None);
    /// ```
    pub fn limits(&self) -> Limits {
        self.world.limits
    }

    /// How much fuel and memory have been used.
    ///
    /// ```
    /// let mut cal = rubout::Language::Cal.session();
    /// let before = cal.usage();
    /// cal.eval::<f64>("SUM(I = 1 TO 100: I)")?;
    /// assert!(cal.usage().steps - before.steps >= 100);
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn usage(&self) -> Usage {
        Usage { steps: self.world.fuel.used(), memory: self.front_end.bytes() + self.world.bytes() }
    }

    /// Changes what the keyboard is used for.
    ///
    /// ```
    /// use rubout::Console;
    ///
    /// let mut cal = rubout::Language::Cal.session();
    /// cal.set_console(Console::Commands);
    /// cal.type_keys("TYPE 2 + 2\n");
    /// cal.finish()?;
    /// assert_eq!(cal.take_paper(), "2 + 2 = 4\n");
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn set_console(&mut self, console: Console) {
        self.world.console = console;
    }

    /// Has the session deal with two words that are no part of its language, when they are typed
    /// or entered as commands. `HELP` and `HELP WORD` print an explanation on the paper, and `EXIT`
    /// gives [`Stop::Exit`].
    ///
    /// ```
    /// use rubout::Stop;
    ///
    /// let mut cal = rubout::Language::Cal.session();
    /// cal.set_helpful(true);
    /// cal.enter("EXIT");
    /// assert_eq!(cal.run(1000), Stop::Exit);
    /// ```
    pub fn set_helpful(&mut self, is_helpful: bool) {
        self.world.is_helpful = is_helpful;
    }

    /// Gives HELP some lines of the host's own to print after its summary, such as how to leave.
    ///
    /// ```
    /// let mut cal = rubout::Language::Cal.session();
    /// cal.set_helpful(true);
    /// cal.set_help_footer("Close the window to leave.");
    /// cal.enter("HELP");
    /// cal.finish()?;
    /// assert!(cal.take_paper().ends_with("Close the window to leave.\n"));
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn set_help_footer(&mut self, footer: &str) {
        self.world.help_footer = footer.lines().flat_map(|line| [line, "\n"]).collect();
    }

    /// What HELP can say.
    ///
    /// ```
    /// let cal = rubout::Language::Cal.session();
    /// assert!(cal.help().topic("DEMAND").is_some());
    /// ```
    pub fn help(&self) -> Help {
        Help(self.front_end.syntax().help_text())
    }

    /// The words that HELP can explain, in order, for an editor to complete.
    ///
    /// ```
    /// let cal = rubout::Language::Cal.session();
    /// assert!(cal.words().contains(&"DEMAND"));
    /// ```
    pub fn words(&self) -> Vec<&'static str> {
        let names = self.help().topics().flat_map(|topic| topic.names());
        let is_word = |name: &&str| {
            name.len() > 1
                && name.starts_with(char::is_alphabetic)
                && name.chars().all(char::is_alphanumeric)
        };
        names.filter(is_word).collect::<BTreeSet<_>>().into_iter().collect()
    }
}

impl std::fmt::Debug for Session {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Session").field("limits", &self.world.limits).finish_non_exhaustive()
    }
}

/// A name from the host, as every language keeps it.
fn in_capitals(name: &str) -> Cow<'_, str> {
    if name.bytes().any(|byte| byte.is_ascii_lowercase()) {
        name.to_ascii_uppercase().into()
    } else {
        name.into()
    }
}
