//! CAL's tokens.

use logos::Logos;
use rubout_core::number::Orderings;
use rubout_core::parsing::Tokens;

use crate::syntax::{Fold, Special};

#[rustfmt::skip]
#[derive(Logos, Clone, Copy, PartialEq, Eq)]
#[logos(skip r"[ \t\n]+|\\\n")]
#[logos(skip(r";(?s).*", allow_greedy = true))]
pub(crate) enum Token {
    #[regex(r"([0-9]+\.?[0-9]*|\.[0-9]+)(E[-+ ]?[0-9]+)?")] Number,
    #[regex("[A-Z][0-9]?")] Variable,
    /// The name of a function that the host supplies, or else a misspelling.
    #[regex("[A-Z][A-Z]+", priority = 1)] Word,
    #[regex(r#""[^"]*""#)] Text,

    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("*")] Star,
    #[token("/")] Slash,
    #[regex(r"\^|↑")] Power,
    #[regex("_|←")] Replace,
    #[token("=")] Equals,
    #[token("#", |_| Orderings::EQUAL.opposite())]
    #[token("<", |_| Orderings::LESS)]
    #[token(">", |_| Orderings::GREATER)]
    #[regex("< *=", |_| Orderings::GREATER.opposite())]
    #[regex("> *=", |_| Orderings::LESS.opposite())] Relation(Orderings),
    #[token("(")] OpenRound,
    #[token(")")] CloseRound,
    #[token("[")] OpenSquare,
    #[token("]")] CloseSquare,
    #[token(",")] Comma,
    #[token(":")] Colon,
    #[token(".")] Period,
    #[token("&")] Ampersand,
    #[token("$")] Dollar,

    #[token("ABS", |_| Special::Abs)]
    #[token("ATAN", |_| Special::Atan)]
    #[token("COS", |_| Special::Cos)]
    #[token("EXP", |_| Special::Exp)]
    #[token("FP", |_| Special::Fraction)]
    #[token("IP", |_| Special::Integer)]
    #[token("LOG", |_| Special::Log)]
    #[token("LOG10", |_| Special::Log10)]
    #[token("SIN", |_| Special::Sin)]
    #[token("SQRT", |_| Special::Root)]
    #[token("TAN", |_| Special::Tan)] Special(Special),
    #[token("MAX", |_| Fold::Max)]
    #[token("MIN", |_| Fold::Min)]
    #[token("PROD", |_| Fold::Product)]
    #[token("SUM", |_| Fold::Sum)] Fold(Fold),

    #[regex("DOTS|POINTS")] Dots,
    #[token("ALL")] All,
    #[token("AND")] And,
    #[token("AS")] As,
    #[token("AT")] At,
    #[token("AXIS")] Axis,
    #[token("BLANK")] Blank,
    #[token("BY")] By,
    #[token("CALL")] Call,
    #[token("CANCEL")] Cancel,
    #[token("CLEAR")] Clear,
    #[token("CLOSE")] Close,
    #[token("CURVE")] Curve,
    #[token("DASHED")] Dashed,
    #[token("DEFINE")] Define,
    #[token("DELETE")] Delete,
    #[token("DEMAND")] Demand,
    #[token("DISPLAY")] Display,
    #[token("DO")] Do,
    #[token("DONE")] Done,
    #[token("DRUM")] Drum,
    #[token("DUMP")] Dump,
    #[token("EDIT")] Edit,
    #[token("ELSE")] Else,
    #[token("END")] End,
    #[token("FILE")] File,
    #[token("FOR")] For,
    #[token("FORM")] Form,
    #[token("FORMS")] Forms,
    #[token("FROM")] From,
    #[token("FUNCTIONS")] Functions,
    #[token("GO")] Go,
    #[token("IF")] If,
    #[token("IN")] In,
    #[token("INPUT")] Input,
    #[token("LINE")] Line,
    #[token("LOAD")] Load,
    #[token("MOD")] Mod,
    #[token("MODIFY")] Modify,
    #[token("NOT")] Not,
    #[token("OF")] Of,
    #[token("ON")] On,
    #[token("OPEN")] Open,
    #[token("OR")] Or,
    #[token("OUTPUT")] Output,
    #[token("PAGE")] Page,
    #[token("PART")] Part,
    #[token("PAUSE")] Pause,
    #[token("PI")] Pi,
    #[token("PLOT")] Plot,
    #[token("READ")] Read,
    #[token("RETURN")] Return,
    #[token("SCALE")] Scale,
    #[token("SET")] Set,
    #[token("SOLID")] Solid,
    #[token("STEP")] Step,
    #[token("STEPS")] Steps,
    #[token("THEN")] Then,
    #[token("TO")] To,
    #[token("TYPE")] Type,
    #[token("UNLESS")] Unless,
    #[token("UNTIL")] Until,
    #[token("VALUES")] Values,
    #[token("WHERE")] Where,
    #[token("WHILE")] While,
    #[token("WRITE")] Write,

    /// An IF that has a THEN, and so starts an expression and not a modifier.
    IfThen,
    /// A `(` with a colon directly inside it, which starts a FOR clause.
    OpenClause,
    Stray,
}

impl Token {
    pub(crate) fn is_modifier(self) -> bool {
        use Token::*;
        matches!(self, If | Unless | While | Until | For | Where)
    }

    /// Whether a step cannot end with it.
    #[rustfmt::skip]
    pub(crate) fn needs_more(self) -> bool {
        use Token::*;
        self.is_modifier() || matches!(
            self,
            Plus | Minus | Star | Power | Replace | Equals | Relation(_) | Ampersand | OpenRound
                | OpenSquare | And | Or | Then | Else | By | To | Set
        )
    }

    /// Whether a command can start with it.
    #[rustfmt::skip]
    pub(crate) fn is_verb(self) -> bool {
        use Token::*;
        matches!(
            self,
            Call | Cancel | Clear | Close | Define | Delete | Demand | Display | Do | Done | Drum
                | Dump | Edit | Form | Go | Input | Line | Load | Mod | Modify | Open | Output | Page
                | Pause | Plot | Read | Return | Scale | Set | Step | To | Type | Write
        )
    }
}

/// Lexes a step. Two tokens are told from their twins by what comes later, which spares the parser
/// from going back.
pub(crate) fn lex(text: &str) -> Tokens<Token> {
    let mut tokens = Tokens::lex(text, 0, Token::Stray);
    let kinds = &mut tokens.kinds;
    // Where the open brackets are, and the IFs that have no THEN yet.
    let (mut brackets, mut ifs) = (Vec::new(), Vec::new());
    for index in 0..kinds.len() {
        match kinds[index] {
            Token::OpenRound | Token::OpenSquare => brackets.push(index),
            Token::If => ifs.push(index),
            Token::CloseRound | Token::CloseSquare => {
                let start = brackets.pop().unwrap_or(0);
                ifs.truncate(ifs.partition_point(|&at| at < start));
            }
            Token::Then => {
                let start = brackets.last().copied().unwrap_or(0);
                if let Some(at) = ifs.pop_if(|at| *at >= start) {
                    kinds[at] = Token::IfThen;
                }
            }
            Token::Colon => {
                if let Some(&at) = brackets.last()
                    && kinds[at] == Token::OpenRound
                {
                    kinds[at] = Token::OpenClause;
                }
            }
            _ => {}
        }
    }
    tokens
}
