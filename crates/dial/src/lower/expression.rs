//! Lowers DIAL's expressions, assignments, loops and calls.

use rubout_core::control::{self, Bounds, Lower, Open, Style, Test};
use rubout_core::ir::{Op, Operator, Scope};
use rubout_core::number::{Number, Orderings};
use rubout_core::parsing::Span;
use rubout_core::program::{Builder, Destination, Temporaries};
use rubout_core::variables::Reg;

use super::Lowerer;
use super::workspace::{Array, Meaning, Procedure};
use crate::arithmetic::{self, CHARACTERS, Word};
use crate::error::{Kind, Mistake};
use crate::service::{Dial, Lent, Reserved, Service};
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
        let mark = self.code.at(expr.span).temporaries();
        match &*expr.term {
            Term::Number | Term::Text => {
                let word = self.literal(expr);
                self.code.constant(word)
            }
            Term::Named(named) => self.named(named),
            Term::Negate(inner) => {
                let a = self.value(inner);
                self.code.negate(mark, a)
            }
            Term::Chain(first, rest) => self.chain(first, rest),
            Term::Relation(..) | Term::Not(_) | Term::Logic(..) => self.truth(expr),
            Term::Assign(place, value) => {
                let value = self.held(value);
                match self.register(place) {
                    Some(dst) => self.code.emit(Op::Move { dst, src: value }),
                    None => self.store_element(place, value),
                }
                value
            }
            Term::Block(statements) => self.block(statements),
            Term::If(arms, otherwise) => self.choose(arms, otherwise.as_ref()),
            Term::While(..) | Term::For(..) => {
                // A loop's value is that of the last statement that it ran.
                let dst = self.code.temporary();
                self.code.emit(Op::Literal { dst, value: Word::ZERO });
                self.repeat(expr, |this, body| this.value_into(dst, body));
                dst
            }
            Term::External(named) => self.external(named),
            Term::Graphic(Graphic::Call(named, placing)) => {
                self.display_call(named, Some(placing), expr.span)
            }
            _ => {
                self.effect(expr);
                self.code.whole(0)
            }
        }
    }

    fn operand(&mut self, expr: &Expr) -> Option<Reg> {
        let word = match &*expr.term {
            Term::Named(named) if named.arguments.is_empty() => return self.register(named),
            Term::Number => self.number(expr.span),
            Term::Negate(inner) if matches!(*inner.term, Term::Number) => {
                Word::wrapping(-self.number(inner.span).get())
            }
            _ => return None,
        };
        Some(self.code.constant(word))
    }

    fn branch(&mut self, condition: &Expr, when: bool, to: Destination) {
        match &*condition.term {
            Term::Block(inner) if let [inner] = &inner[..] => self.branch(inner, when, to),
            Term::Not(inner) => self.branch(inner, !when, to),
            Term::Relation(left, holds, right) => {
                let mark = self.code.temporaries();
                let (a, b) = (self.before(left, right), self.value(right));
                self.code.jump_if(a, holds.being(when), b, to);
                self.code.release(mark);
            }
            Term::Logic(settles, conditions) if *settles == when => {
                conditions.iter().for_each(|inner| self.branch(inner, when, to))
            }
            Term::Logic(settles, conditions) => {
                let settled = self.code.label();
                conditions.iter().for_each(|inner| self.branch(inner, *settles, settled.into()));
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
        match self.meaning(place.name) {
            Some(Meaning::Variable(reg)) if place.arguments.is_empty() => Some(reg),
            _ => None,
        }
    }

    fn store_element(&mut self, place: &Named, src: Reg) {
        match self.meaning(place.name) {
            Some(Meaning::Array(array)) => {
                let index = self.index(&array, place);
                self.code.emit(Op::Store { array: array.var, index, src });
            }
            other => {
                _ = self.wrong_kind(
                    other,
                    place.name,
                    if place.arguments.is_empty() { Kind::Variable } else { Kind::Array },
                )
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
        let mark = self.code.at(statement.span).temporaries();
        match &*statement.term {
            Term::Nothing => {}
            Term::Assign(place, value) => self.set(place, value),
            Term::Block(statements) => statements.iter().for_each(|inner| self.effect(inner)),
            Term::If(arms, otherwise) => self.conditional(arms, otherwise.as_ref()),
            Term::While(..) | Term::For(..) => self.repeat(statement, Self::effect),
            Term::Type(items) => self.items(items, Service::Type),
            Term::Graphic(graphic) => {
                self.slips.note_dropped(statement.span);
                self.graphic(graphic, statement.span);
            }
            Term::Interaction(interaction) => self.interaction(interaction, statement.span),
            Term::Relation(left, Orderings::EQUAL, _) if let Term::Named(named) = &*left.term => {
                self.refuse(Mistake::Comparison(self.name(named.name)), statement.span);
            }
            _ if self.is_pure(statement) => {
                self.slips.note_unused(statement.span);
                self.value(statement);
            }
            Term::Named(_) => {
                self.slips.note_dropped(statement.span);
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
        otherwise.into_iter().for_each(|body| self.effect(body));
        self.code.place(end);
    }

    fn repeat(&mut self, statement: &Expr, lower_body: impl FnOnce(&mut Self, &Expr)) {
        let (open, body): (Open, _) = match &*statement.term {
            Term::While(condition, body) => (control::open_repeat(self, condition, true), body),
            Term::For(counter, section, body) => {
                (control::open_for(self, counter, std::slice::from_ref(section)), body)
            }
            _ => return,
        };
        lower_body(self, body);
        control::close(self.code.at(statement.span), open);
    }

    fn literal(&mut self, expr: &Expr) -> Word {
        if matches!(*expr.term, Term::Number) {
            return self.number(expr.span);
        }
        let codes: Option<Vec<u8>> = self.string(expr.span).chars().map(arithmetic::code).collect();
        codes.filter(|codes| codes.len() <= CHARACTERS).map(Word::pack).unwrap_or_else(|| {
            self.refuse(Mistake::String, expr.span);
            Word::ZERO
        })
    }

    pub(super) fn string(&self, quoted: Span) -> &str {
        self.code.source().slice(Span { start: quoted.start + 1, end: quoted.end - 1 })
    }

    /// Whether working something out certainly changes no variable.
    fn is_pure(&self, expr: &Expr) -> bool {
        match &*expr.term {
            Term::Number | Term::Text => true,
            Term::Named(named) => {
                !matches!(self.meaning(named.name), Some(Meaning::Procedure(_)))
                    && named.arguments.iter().all(|inner| self.is_pure(inner))
            }
            Term::Negate(inner) | Term::Not(inner) => self.is_pure(inner),
            Term::Relation(left, _, right) => self.is_pure(left) && self.is_pure(right),
            Term::Block(inner) => inner.iter().all(|inner| self.is_pure(inner)),
            Term::Chain(first, rest) => {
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

    fn named(&mut self, named: &Named) -> Reg {
        let mark = self.code.temporaries();
        match (self.meaning(named.name), &named.arguments[..]) {
            (Some(Meaning::Variable(reg)), []) => reg,
            (Some(Meaning::Characters(word)), []) => self.code.constant(word),
            (Some(Meaning::Array(array)), _) => {
                let index = self.index(&array, named);
                let dst = self.code.result(mark);
                self.code.emit(Op::Load { dst, array: array.var, index });
                dst
            }
            (Some(Meaning::Procedure(Procedure { size: Some(_), .. })), _) => {
                self.display_call(named, None, named.span)
            }
            (Some(Meaning::Procedure(procedure)), _) => {
                self.arguments(procedure, named);
                self.call(procedure, mark, named.span)
            }
            (Some(Meaning::ScreenSize), []) => {
                let dst = self.code.temporary();
                self.code.service(Service::ScreenSize(dst));
                dst
            }
            (Some(Meaning::Scaled(axis)), [name]) => {
                let name = self.value(name);
                let dst = self.code.result(mark);
                self.code.service(Service::Scaled { axis, name, dst });
                dst
            }
            (Some(Meaning::Scaled(_)), _) => self.refuse(
                Mistake::Subscripts(self.name(named.name), "one name".to_owned()),
                named.span,
            ),
            (external @ Some(Meaning::External(..)), _) => {
                self.wrong_kind(external, named.name, Kind::Uncalled)
            }
            (other, arguments) => {
                arguments.iter().for_each(|argument| _ = self.value(argument));
                self.wrong_kind(other, named.name, Kind::Bracketed)
            }
        }
    }

    /// Works out which element of an array is meant. The bounds of one with a single subscript are
    /// checked by the evaluator.
    fn index(&mut self, array: &Array, named: &Named) -> Reg {
        if named.arguments.is_empty() && self.name(named.name) == Reserved::Text.name() {
            return self.code.whole(1);
        }
        if named.arguments.len() != array.bounds.len() {
            let wanted = if array.bounds.len() == 1 {
                "1 subscript".to_owned()
            } else {
                format!("{} subscripts", array.bounds.len())
            };
            return self.refuse(Mistake::Subscripts(self.name(named.name), wanted), named.span);
        }
        let (mark, mut stride) = (self.code.temporaries(), 1);
        let mut index = None;
        for (subscript, &bound) in named.arguments.iter().zip(&*array.bounds) {
            let inner = self.code.temporaries();
            let mut a = self.value(subscript);
            if array.bounds.len() > 1 {
                let b = self.code.constant(Word::wrapping(bound));
                let dst = self.code.at(subscript.span).result(inner);
                self.code.emit(Op::Binary { dst, a, b, function: arithmetic::checked_subscript });
                a = dst;
            }
            if let Some(sum) = index {
                let [one, step] =
                    [1, stride].map(|constant| self.code.constant(Word::wrapping(constant)));
                self.code.emit(Operator::Subtract.op(a, a, one));
                self.code.emit(Operator::Multiply.op(a, a, step));
                a = self.code.arithmetic(mark, sum, Operator::Add, a);
            }
            (index, stride) = (Some(a), stride.saturating_mul(bound));
        }
        self.code.at(named.span);
        index.unwrap_or_else(|| self.code.whole(0))
    }

    /// Puts a value for each of a procedure's formals in a new temporary. Those that have no
    /// argument get zero.
    pub(super) fn arguments(&mut self, procedure: Procedure, named: &Named) {
        let formals = procedure.formals.unwrap_or_else(|| {
            self.refuse(Mistake::Undefined(self.name(named.name)), named.name);
            named.arguments.len()
        });
        if named.arguments.len() > formals {
            self.refuse(Mistake::Arguments(self.name(named.name), formals), named.span);
        }
        for index in 0..formals.max(named.arguments.len()) {
            let mark = self.code.temporaries();
            let value = match named.arguments.get(index) {
                Some(argument) => self.value(argument),
                None => self.code.whole(0),
            };
            self.code.collect(mark, value);
        }
    }

    /// Calls a procedure, whose arguments are the temporaries made since `mark`.
    pub(super) fn call(&mut self, procedure: Procedure, mark: Temporaries, span: Span) -> Reg {
        self.slips.note_call(procedure.number, span);
        let label = self.label(procedure.number);
        self.code.at(span).call(mark, label, Scope::Function);
        self.code.temporary()
    }

    /// CALL. A variable, an element or a whole array is passed by reference.
    fn external(&mut self, named: &Named) -> Reg {
        let mark = self.code.temporaries();
        let arguments = named.arguments.iter().map(|argument| self.lent(argument)).collect();
        let (id, routine) = match self.meaning(named.name) {
            Some(Meaning::External(id, routine)) => (id, routine),
            other => return self.wrong_kind(other, named.name, Kind::External),
        };
        let dst = self.code.at(named.span).result(mark);
        self.code.service(Service::External { id, routine, arguments, dst });
        dst
    }

    fn lent(&mut self, argument: &Expr) -> Lent {
        let Term::Named(named) = &*argument.term else { return Lent::Value(self.held(argument)) };
        match self.meaning(named.name) {
            Some(Meaning::Variable(reg)) if named.arguments.is_empty() => Lent::Variable(reg),
            Some(Meaning::Array(array)) if named.arguments.is_empty() => {
                Lent::Array(array.var, array.length())
            }
            Some(Meaning::Array(array)) => {
                let mark = self.code.temporaries();
                let index = self.index(&array, named);
                Lent::Element(array.var, self.code.hold(mark, index))
            }
            _ => Lent::Value(self.held(argument)),
        }
    }
}
