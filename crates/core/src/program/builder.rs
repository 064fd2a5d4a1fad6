//! Appends one unit of code to a program.

use super::{Awaits, Deferral, Program, Unit};
use crate::error::CoreError;
use crate::ir::{Address, Dialect, Op, Operator, Scope, ServiceId};
use crate::number::{Number, Orderings};
use crate::numbering::{LineNumber, Target};
use crate::parsing::{Excerpt, Span};
use crate::variables::{FIRST_CONSTANT, FIRST_VARIABLE, Reg, Var, Variables};

/// A place in the unit being built, which may not have been reached yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label(usize);

/// Where an instruction goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Destination {
    /// Somewhere in the same unit.
    Label(Label),
    /// To a line.
    Line(Target),
}

impl From<Label> for Destination {
    fn from(label: Label) -> Self {
        Self::Label(label)
    }
}

impl From<Target> for Destination {
    fn from(target: Target) -> Self {
        Self::Line(target)
    }
}

/// How many temporaries were in use at some point.
#[derive(Clone, Copy, Debug)]
pub struct Temporaries(u16);

impl Temporaries {
    /// None at all, as at the start of a procedure.
    pub const NONE: Self = Self(0);

    /// The count.
    pub fn count(self) -> u16 {
        self.0
    }
}

/// Builds a unit. If it is dropped unfinished, the program is left as it was.
pub struct Builder<'m, D: Dialect> {
    program: &'m mut Program<D>,
    variables: &'m mut Variables<D::Number>,
    unit: Unit,
    finished: bool,
    span: Span,
    temporaries: u16,
    labels: Vec<Address>,
    /// The instructions that refer to labels.
    references: Vec<(Address, Label)>,
    /// The services that run once before an instruction.
    preludes: Vec<(Address, ServiceId)>,
    /// The latest address that control can reach by a jump.
    joined: Address,
    out_of_registers: bool,
}

impl<'m, D: Dialect> Builder<'m, D> {
    /// Starts the code for `source`, which is a line if it has a `number`.
    pub fn new(
        program: &'m mut Program<D>,
        variables: &'m mut Variables<D::Number>,
        source: Excerpt,
        number: Option<LineNumber>,
    ) -> Self {
        let start = Address(program.code.len() as u32);
        let (first_service, first_deferral) = (program.services.len(), program.deferrals.len());
        Self {
            program,
            variables,
            unit: Unit { start, end: start, number, source, first_service, first_deferral },
            finished: false,
            span: Span::default(),
            temporaries: 0,
            labels: Vec::new(),
            references: Vec::new(),
            preludes: Vec::new(),
            joined: start,
            out_of_registers: false,
        }
    }

    /// Adds the unit to the program, if that and the variables then take at most `room` bytes.
    pub fn finish(mut self, room: usize) -> Result<Address, CoreError> {
        self.unit.end = self.here();
        if self.out_of_registers {
            return Err(CoreError::Registers);
        }
        if self.program.bytes() + self.variables.bytes() + self.unit.bytes() > room {
            return Err(CoreError::Memory);
        }
        let program = &mut *self.program;
        for &(address, label) in &self.references {
            if let Some(to) = program.code[address.index()].target_mut() {
                *to = self.labels[label.0];
            }
        }
        for &(address, service) in self.preludes.iter().rev() {
            let op = &mut program.code[address.index()];
            program.deferrals.push(Deferral { op: *op, awaits: Awaits::Service(service) });
            *op = Op::Deferred { id: program.deferrals.len() as u32 - 1 };
        }
        program.add(self.unit.clone());
        self.finished = true;
        Ok(self.unit.start)
    }

    /// The text being lowered.
    pub fn source(&self) -> &Excerpt {
        &self.unit.source
    }

    /// The address of the next instruction.
    pub fn here(&self) -> Address {
        Address(self.program.code.len() as u32)
    }

    /// Says what text the following instructions come from.
    pub fn at(&mut self, span: Span) -> &mut Self {
        self.span = span;
        self
    }

    /// Says that a `line` of the file begins with the next instruction, so that a debugger can stop
    /// before it. A line that has made no code gives way to this one.
    pub fn begin_line(&mut self, line: usize) {
        let here = self.here();
        self.program.line_starts.pop_if(|&mut (at, _)| at == here);
        self.program.line_starts.push((here, line as u32));
    }

    /// Appends an instruction that refers to no address.
    pub fn emit(&mut self, op: Op<D::Number>) {
        self.program.code.push(op);
        self.program.spans.push(self.span);
    }

    fn add_service(&mut self, service: D::Service) -> ServiceId {
        self.program.services.push(service);
        ServiceId(self.program.services.len() as u32 - 1)
    }

    /// Appends a call of one of the language's services.
    pub fn service(&mut self, service: D::Service) {
        let id = self.add_service(service);
        self.emit(Op::Service { id });
    }

    /// Has a service run before the next instruction, but only when control first reaches it
    /// after [`super::Program::rearm`]. From then on it costs nothing.
    pub fn once(&mut self, service: D::Service) {
        let id = self.add_service(service);
        self.preludes.push((self.here(), id));
    }

    /// Notes where the code starts for an operand that the next instruction may refuse.
    pub fn retry_from(&mut self, start: Address) {
        self.program.retries.push((self.here(), start));
    }

    /// The variable with this name.
    pub fn variable(&mut self, name: &str) -> Var {
        self.variables.declare(name).unwrap_or_else(|_| {
            self.out_of_registers = true;
            Var(0)
        })
    }

    /// A register that holds a constant.
    pub fn constant(&mut self, value: D::Number) -> Reg {
        self.variables.constant(value).unwrap_or_else(|| {
            let dst = self.temporary();
            self.emit(Op::Literal { dst, value });
            dst
        })
    }

    /// A register that holds a small whole number.
    pub fn whole(&mut self, whole: i32) -> Reg {
        self.constant(D::Number::from_whole(whole))
    }

    /// The value of a register, if it is a constant.
    pub fn known(&self, reg: Reg) -> Option<D::Number> {
        self.variables.value(reg).filter(|_| reg.0 >= FIRST_CONSTANT)
    }

    /// A new temporary. It is in use until an earlier [`Builder::temporaries`] is released.
    pub fn temporary(&mut self) -> Reg {
        if self.temporaries == FIRST_VARIABLE - 1 {
            // The last is never given out, so that a call always has somewhere for its result.
            self.out_of_registers = true;
            return Reg(0);
        }
        self.temporaries += 1;
        self.variables.use_temporaries(self.temporaries);
        Reg(self.temporaries - 1)
    }

    /// The temporaries now in use.
    pub fn temporaries(&self) -> Temporaries {
        Temporaries(self.temporaries)
    }

    /// Frees every temporary made since `mark`.
    pub fn release(&mut self, mark: Temporaries) {
        self.temporaries = mark.0;
    }

    /// Frees the temporaries made since `mark`, and gives one to hold what they are used to make.
    pub fn result(&mut self, mark: Temporaries) -> Reg {
        self.release(mark);
        self.temporary()
    }

    /// Appends `a operator b`, whose operands use the temporaries made since `mark`.
    pub fn arithmetic(&mut self, mark: Temporaries, a: Reg, operator: Operator, b: Reg) -> Reg {
        let dst = self.result(mark);
        self.emit(operator.op(dst, a, b));
        dst
    }

    /// Appends `0 - a`, or works it out now if `a` is a constant.
    pub fn negate(&mut self, mark: Temporaries, a: Reg) -> Reg {
        if let Some(negative) = self.known(a).and_then(|a| D::Number::ZERO.subtract(a)) {
            return self.constant(negative);
        }
        let zero = self.whole(0);
        self.arithmetic(mark, zero, Operator::Subtract, a)
    }

    /// Sets `dst` to `src`, and frees the temporaries made since `mark`. If the last instruction
    /// made `src` only for this, it is changed to write `dst` itself.
    pub fn assign(&mut self, mark: Temporaries, dst: Reg, src: Reg) {
        self.release(mark);
        let is_spent = (mark.0..FIRST_VARIABLE).contains(&src.0) && self.joined != self.here();
        match self.program.code.last_mut().and_then(Op::result_mut) {
            Some(result) if is_spent && *result == src => *result = dst,
            _ if dst == src && dst.0 < FIRST_VARIABLE => {}
            _ => self.emit(Op::Move { dst, src }),
        }
    }

    /// Moves `src` into the first temporary made since `mark`, and frees the others.
    pub fn collect(&mut self, mark: Temporaries, src: Reg) -> Reg {
        self.assign(mark, Reg(mark.0), src);
        self.temporary()
    }

    /// Keeps the present value of `src`, made since `mark`, safe from later assignments.
    pub fn hold(&mut self, mark: Temporaries, src: Reg) -> Reg {
        if self.known(src).is_some() { src } else { self.collect(mark, src) }
    }

    /// A label that is not yet placed.
    pub fn label(&mut self) -> Label {
        self.labels.push(Address::default());
        Label(self.labels.len() - 1)
    }

    /// Puts a label before the next instruction.
    pub fn place(&mut self, label: Label) {
        self.joined = self.here();
        self.labels[label.0] = self.here();
    }

    /// Appends the instruction that `make` gives for the address of `destination`.
    pub fn refer(
        &mut self,
        destination: impl Into<Destination>,
        make: impl FnOnce(Address) -> Op<D::Number>,
    ) {
        let op = make(Address::default());
        match destination.into() {
            Destination::Label(label) => {
                self.references.push((self.here(), label));
                self.emit(op);
            }
            Destination::Line(target) => {
                let deferrals = &mut self.program.deferrals;
                deferrals.push(Deferral { op, awaits: Awaits::Line(target) });
                let id = deferrals.len() as u32 - 1;
                self.emit(Op::Deferred { id });
            }
        }
    }

    /// Appends a jump.
    pub fn jump(&mut self, destination: impl Into<Destination>) {
        self.refer(destination, |to| Op::Jump { to });
    }

    /// Appends a jump that is taken if `a` stands to `b` in a way that `when` holds.
    pub fn jump_if(
        &mut self,
        a: Reg,
        when: Orderings,
        b: Reg,
        destination: impl Into<Destination>,
    ) {
        self.refer(destination, |to| Op::JumpIf { a, b, when, to });
    }

    /// Appends a call whose arguments are the temporaries made since `mark`, and frees them.
    /// Returns the register of its result, which is valid until the next temporary is made.
    pub fn call(
        &mut self,
        mark: Temporaries,
        destination: impl Into<Destination>,
        scope: Scope,
    ) -> Reg {
        let (live, arguments) = (mark.0, self.temporaries.saturating_sub(mark.0));
        self.refer(destination, |to| Op::Call { to, scope, live, arguments });
        self.release(mark);
        Reg(live)
    }

    /// Appends the instruction that ends a line, or a direct command.
    pub fn end_line(&mut self) {
        match self.unit.number {
            Some(number) => self.refer(Target::After(number), |to| Op::Next {
                to,
                part: number.part,
                same_part: true,
            }),
            None => self.emit(Op::Leave { only: None }),
        }
    }
}

impl<D: Dialect> Drop for Builder<'_, D> {
    fn drop(&mut self) {
        if !self.finished {
            self.program.truncate(&self.unit);
        }
    }
}
