//! The editor's text as the commands that it stores, so that edits can pass between it and a
//! session in either direction without losing the text's layout.

use std::collections::BTreeMap;
use std::ops::Range;

use rubout::{Decimal, Session};

/// What a stored command replaces: the line with its number, or the form or function of its name.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Key {
    Number(Decimal),
    Name(Vec<String>),
}

impl Key {
    fn of(command: &str) -> Self {
        let words = command.split(|c: char| !c.is_alphanumeric() && c != '.');
        let mut words = words.filter(|word| !word.is_empty()).peekable();
        let number = words.peek().and_then(|word| word.split(char::is_alphabetic).next());
        match number.and_then(|number| number.parse().ok()) {
            Some(number) => Self::Number(number),
            None => Self::Name(words.take(2).map(str::to_uppercase).collect()),
        }
    }
}

pub(crate) struct Source<'t> {
    text: &'t str,
    /// The bytes of each stored command's lines, without the last line end.
    commands: Vec<Range<usize>>,
}

impl<'t> Source<'t> {
    /// `session` says only what the language is.
    pub(crate) fn new(text: &'t str, session: &Session) -> Self {
        let ends: Vec<_> = text.match_indices('\n').map(|(at, _)| at).collect();
        let end_of = |line: usize| ends.get(line - 1).copied().unwrap_or(text.len());
        let start_of = |line| if line > 1 { text.len().min(end_of(line - 1) + 1) } else { 0 };
        let stored = session.outline(text).into_iter().filter(|command| command.is_stored);
        let commands = stored.map(|it| start_of(it.lines.start)..end_of(it.lines.end - 1));
        Self { text, commands: commands.collect() }
    }

    /// The text with nothing left in it that would run.
    pub(crate) fn stored(&self) -> String {
        self.only(&self.commands)
    }

    /// The same, but also without the commands above the first difference from an older text.
    pub(crate) fn stored_since(&self, older: &str) -> String {
        let same = self.text.bytes().zip(older.bytes()).take_while(|(new, old)| new == old).count();
        let is_same = self.text == older;
        let unchanged = self.commands.partition_point(|bytes| is_same || bytes.end < same);
        self.only(&self.commands[unchanged..])
    }

    /// Whether a later listing still has every one of this listing's commands.
    pub(crate) fn is_kept_in(&self, later: &Source) -> bool {
        let later = later.by_key();
        self.by_key().iter().all(|(key, command)| later.get(key) == Some(command))
    }

    /// The text, with the changes that turned one listing into another.
    pub(crate) fn merge(&self, before: &Source, after: &Source) -> String {
        let (before, after) = (before.by_key(), after.by_key());
        let own = self.by_key();
        let is_changed = |key: &Key| before.get(key) != after.get(key);
        let additions = after.iter().filter(|(key, _)| is_changed(key) && !own.contains_key(key));
        let mut additions = additions.peekable();

        let first = self.commands.first().map_or(0, |command| command.start);
        let mut merged = self.text[..first].to_owned();
        let mut copied = first;
        let mut keys = self.commands.iter().map(|it| Key::of(&self.text[it.clone()])).peekable();
        for bytes in &self.commands {
            // A new line goes straight after the one before it, and so joins that one's paragraph.
            while let Some((_, command)) = additions.next_if(|&(key, _)| Some(key) < keys.peek()) {
                push_line(&mut merged, command);
            }
            merged += &self.text[copied..bytes.start];
            copied = self.text.len().min(bytes.end + 1);
            match keys.next().filter(is_changed).map(|key| after.get(&key)) {
                None => push_line(&mut merged, &self.text[bytes.clone()]),
                Some(Some(command)) => push_line(&mut merged, command),
                Some(None) => {}
            }
        }
        for (_, command) in additions {
            push_line(&mut merged, command);
        }
        merged + &self.text[copied..]
    }

    fn by_key(&self) -> BTreeMap<Key, &'t str> {
        let commands = self.commands.iter().map(|bytes| &self.text[bytes.clone()]);
        commands.map(|command| (Key::of(command), command)).collect()
    }

    /// Some of the commands, with blanks between, so that errors and breakpoints fall in place.
    fn only(&self, commands: &[Range<usize>]) -> String {
        let blank = |text: &'t str| text.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' });
        let mut text = String::new();
        let mut copied = 0;
        for bytes in commands {
            text.extend(blank(&self.text[copied..bytes.start]));
            text += &self.text[bytes.clone()];
            copied = bytes.end;
        }
        text.extend(blank(&self.text[copied..]));
        text
    }
}

fn push_line(text: &mut String, line: &str) {
    text.push_str(line);
    text.push('\n');
}
