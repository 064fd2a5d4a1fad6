//! Gathers lines into commands.
//!
//! A command keeps the text that was typed, so that it lists and dumps as it came. LINE FEED is kept
//! as a backslash at the end of a line.

pub(crate) mod listing;

use std::borrow::Cow;

use rubout_core::text::key;

pub(crate) const CONTINUATION: &str = "\\\n";

/// A command that may need more lines.
#[derive(Clone, Default)]
pub(crate) struct PartialCommand {
    text: String,
    /// Whether the command's first line was `FORM n:`, `DUMP` or `LOAD`, and nothing has followed.
    awaits_body: bool,
}

impl PartialCommand {
    pub(crate) fn is_begun(&self) -> bool {
        !self.text.is_empty()
    }

    /// Takes a line, and gives the command if that completes it. Past `most` bytes, which must be
    /// more than a step may have, the text is dropped.
    pub(crate) fn add(&mut self, line: &str, most: usize) -> Option<String> {
        let is_first = !self.is_begun();
        let line =
            if is_first { line.trim_start_matches([' ', '\t', '>', key::LINE_FEED]) } else { line };
        if line.trim().is_empty()
            && (is_first || self.awaits_body && split_form(&self.text).is_none())
        {
            return is_first.then(String::new);
        }
        let continues = line.trim_end_matches([' ', '\t']).ends_with('\\');
        self.awaits_body = is_first && !continues && awaits_body(line);
        if self.text.len() <= most {
            let line = if continues { line.trim_end() } else { line };
            self.text += &line.replace(key::LINE_FEED, CONTINUATION);
            if continues || self.awaits_body {
                self.text.push('\n');
            }
        }
        (!continues && !self.awaits_body).then(|| self.finish())
    }

    /// Gives whatever there is.
    pub(crate) fn finish(&mut self) -> String {
        let Self { mut text, awaits_body } = std::mem::take(self);
        if awaits_body {
            text.truncate(text.trim_end().len());
        }
        text
    }
}

fn awaits_body(line: &str) -> bool {
    let words = line.split(';').next().unwrap_or(line).trim();
    ["DUMP", "LOAD"].iter().any(|word| words.eq_ignore_ascii_case(word))
        || split_form(line).is_some_and(|(_, body)| body.trim().is_empty())
}

/// Splits the definition of a form after its colon.
pub(crate) fn split_form(command: &str) -> Option<(&str, &str)> {
    if !starts_with_word(command, "FORM") {
        return None;
    }
    Some(command.split_at(command.find(':')? + 1))
}

/// A form's number as it was typed, given the head of its definition.
pub(crate) fn form_label(head: &str) -> &str {
    head["FORM".len()..head.len() - 1].trim()
}

pub(crate) fn starts_with_word(text: &str, word: &str) -> bool {
    text.split_at_checked(word.len()).is_some_and(|(first, rest)| {
        first.eq_ignore_ascii_case(word) && !rest.starts_with(|c: char| c.is_ascii_alphabetic())
    })
}

/// The text of a form, given what follows its colon. It starts on the next line, as a rule.
pub(crate) fn form_text(rest: &str) -> Option<String> {
    let trimmed = rest.trim_start_matches([' ', '\t']);
    let text = trimmed.strip_prefix(CONTINUATION).or(trimmed.strip_prefix('\n')).unwrap_or(trimmed);
    (!trimmed.is_empty()).then(|| text.replace(CONTINUATION, "\n"))
}

/// Folds lower case to upper outside quotes, comments, forms and the names of files.
pub(crate) fn fold(command: &str) -> Cow<'_, str> {
    if !command.bytes().any(|byte| byte.is_ascii_lowercase()) {
        return command.into();
    }
    let (code, form) = split_form(command).unwrap_or((command, ""));
    let words = action(code);
    let mut may_name = ["DUMP", "LOAD", "OPEN"].iter().any(|word| starts_with_word(words, word))
        && !starts_with_word(words[4..].trim_start(), "DISPLAY");
    // The character that ends the text that is being kept as it is.
    let mut until = None;
    let folded = code.chars().map(|character| {
        until = match (until, character) {
            (Some(end), _) => Some(end).filter(|&end| end != character),
            (None, ';') => Some('\0'),
            (None, '"') => Some('"'),
            (None, '/') if may_name => Some('/'),
            (None, _) => return character.to_ascii_uppercase(),
        };
        may_name = false;
        character
    });
    let mut text = String::with_capacity(command.len());
    text.extend(folded.chain(form.chars()));
    text.into()
}

/// The number that a step starts with, as it was typed.
pub(crate) fn step_label(step: &str) -> &str {
    &step[..step.bytes().take_while(|byte| matches!(byte, b'0'..=b'9' | b'.')).count()]
}

/// Whether a key stopped the program: each manual names its own.
pub(crate) fn is_escape(key: char) -> bool {
    matches!(key, key::RUBOUT | key::ESCAPE) || key == key::control('K')
}

/// Whether a name is a letter, or a letter and a digit.
pub(crate) fn is_variable_name(name: &str) -> bool {
    matches!(name.as_bytes(), [b'A'..=b'Z'] | [b'A'..=b'Z', b'0'..=b'9'])
}

/// What follows a step's number.
fn action(step: &str) -> &str {
    step[step_label(step).len()..].trim_start_matches([' ', '\t', '\\', '\n'])
}

/// A command's first word, after any number.
pub(crate) fn verb(command: &str) -> &str {
    let action = action(command);
    &action[..action.bytes().take_while(u8::is_ascii_alphabetic).count()]
}

/// Whether a step is a TO step.
pub(crate) fn is_transfer(step: &str) -> bool {
    verb(step) == "TO"
}

/// What the user calls a command that is part of the program, such as `step 1.1`.
pub(crate) fn title(command: &str) -> Option<String> {
    let label = step_label(command);
    if let Some((head, _)) = split_form(command) {
        Some(format!("form {}", form_label(head)))
    } else if starts_with_word(command, "DEFINE") {
        let name = command["DEFINE".len()..]
            .split(|c: char| !c.is_ascii_alphanumeric())
            .find(|it| !it.is_empty());
        name.map(|name| format!("function {name}"))
    } else {
        // The first number of a bare `2+2` is not meant as a step's.
        (!label.is_empty() && action(command).starts_with(char::is_alphabetic))
            .then(|| format!("step {label}"))
    }
}

/// Some of a step without its line feeds, and with a blank for any that is all that divides two words.
pub(crate) fn on_one_line(text: &str) -> String {
    let mut line = String::new();
    for piece in text.split(CONTINUATION) {
        if line.ends_with(char::is_alphanumeric) && piece.starts_with(char::is_alphanumeric) {
            line.push(' ');
        }
        line += piece;
    }
    line
}
