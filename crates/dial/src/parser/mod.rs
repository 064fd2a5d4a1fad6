//! DIAL's programs, declarations and blocks.
//!
//! A statement that cannot be parsed is noted and skipped, so that one pass finds every mistake.

mod expression;
mod statement;

use std::cell::RefCell;
use std::ops::Range;

use chumsky::input::InputRef;
use chumsky::prelude::*;
use rubout_core::Limits;
use rubout_core::error::Fault;
use rubout_core::error::MOST_ERRORS;
use rubout_core::parsing::{self, Extra, Mismatch, Nesting, Span, Tokens, expect};

use crate::error::{self, Mistake, Problem};
use crate::lexer::{Token, lex};
use crate::source;
use crate::syntax::*;

type Rule<'t, O> = parsing::Rule<'t, Token, O>;
type Input<'t, 'p> = InputRef<'t, 'p, &'t [Token], Extra>;

/// The least that a token comes to take as tree and code. The whole tree is held at once, so a
/// program that cannot fit is refused before it is parsed.
const BYTES_PER_TOKEN: usize = 64;

/// A reason for not taking a program, and where it is.
pub(crate) type Refusal = (Problem, Span);

/// Parses a program, and gives it to `then` on a stack that is big enough for its nesting.
pub(crate) fn parse<T: Send>(
    text: &str,
    limits: &Limits,
    mut then: impl FnMut(&Program, Vec<Refusal>) -> T + Send,
) -> Result<T, Refusal> {
    if text.len() > limits.source_bytes {
        return Err((Fault::SourceSize(limits.source_bytes).into(), Span::default()));
    }
    let title = source::title(text);
    let Range { start, end } = title.clone().unwrap_or_default();
    let (above, tokens) = (lex(&text[..start], 0), lex(text, end));
    if tokens.kinds.len() > limits.memory / BYTES_PER_TOKEN {
        return Err((Fault::Memory.into(), Span::default()));
    }
    Nesting::guard(limits.nesting, |nesting| {
        let (refusals, definitions) = Default::default();
        let grammar = Grammar { text, tokens: &tokens, nesting, refusals, definitions };
        if title.is_none() {
            grammar.note(Mistake::NoTitle, tokens.at(0));
        }
        let mut program = grammar.program();
        program.above = source::lines(text, &above, 0).map(|(_, line)| line).collect();
        match nesting.exceeded_at() {
            Some(token) => Err((Fault::Nesting(limits.nesting).into(), tokens.at(token))),
            None => Ok(then(&program, grammar.refusals.take())),
        }
    })
}

/// What the rules share.
struct Grammar<'t> {
    text: &'t str,
    tokens: &'t Tokens<Token>,
    nesting: &'t Nesting,
    refusals: RefCell<Vec<Refusal>>,
    definitions: RefCell<Vec<Definition>>,
}

/// list := item { "," item }
fn list<'t, O: 't>(item: &Rule<'t, O>) -> Rule<'t, Vec<O>> {
    item.clone().separated_by(just(Token::Comma)).at_least(1).collect().boxed()
}

/// How many tokens have been read.
fn position(input: &mut Input) -> usize {
    input.span_since(&input.cursor()).start
}

fn ends_statement(token: Option<Token>) -> bool {
    matches!(token, None | Some(Token::Semicolon | Token::End | Token::CloseQuote))
}

impl<'t> Grammar<'t> {
    fn note(&self, mistake: Mistake, span: Span) {
        let refusals = &mut self.refusals.borrow_mut();
        if refusals.len() < MOST_ERRORS && refusals.last().is_none_or(|(_, last)| *last != span) {
            refusals.push((mistake.into(), span));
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
        self.note(Mistake::Expected(expected.unwrap_or("a statement")), span);
    }

    fn name(&'t self) -> Rule<'t, Span> {
        expect(Token::Name, "a name").map_with(|_, e| self.tokens.span(e.span())).boxed()
    }

    /// A name that has a meaning only in one place.
    fn word(&'t self, word: &'static str) -> Rule<'t, ()> {
        let name =
            just(Token::Name).map_with(|_, e| &self.text[self.tokens.span(e.span()).range()]);
        name.filter(move |name| name.eq_ignore_ascii_case(word)).ignored().boxed()
    }

    /// program := "BEGIN" { declaration ";" } statements "END"
    fn program(&'t self) -> Program {
        let (declaration, statement) = (self.declaration(), self.statement());
        let program = custom(|input| {
            if input.parse(just(Token::Begin).or_not())?.is_none() {
                self.note_mismatch(Mismatch { token: 0, expected: Some("BEGIN") });
            }
            let mut declarations = Vec::new();
            while self.is_at_declaration(input) {
                declarations
                    .extend(self.attempt(input, &declaration, &statement).into_iter().flatten());
                input.parse(just(Token::Semicolon).repeated())?;
            }
            let statements = self.statements(input, &statement, Token::End);
            input.parse(just(Token::Semicolon).repeated())?;
            let (definitions, below) = (self.definitions.take(), self.trailer(position(input)));
            Ok(Program { above: Vec::new(), declarations, definitions, statements, below })
        });
        program.lazy().parse(&self.tokens.kinds).into_output().unwrap_or_default()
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

    fn is_at_declaration(&self, input: &mut Input<'t, '_>) -> bool {
        use Token::*;
        matches!(
            self.tokens.kinds[position(input)..],
            [New | Internal | External, ..] | [Display, Procedure, ..]
        )
    }

    /// declaration := "NEW" name [ "[" numbers "]" ] { "," ... }
    ///              | "DISPLAY" "PROCEDURE" [ number ":" ] name { "," ... }
    ///              | ( "INTERNAL" | "EXTERNAL" ) names
    fn declaration(&'t self) -> Rule<'t, Vec<Declaration>> {
        let number =
            expect(Token::Number, "a number").map_with(|_, e| self.tokens.span(e.span())).boxed();
        let bounds =
            list(&number).delimited_by(just(Token::OpenSquare), expect(Token::CloseSquare, "`]`"));
        let new = self.name().then(bounds.or_not()).map(|(name, bounds)| Declaration {
            name,
            kind: Declared::New(bounds.unwrap_or_default()),
        });
        let sized = number.then_ignore(expect(Token::Colon, "`:`")).or_not().then(self.name());
        // A size holds for every name up to the next size.
        let displays = list(&sized.boxed()).map(|names| {
            let mut size = None;
            let declare = |(given, name): (Option<Span>, Span)| {
                size = given.or(size);
                Declaration { name, kind: Declared::Display(size) }
            };
            names.into_iter().map(declare).collect()
        });
        let linkage = select! { Token::Internal => Declared::Internal, Token::External => Declared::External };
        let linked = linkage.then(list(&self.name())).map(|(kind, names)| {
            names.into_iter().map(|name| Declaration { name, kind: kind.clone() }).collect()
        });
        choice((
            just(Token::New).ignore_then(list(&new.boxed())),
            just([Token::Display, Token::Procedure]).ignore_then(displays),
            linked,
        ))
        .boxed()
    }

    /// statements := [ statement ] { ";" [ statement ] } closer
    fn statements(
        &'t self,
        input: &mut Input<'t, '_>,
        statement: &Rule<'t, Expr>,
        closer: Token,
    ) -> Vec<Expr> {
        let mut statements = Vec::new();
        loop {
            match input.peek() {
                Some(Token::Semicolon) => input.skip(),
                Some(token) if token == closer => {
                    input.skip();
                    return statements;
                }
                // The wrong closer is most likely an outer one, so it is left for whatever wants it.
                None | Some(Token::End | Token::CloseQuote) => {
                    let expected =
                        Some(if closer == Token::End { "END" } else { error::CLOSING_QUOTE });
                    self.note_mismatch(Mismatch { token: position(input), expected });
                    return statements;
                }
                Some(_) if self.is_at_declaration(input) => {
                    self.note(Mistake::LateDeclaration, self.tokens.at(position(input)));
                    self.skip_statement(input, statement);
                }
                Some(_) => {
                    let start = position(input);
                    // One that breaks off at a name, as `A(1)` does, would be refused again for that name.
                    let is_whole = |it: &Expr| !self.breaks_off_at_name(it, start);
                    statements.extend(self.attempt(input, statement, statement).filter(is_whole));
                }
            }
        }
    }

    fn breaks_off_at_name(&self, statement: &Expr, start: usize) -> bool {
        let spans = &self.tokens.spans[start..];
        let next = start + spans.partition_point(|span| span.end <= statement.span.end);
        self.tokens.kinds[next - 1] == Token::Name
            && !ends_statement(self.tokens.kinds.get(next).copied())
    }

    /// Parses a declaration or a statement, up to whatever ends it. If that fails, notes why and
    /// skips the rest. What is whole is kept even if no semicolon follows, so that its names are known.
    fn attempt<O>(
        &'t self,
        input: &mut Input<'t, '_>,
        rule: &Rule<'t, O>,
        statement: &Rule<'t, Expr>,
    ) -> Option<O> {
        let start = input.save();
        let ending = one_of([Token::Semicolon, Token::End, Token::CloseQuote]).ignored().or(end());
        let parsed = input.parse(rule).map(|parsed| {
            let here = input.save();
            let mismatch = input.parse(ending.labelled("`;`")).err();
            input.rewind(here);
            (parsed, mismatch)
        });
        let (parsed, mismatch) = parsed.map_or_else(
            |mismatch| (None, Some(mismatch)),
            |(parsed, mismatch)| (Some(parsed), mismatch),
        );
        if let Some(mismatch) = mismatch {
            self.note_mismatch(mismatch);
            input.rewind(start);
            (position(input)..mismatch.token).for_each(|_| input.skip());
            self.skip_statement(input, statement);
        }
        parsed
    }

    /// Skips to the end of a statement. Any block on the way is still looked through.
    fn skip_statement(&'t self, input: &mut Input<'t, '_>, statement: &Rule<'t, Expr>) {
        while !ends_statement(input.peek()) {
            let before = position(input);
            if input.peek() == Some(Token::Begin) && self.nesting.exceeded_at().is_none() {
                let _ = input.parse(statement);
            } else if input.peek() == Some(Token::OpenQuote) {
                let _ = input.parse(none_of(Token::CloseQuote).repeated().then(any().or_not()));
            }
            if position(input) == before {
                input.skip();
            }
        }
    }
}
