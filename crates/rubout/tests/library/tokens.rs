//! Tokens. That any text has them is a property, in each language's own tests.

use rubout::TokenKind;

use crate::scripts::Script;

pub(crate) fn tokens_are_in_the_hosts_text(script: &Script) {
    let text = format!("\u{FEFF}  {}", (script.program)("type\u{A0}“é”, 25 + x"));
    let text = text.replace('\n', "\r\n");
    let tokens: Vec<_> =
        script.language.tokens(&text).map(|it| (it.kind, &text[it.range])).collect();
    let wanted = [
        (TokenKind::Keyword, "type"),
        (TokenKind::Text, "“é”"),
        (TokenKind::Punctuation, ","),
        (TokenKind::Number, "25"),
        (TokenKind::Operator, "+"),
        (TokenKind::Name, "x"),
    ];
    assert!(tokens.windows(wanted.len()).any(|run| run == wanted), "{tokens:?}");
}

pub(crate) fn tokens_cover_a_program_however_it_was_saved(script: &Script) {
    for ending in ["\n", "\r\n", "\r"] {
        let text = format!("#!/usr/bin/env run\n{}", script.text).replace('\n', ending);
        let tokens: Vec<_> = script.language.tokens(&text).collect();
        assert!(tokens.iter().all(|token| token.kind != TokenKind::Invalid), "{tokens:?}");
        let covered: String = tokens.into_iter().map(|token| &text[token.range]).collect();
        assert_eq!(covered.replace(' ', ""), text.replace([' ', '\r', '\n'], ""));
    }
}

#[test]
fn all_that_is_passed_over_is_a_comment() {
    for title in ["MY PROGRAM\n".repeat(1100), "MY PROGRAM ".repeat(500) + "\n"] {
        let text = format!("{title}1.1 TYPE 1\n");
        let tokens = rubout::Language::Cal.tokens(&text);
        let comments = tokens.filter(|token| token.kind == TokenKind::Comment);
        let covered: String = comments.map(|token| &text[token.range]).collect();
        assert!(covered.replace(' ', "") == title.replace([' ', '\n'], ""));
    }
}
