//! Lowers CAL's expressions.

use rubout_core::control::{Bounds, Lower, Style, Test};
use rubout_core::decimal::math;
use rubout_core::error::MathError;
use rubout_core::ir::{Op, Operator};
use rubout_core::number::Orderings;
use rubout_core::parsing::Span;
use rubout_core::program::{Builder, Destination, Temporaries};
use rubout_core::variables::{Passed, Reg};

use super::Lowerer;
use crate::arithmetic::{self, Value};
use crate::error::Misuse;
use crate::service::{Callee, Element, Sds940, Service};
use crate::syntax::*;

impl<'m> Lower<'m> for Lowerer<'m> {
    type Dialect = Sds940;
    type Expr = Expr;
    type Place = Place;
    const STYLE: Style = Style { test: Test::Before, bounds: Bounds::Fixed };

    fn code(&mut self) -> &mut Builder<'m, Sds940> {
        &mut self.code
    }

    /// A millionth.
    fn leeway(&self) -> Option<Value> {
        math::from_parts(1, -6).and_then(Value::new).ok()
    }

    fn value(&mut self, expr: &Expr) -> Reg {
        let mark = self.code.temporaries();
        let value = match expr.term() {
            Term::Number(Some(value)) => self.code.constant(*value),
            Term::Number(None) => {
                self.code.at(expr.span());
                self.fail(MathError::Overflow);
                self.code.whole(0)
            }
            Term::LineOnPage => {
                let dst = self.code.temporary();
                self.code.service(Service::LineOnPage(dst));
                dst
            }
            Term::Place(place) => self.load(place),
            Term::Group(inner) => self.value(inner),
            Term::Negate(inner) => {
                let a = self.value(inner);
                self.code.negate(mark, a)
            }
            Term::Not(inner) => {
                let (a, zero) = (self.value(inner), self.code.whole(0));
                self.binary(mark, a, Binary::Relation(Orderings::EQUAL), zero)
            }
            Term::Chain(first, rest) => self.chain(first, rest),
            Term::Special(function, argument) => {
                let a = self.retriable(argument);
                let dst = self.code.at(expr.span()).result(mark);
                self.code.emit(Op::Unary { dst, a, function: arithmetic::special(*function) });
                dst
            }
            Term::Replace(place, value) => {
                let value = self.held(value);
                self.store(place, self.code.temporaries(), value);
                value
            }
            Term::Conditional(arms, otherwise) => self.choose(arms, otherwise.as_ref()),
            Term::Where(inner, settings) => {
                for (place, value) in settings {
                    self.set(place, value);
                }
                self.value(inner)
            }
            Term::Fold(fold, items, modifiers) => self.fold(*fold, items, modifiers, expr.span()),
            Term::Call(name, arguments) => self.call(*name, arguments, expr.span()),
        };
        self.code.at(expr.span());
        value
    }

    fn branch(&mut self, condition: &Expr, when: bool, to: Destination) {
        match condition.term() {
            Term::Group(inner) => self.branch(inner, when, to),
            Term::Not(inner) => self.branch(inner, !when, to),
            Term::Chain(left, rest) if let [(Binary::Relation(holds), right)] = &rest[..] => {
                let mark = self.code.temporaries();
                let (a, b) = (self.before(left, right.has_effects()), self.value(right));
                self.code.at(condition.span()).jump_if(a, holds.being(when), b, to);
                self.code.release(mark);
            }
            _ => self.branch_on_value(condition, when, to),
        }
    }

    fn set(&mut self, place: &Place, expr: &Expr) {
        let mark = self.code.temporaries();
        let register = self.register(place);
        let value = self.before(expr, place.subscripts.iter().any(Expr::has_effects));
        match register {
            Some(dst) => self.code.assign(mark, dst, value),
            None => self.store_element(place, value),
        }
        self.code.release(mark);
    }

    /// The variable is about to be set, so it is first checked for being a function or on the drum.
    fn register(&mut self, place: &Place) -> Option<Reg> {
        if !place.subscripts.is_empty() {
            return None;
        }
        let var = self.variable(place.name);
        self.code.at(place.span).once(Service::MaySet(var));
        Some(var.reg())
    }

    fn store_element(&mut self, place: &Place, src: Reg) {
        let element = self.element(place);
        match *element.subscripts {
            [index] => self.code.emit(Op::Store { array: element.var, index, src }),
            _ => self.code.service(Service::Store(element.clone(), src)),
        }
        if let Some(last) = self.loop_element(place) {
            for (&dst, &src) in last.subscripts.iter().zip(&*element.subscripts) {
                self.code.emit(Op::Move { dst, src });
            }
        }
    }

    /// The subscripts are worked out on each pass, so the sum may go to another element than this.
    fn reload_element(&mut self, place: &Place, last: Reg) -> Reg {
        match self.loop_element(place) {
            Some(element) => {
                let mark = self.code.at(place.span).temporaries();
                self.fetch(element, mark)
            }
            None => last,
        }
    }
}

impl Lowerer<'_> {
    /// Lowers a value that is used only after others, which may change variables.
    fn before(&mut self, expr: &Expr, others_have_effects: bool) -> Reg {
        if others_have_effects { self.held(expr) } else { self.value(expr) }
    }

    /// Lowers a value that the next instruction may refuse. GO then works it out again, even if
    /// that takes a call, since nothing else could give another value.
    pub(super) fn retriable(&mut self, expr: &Expr) -> Reg {
        let (start, value) = (self.code.here(), self.value(expr));
        if expr.has_effects() {
            self.code.retry_from(start);
        }
        value
    }

    /// Works out a place's subscripts.
    pub(super) fn element(&mut self, place: &Place) -> Element {
        let has_effects = place.subscripts.iter().skip(1).any(Expr::has_effects);
        let subscripts =
            place.subscripts.iter().map(|subscript| self.before(subscript, has_effects)).collect();
        self.code.at(place.span);
        Element { var: self.variable(place.name), subscripts }
    }

    fn load(&mut self, place: &Place) -> Reg {
        if place.subscripts.is_empty() {
            return self.variable(place.name).reg();
        }
        let mark = self.code.temporaries();
        let element = self.element(place);
        self.fetch(element, mark)
    }

    /// Reads an element, and frees the temporaries made since `mark`.
    fn fetch(&mut self, element: Element, mark: Temporaries) -> Reg {
        let dst = self.code.result(mark);
        match *element.subscripts {
            [index] => self.code.emit(Op::Load { dst, array: element.var, index }),
            _ => self.code.service(Service::Fetch(element, dst)),
        }
        dst
    }

    /// Stores `value` in a place, and frees the temporaries made since `mark`.
    pub(super) fn store(&mut self, place: &Place, mark: Temporaries, value: Reg) {
        match self.register(place) {
            Some(dst) => self.code.emit(Op::Move { dst, src: value }),
            None => self.store_element(place, value),
        }
        self.code.release(mark);
    }

    fn chain(&mut self, first: &Expr, rest: &[(Binary, Expr)]) -> Reg {
        let mark = self.code.temporaries();
        let mut value =
            self.before(first, rest.first().is_some_and(|(_, second)| second.has_effects()));
        for (operator, operand) in rest {
            let b = self.retriable(operand);
            self.code.at(first.span().to(operand.span()));
            value = self.binary(mark, value, *operator, b);
        }
        value
    }

    fn binary(&mut self, mark: Temporaries, a: Reg, operator: Binary, b: Reg) -> Reg {
        let dst = self.code.result(mark);
        self.code.emit(match operator {
            Binary::Arithmetic(operator) => operator.op(dst, a, b),
            Binary::Relation(when) => Op::Test { dst, a, b, when },
            Binary::Power => Op::Binary { dst, a, b, function: arithmetic::power },
            Binary::Modulo => Op::Binary { dst, a, b, function: arithmetic::modulo },
            Binary::Angle => Op::Binary { dst, a, b, function: arithmetic::angle },
        });
        dst
    }

    /// SUM, PROD, MAX or MIN. Each variable of a FOR gets its old value back afterwards.
    fn fold(&mut self, fold: Fold, items: &[Expr], modifiers: &[Modifier], span: Span) -> Reg {
        let start = self.code.here();
        let first = self.code.whole((fold == Fold::Product).into());
        let (total, is_begun) = (self.code.temporary(), self.code.temporary());
        self.code.emit(Op::Move { dst: total, src: first });
        self.code.emit(Op::Move { dst: is_begun, src: first });
        let mark = self.code.temporaries();
        let mut preserved = 0;
        for modifier in modifiers {
            if let Modifier::For(place, _) = modifier {
                let element = self.element(place);
                self.code.service(Service::Preserve(element));
                self.code.release(mark);
                preserved += 1;
            }
        }
        self.with_modifiers(modifiers, |this| {
            for item in items {
                this.fold_in(fold, item, total, is_begun);
            }
        });
        for _ in 0..preserved {
            self.code.service(Service::Restore);
        }
        if matches!(fold, Fold::Max | Fold::Min) {
            let done = self.code.label();
            self.code.at(span).jump_if(is_begun, Orderings::GREATER, first, done);
            self.code.retry_from(start);
            self.fail(Misuse::NoValues);
            self.code.place(done);
        }
        total
    }

    fn fold_in(&mut self, fold: Fold, item: &Expr, total: Reg, is_begun: Reg) {
        let mark = self.code.temporaries();
        let value = self.value(item);
        let code = &mut self.code;
        match fold {
            Fold::Sum => code.emit(Operator::Add.op(total, total, value)),
            Fold::Product => code.emit(Operator::Multiply.op(total, total, value)),
            Fold::Max | Fold::Min => {
                let better = if fold == Fold::Max { Orderings::GREATER } else { Orderings::LESS };
                let (take, keep, one) = (code.label(), code.label(), code.whole(1));
                code.jump_if(is_begun, Orderings::LESS, one, take);
                code.jump_if(value, better.opposite(), total, keep);
                code.place(take);
                code.emit(Op::Move { dst: total, src: value });
                code.emit(Op::Move { dst: is_begun, src: one });
                code.place(keep);
            }
        }
        code.release(mark);
    }

    /// A function may be the host's as well as CAL's, unless its name is too long for a variable.
    pub(super) fn callee(&mut self, name: Span) -> Callee {
        let text = self.text(name);
        let var = crate::source::is_variable_name(&text).then(|| self.variable(name));
        Callee { var, host: self.functions.id(&text) }
    }

    fn call(&mut self, name: Span, arguments: &[Expr], span: Span) -> Reg {
        let live = self.code.temporaries();
        let has_effects = arguments.iter().skip(1).any(Expr::has_effects);
        let arguments = arguments.iter().map(|argument| match argument.term() {
            Term::Place(place) if place.subscripts.is_empty() => {
                Passed::Name(self.variable(place.name))
            }
            _ => Passed::Value(self.before(argument, has_effects)),
        });
        let (arguments, callee) = (arguments.collect(), self.callee(name));
        let dst = self.code.at(span).result(live);
        self.code.service(Service::Call { callee, arguments, dst, live });
        dst
    }
}
