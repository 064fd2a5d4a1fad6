//! Finds where a program starts and ends.

use std::ops::Range;

use rubout_core::parsing::{Excerpt, Lines, Span, Tokens};

use crate::lexer::{Token, lex};

/// A file is one program, unless there is nothing in it.
pub(crate) fn next_command(lines: &mut Lines) -> Option<Excerpt> {
    Some(lines.rest()).filter(|rest| !rest.text.trim().is_empty())
}

/// The bytes of a program's title, if it has one.
///
/// It is the first TITLE line that BEGIN follows, since a heading above may start with that word too.
/// If nothing follows a TITLE line, or its last word is END, the program is on that line as well.
pub(crate) fn title(text: &str) -> Option<Range<usize>> {
    /// The comments after each line that is tried may run on to the end of the text.
    const MOST_TRIED: usize = 100;
    let first = text.len() - uncommented(text).len();
    let starts = std::iter::once(first).chain(text.match_indices('\n').map(|(at, _)| at + 1));
    let lines = starts.filter(|&start| start >= first).map(|start| {
        let line = text[start..].lines().next().unwrap_or_default();
        start + line.len() - line.trim_start().len()..start + line.len()
    });
    let titles = lines
        .take_while(|line| !starts_with_word(&text[line.clone()], "BEGIN"))
        .filter(|line| starts_with_word(&text[line.clone()], "TITLE"));
    let mut fallback = None;
    for line in titles.take(MOST_TRIED) {
        let (tokens, below) = (lex(&text[..line.end], line.start), uncommented(&text[line.end..]));
        if starts_with_word(below, "BEGIN") {
            return Some(line);
        }
        let is_whole = below.is_empty() || tokens.kinds.last() == Some(&Token::End);
        match tokens.kinds.iter().position(|&token| token == Token::Begin).filter(|_| is_whole) {
            Some(begin) => return Some(line.start..tokens.at(begin).start as usize),
            None => fallback = fallback.or(Some(line)),
        }
    }
    fallback
}

/// What follows any comments at the start of a text.
fn uncommented(text: &str) -> &str {
    let mut rest = text.trim_start();
    while let Some((_, after)) = rest.strip_prefix('%').and_then(|comment| comment.split_once('%'))
    {
        rest = after.trim_start();
    }
    rest
}

pub(crate) fn starts_with_word(text: &str, word: &str) -> bool {
    text.split(|c: char| !c.is_ascii_alphanumeric())
        .next()
        .is_some_and(|first| first.eq_ignore_ascii_case(word))
}

/// The tokens from the index `first` on, a line at a time.
pub(crate) fn lines<'t>(
    text: &'t str,
    tokens: &'t Tokens<Token>,
    first: usize,
) -> impl Iterator<Item = (&'t [Token], Span)> {
    let is_joined = |a: &Span, b: &Span| !text[a.end as usize..b.start as usize].contains('\n');
    tokens.spans[first..].chunk_by(is_joined).scan(first, |next, spans| {
        let line = *next..*next + spans.len();
        *next = line.end;
        Some((&tokens.kinds[line.clone()], tokens.span(line.into())))
    })
}

/// Whether the tokens from the index `first` on, which follow the last END, could be meant as DIAL.
/// If not, they are a trailer.
pub(crate) fn is_more_program(text: &str, tokens: &Tokens<Token>, first: usize) -> bool {
    let last_line = lines(text, tokens, first.saturating_sub(1)).next();
    last_line.is_some_and(|(line, _)| line.len() > 1)
        || lines(text, tokens, first).any(|(line, _)| is_code(line))
}

/// Whether a line looks like a piece of a program, and not like words about one.
fn is_code(line: &[Token]) -> bool {
    use Token::*;
    let is_prose =
        |pair: &[Token]| matches!(pair, [Name | Number | Text | End, Name | Number | Text]);
    let starts_well = match line {
        [Name, second, ..] => matches!(second, Arrow | OpenSquare | Semicolon),
        [first, ..] => first.is_keyword(),
        [] => false,
    };
    starts_well && !line.contains(&Stray) && !line.windows(2).any(is_prose)
}

/// Whether a text is an entry of the conversation, and not a whole program.
pub(crate) fn is_entry(text: &Excerpt) -> bool {
    text.is_typed() && title(&text.text).is_none()
}

/// Whether a text has a declaration or a definition.
pub(crate) fn declares_or_defines(text: &str) -> bool {
    use Token::*;
    lex(text, 0)
        .kinds
        .iter()
        .any(|it| matches!(it, New | Procedure | Internal | External | OpenQuote))
}
