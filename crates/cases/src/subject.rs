//! What the shared tests need to know of a language.

use rubout_core::Session;

use crate::grammar::{self, Rules};

/// A language, and a program in it for each thing that every language must do for its host.
pub struct Subject {
    /// Makes a session whose options are picked by the bits of a byte. Zero picks the defaults.
    pub session: fn(u8) -> Session,
    /// How to make its programs.
    pub grammar: Rules,
    /// Makes a program that types an expression.
    pub typing: fn(&str) -> String,
    /// How many brackets that expression can have, within the usual limit of nesting.
    pub most_brackets: usize,
    /// Reads two numbers, and does all that it can with them.
    pub sums: &'static str,
    /// Reads a number, types its square, and ends.
    pub squares: &'static str,
    /// A line to put after a program so that it starts itself.
    pub starts: &'static str,
    /// Adds 1 to N for ever.
    pub counts: &'static str,
    /// The name of a host's function, and a program that types its value for 84 and then calls it
    /// with a negative argument or none.
    pub halves: (&'static str, &'static str),
    /// Writes a file.
    pub saves: &'static str,
    /// Has exactly 50 calls in progress at its deepest.
    pub recurses: &'static str,
    /// Programs that each store, print or draw 50,000 things.
    pub hoards: &'static [&'static str],
    /// Makes a program that works out a sum of X's twenty times over, each written out.
    pub repeats: fn(&str) -> String,
}

impl Subject {
    /// The valid program that some bytes choose.
    pub fn program(&self, choices: &[u8]) -> String {
        grammar::program(self.grammar, choices)
    }

    /// A session that is about to run a program.
    pub fn started(&self, program: &str) -> Session {
        let mut session = (self.session)(0);
        session.load("test", program).expect("a valid program");
        session.start();
        session
    }
}
