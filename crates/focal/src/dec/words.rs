//! A line's commands as plain words, for judging text that may not be FOCAL at all.

/// What a command does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verb {
    Ask,
    Comment,
    Do,
    Erase,
    For,
    Goto,
    If,
    Library,
    Modify,
    Quit,
    Return,
    Set,
    Type,
    Write,
}

/// The language of the command words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Vocabulary {
    English,
    French,
}

const NAMES: [(Verb, [&str; 2]); 15] = [
    (Verb::Ask, ["ASK", "DEMANDE"]),
    (Verb::Comment, ["COMMENT", "COMMENTE"]),
    (Verb::Comment, ["CONTINUE", "CONTINUE"]),
    (Verb::Do, ["DO", "FAIS"]),
    (Verb::Erase, ["ERASE", "BIFFE"]),
    (Verb::Goto, ["GOTO", "VA"]),
    (Verb::If, ["IF", "SI"]),
    (Verb::Library, ["LIBRARY", "ENTREPOSE"]),
    (Verb::Modify, ["MODIFY", "MODIFIE"]),
    (Verb::Quit, ["QUIT", "ARRETE"]),
    (Verb::Return, ["RETURN", "RETOURNE"]),
    (Verb::Set, ["SET", "ORGANIZE"]),
    (Verb::For, ["FOR", "QUAND"]),
    (Verb::Type, ["TYPE", "TAPE"]),
    (Verb::Write, ["WRITE", "INSCRIS"]),
];

impl Vocabulary {
    fn names(self) -> impl Iterator<Item = (Verb, &'static str)> {
        NAMES.iter().map(move |(verb, names)| (*verb, names[self as usize]))
    }

    /// The command that starts the program.
    pub(crate) fn go(self) -> &'static str {
        match self {
            Self::English => "G",
            Self::French => "V",
        }
    }

    /// The letters that a command may start with.
    pub(crate) fn initials(self, verb: Verb) -> impl Iterator<Item = char> {
        self.names().filter(move |(it, _)| *it == verb).filter_map(|(_, name)| name.chars().next())
    }

    /// The command that a word is taken for, and its name. Only the first letter counts.
    pub(crate) fn command(self, word: &str) -> Option<(Verb, &'static str)> {
        let initial = word.bytes().next()?.to_ascii_uppercase();
        self.names().find(|(_, name)| name.as_bytes()[0] == initial)
    }

    /// Whether a word is a command's name, or the start of one.
    pub(crate) fn spells(self, word: &str) -> bool {
        self.names().any(|(_, name)| abbreviates(word, name))
    }
}

pub(crate) fn abbreviates(word: &str, name: &str) -> bool {
    !word.is_empty() && name.starts_with(word)
}

/// A command in capitals, with no `?` and nothing between its quotes.
#[derive(Debug, Default)]
pub(crate) struct Phrase {
    /// The byte of the line at which it ends.
    pub(crate) end: usize,
    pub(crate) word: String,
    pub(crate) rest: String,
}

impl Phrase {
    fn new(text: &str, end: usize) -> Self {
        let text = text.trim_matches([' ', ',']);
        let (word, rest) = text.split_once([' ', ',']).unwrap_or((text, ""));
        Self { end, word: word.to_owned(), rest: rest.trim_start().to_owned() }
    }
}

/// Divides a line into its number, if it has one, and what follows.
pub(crate) fn split_number(line: &str) -> (&str, &str) {
    let line = line.trim_start_matches([' ', '\t', '@']);
    line.split_at(line.find(|c| !matches!(c, '0'..='9' | '.')).unwrap_or(line.len()))
}

/// Whether a line starts with a line number, good or bad.
pub(crate) fn is_numbered(line: &str) -> bool {
    !split_number(line).0.is_empty()
}

/// A line's commands, as far as the first word of any comment.
pub(crate) fn phrases(line: &str) -> Vec<Phrase> {
    let start = line.len() - split_number(line).1.len();
    let (mut phrases, mut text, mut is_quoted) = (Vec::new(), String::new(), false);
    for (at, character) in line.char_indices().skip(start) {
        is_quoted ^= character == '"';
        match character {
            '"' => text.push('"'),
            _ if is_quoted => {}
            ';' => phrases.push(Phrase::new(&std::mem::take(&mut text), at)),
            '?' | '@' => {}
            '\t' => text.push(' '),
            other => text.push(other.to_ascii_uppercase()),
        }
    }
    phrases.push(Phrase::new(&text, line.len()));
    phrases.retain(|phrase| !phrase.word.is_empty());
    if let Some(comment) = phrases.iter().position(|phrase| phrase.word.starts_with('C')) {
        phrases.truncate(comment + 1);
        phrases[comment].rest.clear();
    }
    phrases
}

/// The runs of letters and digits in a text, each with all that follows it.
pub(crate) fn names(mut text: &str) -> impl Iterator<Item = (&str, &str)> {
    std::iter::from_fn(move || {
        let rest = &text[text.find(char::is_alphanumeric)?..];
        let name;
        (name, text) =
            rest.split_at(rest.find(|c: char| !c.is_alphanumeric()).unwrap_or(rest.len()));
        Some((name, text))
    })
}

pub(crate) const OPENERS: [char; 3] = ['(', '[', '<'];
