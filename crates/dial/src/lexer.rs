//! DIAL's tokens.
//!
//! The words that follow ON, and ALL and FLAG, are not reserved: they are names that the parser
//! looks for.

use logos::Logos;
use rubout_core::number::Orderings;
use rubout_core::parsing::Tokens;

#[rustfmt::skip]
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\n\x0B\x0E]+|%[^%]*%")]
pub(crate) enum Token {
    /// The report writes zero with a stroke through it.
    #[regex("[0-9Øø∅]+")] Number,
    #[regex("[A-Za-z][A-Za-z0-9Øø∅]*", priority = 1)] Name,
    #[regex(r#""[^"\n]*""#)] Text,

    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("*")] Star,
    #[token("/")] Slash,
    #[regex("_|←")] Arrow,
    #[token("=", |_| Orderings::EQUAL)]
    #[token("#", |_| Orderings::EQUAL.opposite())]
    #[token("<", |_| Orderings::LESS)]
    #[token(">", |_| Orderings::GREATER)]
    #[token("<=", |_| Orderings::GREATER.opposite())]
    #[token(">=", |_| Orderings::LESS.opposite())] Relation(Orderings),
    #[token("(")] OpenRound,
    #[token(")")] CloseRound,
    #[token("[")] OpenSquare,
    #[token("]")] CloseSquare,
    #[token(",")] Comma,
    #[token(":")] Colon,
    #[token(";")] Semicolon,
    #[token("$")] Dollar,
    #[token("'")] CloseQuote,

    #[token("LINE", ignore(case))]
    #[token("ZIP", ignore(case))] Line,
    #[token("AND", ignore(case))] And,
    #[token("AS", ignore(case))] As,
    #[token("AT", ignore(case))] At,
    #[token("BEGIN", ignore(case))] Begin,
    #[token("CALL", ignore(case))] Call,
    #[token("DELETE", ignore(case))] Delete,
    #[token("DISPLAY", ignore(case))] Display,
    #[token("DO", ignore(case))] Do,
    #[token("DURING", ignore(case))] During,
    #[token("ELSE", ignore(case))] Else,
    #[token("END", ignore(case))] End,
    #[token("ENTER", ignore(case))] Enter,
    #[token("ENTERING", ignore(case))] Entering,
    #[token("EXTERNAL", ignore(case))] External,
    #[token("FOR", ignore(case))] For,
    #[token("FRAME", ignore(case))] Frame,
    #[token("IF", ignore(case))] If,
    #[token("INTERNAL", ignore(case))] Internal,
    #[token("MOVE", ignore(case))] Move,
    #[token("NEW", ignore(case))] New,
    #[token("NOT", ignore(case))] Not,
    #[token("ON", ignore(case))] On,
    #[token("OR", ignore(case))] Or,
    #[token("PAUSE", ignore(case))] Pause,
    #[token("PROCEDURE", ignore(case))] Procedure,
    #[token("SET", ignore(case))] Set,
    #[token("SIZE", ignore(case))] Size,
    #[token("STEP", ignore(case))] Step,
    #[token("THEN", ignore(case))] Then,
    #[token("TO", ignore(case))] To,
    #[token("TYPE", ignore(case))] Type,
    #[token("UNTIL", ignore(case))] Until,
    #[token("WHILE", ignore(case))] While,
    #[token("WINDOW", ignore(case))] Window,

    /// The quote that starts a procedure, which is the one after an arrow.
    OpenQuote,
    Stray,
}

/// Lexes a program from the byte `start`.
pub(crate) fn lex(text: &str, start: usize) -> Tokens<Token> {
    let mut tokens = Tokens::lex(text, start, Token::Stray);
    let kinds = &mut tokens.kinds;
    for index in 1..kinds.len() {
        match (kinds[index - 1], kinds[index]) {
            (Token::Arrow | Token::Relation(Orderings::EQUAL), Token::CloseQuote) => {
                kinds[index] = Token::OpenQuote
            }
            // The report itself has a display procedure named WINDOW.
            (
                Token::Window,
                Token::Comma | Token::Semicolon | Token::Arrow | Token::At | Token::OpenSquare,
            ) => {
                kinds[index - 1] = Token::Name;
            }
            _ => {}
        }
    }
    tokens
}
