//! Notices different names that are one variable, since only two characters of a name count.

use std::collections::BTreeMap;

use rubout_core::Location;
use rubout_core::error::Report;

/// How a program has spelled each of its variables.
#[derive(Clone, Default)]
pub(crate) struct Spellings {
    /// By the characters that count, and by whether there is a subscript: an array shares only its
    /// element 0 with the plain variable.
    seen: BTreeMap<(String, bool), Spelling>,
}

#[derive(Clone)]
enum Spelling {
    /// The longest name so far. Any others were short for it.
    Longest(String),
    /// There have been two, and that has been said.
    Reported,
}

impl Spellings {
    /// A longer name is cut to this many characters, so that what is kept stays small.
    const LONGEST: usize = 32;

    /// Notes a variable's name, and warns if it is the first to clash with another.
    pub(crate) fn note(
        &mut self,
        name: &str,
        has_subscript: bool,
        location: impl FnOnce() -> Location,
    ) -> Option<Report> {
        let name: String =
            name.chars().take_while(char::is_ascii_alphanumeric).take(Self::LONGEST).collect();
        let short = name.get(..2)?;
        let spelling = self
            .seen
            .entry((short.to_owned(), has_subscript))
            .or_insert_with(|| Spelling::Longest(name.clone()));
        let Spelling::Longest(other) = spelling else { return None };
        if is_short_for(&name, other) {
            return None;
        }
        if is_short_for(other, &name) {
            *other = name;
            return None;
        }
        let explanation = format!("{other} and {name} are the same variable, {short}");
        *spelling = Spelling::Reported;
        let advice = "only the first two characters of a name count: if two are meant, rename one";
        Some(Report::warning(explanation, Some(location())).advise(Some(advice)))
    }
}

/// CH is short for CHAN, but whoever writes X1 and X10 means two things.
fn is_short_for(short: &str, long: &str) -> bool {
    long.strip_prefix(short).is_some_and(|rest| !rest.contains(|c: char| c.is_ascii_digit()))
}

/// The Latin capital that a Russian letter looks like.
pub(crate) fn latin_twin(letter: char) -> Option<char> {
    let mut twins = "АВЕКМНОРСТУХаеорсух".chars().zip("ABEKMHOPCTYXAEOPCYX".chars());
    twins.find(|&(russian, _)| russian == letter).map(|(_, latin)| latin)
}
