//! Lowers a line's steps to the IR.

use rubout_core::control::{self, Bounds, Lower, Open, Section, Style, Test};
use rubout_core::ir::{Op, Scope};
use rubout_core::number::Orderings;
use rubout_core::numbering::Target;
use rubout_core::parsing::Span;
use rubout_core::program::{Builder, Temporaries};
use rubout_core::variables::Reg;

use super::arithmetic::{Outcome, Real};
use super::numbering::LineSpec;
use super::service::{Bk, Service, Transfer};
use super::syntax::{Action, Function, PARAMETER, Step, Variable};
use super::timing;
use crate::common::Place;

/// Whether code says, as it runs, how far the ROM would have read. Only the trace and the BK's own
/// pace need that, and it costs most of the speed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tracking {
    Off,
    On,
}

/// A value that a step has left, and the temporaries that were in use before it.
#[derive(Clone, Copy)]
struct Value {
    reg: Reg,
    mark: Temporaries,
}

pub(super) struct Lowerer<'m> {
    code: Builder<'m, Bk>,
    tracking: Tracking,
    values: Vec<Value>,
    /// The FORs that repeat the rest of the line, the outermost first.
    loops: Vec<Open>,
    /// Whether FSBR may change a variable while its value is waiting to be used.
    is_volatile: bool,
}

impl<'m> Lowerer<'m> {
    pub(super) fn new(code: Builder<'m, Bk>, tracking: Tracking) -> Self {
        Self { code, tracking, values: Vec::new(), loops: Vec::new(), is_volatile: false }
    }

    pub(super) fn line(mut self, steps: &[Step]) -> Builder<'m, Bk> {
        self.steps(steps);
        while let Some(open) = self.loops.pop() {
            control::close(&mut self.code, open);
        }
        self.code.end_line();
        self.code
    }

    /// Lowers one expression, as a function.
    pub(super) fn expression(mut self, steps: &[Step]) -> Builder<'m, Bk> {
        self.steps(steps);
        let value = self.pop().reg;
        self.code.emit(Op::Return { value });
        self.code
    }

    fn steps(&mut self, steps: &[Step]) {
        self.is_volatile |=
            steps.iter().any(|step| matches!(step.action, Action::Subroutine { .. }));
        for step in steps {
            self.code.at(step.span);
            if self.tracking == Tracking::On {
                let cost = timing::of(step, self.code.source().slice(step.span));
                self.code.service(Service::Track(step.read, cost));
            }
            self.step(&step.action);
        }
    }

    fn step(&mut self, action: &Action) {
        let mark = self.code.temporaries();
        match action {
            Action::Number(value) => {
                let reg = self.code.constant(*value);
                self.values.push(Value { reg, mark });
            }
            &Action::Word(word) => {
                let reg = self.code.whole(word.into());
                self.values.push(Value { reg, mark });
            }
            Action::Load(variable) => {
                let (place, mark) = self.place(variable, mark);
                self.load(place, mark);
            }
            Action::Pair => self.binary(Real::pair),
            Action::Power => self.binary(Real::power),
            Action::Operate(operator) => {
                let (b, a) = (self.pop().reg, self.pop());
                let dst = self.result(a.mark);
                self.code.emit(operator.op(dst, a.reg, b));
            }
            &Action::Apply(function) => {
                let a = self.pop();
                let dst = self.result(a.mark);
                self.code.emit(Op::Unary { dst, a: a.reg, function });
            }
            Action::Call(function) => self.function(*function),
            &Action::CallHost(name, count) => self.host_function(name, count),
            Action::Subroutine { runs_rest_of_group } => self.subroutine(*runs_rest_of_group),
            Action::Drop => {
                self.take();
            }
            Action::Set(variable) => {
                let (_, mark) = self.store(variable);
                self.code.release(mark);
            }
            Action::Ask(variable) => self.ask(variable),
            Action::Begin(variable) => self.begin_loop(variable),
            Action::Loop { variable, has_step } => self.open_loop(variable, *has_step),
            Action::If(jumps) => self.condition(jumps),
            Action::Goto => self.goto(),
            Action::Do => self.call(Transfer::Do),
            // In a FOR it ends only that pass, as the end of the line does.
            Action::Return if self.loops.is_empty() => self.code.emit(Op::Leave { only: None }),
            Action::Return | Action::Read => {}
            Action::ValueStatement(value_statement) => {
                let value = self.take();
                self.code.service(Service::ValueStatement(*value_statement, value));
            }
            Action::Statement(statement) => {
                self.code.service(Service::Statement(statement.clone()))
            }
            Action::Fail(error) => self.code.service(Service::Fail(error.clone())),
        }
    }

    /// The latest value. There is none only after a syntax error, where no code is reached.
    fn pop(&mut self) -> Value {
        let mark = self.code.temporaries();
        self.values.pop().unwrap_or_else(|| Value { reg: self.code.whole(0), mark })
    }

    /// The latest value, for the very next instruction to use up.
    fn take(&mut self) -> Reg {
        let Value { reg, mark } = self.pop();
        self.code.release(mark);
        reg
    }

    /// The register of a new value, which is made of those since `mark`.
    fn result(&mut self, mark: Temporaries) -> Reg {
        let reg = self.code.result(mark);
        self.values.push(Value { reg, mark });
        reg
    }

    fn binary(&mut self, function: fn(Real, Real) -> Outcome) {
        let (b, a) = (self.pop().reg, self.pop());
        let dst = self.result(a.mark);
        self.code.emit(Op::Binary { dst, a: a.reg, b, function });
    }

    fn function(&mut self, function: Function) {
        let mut first = self.pop();
        let mut arguments = [first.reg; 3];
        for at in (0..function.arity() - 1).rev() {
            first = self.pop();
            arguments[at] = first.reg;
        }
        let dst = self.result(first.mark);
        self.code.service(Service::Call { function, dst, arguments });
    }

    fn host_function(&mut self, name: &'static str, count: usize) {
        let values = self.values.split_off(self.values.len().saturating_sub(count));
        let dst = self.result(values.first().map_or(self.code.temporaries(), |first| first.mark));
        let arguments = values.iter().map(|value| value.reg).collect();
        self.code.service(Service::CallHost { name, dst, arguments });
    }

    /// Takes any subscript. Gives the temporaries that were in use before it, or else `mark`.
    fn place(&mut self, variable: &Variable, mark: Temporaries) -> (Place, Temporaries) {
        let var = self.code.variable(&variable.name);
        let subscript = variable.has_subscript.then(|| self.pop());
        (Place { var, index: subscript.map(|it| it.reg) }, subscript.map_or(mark, |it| it.mark))
    }

    fn load(&mut self, Place { var, index }: Place, mark: Temporaries) {
        if let Some(index) = index {
            let dst = self.result(mark);
            return self.code.emit(Op::Load { dst, array: var, index });
        }
        self.code.once(Service::Declare(var));
        if self.is_volatile {
            let dst = self.result(mark);
            self.code.emit(Op::Move { dst, src: var.reg() });
        } else {
            self.values.push(Value { reg: var.reg(), mark });
        }
    }

    /// Stores the latest value, and frees it but not the subscript.
    fn store(&mut self, variable: &Variable) -> (Place, Temporaries) {
        let value = self.pop();
        let (place, mark) = self.place(variable, value.mark);
        if place.index.is_none() {
            self.code.assign(value.mark, place.var.reg(), value.reg);
            self.code.once(Service::Declare(place.var));
        }
        self.store_element(&place, value.reg);
        self.code.release(value.mark);
        (place, mark)
    }

    /// Leaves a subscript again, where no assignment can change it.
    fn keep_subscript(&mut self, place: Place, mark: Temporaries) -> Place {
        let Some(index) = place.index else { return place };
        let reg = self.code.hold(mark, index);
        self.values.push(Value { reg, mark });
        Place { index: Some(reg), ..place }
    }

    fn ask(&mut self, variable: &Variable) {
        let (place, mark) = self.place(variable, self.code.temporaries());
        let place = self.keep_subscript(place, mark);
        let live = self.code.temporaries();
        self.load(place, live);
        let old = self.pop().reg;
        let reg = self.code.collect(live, old);
        self.values.push(Value { reg, mark: live });
        self.code.service(Service::Ask { live });
        self.code.service(Service::Answered);
        self.store(variable);
        self.code.release(mark);
    }

    fn begin_loop(&mut self, variable: &Variable) {
        let (place, mark) = self.store(variable);
        self.keep_subscript(place, mark);
    }

    /// The loop's temporaries are never freed, since it lasts as long as the line.
    fn open_loop(&mut self, variable: &Variable, has_step: bool) {
        let to = Some(self.pop().reg);
        let by = has_step.then(|| self.pop().reg);
        let (place, _) = self.place(variable, self.code.temporaries());
        self.load(place, self.code.temporaries());
        let section = Section { from: self.pop().reg, by, to, guard: None };
        let open = control::open_for(self, &place, &[section]);
        self.loops.push(open);
        if self.tracking == Tracking::On {
            self.code.service(Service::Track(Span::default(), timing::PASS));
        }
    }

    fn condition(&mut self, jumps: &[Option<Vec<Step>>; 3]) {
        let Value { reg, mark } = self.pop();
        let zero = self.code.whole(0);
        let signs = [Orderings::LESS, Orderings::EQUAL, Orderings::GREATER];
        for (steps, sign) in jumps.iter().flatten().zip(signs) {
            let (otherwise, inside) = (self.code.label(), self.code.temporaries());
            self.code.jump_if(reg, sign.opposite(), zero, otherwise);
            self.steps(steps);
            self.code.release(inside);
            self.code.place(otherwise);
        }
        self.code.release(mark);
    }

    /// The lines that a register names, if that is known before the line runs.
    fn known(&self, reg: Reg) -> Option<LineSpec> {
        LineSpec::from_value(self.code.known(reg)?)
    }

    /// In a FOR a jump ends only that pass: its target runs to the end of a line, and comes back.
    fn goto(&mut self) {
        let (to, live) = (self.take(), self.code.temporaries());
        let end_of_pass = self.loops.last().map(|open| open.end_of_pass);
        match (self.known(to).map(|spec| Target::Exactly(spec.number())), end_of_pass) {
            (Some(line), None) => self.code.jump(line),
            (Some(line), Some(_)) => {
                self.code.call(live, line, Scope::Line);
            }
            (None, None) => self.code.service(Service::Transfer { to, kind: Transfer::Goto, live }),
            (None, _) => {
                self.code.service(Service::Transfer { to, kind: Transfer::GotoInLoop, live })
            }
        }
        if let Some(end) = end_of_pass {
            self.code.jump(end);
        }
    }

    fn call(&mut self, kind: Transfer) {
        let (to, live) = (self.take(), self.code.temporaries());
        match self.known(to).filter(|spec| matches!(kind, Transfer::Do) || !spec.is_line()) {
            Some(spec) => {
                let (line, scope) = spec.routine();
                self.code.once(Service::Require(spec));
                self.code.call(live, line, scope);
            }
            None => self.code.service(Service::Transfer { to, kind, live }),
        }
    }

    fn subroutine(&mut self, runs_rest_of_group: bool) {
        let (place, _) = self.store(&Variable { name: PARAMETER.into(), has_subscript: false });
        self.call(if runs_rest_of_group { Transfer::DoRestOfGroup } else { Transfer::Do });
        self.load(place, self.code.temporaries());
    }
}

/// A FOR's values have all been lowered by the time that it opens.
impl<'m> Lower<'m> for Lowerer<'m> {
    type Dialect = Bk;
    type Expr = Reg;
    type Place = Place;
    const STYLE: Style = Style { test: Test::After, bounds: Bounds::Fixed };

    fn code(&mut self) -> &mut Builder<'m, Bk> {
        &mut self.code
    }

    fn value(&mut self, reg: &Reg) -> Reg {
        *reg
    }

    fn register(&mut self, place: &Place) -> Option<Reg> {
        place.register()
    }

    fn store_element(&mut self, place: &Place, src: Reg) {
        place.store_element(src, &mut self.code);
    }

    fn reload_element(&mut self, place: &Place, _last: Reg) -> Reg {
        self.load(*place, self.code.temporaries());
        self.pop().reg
    }
}
