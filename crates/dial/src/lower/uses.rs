//! Lowers the uses of a name: variables, elements, procedures and CALL.

use rubout_core::control::Lower;
use rubout_core::ir::{Op, Operator, Scope};
use rubout_core::parsing::Span;
use rubout_core::program::Temporaries;
use rubout_core::variables::Reg;

use super::Lowerer;
use super::workspace::{Array, Meaning, Procedure};
use crate::arithmetic::{self, Word};
use crate::error::{Kind, Mistake};
use crate::service::{Lent, Reserved, Service};
use crate::syntax::*;

impl Lowerer<'_, '_> {
    pub(super) fn named(&mut self, named: &Named) -> Reg {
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
                for argument in arguments {
                    self.value(argument);
                }
                self.wrong_kind(other, named.name, Kind::Bracketed)
            }
        }
    }

    /// Works out which element of an array is meant. The bounds of one with a single subscript are
    /// checked by the evaluator.
    pub(super) fn index(&mut self, array: &Array, named: &Named) -> Reg {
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
    pub(super) fn external(&mut self, named: &Named) -> Reg {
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
