//! CAL's expressions and modifiers, which each contain the other.

use chumsky::prelude::*;
use rubout_core::control::{Guard, Section};
use rubout_core::decimal::math;
use rubout_core::ir::Operator;
use rubout_core::number::Orderings;
use rubout_core::parsing::{Extra, expect};

use super::{Grammar, Parts, Rule, colon, list};
use crate::arithmetic::{self, Value};
use crate::lexer::Token;
use crate::syntax::*;

/// chain := operand { operator operand }
fn chain<'t>(
    first: Rule<'t, Expr>,
    operator: impl Parser<'t, &'t [Token], Binary, Extra> + 't,
    operand: Rule<'t, Expr>,
) -> Rule<'t, Expr> {
    let chain = first.then(operator.then(operand).repeated().collect::<Vec<_>>());
    chain
        .map(|(first, rest)| match rest.last().map(|(_, last)| first.span.to(last.span)) {
            Some(span) => Expr::new(Term::Chain(first, rest), span),
            None => first,
        })
        .boxed()
}

fn in_round<'t, O: 't>(inside: Rule<'t, O>) -> Rule<'t, O> {
    inside.delimited_by(just(Token::OpenRound), expect(Token::CloseRound, "`)`")).boxed()
}

/// settings := "WHERE" place "=" value { "&" place "=" value }
fn settings<'t>(place: &Rule<'t, Place>, value: &Rule<'t, Expr>) -> Rule<'t, Vec<(Place, Expr)>> {
    let equals = one_of([Token::Equals, Token::Replace]).labelled("`=`");
    let setting = place.clone().then_ignore(equals).then(value.clone());
    just(Token::Where)
        .ignore_then(setting.separated_by(just(Token::Ampersand)).at_least(1).collect())
        .boxed()
}

/// guard := ( "WHILE" | "UNTIL" ) expression
fn guard<'t>(expression: &Rule<'t, Expr>) -> Rule<'t, Guard<Expr>> {
    let word = select! { Token::While => true, Token::Until => false };
    word.then(expression.clone()).map(|(runs, condition)| Guard(condition, runs)).boxed()
}

/// clause := place "=" section { "," section }
/// section := expression [ [ "BY" expression ] ( "TO" expression [ guard ] | guard ) ]
fn clause<'t>(place: &Rule<'t, Place>, expression: &Rule<'t, Expr>) -> Rule<'t, Modifier> {
    let after = |word| just(word).ignore_then(expression.clone());
    let end = after(Token::To)
        .map(Some)
        .then(guard(expression).or_not())
        .or(guard(expression).map(|guard| (None, Some(guard))));
    let rest = after(Token::By)
        .map(Some)
        .then(end.clone().labelled("TO, WHILE or UNTIL"))
        .or(end.map(|end| (None, end)));
    let section = expression.clone().then(rest.or_not()).map(|(from, rest)| {
        let (by, (to, guard)) = rest.unwrap_or_default();
        Section { from, by, to, guard }
    });
    let clause =
        place.clone().then_ignore(expect(Token::Equals, "`=`")).then(list(&section.boxed()));
    clause.map(|(place, sections)| Modifier::For(place, sections)).boxed()
}

/// modifiers := { [ "," ] ( ( "IF" | "UNLESS" ) expression | guard | "FOR" clause | settings ) }
fn modifiers<'t>(place: &Rule<'t, Place>, expression: &Rule<'t, Expr>) -> Rule<'t, Vec<Modifier>> {
    let once = select! { Token::If => true, Token::Unless => false }.then(expression.clone());
    let modifier = choice((
        once.map(|(runs, condition)| Modifier::Once(Guard(condition, runs))),
        guard(expression).map(Modifier::Repeat),
        just(Token::For).ignore_then(clause(place, expression)),
        settings(place, expression).map(Modifier::Where),
    ));
    just(Token::Comma).or_not().ignore_then(modifier).repeated().collect().boxed()
}

impl<'t> Grammar<'t> {
    /// expression := value { settings }
    ///
    /// The later of two WHEREs is done first.
    pub(super) fn parts(&'t self) -> Parts<'t> {
        let value = recursive(|value| {
            let value = self.nesting.nested(value);
            self.value(&value, &self.with_where(&value).0)
        });
        let (expression, place) = self.with_where(&value.boxed());
        Parts { modifiers: modifiers(&place, &expression), expression, place }
    }

    /// Makes the rules for an expression and a place out of the rule for a value.
    ///
    /// place := name [ "(" expressions ")" ]
    fn with_where(&'t self, value: &Rule<'t, Expr>) -> (Rule<'t, Expr>, Rule<'t, Place>) {
        let place = |subscript: Rule<'t, Expr>| {
            let place = self.name().then(in_round(list(&subscript)).or_not());
            let place = place.map_with(|(name, subscripts), e| Place {
                name,
                subscripts: subscripts.unwrap_or_default(),
                span: self.tokens.span(e.span()),
            });
            place.boxed()
        };
        let expression = recursive(|expression| {
            let wheres = settings(&place(self.nesting.nested(expression)), value)
                .repeated()
                .collect::<Vec<_>>();
            value.clone().then(wheres).map_with(|(value, wheres), e| match wheres.is_empty() {
                true => value,
                false => Expr::new(
                    Term::Where(value, wheres.into_iter().rev().flatten().collect()),
                    self.tokens.span(e.span()),
                ),
            })
        });
        (expression.clone().boxed(), place(expression.boxed()))
    }

    fn spanned(&'t self, term: impl Parser<'t, &'t [Token], Term, Extra> + 't) -> Rule<'t, Expr> {
        term.map_with(|term, e| Expr::new(term, self.tokens.span(e.span()))).boxed()
    }

    /// value := either { "NOT" either }
    /// either := both { "OR" both }
    /// both := truth { "AND" truth }
    /// truth := "NOT" truth | sum { relation sum }
    /// sum := product { ( "+" | "-" ) product }
    ///
    /// A NOT between two values means AND NOT. `inner` and `expression` count as a level of nesting.
    fn value(&'t self, inner: &Rule<'t, Expr>, expression: &Rule<'t, Expr>) -> Rule<'t, Expr> {
        let level = |operand: Rule<'t, Expr>, operator| chain(operand.clone(), operator, operand);
        let sign = select! { Token::Plus => Operator::Add, Token::Minus => Operator::Subtract };
        let relation = select! { Token::Equals => Orderings::EQUAL, Token::Relation(when) => when };
        let word = |word, operator| just(word).to(Binary::Arithmetic(operator)).boxed();

        let sum = level(self.product(inner, expression), sign.map(Binary::Arithmetic).boxed());
        let comparison = level(sum, relation.map(Binary::Relation).boxed());
        let truth = recursive(|truth| {
            self.spanned(just(Token::Not).ignore_then(self.nesting.nested(truth)).map(Term::Not))
                .or(comparison)
        });
        let either = level(
            level(truth.boxed(), word(Token::And, Operator::Multiply)),
            word(Token::Or, Operator::Add),
        );
        chain(
            either.clone(),
            word(Token::Not, Operator::Multiply),
            self.spanned(either.map(Term::Not)),
        )
    }

    /// product := factor { ( "*" | "/" | "MOD" ) factor }
    /// factor := ( "+" | "-" ) factor | operand { "^" { "+" | "-" } operand }
    fn product(&'t self, inner: &Rule<'t, Expr>, expression: &Rule<'t, Expr>) -> Rule<'t, Expr> {
        let signed = |unsigned: Rule<'t, Expr>| {
            let signs =
                select! { Token::Plus => false, Token::Minus => true }.repeated().at_least(1);
            let signed =
                signs.fold(false, |negative, minus| negative != minus).then(unsigned.clone());
            let signed =
                signed.map(
                    |(negative, inner)| {
                        if negative { Term::Negate(inner) } else { Term::Group(inner) }
                    },
                );
            self.spanned(signed).or(unsigned).boxed()
        };
        let operator = select! {
            Token::Star => Binary::Arithmetic(Operator::Multiply),
            Token::Slash => Binary::Arithmetic(Operator::Divide),
            Token::Mod => Binary::Modulo,
        };
        recursive(|product| {
            let operand = self.operand(&self.nesting.nested(product), inner, expression);
            let factor = signed(chain(
                operand.clone(),
                just(Token::Power).to(Binary::Power),
                signed(operand),
            ));
            chain(factor.clone(), operator, factor)
        })
        .boxed()
    }

    /// operand := number | "PI" | "$" | "(" expression ")" | special | fold | conditional
    ///          | name "[" [ expressions ] "]" | place [ "←" value ]
    fn operand(
        &'t self,
        product: &Rule<'t, Expr>,
        value: &Rule<'t, Expr>,
        expression: &Rule<'t, Expr>,
    ) -> Rule<'t, Expr> {
        let place = self.with_where(value).1;
        let number = just(Token::Number)
            .map_with(|_, e| arithmetic::read(self.slice(self.tokens.span(e.span()))));
        let arguments = list(expression).or_not().then_ignore(expect(Token::CloseSquare, "`]`"));
        let function = just(Token::Word)
            .then_ignore(expect(Token::OpenSquare, "`[`").rewind())
            .or(just(Token::Variable));
        let call = function
            .map_with(|_, e| self.tokens.span(e.span()))
            .then_ignore(just(Token::OpenSquare))
            .then(arguments);
        let replaced = place.clone().then(just(Token::Replace).ignore_then(value.clone()).or_not());
        let operand = choice((
            number.map(Term::Number),
            just(Token::Pi).to(Term::Number(Value::new(math::PI).ok())),
            just(Token::Dollar).to(Term::LineOnPage),
            in_round(expression.clone()).map(Term::Group),
            self.special(product, expression),
            self.fold(&place, expression),
            self.conditional(value, expression),
            call.map(|(name, arguments)| Term::Call(name, arguments.unwrap_or_default())),
            replaced.map(|(place, value)| match value {
                Some(value) => Term::Replace(place, value),
                None => Term::Place(place),
            }),
        ));
        self.spanned(operand.labelled("a value"))
    }

    /// special := "ATAN" "(" expression [ "," expression ] ")" | function ( "(" expression ")" | product )
    fn special(&'t self, product: &Rule<'t, Expr>, expression: &Rule<'t, Expr>) -> Rule<'t, Term> {
        let second = just(Token::Comma).ignore_then(expression.clone()).or_not();
        let atan = just(Token::Special(Special::Atan))
            .ignore_then(in_round(expression.clone().then(second).boxed()));
        let atan = atan.map(|(rise, run)| match run {
            Some(run) => Term::Chain(rise, vec![(Binary::Angle, run)]),
            None => Term::Special(Special::Atan, rise),
        });
        // Each choice is settled by its first two tokens, so that nothing is parsed twice.
        let bare = just(Token::OpenRound).not().ignore_then(product.clone());
        let bracketed =
            select! { Token::Special(function) if function != Special::Atan => function }
                .then(in_round(expression.clone()));
        let other = bracketed.or(select! { Token::Special(function) => function }.then(bare));
        atan.or(other.map(|(function, argument)| Term::Special(function, argument))).boxed()
    }

    /// fold := ( "SUM" | "PROD" | "MAX" | "MIN" ) "(" ( clause ":" expression | expressions modifiers ) ")"
    fn fold(&'t self, place: &Rule<'t, Place>, expression: &Rule<'t, Expr>) -> Rule<'t, Term> {
        let with_clause = just(Token::OpenClause)
            .ignore_then(clause(place, expression))
            .then_ignore(colon())
            .then(expression.clone());
        let with_clause = with_clause
            .then_ignore(expect(Token::CloseRound, "`)`"))
            .map(|(clause, item)| (vec![item], vec![clause]));
        let inside =
            with_clause.or(in_round(list(expression).then(modifiers(place, expression)).boxed()));
        let fold = select! { Token::Fold(fold) => fold }.then(inside.labelled("`(`"));
        fold.map(|(fold, (items, modifiers))| Term::Fold(fold, items, modifiers)).boxed()
    }

    /// conditional := arm { "ELSE" arm } [ "ELSE" value ]
    /// arm := "IF" expression "THEN" value
    fn conditional(
        &'t self,
        value: &Rule<'t, Expr>,
        expression: &Rule<'t, Expr>,
    ) -> Rule<'t, Term> {
        let arm = just(Token::IfThen)
            .ignore_then(expression.clone())
            .then_ignore(expect(Token::Then, "THEN"))
            .then(value.clone());
        let otherwise =
            just(Token::Else).then(just(Token::IfThen).not()).ignore_then(value.clone());
        let conditional =
            arm.separated_by(just(Token::Else)).at_least(1).collect().then(otherwise.or_not());
        conditional.map(|(arms, otherwise)| Term::Conditional(arms, otherwise)).boxed()
    }
}
