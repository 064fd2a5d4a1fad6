//! Lowers a DIAL program, or an entry of the conversation, to the IR as one unit.
//!
//! A procedure's formals are its first temporaries, so the evaluator's own calls keep them safe
//! through recursion.

mod compile;
mod expression;
mod graphics;

mod names;
mod source_map;
mod states;
mod uses;
mod warnings;
mod workspace;

use std::collections::HashMap;

use rubout_core::control::Lower;
use rubout_core::error::{CoreError, MOST_ERRORS};
use rubout_core::ir::Op;
use rubout_core::parsing::{Span, Spanned};
use rubout_core::program::{Builder, Label};
use rubout_core::variables::Reg;
use rubout_core::world::Functions;

pub(crate) use compile::{Compiled, Compiler};
pub(crate) use source_map::SourceMap;
use states::States;
use warnings::WarningFinder;
use workspace::Binding;
pub(crate) use workspace::Workspace;

use crate::error::{NameKind, Side, SyntaxError, Warning};
use crate::lexer::normalize;
use crate::parser::Mode;
use crate::service::Dial;
use crate::syntax::*;

struct Lowerer<'m, 'p> {
    code: Builder<'m, Dial>,
    functions: &'m mut Functions,
    workspace: &'m Workspace,
    /// What this text declares and defines, which hides what the workspace has.
    added: Workspace,
    /// The formals of the procedure being lowered, if one is.
    formals: HashMap<String, Binding>,
    /// Where each procedure starts, by its number.
    labels: HashMap<usize, Label>,
    /// The procedures that have been given labels, and not yet been looked for among the earlier.
    called: Vec<usize>,
    states: States<'p>,
    /// Where ENTER goes.
    entry: Label,
    /// How many more values may be lowered. A FOR lowers its step twice, so a few FORs that are
    /// each in the step of another could fill the memory before the code is weighed.
    values_left: usize,
    draws: bool,
    warnings: WarningFinder,
    errors: Vec<Spanned<SyntaxError>>,
}

/// What comes of a lowering. The code is of no use unless there are no errors.
struct Lowered<'m> {
    code: Builder<'m, Dial>,
    added: Workspace,
    draws: bool,
    warnings: Vec<Spanned<Warning>>,
    errors: Vec<Spanned<SyntaxError>>,
}

impl<'m, 'p> Lowerer<'m, 'p> {
    fn new(
        mut code: Builder<'m, Dial>,
        functions: &'m mut Functions,
        workspace: &'m Workspace,
        memory: usize,
    ) -> Self {
        /// Less than any value's instruction is weighed at.
        const BYTES_PER_VALUE: usize = 32;
        let values_left = memory / BYTES_PER_VALUE;
        let (added, formals, labels, called, states, draws, warnings, errors) = Default::default();
        let entry = code.label();
        Self {
            code,
            functions,
            workspace,
            added,
            formals,
            labels,
            called,
            states,
            entry,
            values_left,
            draws,
            warnings,
            errors,
        }
    }

    fn lower(mut self, program: &'p Program, mode: Mode) -> Lowered<'m> {
        self.declare(&program.declarations, &program.definitions);
        for statement in &program.statements {
            self.top_level(statement);
        }
        self.state_machine();
        for definition in &program.definitions {
            self.procedure(definition);
        }
        if mode == Mode::Program
            || program.statements.iter().any(|it| !matches!(*it.kind, ExprKind::Nothing))
        {
            self.earlier_procedures(&program.earlier);
        } else {
            // Nothing is to run, so a procedure may call one that a later entry will define.
            use SyntaxError::{Undefined, WrongKind};
            self.errors.retain(|error| {
                !matches!(
                    error.value,
                    Undefined(_) | WrongKind(_, NameKind::Bracketed | NameKind::Procedure)
                )
            });
        }
        if self.values_left == 0 {
            self.errors = vec![Spanned::new(CoreError::Memory.into(), Span::default())];
        }
        let above =
            program.above.iter().map(|&line| Spanned::new(Warning::Foreign(Side::Above), line));
        let below =
            program.below.iter().map(|&line| Spanned::new(Warning::Foreign(Side::Below), line));
        let warnings = above.chain(self.warnings.found(mode)).chain(below).collect();
        let Self { code, added, draws, errors, .. } = self;
        Lowered { code, added, draws, warnings, errors }
    }

    /// Lowers those that are called, and that this text has not replaced.
    fn earlier_procedures(&mut self, earlier: &[Definition]) {
        let mut waiting = HashMap::new();
        for definition in earlier {
            let name = self.name(definition.name);
            if let (None, Some(Binding::Procedure(it))) =
                (self.added.lookup(&name), self.workspace.lookup(&name))
            {
                waiting.insert(it.number, definition);
            }
        }
        while let Some(number) = self.called.pop() {
            if let Some(definition) = waiting.remove(&number) {
                self.procedure(definition);
            }
        }
    }

    /// Where the procedure with this number starts.
    fn label(&mut self, number: usize) -> Label {
        *self.labels.entry(number).or_insert_with(|| {
            self.called.push(number);
            self.code.label()
        })
    }

    /// States are set aside, wherever they are among the main program's blocks.
    fn top_level(&mut self, statement: &'p Expr) {
        match &*statement.kind {
            ExprKind::Interaction(Interaction::Entering(state, body)) => {
                self.states.entering.push((state, body))
            }
            ExprKind::Interaction(Interaction::During(Some(state), body)) => {
                self.states.during.push((state, body))
            }
            ExprKind::Interaction(Interaction::During(None, body)) => self.states.always.push(body),
            ExprKind::Block(statements) => {
                for inner in statements {
                    self.top_level(inner);
                }
            }
            _ => self.effect(statement),
        }
    }

    fn procedure(&mut self, definition: &Definition) {
        let &Definition { name, ref formals, ref body, span } = definition;
        let mark = self.code.temporaries();
        self.formals.clear();
        if let Some(Binding::Procedure(procedure)) = self.lookup(name) {
            let label = self.label(procedure.number);
            self.code.place(label);
            self.warnings.enter_procedure(procedure.number, definition);
        }
        for &Formal { name: formal, is_invalid } in formals {
            let reg = self.code.temporary();
            let binding = if is_invalid { Binding::Invalid } else { Binding::Variable(reg) };
            if self.formals.insert(self.name(formal), binding).is_some() {
                self.error(SyntaxError::Redeclared(self.name(formal)), formal);
            }
        }
        let value = self.block(body);
        self.code.at(span).emit(Op::Return { value });
        self.code.release(mark);
    }

    fn name(&self, span: Span) -> String {
        normalize(self.code.source().slice(span))
    }

    /// Notes an error, and gives a register for the lowering to go on with.
    fn error(&mut self, error: SyntaxError, span: Span) -> Reg {
        if self.errors.len() < MOST_ERRORS {
            self.errors.push(Spanned::new(error, span));
        }
        self.code.whole(0)
    }

    /// Lowers statements, and gives the value of the last.
    fn block(&mut self, statements: &[Expr]) -> Reg {
        let Some((last, others)) = statements.split_last() else { return self.code.whole(0) };
        for statement in others {
            self.effect(statement);
        }
        self.value(last)
    }
}
