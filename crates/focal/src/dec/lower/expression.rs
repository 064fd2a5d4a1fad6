//! Lowers FOCAL's expressions, in the order in which the tape works them out.

use rubout_core::control::{Bounds, Lower, Style, Test};
use rubout_core::ir::{Op, Operator};
use rubout_core::parsing::Span;
use rubout_core::program::{Builder, Temporaries};
use rubout_core::variables::Reg;

use super::Lowerer;
use crate::common::Place;
use crate::dec::arithmetic::{FocalNumber, MathFunction, Scan};
use crate::dec::service::{Focal, Service};
use crate::dec::syntax::*;

/// A value that has been lowered, and the temporaries that were in use before it.
#[derive(Clone, Copy)]
struct Value {
    reg: Reg,
    mark: Temporaries,
    span: Span,
}

impl<'m, N: FocalNumber> Lower<'m> for Lowerer<'m, N> {
    type Dialect = Focal<N>;
    type Expr = Expr;
    type Place = Place;
    const STYLE: Style = Style { test: Test::After, bounds: Bounds::Fixed };

    fn code(&mut self) -> &mut Builder<'m, Focal<N>> {
        &mut self.code
    }

    /// An error in the expression's ending is left for the caller.
    fn value(&mut self, expr: &Expr) -> Reg {
        match self.all_but_last(expr) {
            (Some((left, sign)), right) => self.apply(left, sign, right).reg,
            (None, value) => value.reg,
        }
    }

    fn held(&mut self, expr: &Expr) -> Reg {
        let mark = self.code.temporaries();
        let value = self.ended(expr);
        let held = self.code.hold(mark, value);
        self.settle_scan();
        held
    }

    fn register(&mut self, place: &Place) -> Option<Reg> {
        place.register()
    }

    fn store_element(&mut self, place: &Place, src: Reg) {
        place.store_element(src, &mut self.code);
    }

    fn reload_element(&mut self, place: &Place, _last: Reg) -> Reg {
        self.load(self.code.temporaries(), *place)
    }
}

impl<N: FocalNumber> Lowerer<'_, N> {
    /// Lowers an expression, and then any error in its ending.
    fn ended(&mut self, expr: &Expr) -> Reg {
        let value = self.value(expr);
        self.fail(expr.ending);
        value
    }

    /// Lowers IF's test as two values to compare.
    pub(super) fn difference(&mut self, test: &Expr) -> (Reg, Reg) {
        let pair = match self.all_but_last(test) {
            (Some((left, Sign::Minus)), right) => (left.reg, right.reg),
            (Some((left, sign)), right) => (self.apply(left, sign, right).reg, self.code.whole(0)),
            (None, value) => (value.reg, self.code.whole(0)),
        };
        self.fail(test.ending);
        pair
    }

    /// Lowers all of an expression but its last operation. An operator waits until the next one
    /// binds no tighter than it does.
    fn all_but_last(&mut self, expr: &Expr) -> (Option<(Value, Sign)>, Value) {
        let mut waiting: Vec<(Value, Sign)> = Vec::new();
        let mut value = self.operand_value(&expr.first);
        for (sign, operand) in &expr.rest {
            while let Some((left, earlier)) = waiting.pop_if(|(_, earlier)| *earlier >= *sign) {
                value = self.apply(left, earlier, value);
            }
            waiting.push((value, *sign));
            value = self.operand_value(operand);
        }
        self.fail(expr.interrupted);
        let last = (!waiting.is_empty()).then(|| waiting.remove(0));
        while let Some((left, sign)) = waiting.pop() {
            value = self.apply(left, sign, value);
        }
        (last, value)
    }

    fn apply(&mut self, left: Value, sign: Sign, right: Value) -> Value {
        let (mark, a, b, span) = (left.mark, left.reg, right.reg, left.span.to(right.span));
        let code = self.code.at(span);
        let reg = match sign {
            Sign::Minus if left.span.range().is_empty() => code.negate(mark, b),
            Sign::Plus => code.arithmetic(mark, a, Operator::Add, b),
            Sign::Minus => code.arithmetic(mark, a, Operator::Subtract, b),
            Sign::Slash => code.arithmetic(mark, a, Operator::Divide, b),
            Sign::Star => code.arithmetic(mark, a, Operator::Multiply, b),
            Sign::Arrow => {
                let dst = code.result(mark);
                code.emit(Op::Binary { dst, a, b, function: N::power });
                dst
            }
        };
        Value { reg, mark, span }
    }

    fn operand_value(&mut self, operand: &Operand) -> Value {
        let (mark, span) = (self.code.temporaries(), operand.span);
        let reg = match &operand.value {
            Term::Empty => self.code.whole(0),
            Term::Number(numeral) => {
                self.scan = Some(Scan::Numeral);
                let value = N::read(numeral).unwrap_or_else(|error| {
                    self.read_to(span.end);
                    self.code.at(span).service(Service::BadNumeral(error));
                    N::ZERO
                });
                self.code.constant(value)
            }
            Term::Variable(variable) => {
                let place = self.place(variable);
                self.code.at(variable.span);
                self.load(mark, place)
            }
            Term::Group(inner) => {
                let a = self.ended(inner);
                N::BRACKETS.map_or(a, |function| {
                    let dst = self.code.result(mark);
                    self.code.emit(Op::Unary { dst, a, function });
                    dst
                })
            }
            Term::Call(function, arguments, error) => {
                let result = self.function(*function, arguments, span);
                self.fail(*error);
                result
            }
            Term::Bad(inner, error) => {
                if let Some(inner) = inner {
                    self.value(inner);
                }
                self.fail(Some(*error));
                self.code.whole(0)
            }
        };
        self.read_to(span.end);
        Value { reg, mark, span }
    }

    fn function(&mut self, function: Function, arguments: &[Expr], span: Span) -> Reg {
        let mark = self.code.temporaries();
        let mut values = Vec::new();
        for argument in arguments {
            values.push(self.value(argument));
            // The tape finds that a function is missing as soon as it has the first argument.
            if let (Function::Host(name @ ("FNEW" | "FCOM" | "FX")), 1) = (function, values.len()) {
                self.code.at(span).service(Service::Installed(self.functions.id(name), name));
            }
        }
        let (a, b) = (values[0], values[values.len() - 1]);
        if function == Function::Math(MathFunction::Random) {
            self.settle_scan();
        }
        let dst = self.code.at(span).result(mark);
        match function {
            Function::Math(function) => match N::pure(function) {
                Some(function) => self.code.emit(Op::Unary { dst, a, function }),
                None => self.code.service(Service::Impure { function, dst, a }),
            },
            Function::Display => self.code.service(Service::Display { dst, x: a, y: b }),
            Function::Host(name) => {
                let id = self.functions.id(name);
                self.code.service(Service::Host { id, dst, arguments: values.into() });
            }
        }
        dst
    }

    /// Works out a variable's subscript. A plain variable is made when it is first referred to,
    /// so that `TYPE $` lists the variables in the tape's order.
    pub(super) fn place(&mut self, variable: &Variable) -> Place {
        self.scan = Some(Scan::Name);
        let var = self.code.variable(variable.short_name());
        let place =
            Place { var, index: variable.subscript.as_ref().map(|inner| self.ended(inner)) };
        if place.index.is_none() && !self.seen.contains(&var) {
            self.seen.push(var);
            self.code.once(Service::Make(place));
        }
        place
    }

    /// Makes an element before anything that working out its `value` may make.
    pub(super) fn make_before_value(&mut self, place: Place, value: &Expr) {
        if value.has_elements() {
            self.make_element(place);
        } else {
            // Plain variables are made only the first time through, so only then can order matter.
            self.code.once(Service::Make(place));
        }
    }

    pub(super) fn make_element(&mut self, place: Place) {
        let mark = self.code.temporaries();
        self.load(mark, place);
        self.code.release(mark);
    }

    fn load(&mut self, mark: Temporaries, place: Place) -> Reg {
        let Some(index) = place.index else { return place.var.reg() };
        let dst = self.code.result(mark);
        self.code.emit(Op::Load { dst, array: place.var, index });
        dst
    }
}
