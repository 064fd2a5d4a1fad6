//! The keyboard: commands, the control keys that edit them, and answers to DEMAND.

use rubout_core::Console as Mode;
use rubout_core::devices::World;
use rubout_core::parsing::Excerpt;
use rubout_core::text::key;

use crate::runtime::pager::Pager;
use crate::source::{CONTINUATION, Gathering};

/// Whether a key stopped the program: each manual names its own.
pub(crate) fn is_escape(key: char) -> bool {
    matches!(key, key::RUBOUT | key::ESCAPE) || key == key::control('K')
}

#[derive(Default)]
pub(crate) struct Console {
    gathering: Gathering,
    editor: Editor,
    is_prompted: bool,
}

impl Console {
    /// Whether a command has been begun and needs more lines.
    pub(crate) fn is_continuing(&self) -> bool {
        self.gathering.is_begun()
    }

    /// Forgets a half-typed command.
    pub(crate) fn reset(&mut self) {
        self.gathering = Gathering::default();
    }

    /// Makes a command the old line, for the editing keys to work on.
    pub(crate) fn recall(&mut self, command: &str) {
        self.editor = Editor::on(command.replace(CONTINUATION, "\n").chars().collect());
    }

    /// The next command, once all of it has come.
    pub(crate) fn command(&mut self, pager: &mut Pager, world: &mut World) -> Option<Excerpt> {
        let most = world.limits.line_length.saturating_mul(4);
        let command = loop {
            let line = match world.console {
                Mode::Answers => return None,
                Mode::Teletype => self.typed_line(most, pager, world),
                _ => world.keyboard.read_line(most),
            };
            match line.map(|line| self.gathering.add(&line, most)) {
                Some(Some(command)) => break command,
                Some(None) => {}
                None if world.keyboard.has_ended() && self.gathering.is_begun() => {
                    break self.gathering.finish();
                }
                None => return None,
            }
        };
        self.is_prompted = false;
        if !command.is_empty() {
            self.recall(&command);
        }
        Some(world.keyboard.excerpt(&command))
    }

    fn typed_line(&mut self, most: usize, pager: &mut Pager, world: &mut World) -> Option<String> {
        if !std::mem::replace(&mut self.is_prompted, true) {
            pager.end_line(&mut world.paper);
            pager.print(">", &mut world.paper);
        }
        loop {
            let key = world.keyboard.read(!self.editor.new.is_empty())?;
            let mut echo = String::new();
            let is_done = self.editor.press(key, &mut echo);
            self.editor.new.truncate(most + 1);
            pager.print(&echo, &mut world.paper);
            if is_escape(key) {
                self.reset();
            }
            if is_done {
                let line = self
                    .editor
                    .new
                    .drain(..)
                    .map(|c| if c == '\n' { key::LINE_FEED } else { c })
                    .collect();
                self.editor = Editor::on(std::mem::take(&mut self.editor.old));
                return Some(line);
            }
        }
    }
}

/// Every line that is typed is an edit of the one before. In both, LINE FEED is a new line.
#[derive(Default)]
struct Editor {
    old: Vec<char>,
    /// How much of the old line has been copied, replaced or skipped.
    used: usize,
    new: Vec<char>,
    is_inserting: bool,
    /// Control-Z or control-X, while it waits for its character.
    seeking: Option<char>,
}

impl Editor {
    fn on(old: Vec<char>) -> Self {
        Self { old, ..Self::default() }
    }

    fn rest(&self) -> &[char] {
        self.old.get(self.used..).unwrap_or_default()
    }

    /// Copies up to `count` characters of the old line, and gives them.
    fn copy(&mut self, count: usize) -> String {
        let copied = self.rest().iter().take(count).collect::<String>();
        self.new.extend(copied.chars());
        self.used += copied.chars().count();
        copied
    }

    /// Skips `count` characters of the old line, and gives a `%` for each.
    fn skip(&mut self, count: usize) -> String {
        self.used += count;
        "%".repeat(count)
    }

    /// Takes a key, and adds what the Teletype prints to `echo`. Returns true if the line is done.
    fn press(&mut self, key: char, echo: &mut String) -> bool {
        let bell = || key::BELL.to_string();
        if let Some(command) = self.seeking.take() {
            *echo += &match self.rest().iter().position(|old| old.eq_ignore_ascii_case(&key)) {
                Some(at) if command == 'Z' => self.copy(at + 1),
                Some(at) => self.skip(at + 1),
                None => bell(),
            };
            return false;
        }
        // The letter that goes with CONTROL to make this key.
        let letter = if key < ' ' { char::from(key as u8 | 0x40) } else { ' ' };
        *echo += &match (key, letter) {
            (key::RETURN, _) => String::new(),
            (key::LINE_FEED, _) => self.put('\n'),
            _ if letter == 'Y' || is_escape(key) => {
                self.copy(usize::MAX);
                *self = Self::on(std::mem::take(&mut self.new));
                String::new()
            }
            (_, 'A' | 'H') => self.new.pop().map_or_else(bell, |_| "↑".to_owned()),
            (_, 'W') => self.delete_word(),
            (_, 'Q') => self.delete_line(),
            (_, 'C' | 'S') if self.rest().is_empty() => bell(),
            (_, 'C') => self.copy(1),
            (_, 'S') => self.skip(1),
            (_, 'Z' | 'X') => {
                self.seeking = Some(letter);
                String::new()
            }
            (_, 'R' | 'T') => self.retype(letter == 'T'),
            (_, 'D') => self.copy(usize::MAX),
            (_, 'F') => {
                self.copy(usize::MAX);
                String::new()
            }
            (_, 'E') => {
                self.is_inserting = !self.is_inserting;
                if self.is_inserting { "<" } else { ">" }.to_owned()
            }
            _ => self.put(key),
        };
        let is_done = key == key::RETURN || matches!(letter, 'D' | 'F') || is_escape(key);
        echo.extend(is_done.then_some('\n'));
        is_done
    }

    fn put(&mut self, character: char) -> String {
        self.new.push(character);
        self.used += usize::from(!self.is_inserting);
        character.into()
    }

    fn delete_word(&mut self) -> String {
        while self.new.pop_if(|last| *last == ' ').is_some() {}
        while self.new.pop_if(|last| !last.is_whitespace()).is_some() {}
        "\\".to_owned()
    }

    fn delete_line(&mut self) -> String {
        self.new.pop_if(|last| *last == '\n');
        while self.new.pop_if(|last| *last != '\n').is_some() {}
        if self.new.is_empty() {
            self.used = 0;
        }
        "←\n".to_owned()
    }

    /// The rest of the old line, and under it the new line so far.
    fn retype(&self, is_aligned: bool) -> String {
        let indent = self.new.iter().rev().take_while(|&&c| is_aligned && c != '\n').count();
        let (rest, new) = (String::from_iter(self.rest()), String::from_iter(&self.new));
        format!("\n{}{rest}\n{new}", " ".repeat(indent))
    }
}
