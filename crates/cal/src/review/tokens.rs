//! Classifies a command's tokens, for an editor to colour.

use std::ops::Range;

use rubout_core::TokenKind;
use rubout_core::parsing::Span;

use crate::lexer::{Token, lex};
use crate::source;

/// The tokens of a command whose words are in capitals, and its comment.
pub(super) fn classify(command: &str) -> Vec<(TokenKind, Span)> {
    let (code, form) = source::split_form(command).unwrap_or((command, ""));
    let tokens = lex(code);
    let file_name = slashed_name(&tokens.kinds);
    let mut classified = Vec::new();
    for (index, &span) in tokens.spans.iter().enumerate() {
        match &file_name {
            Some(name) if index == name.start => {
                classified.push((TokenKind::Text, span.to(tokens.at(name.end - 1))));
            }
            Some(name) if name.contains(&index) => {}
            _ => classified.push((kind(&tokens.kinds, index), span)),
        }
    }
    let end = tokens.spans.last().map_or(0, |last| last.end as usize);
    if let Some(semicolon) = code[end..].find(';') {
        classified.push((TokenKind::Comment, (end + semicolon..code.len()).into()));
    }
    let text = form.trim_start_matches([' ', '\t', '\\', '\n']);
    classified.push((TokenKind::Text, (command.len() - text.len()..command.len()).into()));
    classified
}

/// The tokens of a file's name between slashes, with the slashes.
fn slashed_name(tokens: &[Token]) -> Option<Range<usize>> {
    use Token::*;
    let start = match tokens {
        [Dump | Load | Open, Slash, ..] => 1,
        [Dump, To, Slash, ..] | [Load, From, Slash, ..] | [Number, Open, Slash, ..] => 2,
        _ => return None,
    };
    let length = tokens[start + 1..].iter().position(|&token| token == Slash)?;
    Some(start..start + length + 2)
}

fn kind(tokens: &[Token], index: usize) -> TokenKind {
    use Token::*;
    match tokens[index] {
        Number if index == 0 => TokenKind::LineNumber,
        Number => TokenKind::Number,
        Variable => TokenKind::Name,
        Text => TokenKind::Text,
        Special(_) | Fold(_) | Pi | Dollar => TokenKind::Function,
        Word if tokens.get(index + 1) == Some(&OpenSquare)
            || tokens[..index].ends_with(&[Call]) =>
        {
            TokenKind::Function
        }
        Word | Stray => TokenKind::Invalid,
        Plus | Minus | Star | Slash | Power | Replace | Equals | Relation(_) => TokenKind::Operator,
        OpenRound | OpenClause | CloseRound | OpenSquare | CloseSquare => TokenKind::Punctuation,
        Comma | Colon | Period | Ampersand => TokenKind::Punctuation,
        _ => TokenKind::Keyword,
    }
}
