//! Makes commands of the keys that no program is waiting for.

use rubout_core::session::TypedCommand;
use rubout_core::world::World;
use rubout_core::{Console, Limits, Point, Switch};

use crate::lexer::{Token, lex};
use crate::parser;
use crate::runtime::MOUSE;
use crate::source::{self, starts_with_word};

/// An entry or a program that is being typed.
#[derive(Clone, Default)]
pub(crate) struct CommandReader {
    text: String,
    is_titled: bool,
    is_in_comment: bool,
    /// How much of the text has been lexed, and its last token.
    lexed: usize,
    last: Option<Token>,
    /// How many more BEGINs there are than ENDs, and opening quotes than closing ones.
    blocks: isize,
    quotes: isize,
}

pub(crate) fn mouse_keys(Point { x, y }: Point, switch: Switch) -> String {
    format!("{MOUSE}{x},{y},{}\n", switch as u8)
}

impl CommandReader {
    /// The next entry or program from the keyboard, once all of it has come.
    pub(crate) fn command(&mut self, world: &mut World) -> TypedCommand {
        if world.console == Console::Answers {
            return TypedCommand::Nothing;
        }
        let most = world.limits.source_bytes;
        let text = loop {
            let line = match world.keyboard.read_line(most) {
                Some(line) => line,
                None if !self.is_begun() => return TypedCommand::Nothing,
                None if world.keyboard.has_ended() => break self.finish(),
                None => return TypedCommand::Unfinished,
            };
            if line.contains(MOUSE) {
                continue; // a click that no program was waiting for
            }
            if world.console == Console::Teletype {
                world.paper.print(&format!("{line}\n"));
            }
            if let Some(text) = self.add(&line, world) {
                break text;
            }
        };
        TypedCommand::Command(world.keyboard.excerpt(&text))
    }

    fn is_begun(&self) -> bool {
        !self.text.is_empty()
    }

    /// Takes a line, and gives all the text if that completes it, or makes it too long.
    fn add(&mut self, line: &str, world: &World) -> Option<String> {
        if !self.is_begun() {
            if line.trim().is_empty() || line.starts_with("#!") {
                return None;
            }
            if world.is_helpful && starts_with_word(line.trim_start(), "HELP") {
                return Some(line.to_owned());
            }
            // A title may have any signs and words in it, unless the program is on its line.
            if let Some(title) = source::title(line) {
                let is_whole = title.end < line.len() && lex(line, 0).kinds.contains(&Token::End);
                self.is_titled = true;
                self.lexed = if is_whole { title.end } else { line.len() };
            }
        }
        let start = self.text.len().max(self.lexed);
        self.text.extend([line, "\n"]);
        self.count_open(start);
        let is_too_long = self.text.len() > world.limits.source_bytes;
        (is_too_long || !self.needs_more(&world.limits)).then(|| self.finish())
    }

    /// Keeps count of what is open, in the text from `start` on.
    fn count_open(&mut self, start: usize) {
        let mut is_quoted = false;
        for character in self.text[start..].chars() {
            is_quoted ^= character == '"' && !self.is_in_comment;
            self.is_in_comment ^= character == '%' && !is_quoted;
        }
        if self.is_in_comment {
            return;
        }
        let tokens = lex(&self.text, self.lexed);
        self.lexed = self.text.len();
        for token in tokens.kinds {
            match (self.last.replace(token), token) {
                (_, Token::Begin) => self.blocks += 1,
                (_, Token::End) => self.blocks -= 1,
                (_, Token::OpenQuote) | (Some(Token::Arrow), Token::CloseQuote) => self.quotes += 1,
                (_, Token::CloseQuote) => self.quotes -= 1,
                _ => {}
            }
        }
    }

    fn needs_more(&self, limits: &Limits) -> bool {
        use Token::*;
        /// A longer text is judged by its last token, so that it is not parsed again for each line.
        const LONGEST_PARSED: usize = 1 << 12;
        if self.is_in_comment || self.blocks > 0 {
            true
        } else if self.is_titled {
            self.last.is_none()
        } else if self.quotes > 0 {
            true
        } else if self.text.len() <= LONGEST_PARSED {
            parser::is_incomplete(&self.text, limits)
        } else {
            let is_ending = |it| {
                matches!(
                    it,
                    Name | Number | Text | CloseRound | CloseSquare | CloseQuote | Semicolon | End
                )
            };
            !self.last.is_none_or(is_ending)
        }
    }

    /// Gives whatever there is.
    fn finish(&mut self) -> String {
        let mut text = std::mem::take(self).text;
        text.pop();
        text
    }
}
