//! Makes commands of the keys that no program is waiting for.

use rubout_core::devices::World;
use rubout_core::session::Typed;
use rubout_core::{Console as Mode, Point, Switch};

use crate::lexer::{Token, lex};
use crate::runtime::MOUSE;
use crate::source::starts_with_word;

#[derive(Default)]
pub(crate) struct Console {
    gathering: Gathering,
}

pub(crate) fn mouse_keys(Point { x, y }: Point, switch: Switch) -> String {
    format!("{MOUSE}{x},{y},{}\n", switch as u8)
}

impl Console {
    /// The next entry or program from the keyboard, once all of it has come.
    pub(crate) fn command(&mut self, world: &mut World) -> Typed {
        let most = world.limits.source_bytes;
        let text = loop {
            if world.console == Mode::Answers {
                return Typed::Nothing;
            }
            let line = world.keyboard.read_line(most);
            if line.as_ref().is_some_and(|line| line.contains(MOUSE)) {
                continue; // a click that no program was waiting for
            }
            if let Some(line) = line.as_ref().filter(|_| world.console == Mode::Teletype) {
                world.paper.print(&format!("{line}\n"));
            }
            match line.map(|line| self.gathering.add(&line, most)) {
                Some(Some(text)) => break text,
                Some(None) => {}
                None if world.keyboard.has_ended() && self.gathering.is_begun() => {
                    break self.gathering.finish();
                }
                None if self.gathering.is_begun() => return Typed::Unfinished,
                None => return Typed::Nothing,
            }
        };
        Typed::Command(world.keyboard.excerpt(&text))
    }
}

/// A program being typed, which is complete when each BEGIN has its END.
#[derive(Default)]
struct Gathering {
    text: String,
    /// How much of the text has been looked through, and how many blocks are open there.
    counted: (usize, isize),
    awaits_block: bool,
    is_in_comment: bool,
}

impl Gathering {
    fn is_begun(&self) -> bool {
        !self.text.is_empty()
    }

    /// Takes a line, and gives the program if that completes it, or makes it longer than `most`.
    fn add(&mut self, line: &str, most: usize) -> Option<String> {
        let is_first = !self.is_begun();
        if is_first && (line.trim().is_empty() || line.starts_with("#!")) {
            return None;
        }
        self.text.extend([line, "\n"]);
        let mut is_quoted = false;
        for character in line.chars() {
            is_quoted ^= character == '"' && !self.is_in_comment;
            self.is_in_comment ^= character == '%' && !is_quoted;
        }
        if !self.is_in_comment {
            let (from, open) = &mut self.counted;
            let tokens = lex(&self.text, *from).kinds;
            *open += tokens
                .iter()
                .map(|&token| isize::from(token == Token::Begin) - isize::from(token == Token::End))
                .sum::<isize>();
            let is_preamble = tokens.is_empty() || starts_with_word(line.trim_start(), "TITLE");
            self.awaits_block = is_preamble && !tokens.contains(&Token::Begin);
            *from = self.text.len();
        }
        let is_complete = !self.is_in_comment && !self.awaits_block && self.counted.1 <= 0;
        (is_complete || self.text.len() > most).then(|| self.finish())
    }

    /// Gives whatever there is.
    fn finish(&mut self) -> String {
        let mut text = std::mem::take(self).text;
        text.pop();
        text
    }
}
