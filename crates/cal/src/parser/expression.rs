//! CAL's expressions and modifiers, which each contain the other.

use rubout_core::control::{Guard, Section};
use rubout_core::decimal::math;
use rubout_core::ir::Operator;
use rubout_core::number::Orderings;

use super::reader::{Parsed, Reader};
use crate::arithmetic::{self, Value};
use crate::lexer::Token;
use crate::syntax::*;

/// How tightly an operator binds, from the loosest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd)]
enum Level {
    /// A NOT between two values, which means AND NOT.
    Without,
    Either,
    Both,
    Comparison,
    Sum,
    Product,
    Power,
    /// No operator at all.
    Operand,
}

impl Level {
    fn tighter(self) -> Self {
        match self {
            Self::Without => Self::Either,
            Self::Either => Self::Both,
            Self::Both => Self::Comparison,
            Self::Comparison => Self::Sum,
            Self::Sum => Self::Product,
            Self::Product => Self::Power,
            Self::Power | Self::Operand => Self::Operand,
        }
    }
}

fn operator(token: Token) -> Option<(Level, Binary)> {
    Some(match token {
        Token::Not => (Level::Without, Binary::Arithmetic(Operator::Multiply)),
        Token::Or => (Level::Either, Binary::Arithmetic(Operator::Add)),
        Token::And => (Level::Both, Binary::Arithmetic(Operator::Multiply)),
        Token::Equals => (Level::Comparison, Binary::Relation(Orderings::EQUAL)),
        Token::Relation(when) => (Level::Comparison, Binary::Relation(when)),
        Token::Plus => (Level::Sum, Binary::Arithmetic(Operator::Add)),
        Token::Minus => (Level::Sum, Binary::Arithmetic(Operator::Subtract)),
        Token::Star => (Level::Product, Binary::Arithmetic(Operator::Multiply)),
        Token::Slash => (Level::Product, Binary::Arithmetic(Operator::Divide)),
        Token::Mod => (Level::Product, Binary::Modulo),
        Token::Power => (Level::Power, Binary::Power),
        _ => return None,
    })
}

impl Reader<'_, '_, '_> {
    /// expression := value { "WHERE" settings }
    ///
    /// The later of two WHEREs is done first.
    pub(super) fn expression(&mut self) -> Parsed<Expr> {
        self.nested(|this| {
            let (start, value, mut settings) = (this.position(), this.value()?, Vec::new());
            while this.take(Token::Where) {
                let mut first = this.settings(Self::value)?;
                first.append(&mut settings);
                settings = first;
            }
            Ok(if settings.is_empty() {
                value
            } else {
                Expr::new(Term::Where(value, settings), this.since(start))
            })
        })
    }

    pub(super) fn expressions(&mut self) -> Parsed<Vec<Expr>> {
        self.list(Self::expression)
    }

    /// The same, or none if no value comes next.
    pub(super) fn any_expressions(&mut self) -> Parsed<Vec<Expr>> {
        let start = self.position();
        self.expressions().or_else(|mismatch| {
            if mismatch.token == start { Ok(Vec::new()) } else { Err(mismatch) }
        })
    }

    /// settings := setting { "&" setting }
    fn settings(&mut self, value: fn(&mut Self) -> Parsed<Expr>) -> Parsed<Vec<(Place, Expr)>> {
        let mut settings = vec![self.setting(value)?];
        while self.take(Token::Ampersand) {
            settings.push(self.setting(value)?);
        }
        Ok(settings)
    }

    /// setting := place ( "=" | "←" ) value
    pub(super) fn setting(
        &mut self,
        value: fn(&mut Self) -> Parsed<Expr>,
    ) -> Parsed<(Place, Expr)> {
        let place = self.place()?;
        if !self.take(Token::Replace) {
            self.expect(Token::Equals, "`=`")?;
        }
        Ok((place, value(self)?))
    }

    /// place := name [ "(" expressions ")" ]
    pub(super) fn place(&mut self) -> Parsed<Place> {
        let (start, name) = (self.position(), self.name()?);
        let subscripts = self.after(Token::OpenRound, |this| this.closed(Self::expressions))?;
        Ok(Place { name, subscripts: subscripts.unwrap_or_default(), span: self.since(start) })
    }

    /// Applies a rule, and then wants a `)`.
    fn closed<O>(&mut self, rule: fn(&mut Self) -> Parsed<O>) -> Parsed<O> {
        let inside = rule(self)?;
        self.expect(Token::CloseRound, "`)`").map(|_| inside)
    }

    fn value(&mut self) -> Parsed<Expr> {
        self.chain(Level::Without)
    }

    /// chain := prefixed { operator chain }, with no operator that is looser than `loosest`
    fn chain(&mut self, loosest: Level) -> Parsed<Expr> {
        let (start, mut value) = (self.position(), self.prefixed(loosest)?);
        while let Some((level, _)) = self.peek().and_then(operator).filter(|it| it.0 >= loosest) {
            let mut rest = Vec::new();
            while let Some((_, operator)) =
                self.peek().and_then(operator).filter(|it| it.0 == level)
            {
                self.skip();
                let next = self.chain(level.tighter())?;
                let span = next.span;
                rest.push((
                    operator,
                    if level == Level::Without { Expr::new(Term::Not(next), span) } else { next },
                ));
            }
            value = Expr::new(Term::Chain(value, rest), self.since(start));
        }
        Ok(value)
    }

    /// prefixed := "NOT" comparison | { "+" | "-" } power | operand
    fn prefixed(&mut self, loosest: Level) -> Parsed<Expr> {
        let (start, mut is_negative) = (self.position(), false);
        if loosest <= Level::Comparison && self.take(Token::Not) {
            let inner = self.nested(|this| this.chain(Level::Comparison))?;
            return Ok(Expr::new(Term::Not(inner), self.since(start)));
        }
        while let Some(sign @ (Token::Plus | Token::Minus)) = self.peek() {
            self.skip();
            is_negative ^= sign == Token::Minus;
        }
        if self.position() == start {
            return self.operand();
        }
        let inner = self.chain(if loosest == Level::Operand { loosest } else { Level::Power })?;
        Ok(Expr::new(
            if is_negative { Term::Negate(inner) } else { Term::Group(inner) },
            self.since(start),
        ))
    }

    /// operand := number | "PI" | "$" | "(" expression ")" | special | fold | conditional
    ///          | name "[" [ expressions ] "]" | place [ "←" value ]
    fn operand(&mut self) -> Parsed<Expr> {
        let start = self.position();
        let term = match *self.ahead() {
            [Token::Variable, Token::OpenSquare, ..] | [Token::Word, ..] => {
                let name = self.skip();
                self.expect(Token::OpenSquare, "`[`")?;
                let arguments = self.any_expressions()?;
                self.expect(Token::CloseSquare, "`]`")?;
                Term::Call(name, arguments)
            }
            [Token::Variable, ..] => {
                match (self.place()?, self.after(Token::Replace, Self::inner_value)?) {
                    (place, Some(value)) => Term::Replace(place, value),
                    (place, None) => Term::Place(place),
                }
            }
            [Token::Number, ..] => {
                let number = arithmetic::read(self.spelling());
                self.skip();
                Term::Number(number)
            }
            [Token::Special(function), ..] => self.special(function)?,
            [Token::Fold(fold), ..] => self.fold(fold)?,
            [Token::IfThen, ..] => self.conditional()?,
            _ if self.take(Token::Pi) => Term::Number(Value::new(math::PI).ok()),
            _ if self.take(Token::Dollar) => Term::LineOnPage,
            _ if self.take(Token::OpenRound) => Term::Group(self.closed(Self::expression)?),
            _ => return self.fail("a value"),
        };
        Ok(Expr::new(term, self.since(start)))
    }

    fn inner_value(&mut self) -> Parsed<Expr> {
        self.nested(Self::value)
    }

    /// special := "ATAN" "(" expression [ "," expression ] ")" | function ( "(" expression ")" | product )
    fn special(&mut self, function: Special) -> Parsed<Term> {
        self.skip();
        if !self.take(Token::OpenRound) {
            return Ok(Term::Special(function, self.nested(|this| this.chain(Level::Product))?));
        }
        let argument = self.expression()?;
        let term = match function == Special::Atan && self.take(Token::Comma) {
            true => Term::Chain(argument, vec![(Binary::Angle, self.expression()?)]),
            false => Term::Special(function, argument),
        };
        self.expect(Token::CloseRound, "`)`").map(|_| term)
    }

    /// fold := ( "SUM" | "PROD" | "MAX" | "MIN" ) "(" ( clause ":" expression | expressions modifiers ) ")"
    fn fold(&mut self, fold: Fold) -> Parsed<Term> {
        self.skip();
        let term = if self.take(Token::OpenClause) {
            let (clause, _) = (self.clause()?, self.colon()?);
            Term::Fold(fold, vec![self.expression()?], vec![clause])
        } else {
            self.expect(Token::OpenRound, "`(`")?;
            Term::Fold(fold, self.expressions()?, self.modifiers()?)
        };
        self.expect(Token::CloseRound, "`)`").map(|_| term)
    }

    /// conditional := "IF" expression "THEN" value [ "ELSE" ( conditional | value ) ]
    fn conditional(&mut self) -> Parsed<Term> {
        let mut arms = Vec::new();
        while self.take(Token::IfThen) {
            let (condition, _) = (self.expression()?, self.expect(Token::Then, "THEN")?);
            arms.push((condition, self.inner_value()?));
            if !self.take(Token::Else) {
                return Ok(Term::Conditional(arms, None));
            }
        }
        Ok(Term::Conditional(arms, Some(self.inner_value()?)))
    }

    /// modifiers := { [ "," ] ( ( "IF" | "UNLESS" ) expression | guard | "FOR" clause | "WHERE" settings ) }
    pub(super) fn modifiers(&mut self) -> Parsed<Vec<Modifier>> {
        let mut modifiers = Vec::new();
        loop {
            let has_comma = self.take(Token::Comma);
            modifiers.push(match self.guard(Token::If, Token::Unless)? {
                Some(guard) => Modifier::Once(guard),
                None if let Some(guard) = self.guard(Token::While, Token::Until)? => {
                    Modifier::Repeat(guard)
                }
                None if self.take(Token::For) => self.clause()?,
                None if self.take(Token::Where) => {
                    Modifier::Where(self.settings(Self::expression)?)
                }
                None if has_comma => return self.fail("more after the comma"),
                None => return Ok(modifiers),
            });
        }
    }

    /// guard := ( runs | stops ) expression
    fn guard(&mut self, runs: Token, stops: Token) -> Parsed<Option<Guard<Expr>>> {
        let runs = self.take(runs);
        (runs || self.take(stops)).then(|| Ok(Guard(self.expression()?, runs))).transpose()
    }

    /// clause := place "=" section { "," section }
    fn clause(&mut self) -> Parsed<Modifier> {
        let (place, _) = (self.place()?, self.expect(Token::Equals, "`=`")?);
        Ok(Modifier::For(place, self.list(Self::section)?))
    }

    /// section := expression [ [ "BY" expression ] ( "TO" expression [ guard ] | guard ) ]
    fn section(&mut self) -> Parsed<Section<Expr>> {
        let (from, by) = (self.expression()?, self.after(Token::By, Self::expression)?);
        let to = self.after(Token::To, Self::expression)?;
        let guard = self.guard(Token::While, Token::Until)?;
        if by.is_some() && to.is_none() && guard.is_none() {
            return self.fail("TO, WHILE or UNTIL");
        }
        Ok(Section { from, by, to, guard })
    }
}
