//! Lowers the uses of a name: variables, elements, procedures and CALL.

use rubout_core::control::Lower;
use rubout_core::ir::{Op, Operator, Scope};
use rubout_core::parsing::Span;
use rubout_core::program::Temporaries;
use rubout_core::variables::Reg;

use super::Lowerer;
use super::workspace::{Array, Binding, Procedure};
use crate::arithmetic::{self, Word};
use crate::error::{NameKind, SyntaxError};
use crate::service::{CallArgument, Reserved, Service};
use crate::syntax::*;

impl Lowerer<'_, '_> {
    pub(super) fn named(&mut self, named: &Named) -> Reg {
        let mark = self.code.temporaries();
        match (self.lookup(named.name), &named.arguments[..]) {
            (Some(Binding::Variable(reg)), []) => reg,
            (Some(Binding::Characters(word)), []) => self.code.constant(word),
            (Some(Binding::Array(array)), _) => {
                let index = self.index(&array, named);
                let dst = self.code.result(mark);
                self.code.emit(Op::Load { dst, array: array.var, index });
                dst
            }
            (Some(Binding::Procedure(Procedure { size: Some(_), .. })), _) => {
                self.display_call(named, None, named.span)
            }
            (Some(Binding::Procedure(procedure)), _) => {
                self.arguments(procedure, named);
                self.call(procedure, mark, named.span)
            }
            (Some(Binding::ScreenSize), []) => {
                let dst = self.code.temporary();
                self.code.service(Service::ScreenSize(dst));
                dst
            }
            (Some(Binding::Scaled(axis)), [name]) => {
                let name = self.value(name);
                let dst = self.code.result(mark);
                self.code.service(Service::Scaled { axis, name, dst });
                dst
            }
            (Some(Binding::Scaled(_)), _) => self.error(
                SyntaxError::Subscripts(self.name(named.name), "one name".to_owned()),
                named.span,
            ),
            (external @ Some(Binding::External(..)), _) => {
                self.wrong_kind(external, named.name, NameKind::Uncalled)
            }
            (other, arguments) => {
                for argument in arguments {
                    self.value(argument);
                }
                self.wrong_kind(other, named.name, NameKind::Bracketed)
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
            return self.error(SyntaxError::Subscripts(self.name(named.name), wanted), named.span);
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
            index = Some(a);
            stride = stride.saturating_mul(bound);
        }
        self.code.at(named.span);
        index.unwrap_or_else(|| self.code.whole(0))
    }

    /// Puts a value for each of a procedure's formals in a new temporary. Those that have no
    /// argument get zero.
    pub(super) fn arguments(&mut self, procedure: Procedure, named: &Named) {
        let formals = procedure.formals.unwrap_or_else(|| {
            self.error(SyntaxError::Undefined(self.name(named.name)), named.name);
            named.arguments.len()
        });
        if named.arguments.len() > formals {
            self.error(SyntaxError::Arguments(self.name(named.name), formals), named.span);
        }
        if !self.spend(formals.saturating_sub(named.arguments.len())) {
            return;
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
        self.warnings.note_call(procedure.number, span);
        let label = self.label(procedure.number);
        self.code.at(span).call(mark, label, Scope::Function);
        self.code.temporary()
    }

    /// CALL. A variable, an element or a whole array is passed by reference.
    pub(super) fn external(&mut self, named: &Named) -> Reg {
        let mark = self.code.temporaries();
        let arguments =
            named.arguments.iter().map(|argument| self.call_argument(argument)).collect();
        let (id, routine) = match self.lookup(named.name) {
            Some(Binding::External(id, routine)) => (id, routine),
            other => return self.wrong_kind(other, named.name, NameKind::External),
        };
        let dst = self.code.at(named.span).result(mark);
        self.code.service(Service::External { id, routine, arguments, dst });
        dst
    }

    fn call_argument(&mut self, argument: &Expr) -> CallArgument {
        let ExprKind::Named(named) = &*argument.kind else {
            return CallArgument::Value(self.held(argument));
        };
        match self.lookup(named.name) {
            Some(Binding::Variable(reg)) if named.arguments.is_empty() => {
                CallArgument::Variable(reg)
            }
            Some(Binding::Array(array)) if named.arguments.is_empty() => {
                CallArgument::Array(array.var, array.length())
            }
            Some(Binding::Array(array)) => {
                let mark = self.code.temporaries();
                let index = self.index(&array, named);
                CallArgument::Element(array.var, self.code.hold(mark, index))
            }
            _ => CallArgument::Value(self.held(argument)),
        }
    }
}
