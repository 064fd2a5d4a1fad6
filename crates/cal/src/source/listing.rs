//! Reads the commands of a file, and tells them from what else a listing has on it.

use rubout_core::parsing::{Excerpt, Lines};
use rubout_core::session::Role;
use rubout_core::text::key;

use crate::lexer::{Token, lex};
use crate::source::{PartialCommand, fold, split_form, starts_with_word, step_label};

/// The next command of a file, without the prompt that a captured listing has.
pub(crate) fn next_command(lines: &mut Lines) -> Option<Excerpt> {
    loop {
        let start = lines.offset();
        let (first, mut partial) = (next_line(lines)?, PartialCommand::default());
        // Most lines are a whole step as they stand.
        let is_break = |byte| byte == b'\\' || char::from(byte) == key::LINE_FEED;
        if first.text.starts_with(|c: char| c.is_ascii_digit()) && !first.text.bytes().any(is_break)
        {
            return Some(first);
        }
        let mut command = partial.add(&first.text, usize::MAX);
        while command.is_none() {
            command = match next_line(lines) {
                Some(line) => partial.add(&line.text, usize::MAX),
                None => Some(partial.finish()),
            };
        }
        if let Some(text) = command.filter(|text| !text.is_empty()) {
            return Some(lines.since(start).with_text(&text));
        }
    }
}

/// The next line, with any that the LINE FEED key joins to it.
fn next_line(lines: &mut Lines) -> Option<Excerpt> {
    let first = lines.next()?;
    if !lines.is_after_feed() {
        return Some(first);
    }
    let (mut text, mut last) = (first.text.to_string(), first.clone());
    let mut is_quoted = false;
    while lines.is_after_feed() && text.trim_end().ends_with(|c| c != '\\') {
        is_quoted ^= last.text.matches('"').count() % 2 == 1;
        let is_open = is_quoted || wants_more(&last.text);
        if lines.peek().is_none_or(|next| is_own_step(next, is_open)) {
            break;
        }
        last = lines.next()?;
        text.extend([key::LINE_FEED].into_iter().chain(last.text.chars()));
    }
    Some(first.with_text(&text))
}

fn tokens(line: &str) -> Vec<Token> {
    lex(&fold(line.trim_start_matches([' ', '\t', '>']))).kinds
}

/// Whether a step cannot end where this line does.
fn wants_more(line: &str) -> bool {
    tokens(line).last().is_some_and(|last| last.needs_more())
}

/// Whether a line is a step of its own, and not the rest of the one before, which may be left `open`.
fn is_own_step(line: &str, is_open: bool) -> bool {
    match tokens(line)[..] {
        // These go on with a FOR.
        [Token::Number, Token::To, Token::Number | Token::Variable, ..] => !is_open,
        [Token::To, Token::Number | Token::Variable, ..] => false,
        [Token::Number, ref rest @ ..] => begins_step(rest) || rest.is_empty() && !is_open,
        ref tokens => !is_open && (tokens.is_empty() || begins_step(tokens)),
    }
}

fn begins_step(tokens: &[Token]) -> bool {
    use Token::*;
    match tokens {
        [Variable, rest @ ..] => {
            matches!(rest, [Equals | Replace, ..])
                || rest.first() == Some(&OpenRound)
                    && (rest.contains(&Equals) || rest.contains(&Replace))
        }
        [first, ..] => first.is_verb(),
        [] => false,
    }
}

/// What a command is for.
pub(crate) fn role(command: &str) -> Role {
    match command.chars().next() {
        Some('0'..='9' | '.') if is_date(command) => Role::Foreign,
        Some('0'..='9' | '.') => Role::Program,
        Some(';') => Role::Comment,
        _ if starts_with_word(command, "DEFINE") || split_form(command).is_some() => Role::Program,
        _ => match tokens(command) {
            tokens if is_prose(&tokens) => Role::Foreign,
            tokens if is_setup(&tokens) => Role::Setup,
            _ => Role::Direct,
        },
    }
}

/// Whether a direct step only deletes or assigns. One that calls a function may do anything.
fn is_setup(tokens: &[Token]) -> bool {
    matches!(tokens, [Token::Delete | Token::Set | Token::Variable, ..])
        && !tokens.contains(&Token::OpenSquare)
}

/// Whether a line starts with a date, a time, a year or a row of dots, and not with a step's number.
fn is_date(line: &str) -> bool {
    let (label, rest) = line.split_at(step_label(line).len());
    let is_year = |word: &str| word.len() == 4 && matches!(word.parse(), Ok(1900..2100));
    match label.bytes().filter(|&byte| byte == b'.').count() {
        0 if rest.starts_with(['/', '-', ':']) => true,
        0 => line.split(' ').any(is_year) && tokens(rest).first() == Some(&Token::Word),
        1 => false,
        _ => !begins_step(&tokens(rest)),
    }
}

/// Whether a line with no number is a title or the like, and not a direct step with an error in it.
fn is_prose(tokens: &[Token]) -> bool {
    use Token::*;
    let has_words = tokens.contains(&Word)
        && !tokens.iter().any(|token| matches!(token, Equals | Text | OpenSquare | Slash));
    match tokens {
        [Page, Number, ..] => true,
        [Type | Do | Demand | Call, ..] | [Word, Text, ..] | [Variable, Colon, Equals, ..] => false,
        [first, ..] if first.is_verb() || begins_step(tokens) => has_words,
        _ => true,
    }
}
