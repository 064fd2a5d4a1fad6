//! Lowers a DIAL program to the IR, as one unit.
//!
//! A procedure's formals are its first temporaries, so the evaluator's own calls keep them safe
//! through recursion.

mod expression;
mod graphics;
mod names;
mod slips;
mod states;

use std::collections::HashMap;

use rubout_core::control::Lower;
use rubout_core::devices::Functions;
use rubout_core::error::MOST_ERRORS;
use rubout_core::ir::{Address, Op};
use rubout_core::parsing::Span;
use rubout_core::program::{Builder, Label};
use rubout_core::variables::Reg;

pub(crate) use names::Array;
use names::Meaning;
use slips::Slips;
use states::States;

use crate::error::{Mistake, Slip};
use crate::parser::Refusal;
use crate::service::Dial;
use crate::syntax::*;

/// What a run needs to know about a program beside its code.
#[derive(Default)]
pub(crate) struct Layout {
    pub(crate) arrays: Vec<Array>,
    /// The names that a host can reach, with no bounds for a plain variable.
    pub(crate) internals: HashMap<String, Array>,
    /// Where each procedure starts, in order, and its name.
    pub(crate) procedures: Vec<(Address, String)>,
    pub(crate) draws: bool,
    pub(crate) slips: Vec<(Slip, Span)>,
}

pub(crate) struct Lowerer<'m, 'p> {
    code: Builder<'m, Dial>,
    functions: &'m mut Functions,
    names: HashMap<String, Meaning>,
    /// The formals of the procedure being lowered, if one is.
    formals: HashMap<String, Reg>,
    states: States<'p>,
    /// Where ENTER goes.
    entry: Label,
    layout: Layout,
    slips: Slips,
    refusals: Vec<Refusal>,
}

impl<'m, 'p> Lowerer<'m, 'p> {
    /// Lowers a program. Its code is of no use unless there are no refusals.
    pub(crate) fn program(
        mut code: Builder<'m, Dial>,
        functions: &'m mut Functions,
        program: &'p Program,
        refusals: Vec<Refusal>,
    ) -> (Builder<'m, Dial>, Layout, Vec<Refusal>) {
        let (names, states, layout, slips) = Default::default();
        let mut this = Self {
            entry: code.label(),
            code,
            functions,
            names,
            formals: HashMap::new(),
            states,
            layout,
            slips,
            refusals,
        };
        this.declare(&program.declarations, &program.definitions);
        program.statements.iter().for_each(|statement| this.top_level(statement));
        this.state_machine();
        program.definitions.iter().for_each(|definition| this.procedure(definition));
        let above = program.above.iter().map(|&line| (Slip::Foreign("above"), line));
        let below = program.below.iter().map(|&line| (Slip::Foreign("below"), line));
        this.layout.slips = above.chain(this.slips.found()).chain(below).collect();
        this.refusals.sort_by_key(|(_, span)| span.start);
        (this.code, this.layout, this.refusals)
    }

    /// States are set aside, wherever they are among the main program's blocks.
    fn top_level(&mut self, statement: &'p Expr) {
        match &*statement.term {
            Term::Interaction(Interaction::Entering(state, body)) => {
                self.states.entering.push((state, body))
            }
            Term::Interaction(Interaction::During(Some(state), body)) => {
                self.states.during.push((state, body))
            }
            Term::Interaction(Interaction::During(None, body)) => self.states.always.push(body),
            Term::Block(statements) => statements.iter().for_each(|inner| self.top_level(inner)),
            _ => self.effect(statement),
        }
    }

    fn procedure(&mut self, definition: &Definition) {
        let &Definition { name, ref formals, ref body, span } = definition;
        let mark = self.code.temporaries();
        let mut registers = HashMap::new();
        for &formal in formals {
            let reg = self.code.temporary();
            if registers.insert(self.name(formal), reg).is_some() {
                self.refuse(Mistake::Redeclared(self.name(formal)), formal);
            }
        }
        if let Some(Meaning::Procedure(procedure)) = self.names.get(&self.name(name)) {
            self.code.place(procedure.label);
            self.slips.enter_procedure(procedure.number, definition);
        }
        self.layout.procedures.push((self.code.here(), self.name(name)));
        self.formals = registers;
        let value = self.block(body);
        self.code.at(span).emit(Op::Return { value });
        self.code.release(mark);
    }

    /// A name as it is compared: in capitals, with plain zeros.
    fn name(&self, span: Span) -> String {
        self.code.source().slice(span).to_ascii_uppercase().replace(['Ø', 'ø', '∅'], "0")
    }

    /// Notes a mistake, and gives a register for the lowering to go on with.
    fn refuse(&mut self, mistake: Mistake, span: Span) -> Reg {
        if self.refusals.len() < MOST_ERRORS {
            self.refusals.push((mistake.into(), span));
        }
        self.code.whole(0)
    }

    /// Lowers statements, and gives the value of the last.
    fn block(&mut self, statements: &[Expr]) -> Reg {
        let Some((last, others)) = statements.split_last() else { return self.code.whole(0) };
        others.iter().for_each(|statement| self.effect(statement));
        self.value(last)
    }
}
