//! Lowers a CAL step to the IR.

mod devices;
mod expression;

use std::sync::Arc;

use rubout_core::control::{self, Guard, Lower};
use rubout_core::ir::{Op, Scope};
use rubout_core::machine::Machine;
use rubout_core::numbering::{LineNumber, Target};
use rubout_core::parsing::{Excerpt, Span};
use rubout_core::program::Builder;
use rubout_core::variables::{Reg, Var};
use rubout_core::world::Functions;

use crate::arithmetic;
use crate::error::{Misuse, RuntimeError};
use crate::service::{Cursor, Element, Named, Sds940, Service, Transfer};
use crate::syntax::*;

/// Lowers a step or a function. No other command has any code.
pub(crate) fn lower<'m>(
    command: &Command,
    source: &'m Excerpt,
    machine: &'m mut Machine<Sds940>,
    functions: &'m mut Functions,
) -> Builder<'m, Sds940> {
    let number = if let Command::Indirect(number, _) = command { Some(*number) } else { None };
    let mut lowerer = Lowerer::new(source, number, machine, functions);
    if !matches!(command, Command::Direct(_)) || !source.is_typed() {
        lowerer.code.begin_line(source.line);
    }
    match command {
        Command::Indirect(_, step) | Command::Direct(step) => {
            lowerer.step(step);
            lowerer.code.end_line();
        }
        Command::Define(function) => lowerer.function(&function.body),
        Command::Form(..) | Command::Go | Command::Step | Command::Cancel => {}
    }
    lowerer.code
}

/// Lowers an expression, as a function that has no locals.
pub(crate) fn lower_expression<'m>(
    expr: &Expr,
    source: &'m Excerpt,
    machine: &'m mut Machine<Sds940>,
    functions: &'m mut Functions,
) -> Builder<'m, Sds940> {
    let mut lowerer = Lowerer::new(source, None, machine, functions);
    let value = lowerer.value(expr);
    lowerer.code.emit(Op::Return { value });
    lowerer.code
}

struct Lowerer<'m> {
    code: Builder<'m, Sds940>,
    source: &'m str,
    functions: &'m mut Functions,
    /// The temporaries that say how far the step has got through its form.
    cursor: Option<Cursor>,
    /// The FORs in progress whose variable has subscripts: where each variable is in the text, and
    /// the temporaries that hold the subscripts under which it was last set.
    loop_elements: Vec<(Span, Element)>,
}

impl<'m> Lowerer<'m> {
    fn new(
        source: &'m Excerpt,
        number: Option<LineNumber>,
        machine: &'m mut Machine<Sds940>,
        functions: &'m mut Functions,
    ) -> Self {
        let code = machine.builder(source.clone(), number);
        Self { code, source: &source.text, functions, cursor: None, loop_elements: Vec::new() }
    }

    fn function(&mut self, body: &Body) {
        let value = match body {
            Body::Value(expr) => self.value(expr),
            Body::Step(step) => {
                self.step(step);
                self.code.whole(0)
            }
        };
        self.code.emit(Op::Return { value });
    }

    fn text(&self, span: Span) -> Arc<str> {
        self.source[span.range()].into()
    }

    fn variable(&mut self, name: Span) -> Var {
        self.code.variable(&self.source[name.range()])
    }

    fn fail(&mut self, error: impl Into<RuntimeError>) {
        self.code.service(Service::Fail(Arc::new(error.into())));
    }

    fn step(&mut self, step: &Step) {
        self.code.at(step.span);
        if self.conditional_jump(step) {
            return;
        }
        // A form carries on across the passes of a FOR, so it is begun outside the modifiers.
        if matches!(step.action, Action::Type(_, Typed::InForm(..)) | Action::Demand(Some(_), _)) {
            let zero = self.code.whole(0);
            let form = self.code.collect(self.code.temporaries(), zero);
            let field = self.code.collect(self.code.temporaries(), zero);
            self.cursor = Some(Cursor { form, field });
        }
        self.with_modifiers(&step.modifiers, |this| {
            this.code.at(step.span);
            this.action(step);
        });
    }

    /// Lowers `body` under some modifiers, which nest from the right.
    fn with_modifiers(&mut self, modifiers: &[Modifier], body: impl FnOnce(&mut Self)) {
        let (outside, outer_loops) = (self.code.temporaries(), self.loop_elements.len());
        for modifier in modifiers {
            if let Modifier::For(place, _) = modifier
                && !place.subscripts.is_empty()
            {
                let subscripts = place.subscripts.iter().map(|_| self.code.temporary()).collect();
                let element = Element { var: self.variable(place.name), subscripts };
                self.loop_elements.push((place.span, element));
            }
        }
        let opened: Vec<_> =
            modifiers.iter().rev().map(|modifier| control::open(self, modifier)).collect();
        let mark = self.code.temporaries();
        body(self);
        self.code.release(mark);
        for open in opened.into_iter().rev() {
            control::close(&mut self.code, open);
        }
        self.loop_elements.truncate(outer_loops);
        self.code.release(outside);
    }

    /// The element that was last set through this place, if it is the variable of a FOR.
    fn loop_element(&self, place: &Place) -> Option<Element> {
        let found = self.loop_elements.iter().find(|(span, _)| *span == place.span);
        found.map(|(_, element)| element.clone())
    }

    /// `TO 1.1 IF X > 0` takes one instruction. Returns false for any other kind of step.
    fn conditional_jump(&mut self, step: &Step) -> bool {
        let (Action::To(number), [Modifier::Once(Guard(condition, runs))]) =
            (&step.action, &step.modifiers[..])
        else {
            return false;
        };
        let Term::Number(Some(number)) = *number.term() else { return false };
        self.branch(condition, *runs, Target::From(arithmetic::step_number(number)).into());
        true
    }

    fn action(&mut self, step: &Step) {
        match &step.action {
            Action::Nothing => {}
            Action::Set(place, value) => self.set(place, value),
            Action::Type(device, typed) => self.type_on(device, typed),
            Action::Demand(form, places) => self.demand(form.as_ref(), places),
            Action::To(number) => self.transfer(Transfer::To, number),
            Action::DoStep(number) => self.transfer(Transfer::DoStep, number),
            Action::DoPart(number) => self.transfer(Transfer::DoPart, number),
            Action::Done => {
                self.code.emit(Op::Leave { only: Some(Scope::Part) });
                self.code.service(Service::MayPassDone);
            }
            Action::Pause => self.code.service(Service::Pause),
            Action::Return(_)
                if step.modifiers.iter().any(|modifier| matches!(modifier, Modifier::For(..))) =>
            {
                self.fail(Misuse::Return);
            }
            Action::Return(expr) => {
                let value = self.value(expr);
                self.code.at(step.span).service(Service::MayReturn);
                self.code.at(expr.span()).emit(Op::Return { value });
            }
            Action::Page => self.code.service(Service::Page),
            Action::Line => self.code.service(Service::Line),
            Action::Delete(subject) => self.for_each_named(subject, Service::Delete),
            Action::Edit(subject, shown) => {
                self.for_each_named(subject, |named| Service::Edit(named, *shown))
            }
            Action::Dump(name) => self.code.service(Service::Dump(self.text(*name))),
            Action::Load(name) => self.code.service(Service::Load(self.text(*name))),
            Action::File(action) => self.file(action, step.span),
            Action::Display(action) => self.display(action, step.span),
        }
    }

    /// Lowers TO or DO. A step whose number is a constant is found ahead of time.
    fn transfer(&mut self, transfer: Transfer, number: &Expr) {
        let mark = self.code.temporaries();
        let reg = self.retriable(number);
        self.code.at(number.span());
        let Some(value) = self.code.known(reg) else {
            return self.code.service(Service::Transfer { transfer, number: reg, live: mark });
        };
        let target = transfer.target(value);
        if transfer == Transfer::DoStep {
            self.code.once(Service::MayDo(reg));
        }
        match transfer.scope() {
            Some(scope) => {
                self.code.call(mark, target, scope);
            }
            None => self.code.jump(target),
        }
    }

    /// Lowers one service for each thing that a subject names.
    fn for_each_named(&mut self, subject: &Subject, service: impl Fn(Named) -> Service) {
        match subject {
            Subject::All(kind) => self.code.service(service(Named::All(*kind))),
            Subject::Names(names) => {
                for &name in names {
                    let var = self.variable(name);
                    self.code.at(name).service(service(Named::Variable(var)));
                }
            }
            Subject::Numbered(what, numbers) => {
                self.for_each_value(numbers, |reg| service(Named::Numbered(*what, reg)))
            }
        }
    }

    /// Works out each expression in turn, and lowers a service that uses it.
    fn for_each_value(&mut self, exprs: &[Expr], service: impl Fn(Reg) -> Service) {
        for expr in exprs {
            let mark = self.code.temporaries();
            let value = self.retriable(expr);
            self.code.at(expr.span()).service(service(value));
            self.code.release(mark);
        }
    }
}
