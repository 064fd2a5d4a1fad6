//! Finds where a program starts and ends.

use rubout_core::parsing::{Excerpt, Lines};

use crate::lexer::{Token, lex};

/// A file is one program, unless there is nothing in it.
pub(crate) fn next_command(lines: &mut Lines) -> Option<Excerpt> {
    Some(lines.rest()).filter(|rest| !rest.text.trim().is_empty())
}

/// The byte after the title, or else the byte at which the title should have been.
///
/// The title is the rest of its line. But if nothing follows that line, the program is on it too.
pub(crate) fn after_title(text: &str) -> Result<usize, usize> {
    let mut rest = text.trim_start();
    while let Some((_, after)) = rest.strip_prefix('%').and_then(|comment| comment.split_once('%'))
    {
        rest = after.trim_start();
    }
    let start = text.len() - rest.len();
    if !starts_with_word(rest, "TITLE") {
        return Err(start);
    }
    let (line, below) = rest.split_once('\n').unwrap_or((rest, ""));
    let tokens = lex(line, 0);
    let begin = tokens
        .kinds
        .iter()
        .position(|&token| token == Token::Begin)
        .filter(|_| below.trim().is_empty());
    Ok(start + begin.map_or(line.len(), |begin| tokens.at(begin).start as usize))
}

fn starts_with_word(text: &str, word: &str) -> bool {
    text.split(|c: char| !c.is_ascii_alphanumeric())
        .next()
        .is_some_and(|first| first.eq_ignore_ascii_case(word))
}

/// Makes a program of what has been typed: one with no title, or just some statements.
pub(crate) fn completed(typed: &Excerpt) -> Excerpt {
    let text = typed.text.trim_end();
    match text.trim_start() {
        start if start.is_empty() || after_title(start).is_ok() => typed.clone(),
        start => {
            let is_block = starts_with_word(start, "BEGIN");
            let (begin, end) = if is_block { ("", "") } else { (" BEGIN", "\nEND") };
            // The line that is added comes before the first, so that the others keep their numbers.
            let text =
                format!("TITLE\n{}", [begin, "\n", text, end].concat().trim_start_matches('\n'));
            let added = if is_block { 1 } else { 2 };
            Excerpt { line: typed.line.wrapping_sub(added), ..typed.with_text(&text) }
        }
    }
}

/// A program being typed, which is complete when each BEGIN has its END.
#[derive(Default)]
pub(crate) struct Gathering {
    text: String,
    /// How much of the text has been looked through, and how many blocks are open there.
    counted: (usize, isize),
    awaits_block: bool,
    is_in_comment: bool,
}

impl Gathering {
    pub(crate) fn is_begun(&self) -> bool {
        !self.text.is_empty()
    }

    /// Takes a line, and gives the program if that completes it, or makes it longer than `most`.
    pub(crate) fn add(&mut self, line: &str, most: usize) -> Option<String> {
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
    pub(crate) fn finish(&mut self) -> String {
        let mut text = std::mem::take(self).text;
        text.pop();
        text
    }
}
