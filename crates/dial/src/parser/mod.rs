//! DIAL's programs, declarations and blocks.
//!
//! A statement that cannot be parsed is noted and skipped, so that one pass finds every error.

mod expression;
mod reader;
mod statement;

use std::cell::RefCell;
use std::ops::Range;

use chumsky::prelude::*;
use rubout_core::Limits;
use rubout_core::error::CoreError;
use rubout_core::error::MOST_ERRORS;
use rubout_core::parsing::{self, Mismatch, Nesting, Span, Spanned, Tokens};

use reader::{Parsed, Reader};

use crate::error::{self, SyntaxError};
use crate::lexer::{Token, lex};
use crate::source;
use crate::syntax::*;

type Rule<'t> = parsing::Rule<'t, Token, Expr>;

/// The least that a token comes to take as tree and code. The whole tree is held at once, so a
/// program that cannot fit is refused before it is parsed.
const BYTES_PER_TOKEN: usize = 64;

/// What a text is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mode {
    Program,
    /// An entry of the conversation, which starts at this byte. Earlier procedures come before it.
    Entry(u32),
}

/// Parses a text, and gives it to `then` on a stack that is big enough for its nesting.
pub(crate) fn parse<T: Send>(
    text: &str,
    mode: Mode,
    limits: &Limits,
    mut then: impl FnMut(&Program, Vec<Spanned<SyntaxError>>) -> T + Send,
) -> Result<T, Spanned<SyntaxError>> {
    let mut outcome = None;
    visit(text, mode, limits, &mut |program, errors| outcome = Some(then(program, errors)))?;
    outcome.ok_or(Spanned::new(CoreError::Nesting(limits.nesting).into(), Span::default()))
}

/// The part of [`parse`] that is compiled only once.
fn visit(
    text: &str,
    mode: Mode,
    limits: &Limits,
    then: &mut (dyn FnMut(&Program, Vec<Spanned<SyntaxError>>) + Send),
) -> Result<(), Spanned<SyntaxError>> {
    let title = if mode == Mode::Program { source::title(text) } else { Some(0..0) };
    let Range { start, end } = title.clone().unwrap_or_default();
    let (above, tokens) = (lex(&text[..start], 0), lex(text, end));
    if tokens.kinds.len() > limits.memory / BYTES_PER_TOKEN {
        return Err(Spanned::new(CoreError::Memory.into(), Span::default()));
    }
    Nesting::guard(limits.nesting, |nesting| {
        let (errors, definitions) = Default::default();
        let grammar = Grammar { text, tokens: &tokens, nesting, errors, definitions };
        if title.is_none() {
            grammar.note(SyntaxError::NoTitle, tokens.at(0));
        }
        let mut program = grammar.read(mode);
        program.definitions = grammar.definitions.take();
        program.above = source::lines(text, &above, 0).map(|(_, line)| line).collect();
        if let Some(token) = nesting.exceeded_at() {
            return Err(Spanned::new(CoreError::Nesting(limits.nesting).into(), tokens.at(token)));
        }
        then(&program, grammar.errors.take());
        Ok(())
    })
}

/// Whether all that is wrong with an entry is that it ends too soon.
pub(crate) fn is_incomplete(entry: &str, limits: &Limits) -> bool {
    // Only what is missing at the very end has no text to point at.
    let is_at_end = |error: &Spanned<SyntaxError>| error.span.range().is_empty();
    let first =
        |_: &Program, errors: Vec<Spanned<SyntaxError>>| errors.first().is_some_and(is_at_end);
    parse(entry, Mode::Entry(0), limits, first).unwrap_or(false)
}

/// What the rules share.
struct Grammar<'t> {
    text: &'t str,
    tokens: &'t Tokens<Token>,
    nesting: &'t Nesting,
    errors: RefCell<Vec<Spanned<SyntaxError>>>,
    definitions: RefCell<Vec<Definition>>,
}

impl<'t> Grammar<'t> {
    fn note(&self, error: SyntaxError, span: Span) {
        let errors = &mut self.errors.borrow_mut();
        if errors.len() < MOST_ERRORS && errors.last().is_none_or(|last| last.span != span) {
            errors.push(Spanned::new(error, span));
        }
    }

    fn note_mismatch(&self, Mismatch { token, expected }: Mismatch) {
        // Whatever is missing at the very end is missing just after the last token.
        let end = self.tokens.at(token.saturating_sub(1)).end;
        let span = if token < self.tokens.kinds.len() {
            self.tokens.at(token)
        } else {
            Span { start: end, end }
        };
        self.note(SyntaxError::Expected(expected.unwrap_or("a statement")), span);
    }

    fn read(&'t self, mode: Mode) -> Program {
        let expression = &self.expression();
        let rule = custom(|input| {
            let mut reader = Reader { input, grammar: self, expression };
            Ok(if let Mode::Entry(start) = mode { reader.entry(start) } else { reader.program() })
        });
        rule.lazy().parse(&self.tokens.kinds).into_output().unwrap_or_default()
    }

    /// The lines from the token `first` on, which follow the last END and cannot be meant as DIAL.
    fn trailer(&self, first: usize) -> Vec<Span> {
        let lines = || source::lines(self.text, self.tokens, first);
        let last_line = source::lines(self.text, self.tokens, first.saturating_sub(1)).next();
        if last_line.is_some_and(|(line, _)| line.len() > 1)
            || lines().any(|it| source::is_code(it.0))
        {
            self.note_mismatch(Mismatch { token: first, expected: Some(error::NO_MORE) });
        }
        lines().map(|(_, line)| line).collect()
    }
}

impl Reader<'_, '_, '_> {
    /// program := "BEGIN" declarations statements "END"
    fn program(&mut self) -> Program {
        if !self.take(&[Token::Begin]) {
            self.grammar.note_mismatch(Mismatch { token: 0, expected: Some("BEGIN") });
        }
        let (declarations, statements) = (self.declarations(), self.statements(Some(Token::End)));
        while self.take(&[Token::Semicolon]) {}
        let below = self.grammar.trailer(self.position());
        Program { declarations, statements, below, ..Program::default() }
    }

    /// entry := { definition } ( "BEGIN" declarations statements "END" | declarations ) statements
    fn entry(&mut self, start: u32) -> Program {
        let mut earlier = Vec::new();
        while self.grammar.tokens.at(self.position()).start < start && self.prime().is_ok() {
            // Any definition inside this one comes by itself, in its latest form.
            earlier.extend(self.grammar.definitions.take().pop());
        }
        let is_block = matches!(self.ahead(), [Token::Begin, rest @ ..] if is_declaration(rest));
        let is_block = is_block && self.take(&[Token::Begin]);
        let declarations = self.declarations();
        let mut statements = if is_block { self.statements(Some(Token::End)) } else { Vec::new() };
        statements.extend(self.statements(None));
        Program { earlier, declarations, statements, ..Program::default() }
    }

    /// declarations := { declaration ";" }
    fn declarations(&mut self) -> Vec<Declaration> {
        let mut declarations = Vec::new();
        while is_declaration(self.ahead()) {
            self.attempt(&mut |this| this.declaration(&mut declarations));
            while self.take(&[Token::Semicolon]) {}
        }
        declarations
    }

    /// declaration := "NEW" list( name [ "[" list(number) "]" ] )
    ///              | "DISPLAY" "PROCEDURE" list( [ number ":" ] name )
    ///              | ( "INTERNAL" | "EXTERNAL" ) list(name)
    ///
    /// Each name is added as it is read, so that it is known even if an error follows.
    fn declaration(&mut self, declarations: &mut Vec<Declaration>) -> Parsed<()> {
        let number = |this: &mut Self| this.expect(Token::Number, "a number");
        let word = self.input.next();
        self.take(if word == Some(Token::Display) { &[Token::Procedure] } else { &[] });
        // A size holds for every name up to the next size.
        let mut size = None;
        let declared = self.list(|this| {
            if word == Some(Token::Display) && this.ahead().starts_with(&[Token::Number]) {
                size = Some(number(this)?);
                this.expect(Token::Colon, "`:`")?;
            }
            let name = this.name()?;
            let kind = match word {
                Some(Token::Display) => DeclarationKind::Display(size),
                Some(Token::Internal) => DeclarationKind::Internal,
                Some(Token::External) => DeclarationKind::External,
                _ if this.take(&[Token::OpenSquare]) => {
                    let bounds = this.list(number)?;
                    this.expect(Token::CloseSquare, "`]`")?;
                    DeclarationKind::New(bounds)
                }
                _ => DeclarationKind::New(Vec::new()),
            };
            declarations.push(Declaration { name, kind });
            Ok(())
        });
        declared.map(drop)
    }
}

fn is_declaration(ahead: &[Token]) -> bool {
    use Token::*;
    matches!(ahead, [New | Internal | External, ..] | [Display, Procedure, ..])
}
