//! FOCAL's commands.
//!
//! Parsing never fails. Wherever the tape could meet a mistake, the last choice is a rule that
//! makes a [`Flaw`] and skips to the end of the command.

mod expression;

use std::cell::RefCell;

use chumsky::prelude::*;
use rubout_core::control::Section;
use rubout_core::parsing::{self, Nesting, Span, Tokens};

use crate::arithmetic::figure;
use crate::error::Mistake;
use crate::lexer::Token;
use crate::numbering::Selection;
use crate::syntax::*;

type Rule<'t, O> = parsing::Rule<'t, Token, O>;

/// What the rules share.
pub(crate) struct Grammar<'t> {
    tokens: &'t Tokens<Token>,
    nesting: &'t Nesting,
    french: bool,
    flaws: RefCell<Vec<Flaw>>,
}

fn spaces<'t>() -> impl Parser<'t, &'t [Token], (), parsing::Extra> + Clone {
    just(Token::Space).repeated()
}

/// Matches at the end of a command, and takes nothing.
fn command_end<'t>() -> impl Parser<'t, &'t [Token], (), parsing::Extra> + Clone {
    just(Token::Semicolon).ignored().or(end()).rewind()
}

/// The English initial of each French command.
fn in_english(initial: char) -> char {
    let pairs = "OQSFVCDTEBIMAR".chars().zip("SFIDGCATLEWMQR".chars());
    pairs.into_iter().find(|&(french, _)| french == initial).map_or('?', |(_, english)| english)
}

impl<'t> Grammar<'t> {
    pub(crate) fn new(tokens: &'t Tokens<Token>, nesting: &'t Nesting, french: bool) -> Self {
        Self { tokens, nesting, french, flaws: RefCell::default() }
    }

    /// Reads the number that starts a line, and gives the byte at which its text starts.
    pub(crate) fn line_number(&'t self) -> Result<(Selection, u32), Flaw> {
        let rule = self.reference().then(spaces().to_span()).lazy();
        let parsed = rule.parse(&self.tokens.kinds).into_output();
        let (reference, gap) =
            parsed.ok_or_else(|| self.note(Mistake::NotALine, Span::default()))?;
        match reference.lines? {
            Selection { step: 0, .. } => Err(self.note(Mistake::NotALine, reference.span)),
            line => Ok((line, self.tokens.at(gap.end.saturating_sub(1)).end)),
        }
    }

    /// line := { " " | "," | ";" | command }
    pub(crate) fn line(&'t self) -> Vec<Command> {
        let gap = one_of([Token::Space, Token::Comma, Token::Semicolon]).repeated();
        let line = gap.ignore_then(self.command().then_ignore(gap).repeated().collect());
        line.parse(&self.tokens.kinds).into_output().unwrap_or_default()
    }

    /// The first mistake in each command that has been parsed.
    pub(crate) fn flaws(&self, text: &str) -> Vec<Flaw> {
        let mut flaws = self.flaws.take();
        let between = |a: &Flaw, b: &Flaw| text.get(a.noticed as usize..b.noticed as usize);
        flaws
            .dedup_by(|later, first| !between(first, later).is_some_and(|text| text.contains(';')));
        flaws
    }

    /// Records a mistake that is noticed at the end of `span`.
    fn note(&self, mistake: Mistake, span: Span) -> Flaw {
        self.record(Flaw { mistake, span, noticed: span.end })
    }

    fn record(&self, flaw: Flaw) -> Flaw {
        self.flaws.borrow_mut().push(flaw);
        flaw
    }

    /// Records a mistake at the next character, and skips the rest of the command.
    fn flaw(&'t self, mistake: Mistake) -> Rule<'t, Flaw> {
        let rest = none_of(Token::Semicolon).repeated().to_span();
        rest.map(move |rest: SimpleSpan| {
            let span = self.tokens.at(rest.start);
            self.record(Flaw { mistake, span, noticed: span.start })
        })
        .boxed()
    }

    /// Gives `None` if `rule` matches, and otherwise a flaw.
    fn expect<O: 't>(
        &'t self,
        rule: impl Parser<'t, &'t [Token], O, parsing::Extra> + Clone + 't,
        mistake: Mistake,
    ) -> Rule<'t, Option<Flaw>> {
        rule.map(|_| None).or(self.flaw(mistake).map(Some)).boxed()
    }

    /// command := word arguments
    ///
    /// The word runs to the next space, comma or semicolon, and only its first letter counts.
    fn command(&'t self) -> Rule<'t, Command> {
        let expression = self.expression();
        let in_word = none_of([Token::Space, Token::Comma, Token::Semicolon]);
        let word = in_word.then(in_word.repeated()).map_with(|(first, ()), e| (first, e.span()));
        let ignored = any().repeated();
        let rules = [
            ("SF", self.set(&expression)),
            ("T", self.items(self.typed(&expression))),
            ("A", self.items(self.asked(&expression))),
            ("I", self.condition(&expression)),
            ("D", self.reference().map(Action::Do).boxed()),
            ("G", self.reference().then_ignore(ignored).map(Action::Goto).boxed()),
            ("W", self.reference().then_ignore(ignored).map(Action::Write).boxed()),
            ("M", self.reference().then_ignore(ignored).map(Action::Modify).boxed()),
            ("E", self.erase().then_ignore(ignored).boxed()),
            ("L", self.library()),
            ("C", ignored.to(Action::Comment).boxed()),
            ("Q", ignored.to(Action::Quit).boxed()),
            ("R", ignored.to(Action::Return).boxed()),
            ("*", empty().to(Action::Reader).boxed()),
        ];
        custom(move |input| {
            let (first, word) = input.parse(word)?;
            let word = self.tokens.span(word);
            let initial = match first {
                Token::Letter(letter) if self.french => in_english(letter),
                Token::Letter(letter) => letter,
                Token::Sign(Sign::Star) => '*',
                _ => '?',
            };
            let action = match rules.iter().find(|(initials, _)| initials.contains(initial)) {
                Some((_, rule)) => input.parse(rule)?,
                None => {
                    input.parse(none_of(Token::Semicolon).repeated())?;
                    Action::Bad(None, self.note(Mistake::Command, word))
                }
            };
            Ok(Command { word, action })
        })
        .boxed()
    }

    /// set := variable "=" expression [ "," expression [ "," expression ] ]
    fn set(&'t self, expression: &Rule<'t, Expr>) -> Rule<'t, Action> {
        let comma = just(Token::Comma);
        let ended = |(expr, flaw): (Expr, Option<Flaw>)| Expr { ending: flaw, ..expr };
        let first = expression
            .clone()
            .then(self.expect(command_end().or(comma.ignored().rewind()), Mistake::Closer));
        let second_end = choice((
            one_of([Token::Comma, Token::Semicolon]).rewind().to(None),
            end().ignore_then(self.flaw(Mistake::NoBody)).map(Some),
            self.flaw(Mistake::ForEnding).map(Some),
        ));
        let second = comma.ignore_then(expression.clone()).then(second_end).map(ended);
        // Whatever ends the third expression is passed over unexamined.
        let third =
            comma.ignore_then(expression.clone()).then_ignore(none_of(Token::Semicolon).or_not());
        let section =
            first.map(ended).then(second.then(third.or_not()).or_not()).map(|(from, rest)| {
                let (by, to) = match rest {
                    None => (None, None),
                    Some((limit, None)) => (None, Some(limit)),
                    Some((by, limit)) => (Some(by), limit),
                };
                Box::new(Section { from, by, to, guard: None })
            });
        let value = just(Token::Equals)
            .ignore_then(section)
            .map(Ok)
            .or(self.flaw(Mistake::Equals).map(Err));
        let set =
            self.variable(expression).then_ignore(spaces()).then(value).map(|(variable, value)| {
                match value {
                    Ok(section) => Action::Set(variable, section),
                    Err(flaw) => Action::Bad(Some(variable), flaw),
                }
            });
        spaces()
            .ignore_then(
                set.or(self.flaw(Mistake::NotAVariable).map(|flaw| Action::Bad(None, flaw))),
            )
            .boxed()
    }

    /// items := { " " | "," | "!" | "#" | "%" reference | '"' text '"' | other } [ "$" ]
    fn items(&'t self, other: Rule<'t, Item>) -> Rule<'t, Action> {
        let mark = |mark| just(Token::Other(mark)).to_span().map(|span| self.tokens.span(span));
        let text =
            mark('"').then_ignore(none_of(Token::Other('"')).repeated()).then(mark('"').or_not());
        let item = choice((
            mark('!').map(|span| Item::Control("\n", span)),
            mark('#').map(|span| Item::Control("\r", span)),
            mark('%').ignore_then(self.reference()).map(Item::Format),
            mark('$').then_ignore(any().repeated()).map(Item::Table),
            text.map(|(open, close): (Span, Option<Span>)| {
                let close = close.unwrap_or(self.tokens.at(usize::MAX));
                Item::Text(Span { start: open.end, end: close.start }, close.end)
            }),
            command_end().not().ignore_then(other),
        ));
        let gap = one_of([Token::Space, Token::Comma]).repeated();
        gap.ignore_then(item.then_ignore(gap).repeated().collect()).map(Action::Talk).boxed()
    }

    /// typed := expression
    ///
    /// After a stray bracket or `=`, the tape types zeros for ever. Here that is an error.
    fn typed(&'t self, expression: &Rule<'t, Expr>) -> Rule<'t, Item> {
        let ending =
            self.expect(command_end().or(just(Token::Comma).ignored().rewind()), Mistake::Closer);
        expression.clone().then(ending).map(|(expr, flaw)| Item::Type(expr, flaw)).boxed()
    }

    /// asked := variable
    fn asked(&'t self, expression: &Rule<'t, Expr>) -> Rule<'t, Item> {
        self.variable(expression)
            .map(Item::Ask)
            .or(self.flaw(Mistake::NotAVariable).map(Item::Bad))
            .boxed()
    }

    /// condition := bracketed reference [ "," reference [ "," reference ] ]
    fn condition(&'t self, expression: &Rule<'t, Expr>) -> Rule<'t, Action> {
        let junk = none_of([Token::Comma, Token::Semicolon]).repeated().to_span();
        let target = self.reference().then(junk).map(|(reference, junk): (_, SimpleSpan)| Target {
            reference,
            end: self.tokens.at(junk.end).start,
        });
        let more = just(Token::Comma).ignore_then(target.clone());
        let third = more.clone().then_ignore(any().repeated());
        let targets = target.then(more.then(third.or_not()).or_not()).map(|(first, rest)| {
            let (second, third) = rest.unzip();
            [Some(first), second, third.flatten()].into_iter().flatten().collect()
        });
        let condition = self
            .bracketed(expression)
            .then(targets)
            .map(|(test, targets)| Action::If(test, targets));
        let bare = self.flaw(Mistake::BareTest).map(|flaw| Action::Bad(None, flaw));
        spaces().ignore_then(condition.or(bare)).boxed()
    }

    /// erase := [ "ALL" | reference ]
    fn erase(&'t self) -> Rule<'t, Action> {
        let names_lines =
            select! { Token::Digit(_) | Token::Other('.') | Token::Letter('A') => () };
        let names_nothing = any().filter(|token: &Token| token.in_name().is_some()).not();
        let erase = choice((
            names_lines
                .rewind()
                .ignore_then(self.reference())
                .map(|lines| Action::Erase(Some(lines))),
            names_nothing.to(Action::Erase(None)),
            self.flaw(Mistake::Erase).map(|flaw| Action::Bad(None, flaw)),
        ));
        spaces().ignore_then(erase).boxed()
    }

    /// library := ( "SAVE" | "CALL" | "DELETE" ) name | "LIST"
    fn library(&'t self) -> Rule<'t, Action> {
        let word = none_of([Token::Space, Token::Semicolon]).repeated();
        let named = select! {
            Token::Letter('S') => Shelving::Save,
            Token::Letter('C') => Shelving::Call,
            Token::Letter('D') => Shelving::Delete,
        };
        let name = word.at_least(1).to_span().map(|name| self.tokens.span(name));
        let library = choice((
            named.then_ignore(word).then_ignore(spaces()).then(name),
            just(Token::Letter('L')).rewind().to(Shelving::List).then(name),
        ));
        let bad = self.flaw(Mistake::Library).map(|flaw| Action::Bad(None, flaw));
        let library = library.then_ignore(spaces()).then_ignore(command_end());
        spaces()
            .ignore_then(library.map(|(what, name)| Action::Library(what, name)).or(bad))
            .boxed()
    }

    /// reference := "ALL" | [ sign ] { figure } [ "." [ digit [ digit ] ] ]
    fn reference(&'t self) -> Rule<'t, Reference> {
        let sign = one_of([Token::Sign(Sign::Plus), Token::Sign(Sign::Minus)]).or_not();
        let figures = any().filter_map(|token: Token| figure(token.character())).repeated();
        let group =
            figures.fold(0_u8, |group, value| group.saturating_mul(10).saturating_add(value));
        let digit = select! { Token::Digit(digit) => digit as u8 - b'0' };
        let step =
            just(Token::Other('.')).ignore_then(digit.repeated().at_most(2).collect::<Vec<_>>());
        let number = sign
            .then(spaces())
            .ignore_then(group)
            .then(step.or_not())
            .then(any().or_not().rewind());
        let number = number.map_with(|((group, digits), next): ((u8, Option<Vec<u8>>), _), e| {
            let (span, digits) = (self.tokens.span(e.span()), digits.unwrap_or_default());
            let step = digits.iter().zip([10, 1]).map(|(digit, worth)| digit * worth).sum();
            let lines = match (group, step, next) {
                (32.., _, _) => Err(Mistake::GroupTooLarge),
                (_, _, Some(Token::Other('.'))) => Err(Mistake::DoublePoint),
                (_, _, Some(Token::Digit(_))) => Err(Mistake::StepTooLong),
                (0, 1.., _) => Err(Mistake::GroupZero),
                _ => Ok(Selection { group, step }),
            };
            let lines = lines.map_err(|mistake| self.note(mistake, span));
            Reference { lines, step_digits: digits.len(), span }
        });
        // The tape looks at the A and reads no further, so DO ALL is followed by the command `ALL`.
        let all = just(Token::Letter('A')).rewind().ignore_then(empty().to_span()).map(|span| {
            Reference {
                lines: Ok(Selection::default()),
                step_digits: 0,
                span: self.tokens.span(span),
            }
        });
        spaces().ignore_then(all.or(number)).boxed()
    }
}
