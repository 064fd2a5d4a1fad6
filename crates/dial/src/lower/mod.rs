//! Lowers a DIAL program, an entry of the conversation or an expression to the IR as one unit.
//!
//! A procedure's formals are its first temporaries, so the evaluator's own calls keep them safe
//! through recursion.

mod compile;
mod expression;
mod graphics;
mod listing;
mod names;
mod source_map;
mod states;
mod triggers;
mod unit;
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
pub(crate) use listing::listing;
pub(crate) use names::is_reserved;
use states::States;
pub(crate) use unit::Unit;
use unit::{Layout, ProcedureCode};
use warnings::WarningFinder;
use workspace::Binding;
pub(crate) use workspace::Workspace;

use crate::error::{Side, SyntaxError, Warning};
use crate::lexer::normalize;
use crate::parser::Mode;
use crate::service::Dial;
use crate::syntax::*;

struct Lowerer<'m, 'p> {
    code: Builder<'m, Dial>,
    functions: &'m mut Functions,
    workspace: &'m Workspace,
    mode: Mode,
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
    /// How many more values may be lowered. A short text could otherwise fill the memory before its
    /// code is weighed: a FOR lowers its step twice, and a call passes a zero for each spare formal.
    values_left: usize,
    layout: Layout,
    /// Where each line of a program starts in its text.
    line_starts: Vec<u32>,
    /// The line of the last statement that a debugger can stop before.
    line: Option<usize>,
    draws: bool,
    warnings: WarningFinder,
    errors: Vec<Spanned<SyntaxError>>,
}

/// What comes of a lowering besides the code, which is of no use unless there are no errors.
struct Lowered {
    layout: Layout,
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
        mode: Mode,
        memory: usize,
    ) -> Self {
        /// Less than any value's instruction is weighed at.
        const BYTES_PER_VALUE: usize = 32;
        let breaks = code.source().text.match_indices('\n').map(|(at, _)| at as u32 + 1);
        Self {
            line_starts: std::iter::once(0).chain(breaks).collect(),
            entry: code.label(),
            code,
            functions,
            workspace,
            mode,
            added: Workspace::default(),
            formals: HashMap::new(),
            labels: HashMap::new(),
            called: Vec::new(),
            states: States::default(),
            values_left: memory / BYTES_PER_VALUE,
            layout: Layout::default(),
            line: None,
            draws: false,
            warnings: WarningFinder::default(),
            errors: Vec::new(),
        }
    }

    /// Lowers a text that is from the byte `start` on, and the earlier procedures that it calls.
    fn lower(mut self, program: &'p Program, start: u32) -> (Builder<'m, Dial>, Lowered) {
        self.declare(&program.declarations, &program.definitions);
        if self.mode == Mode::Expression {
            self.lone_expression(program);
        } else {
            for statement in &program.statements {
                self.top_level(statement);
            }
            let definitions = program.earlier.iter().chain(&program.definitions);
            for warning in triggers::starved(&self.states, definitions, self.code.source()) {
                self.warnings.add(warning);
            }
            self.state_machine();
        }
        for definition in &program.definitions {
            self.procedure(definition);
        }
        if self.only_defines(program) {
            // Nothing is to run, so a procedure may call one that a later entry will define.
            self.errors.retain(|error| !error.value.is_missing_procedure());
            // Its code is then wrong, so a host's call must compile it again.
            self.layout.procedures.clear();
        } else {
            self.earlier_procedures(&program.earlier);
        }
        if self.values_left == 0 {
            self.errors = vec![Spanned::new(CoreError::Memory.into(), Span::default())];
        }
        let mut warnings = self.warnings.found(self.mode, start);
        for (side, lines) in [(Side::Above, &program.above), (Side::Below, &program.below)] {
            warnings.extend(lines.iter().map(|&line| Spanned::new(Warning::Foreign(side), line)));
        }
        let Self { code, layout, added, draws, errors, .. } = self;
        (code, Lowered { layout, added, draws, warnings, errors })
    }

    /// Whether it is an entry that has nothing to run, or the listing of such entries.
    fn only_defines(&self, program: &Program) -> bool {
        (self.mode == Mode::Entry || self.code.source().slice(program.title) == listing::TITLE)
            && program.statements.iter().all(|it| matches!(*it.kind, ExprKind::Nothing))
    }

    fn lone_expression(&mut self, program: &Program) {
        for definition in &program.definitions {
            self.error(SyntaxError::NotExpression, definition.span);
        }
        for expr in &program.statements {
            if expr.is_expression() {
                let mark = self.code.temporaries();
                let value = self.value(expr);
                self.code.at(expr.span).emit(Op::Return { value });
                self.code.release(mark);
            } else {
                self.error(SyntaxError::NotExpression, expr.span);
            }
        }
    }

    /// Lets a debugger stop before a statement. An ON does that for itself, once it has its input.
    fn begin_statement(&mut self, statement: &Expr) {
        match *statement.kind {
            ExprKind::Nothing | ExprKind::Block(_) | ExprKind::Interaction(Interaction::On(..)) => {
            }
            _ => self.begin_line(statement.span),
        }
    }

    /// Lets a debugger stop here in a program, if the `statement` is the first on its line.
    fn begin_line(&mut self, statement: Span) {
        if self.mode != Mode::Program {
            return;
        }
        let line = self.line_starts.partition_point(|&start| start <= statement.start) - 1;
        if self.line.replace(line) != Some(line) {
            self.layout.statements.push((self.code.here(), statement));
            self.code.begin_line(self.code.source().line.wrapping_add(line));
        }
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
        self.line = None;
        let mut code =
            ProcedureCode { name: self.name(name), start: self.code.here(), formals: Vec::new() };
        if let Some(Binding::Procedure(procedure)) = self.lookup(name) {
            let label = self.label(procedure.number);
            self.code.place(label);
            self.warnings.enter_procedure(procedure.number, definition);
        }
        for &Formal { name: formal, is_invalid } in formals {
            let reg = self.code.temporary();
            code.formals.push((self.name(formal), reg));
            let binding = if is_invalid { Binding::Invalid } else { Binding::Variable(reg) };
            if self.formals.insert(self.name(formal), binding).is_some() {
                self.error(SyntaxError::Redeclared(self.name(formal)), formal);
            }
        }
        self.layout.procedures.push(code);
        let value = self.block(body);
        self.code.at(span).emit(Op::Return { value });
        self.code.release(mark);
    }

    /// Counts some values against those that may be lowered, and says whether any are left.
    fn spend(&mut self, values: usize) -> bool {
        self.values_left = self.values_left.saturating_sub(values);
        self.values_left > 0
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
        self.begin_statement(last);
        self.value(last)
    }
}
