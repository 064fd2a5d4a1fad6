//! Lowers DIAL's expressions, assignments and loops.

use rubout_core::control::{self, Bounds, Lower, Open, Style, Test};
use rubout_core::ir::{Op, Operator};
use rubout_core::number::{Number, Orderings};
use rubout_core::parsing::{Span, Spanned};
use rubout_core::program::{Builder, Destination};
use rubout_core::variables::Reg;

use super::Lowerer;
use super::workspace::Binding;
use crate::arithmetic::{self, CHARACTERS, Word};
use crate::error::{NameKind, SyntaxError, Warning};
use crate::service::{Dial, Service};
use crate::syntax::*;

impl<'m> Lower<'m> for Lowerer<'m, '_> {
    type Dialect = Dial;
    type Expr = Expr;
    type Place = Named;
    const STYLE: Style = Style { test: Test::Before, bounds: Bounds::Live };

    fn code(&mut self) -> &mut Builder<'m, Dial> {
        &mut self.code
    }

    fn value(&mut self, expr: &Expr) -> Reg {
        if !self.spend(1) {
            return self.code.whole(0);
        }
        let mark = self.code.at(expr.span).temporaries();
        match &*expr.kind {
            ExprKind::Number | ExprKind::Text => {
                let word = self.literal(expr);
                self.code.constant(word)
            }
            ExprKind::Named(named) => self.named(named),
            ExprKind::Negate(inner) if matches!(*inner.kind, ExprKind::Number) => {
                let word = self.signed_number(-1, inner.span);
                self.code.constant(word)
            }
            ExprKind::Negate(inner) => {
                let a = self.value(inner);
                self.code.negate(mark, a)
            }
            ExprKind::Chain(first, rest) => self.chain(first, rest),
            ExprKind::Relation(..) | ExprKind::Not(_) | ExprKind::Logic(..) => self.truth(expr),
            ExprKind::Assign(place, value) => {
                let value = self.held(value);
                match self.register(place) {
                    Some(dst) => self.code.emit(Op::Move { dst, src: value }),
                    None => self.store_element(place, value),
                }
                value
            }
            ExprKind::Block(statements) => self.block(statements),
            ExprKind::If(arms, otherwise) => self.choose(arms, otherwise.as_ref()),
            ExprKind::While(..) | ExprKind::For(..) => {
                // A loop's value is that of the last statement that it ran.
                let dst = self.code.temporary();
                self.code.emit(Op::Literal { dst, value: Word::ZERO });
                self.repeat(expr, |this, body| this.value_into(dst, body));
                dst
            }
            ExprKind::External(named) => self.external(named),
            ExprKind::Graphic(Graphic::Call(named, placement)) => {
                self.display_call(named, Some(placement), expr.span)
            }
            _ => {
                self.effect(expr);
                self.code.whole(0)
            }
        }
    }

    /// An arm of an IF, or the body of a loop, is a statement even when its value is wanted.
    fn value_into(&mut self, dst: Reg, statement: &Expr) {
        self.begin_statement(statement);
        let mark = self.code.temporaries();
        let value = self.value(statement);
        self.code.assign(mark, dst, value);
    }

    fn operand(&mut self, expr: &Expr) -> Option<Reg> {
        let word = match &*expr.kind {
            ExprKind::Named(named) if named.arguments.is_empty() => return self.register(named),
            ExprKind::Number => self.number(expr.span),
            ExprKind::Negate(inner) if matches!(*inner.kind, ExprKind::Number) => {
                self.signed_number(-1, inner.span)
            }
            _ => return None,
        };
        Some(self.code.constant(word))
    }

    fn branch(&mut self, condition: &Expr, when: bool, to: Destination) {
        match &*condition.kind {
            ExprKind::Block(inner) if let [inner] = &inner[..] => self.branch(inner, when, to),
            ExprKind::Not(inner) => self.branch(inner, !when, to),
            ExprKind::Relation(left, holds, right) => {
                let mark = self.code.temporaries();
                let (a, b) = (self.before(left, right), self.value(right));
                self.code.jump_if(a, holds.being(when), b, to);
                self.code.release(mark);
            }
            ExprKind::Logic(connective, conditions) if connective.settled_by() == when => {
                for inner in conditions {
                    self.branch(inner, when, to);
                }
            }
            ExprKind::Logic(connective, conditions) => {
                let settled = self.code.label();
                for inner in conditions {
                    self.branch(inner, connective.settled_by(), settled.into());
                }
                self.code.jump(to);
                self.code.place(settled);
            }
            _ => self.branch_on_value(condition, when, to),
        }
    }

    fn set(&mut self, place: &Named, expr: &Expr) {
        let mark = self.code.temporaries();
        let is_safe = place.arguments.iter().all(|subscript| self.is_pure(subscript));
        let value = if is_safe { self.value(expr) } else { self.held(expr) };
        match self.register(place) {
            Some(dst) => self.code.assign(mark, dst, value),
            None => self.store_element(place, value),
        }
        self.code.release(mark);
    }

    fn register(&mut self, place: &Named) -> Option<Reg> {
        match self.lookup(place.name) {
            Some(Binding::Variable(reg)) if place.arguments.is_empty() => Some(reg),
            _ => None,
        }
    }

    fn store_element(&mut self, place: &Named, src: Reg) {
        match self.lookup(place.name) {
            Some(Binding::Array(array)) => {
                let index = self.index(&array, place);
                self.code.emit(Op::Store { array: array.var, index, src });
            }
            other => {
                let wanted =
                    if place.arguments.is_empty() { NameKind::Variable } else { NameKind::Array };
                self.wrong_kind(other, place.name, wanted);
            }
        }
    }

    fn reload_element(&mut self, place: &Named, _last: Reg) -> Reg {
        self.named(place)
    }
}

impl Lowerer<'_, '_> {
    /// Lowers a statement whose value is not wanted.
    pub(super) fn effect(&mut self, statement: &Expr) {
        self.begin_statement(statement);
        let mark = self.code.at(statement.span).temporaries();
        match &*statement.kind {
            ExprKind::Nothing => {}
            ExprKind::Assign(place, value) => self.set(place, value),
            ExprKind::Block(statements) => {
                for inner in statements {
                    self.effect(inner);
                }
            }
            ExprKind::If(arms, otherwise) => self.conditional(arms, otherwise.as_ref()),
            ExprKind::While(..) | ExprKind::For(..) => self.repeat(statement, Self::effect),
            ExprKind::Type(items) => self.items(items, Service::Type),
            ExprKind::Graphic(graphic) => {
                self.warnings.note_dropped(statement.span);
                self.graphic(graphic, statement.span);
            }
            ExprKind::Interaction(interaction) => self.interaction(interaction, statement.span),
            ExprKind::Relation(left, Orderings::EQUAL, _)
                if let ExprKind::Named(named) = &*left.kind =>
            {
                self.error(SyntaxError::Comparison(self.name(named.name)), statement.span);
            }
            _ if self.is_pure(statement) => {
                self.warnings.add(Spanned::new(Warning::UnusedValue, statement.span));
                self.value(statement);
            }
            ExprKind::Named(_) => {
                self.warnings.note_dropped(statement.span);
                self.value(statement);
            }
            _ => _ = self.value(statement),
        }
        self.code.release(mark);
    }

    fn conditional(&mut self, arms: &[(Expr, Expr)], otherwise: Option<&Expr>) {
        let end = self.code.label();
        for (index, (condition, body)) in arms.iter().enumerate() {
            let next = self.code.label();
            self.branch(condition, false, next.into());
            self.effect(body);
            if index + 1 < arms.len() || otherwise.is_some() {
                self.code.jump(end);
            }
            self.code.place(next);
        }
        if let Some(body) = otherwise {
            self.effect(body);
        }
        self.code.place(end);
    }

    fn repeat(&mut self, statement: &Expr, lower_body: impl FnOnce(&mut Self, &Expr)) {
        let (open, body): (Open, _) = match &*statement.kind {
            ExprKind::While(condition, body) => (control::open_repeat(self, condition, true), body),
            ExprKind::For(counter, section, body) => {
                // What is lowered again counts by its length, since it may hold strings and blocks.
                let repeated = section.by.iter().chain(&section.to).map(|expr| expr.span);
                self.spend(repeated.chain([counter.span]).map(|span| span.range().len()).sum());
                (control::open_for(self, counter, std::slice::from_ref(section)), body)
            }
            _ => return,
        };
        lower_body(self, body);
        control::close(self.code.at(statement.span), open);
    }

    fn literal(&mut self, expr: &Expr) -> Word {
        if matches!(*expr.kind, ExprKind::Number) {
            return self.number(expr.span);
        }
        let codes: Option<Vec<u8>> = self.string(expr.span).chars().map(arithmetic::code).collect();
        codes.filter(|codes| codes.len() <= CHARACTERS).map(Word::pack).unwrap_or_else(|| {
            self.error(SyntaxError::String, expr.span);
            Word::ZERO
        })
    }

    pub(super) fn string(&self, quoted: Span) -> &str {
        self.code.source().slice(Span { start: quoted.start + 1, end: quoted.end - 1 })
    }

    /// Whether working something out certainly changes no variable.
    fn is_pure(&self, expr: &Expr) -> bool {
        match &*expr.kind {
            ExprKind::Number | ExprKind::Text => true,
            ExprKind::Named(named) => {
                !matches!(self.lookup(named.name), Some(Binding::Procedure(_)))
                    && named.arguments.iter().all(|inner| self.is_pure(inner))
            }
            ExprKind::Negate(inner) | ExprKind::Not(inner) => self.is_pure(inner),
            ExprKind::Relation(left, _, right) => self.is_pure(left) && self.is_pure(right),
            ExprKind::Block(inner) => inner.iter().all(|inner| self.is_pure(inner)),
            ExprKind::Chain(first, rest) => {
                self.is_pure(first) && rest.iter().all(|(_, inner)| self.is_pure(inner))
            }
            _ => false,
        }
    }

    /// Lowers a value that is used only after `next` has been worked out.
    pub(super) fn before(&mut self, expr: &Expr, next: &Expr) -> Reg {
        if self.is_pure(next) { self.value(expr) } else { self.held(expr) }
    }

    fn chain(&mut self, first: &Expr, rest: &[(Operator, Expr)]) -> Reg {
        let mark = self.code.temporaries();
        let mut value = self.before(first, rest.first().map_or(first, |(_, second)| second));
        for (operator, operand) in rest {
            let b = self.value(operand);
            value = self.code.at(first.span.to(operand.span)).arithmetic(mark, value, *operator, b);
        }
        value
    }

    /// A condition as a value.
    fn truth(&mut self, condition: &Expr) -> Reg {
        let (dst, end) = (self.code.temporary(), self.code.label());
        self.code.emit(Op::Literal { dst, value: Word::ZERO });
        self.branch(condition, false, end.into());
        self.code.emit(Op::Literal { dst, value: Word::TRUE });
        self.code.place(end);
        dst
    }
}
