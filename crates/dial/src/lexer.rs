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
    #[regex("[A-Za-z][A-Za-z0-9Øø∅]*")] Name,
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

    // The keywords, which are lexed as names and then looked up.
    And, As, At, Begin, Call, Delete, Display, Do, During, Else, End, Enter, Entering, External,
    For, Frame, If, Internal, Line, Move, New, Not, On, Or, Pause, Procedure, Set, Size, Step, Then,
    To, Type, Until, While, Window,

    /// The quote that starts a procedure, which is the one after an arrow.
    OpenQuote,
    /// Anything else, such as the sign of a comment that is never closed.
    #[token("%")] Stray,
}

#[rustfmt::skip]
pub(crate) const KEYWORDS: &[(&str, Token)] = {
    use Token::*;
    &[
        ("AND", And), ("AS", As), ("AT", At), ("BEGIN", Begin), ("CALL", Call), ("DELETE", Delete),
        ("DISPLAY", Display), ("DO", Do), ("DURING", During), ("ELSE", Else), ("END", End),
        ("ENTER", Enter), ("ENTERING", Entering), ("EXTERNAL", External), ("FOR", For),
        ("FRAME", Frame), ("IF", If), ("INTERNAL", Internal), ("LINE", Line), ("MOVE", Move),
        ("NEW", New), ("NOT", Not), ("ON", On), ("OR", Or), ("PAUSE", Pause),
        ("PROCEDURE", Procedure), ("SET", Set), ("SIZE", Size), ("STEP", Step), ("THEN", Then),
        ("TO", To), ("TYPE", Type), ("UNTIL", Until), ("WHILE", While), ("WINDOW", Window),
        ("ZIP", Line),
    ]
};

impl Token {
    /// What can come after a whole statement.
    pub(crate) const ENDINGS: [Self; 3] = [Self::Semicolon, Self::End, Self::CloseQuote];

    pub(crate) fn is_keyword(self) -> bool {
        KEYWORDS.iter().any(|&(_, keyword)| keyword == self)
    }

    fn of_word(word: &str) -> Self {
        let found = KEYWORDS.iter().find(|(keyword, _)| keyword.eq_ignore_ascii_case(word));
        found.map_or(Self::Name, |&(_, token)| token)
    }
}

/// Lexes a program from the byte `start`.
pub(crate) fn lex(text: &str, start: usize) -> Tokens<Token> {
    let mut tokens = Tokens::lex(text, start, Token::Stray);
    let kinds = &mut tokens.kinds;
    for (kind, span) in kinds.iter_mut().zip(&tokens.spans).filter(|it| *it.0 == Token::Name) {
        *kind = Token::of_word(&text[span.range()]);
    }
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

/// Whether the last token of a statement is a name. WINDOW can be last only as one.
pub(crate) fn ends_with_name(text: &str) -> bool {
    let word = text.rsplit(|c: char| !c.is_alphanumeric() && c != '∅').next().unwrap_or_default();
    matches!(lex(word, 0).kinds.last(), Some(Token::Name | Token::Window))
}

/// A name or a number as it is compared: in capitals, with plain zeros.
pub(crate) fn normalize(word: &str) -> String {
    word.to_ascii_uppercase().replace(['Ø', 'ø', '∅'], "0")
}
