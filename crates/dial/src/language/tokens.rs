//! Classifies DIAL's tokens for an editor.

use rubout_core::TokenKind;
use rubout_core::parsing::{Span, Spanned, Tokens};

use crate::lexer::{Token, lex, normalize};
use crate::lower::is_reserved;
use crate::source;
use crate::syntax::Trigger;

/// Every word, sign and comment of a text, in no particular order.
pub(super) fn classify(text: &str) -> Vec<Spanned<TokenKind>> {
    let mut found = Vec::new();
    let title = source::title(text);
    let start = title.as_ref().map_or(0, |title| title.end);
    let tokens = lex(text, start);
    let mut count = tokens.kinds.len();
    if let Some(title) = title {
        let name = title.start + "TITLE".len();
        add_comments(&mut found, text, Span::from(0..title.start));
        found.push(Spanned::new(TokenKind::Keyword, title.start..name));
        add_comments(&mut found, text, Span::from(name..title.end));
        count = trailer(text, &tokens).unwrap_or(count);
    }

    // The lexer passes over nothing but blanks and comments.
    let mut end = start as u32;
    for (index, &span) in tokens.spans[..count].iter().enumerate() {
        add_comments(&mut found, text, Span { start: end, end: span.start });
        let previous = tokens.kinds[..index].last().copied();
        found.push(Spanned::new(kind(tokens.kinds[index], &text[span.range()], previous), span));
        end = span.end;
    }
    add_comments(&mut found, text, Span { start: end, end: text.len() as u32 });
    found
}

/// Adds some text that is passed over, a line at a time and without the blanks around it.
fn add_comments(found: &mut Vec<Spanned<TokenKind>>, text: &str, span: Span) {
    let mut start = span.start as usize;
    for line in text[span.range()].split_inclusive('\n') {
        let (indent, words) = (line.len() - line.trim_start().len(), line.trim());
        if !words.is_empty() {
            found.push(Spanned::new(
                TokenKind::Comment,
                start + indent..start + indent + words.len(),
            ));
        }
        start += line.len();
    }
}

/// The index of the first token below the program, if those from there on are no part of it.
fn trailer(text: &str, tokens: &Tokens<Token>) -> Option<usize> {
    let mut depth = 0;
    let last_end = tokens.kinds.iter().position(|&token| {
        depth += isize::from(token == Token::Begin) - isize::from(token == Token::End);
        token == Token::End && depth == 0
    })?;
    let semicolons = tokens.kinds[last_end + 1..].iter().take_while(|&&it| it == Token::Semicolon);
    let first = last_end + 1 + semicolons.count();
    (!source::is_more_program(text, tokens, first)).then_some(first)
}

fn kind(token: Token, text: &str, previous: Option<Token>) -> TokenKind {
    use Token::*;
    match token {
        Name => name_kind(&normalize(text), previous),
        Number => TokenKind::Number,
        Text => TokenKind::Text,
        Plus | Minus | Star | Slash | Arrow | Relation(_) | Dollar => TokenKind::Operator,
        Stray => TokenKind::Invalid,
        _ if token.is_keyword() => TokenKind::Keyword,
        _ => TokenKind::Punctuation,
    }
}

fn name_kind(name: &str, previous: Option<Token>) -> TokenKind {
    match (previous, name) {
        (Some(Token::During | Token::Delete), "ALL") | (Some(Token::Set), "FLAG") => {
            TokenKind::Keyword
        }
        (Some(Token::On), _) if Trigger::WORDS.iter().any(|it| it.0 == name) => TokenKind::Keyword,
        (Some(Token::Call), _) | (_, "SSIZE" | "SCALX" | "SCALY") => TokenKind::Function,
        _ if is_reserved(name) => TokenKind::Keyword,
        _ => TokenKind::Name,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_is_classified_by_where_it_stands() {
        let text = "PAGE 1\nTITLE DON'T\nBEGIN NEW ALL; % A\n B % ON NUM DO ALL ← CALL EOF ? INVAL END\nTHE END";
        let words = |kind| -> Vec<_> {
            let found = classify(text).into_iter().filter(|it| it.value == kind);
            found.map(|it| &text[it.span.range()]).collect()
        };
        assert_eq!(words(TokenKind::Comment), ["PAGE 1", "DON'T", "% A", "B %", "THE END"]);
        assert_eq!(words(TokenKind::Keyword).join(" "), "TITLE BEGIN NEW ON NUM DO CALL INVAL END");
        assert_eq!(words(TokenKind::Name), ["ALL", "ALL"]);
        assert_eq!(words(TokenKind::Function), ["EOF"]);
        assert_eq!(words(TokenKind::Invalid), ["?"]);
    }
}
