//! DIAL's statements.

use chumsky::prelude::*;
use rubout_core::control::{Guard, Section};
use rubout_core::parsing::expect;

use super::{Grammar, Rule, list};
use crate::lexer::Token;
use crate::syntax::*;

/// pair := statement "," statement
fn pair<'t>(statement: &Rule<'t, Expr>) -> Rule<'t, (Expr, Expr)> {
    statement.clone().then_ignore(expect(Token::Comma, "`,`")).then(statement.clone()).boxed()
}

/// placing := "AT" pair [ [ "," ] "SIZE" statement ] [ [ "," ] "AS" statement ]
fn placing<'t>(statement: &Rule<'t, Expr>) -> Rule<'t, Placing> {
    let clause =
        |word| just(Token::Comma).or_not().then(just(word)).ignore_then(statement.clone()).or_not();
    let placing = just(Token::At)
        .ignore_then(pair(statement))
        .then(clause(Token::Size))
        .then(clause(Token::As));
    placing.map(|((at, size), name)| Placing { at, size, name }).boxed()
}

fn after<'t>(word: Token, wanted: &'static str, statement: &Rule<'t, Expr>) -> Rule<'t, Expr> {
    expect(word, wanted).ignore_then(statement.clone()).boxed()
}

impl<'t> Grammar<'t> {
    /// statement := expression [ placing ]
    ///
    /// Only a name can have a placing. An item of DISPLAY cannot, since the AT is the statement's.
    pub(super) fn statement(&'t self) -> Rule<'t, Expr> {
        let statement = |expression: Rule<'t, Expr>| {
            recursive(|statement| {
                let placing = placing(&self.nesting.nested(statement));
                custom(move |input| {
                    let expr: Expr = input.parse(&expression)?;
                    let start = input.cursor();
                    Ok(match *expr.term {
                        Term::Named(named) if input.peek() == Some(Token::At) => {
                            let call = Graphic::Call(named, input.parse(&placing)?);
                            Expr::new(
                                Term::Graphic(call),
                                expr.span.to(self.tokens.span(input.span_since(&start))),
                            )
                        }
                        term => Expr::new(term, expr.span),
                    })
                })
            })
            .boxed()
        };
        let expression = recursive(|expression| {
            let inner = self.nesting.nested(expression);
            self.expression(self.prime(&statement(inner.clone()), &inner))
        });
        statement(expression.boxed())
    }

    /// prime := number | string | named [ "←" ( procedure | statement ) ] | "(" statement ")"
    ///        | "BEGIN" statements "END" | "CALL" named | control | output | interaction
    fn prime(&'t self, statement: &Rule<'t, Expr>, expression: &Rule<'t, Expr>) -> Rule<'t, Expr> {
        let named = self.named(statement);
        let inner = statement.clone();
        let block = just(Token::Begin)
            .ignore_then(custom(move |input| Ok(self.statements(input, &inner, Token::End))));
        let bracketed = statement
            .clone()
            .delimited_by(just(Token::OpenRound), expect(Token::CloseRound, "`)`"));
        let prime = choice((
            select! { Token::Number => Term::Number, Token::Text => Term::Text },
            self.definition(statement),
            named.clone().then(just(Token::Arrow).ignore_then(statement.clone()).or_not()).map(
                |(named, value)| match value {
                    Some(value) => Term::Assign(named, value),
                    None => Term::Named(named),
                },
            ),
            bracketed.map(|inner| Term::Block(vec![inner])),
            block.map(Term::Block),
            just(Token::Call).ignore_then(named.clone()).map(Term::External),
            self.control(statement, &named),
            self.output(statement, expression, &named),
            self.interaction(statement).map(Term::Interaction),
        ));
        self.spanned(prime.labelled("a value or a statement"))
    }

    /// definition := name "←" "'" [ "NEW" names ";" ] statements "'"
    fn definition(&'t self, statement: &Rule<'t, Expr>) -> Rule<'t, Term> {
        let head = just(Token::Name)
            .map_with(|_, e| self.tokens.span(e.span()))
            .then_ignore(just([Token::Arrow, Token::OpenQuote]));
        let (formals, statement) =
            (just(Token::New).ignore_then(list(&self.name())).boxed(), statement.clone());
        let body = custom(move |input| {
            let mut names = Vec::new();
            while input.peek() == Some(Token::New) {
                names.extend(self.attempt(input, &formals, &statement).into_iter().flatten());
                input.parse(just(Token::Semicolon).repeated())?;
            }
            Ok((names, self.statements(input, &statement, Token::CloseQuote)))
        });
        let definition = head.then(body).map_with(|(name, (formals, body)), e| {
            let span = self.tokens.span(e.span());
            self.definitions.borrow_mut().push(Definition { name, formals, body, span });
            Term::Nothing
        });
        definition.boxed()
    }

    /// A statement that may be left out, as after THEN or DO.
    fn body(&'t self, statement: &Rule<'t, Expr>) -> Rule<'t, Expr> {
        let ending =
            one_of([Token::Semicolon, Token::End, Token::CloseQuote, Token::Else]).rewind();
        self.spanned(ending.to(Term::Nothing)).or(statement.clone()).boxed()
    }

    fn do_body(&'t self, statement: &Rule<'t, Expr>) -> Rule<'t, Expr> {
        after(Token::Do, "DO", &self.body(statement))
    }

    /// control := arm { "ELSE" arm } [ "ELSE" statement ] | "WHILE" statement "DO" statement
    ///          | "FOR" named "←" statement "STEP" statement "UNTIL" statement "DO" statement
    /// arm := "IF" statement "THEN" statement
    fn control(&'t self, statement: &Rule<'t, Expr>, named: &Rule<'t, Named>) -> Rule<'t, Term> {
        let arm = just(Token::If).ignore_then(statement.clone()).then(after(
            Token::Then,
            "THEN",
            &self.body(statement),
        ));
        let otherwise =
            just(Token::Else).then(just(Token::If).not()).ignore_then(self.body(statement));
        let conditional =
            arm.separated_by(just(Token::Else)).at_least(1).collect().then(otherwise.or_not());
        let section = after(Token::Arrow, "`←`", statement)
            .then(after(Token::Step, "STEP", statement))
            .then(after(Token::Until, "UNTIL", statement));
        let section = section.map(|((from, by), to)| Section {
            from,
            by: Some(by),
            to: Some(to),
            guard: None,
        });
        choice((
            conditional.map(|(arms, otherwise)| Term::If(arms, otherwise)),
            just(Token::While)
                .ignore_then(statement.clone())
                .then(self.do_body(statement))
                .map(|(condition, body)| Term::While(Guard(condition, true), body)),
            just(Token::For)
                .ignore_then(named.clone())
                .then(section)
                .then(self.do_body(statement))
                .map(|((counter, section), body)| Term::For(counter, section, body)),
        ))
        .boxed()
    }

    /// output := "TYPE" items | "DISPLAY" items [ "AT" pair ] | ( "LINE" | "ZIP" | "MOVE" ) [ "TO" ] pair
    ///         | "WINDOW" named placing | "FRAME" named | "DELETE" ( "ALL" | name )
    fn output(
        &'t self,
        statement: &Rule<'t, Expr>,
        expression: &Rule<'t, Expr>,
        named: &Rule<'t, Named>,
    ) -> Rule<'t, Term> {
        let item = just(Token::Dollar)
            .ignore_then(expression.clone())
            .map(Item::Characters)
            .or(expression.clone().map(Item::Value));
        let items = list(&item.boxed());
        let stroke =
            select! { Token::Line => true, Token::Move => false }.then(just(Token::To).or_not());
        let stroke =
            stroke.map(|(is_visible, to)| Stroke { is_visible, is_absolute: to.is_some() });
        let at =
            just(Token::Comma).or_not().then(just(Token::At)).ignore_then(pair(statement)).or_not();
        let graphic = choice((
            stroke.then(pair(statement)).map(|(stroke, (x, y))| Graphic::Stroke(stroke, x, y)),
            just(Token::Display)
                .ignore_then(items.clone())
                .then(at)
                .map(|(items, at)| Graphic::Display(items, at)),
            just(Token::Window)
                .ignore_then(named.clone())
                .then(placing(statement).labelled("AT"))
                .map(|(named, placing)| Graphic::Window(named, placing)),
            just(Token::Frame).ignore_then(named.clone()).map(Graphic::Frame),
            just(Token::Delete)
                .ignore_then(self.word("ALL").to(None).or(self.name().map(Some)))
                .map(Graphic::Delete),
        ));
        just(Token::Type).ignore_then(items).map(Term::Type).or(graphic.map(Term::Graphic)).boxed()
    }

    /// interaction := ( "ENTER" | "SET" "FLAG" | "PAUSE" ) statement
    ///              | ( "ENTERING" statement | "DURING" ( "ALL" | statement ) | "ON" input [ statement ] ) "DO" statement
    fn interaction(&'t self, statement: &Rule<'t, Expr>) -> Rule<'t, Interaction> {
        let inputs = [
            ("CHAR", Trigger::Character),
            ("SYM", Trigger::Symbol),
            ("NUM", Trigger::Number),
            ("SW", Trigger::Switch),
            ("HIT", Trigger::Hit),
            ("PFLAG", Trigger::Flag),
        ];
        let input = choice(inputs.map(|(word, input)| self.word(word).to(input)))
            .labelled(crate::error::INPUT);
        let wanted = just(Token::Do).rewind().to(None).or(statement.clone().map(Some));
        let state = self.word("ALL").to(None).or(statement.clone().map(Some));
        let body = || self.do_body(statement);
        choice((
            just(Token::Enter).ignore_then(statement.clone()).map(Interaction::Enter),
            just(Token::Set)
                .then(self.word("FLAG").labelled("FLAG"))
                .ignore_then(statement.clone())
                .map(Interaction::SetFlag),
            just(Token::Pause).ignore_then(statement.clone()).map(Interaction::Pause),
            just(Token::Entering)
                .ignore_then(statement.clone())
                .then(body())
                .map(|(state, body)| Interaction::Entering(state, body)),
            just(Token::During)
                .ignore_then(state)
                .then(body())
                .map(|(state, body)| Interaction::During(state, body)),
            just(Token::On)
                .ignore_then(input)
                .then(wanted)
                .then(body())
                .map(|((input, wanted), body)| Interaction::On(input, wanted, body)),
        ))
        .boxed()
    }
}
