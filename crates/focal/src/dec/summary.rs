//! What a line's tree holds, listed in the order in which the tape would meet it.

use rubout_core::parsing::Span;

use crate::dec::numbering::Selection;
use crate::dec::syntax::{
    Action, Command, DeferredError, Expr, Item, LibraryCommand, Line, Reference, Term, Variable,
};

/// The parts of a line that checking it looks at.
#[derive(Default)]
pub(crate) struct Summary {
    errors: Vec<DeferredError>,
    pub(crate) variables: Vec<Mention>,
    pub(crate) jumps: Vec<Jump>,
    /// The word of each command that repeats the rest of the line.
    pub(crate) loops: Vec<Span>,
    /// Whether it has lines read in, from a file or from the tape.
    pub(crate) reads_lines: bool,
}

/// One use of a variable.
pub(crate) struct Mention {
    pub(crate) name: String,
    pub(crate) has_subscript: bool,
    pub(crate) access: Access,
    pub(crate) span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Access {
    Read,
    Write,
}

/// A line number in a GOTO, an IF or a DO.
pub(crate) struct Jump {
    pub(crate) lines: Selection,
    pub(crate) is_do: bool,
    pub(crate) span: Span,
}

impl Summary {
    pub(crate) fn of(line: &Line) -> Self {
        let mut summary = Self::default();
        line.commands.walk(|commands| {
            for command in commands {
                summary.add_command(command);
            }
        });
        summary
    }

    pub(crate) fn of_expression(expr: &Expr) -> Self {
        let mut summary = Self::default();
        summary.add_expr(expr);
        summary
    }

    pub(crate) fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    /// The first error in each command of the line's `text`. Any other only follows from that.
    pub(crate) fn errors(&self, text: &str) -> Vec<DeferredError> {
        let mut errors = self.errors.clone();
        errors.dedup_by(|later, first| {
            let between = text.get(first.noticed as usize..later.noticed as usize);
            !between.is_some_and(|text| text.contains(';'))
        });
        errors
    }

    fn add_command(&mut self, command: &Command) {
        match &command.action {
            Action::Set(variable, values) => {
                if values.to.is_some() {
                    self.loops.push(command.word);
                }
                self.add_variable(variable, Access::Write);
                self.add_expr(&values.from);
                for value in values.by.iter().chain(&values.to) {
                    self.add_expr(value);
                }
            }
            Action::TypeOrAsk(items) => {
                for item in items {
                    self.add_item(item);
                }
            }
            Action::If(test, targets) => {
                self.add_expr(test);
                for target in targets {
                    self.add_jump(&target.reference, false);
                }
            }
            Action::Do(reference) => self.add_jump(reference, true),
            Action::Goto(reference) => self.add_jump(reference, false),
            Action::Write(reference)
            | Action::Modify(reference)
            | Action::Erase(Some(reference)) => self.add_reference(reference),
            Action::Bad(variable, error) => {
                if let Some(variable) = variable {
                    self.add_variable(variable, Access::Write);
                }
                self.errors.push(*error);
            }
            Action::Library(LibraryCommand::Call, _) | Action::SwitchTape => {
                self.reads_lines = true
            }
            Action::Erase(None)
            | Action::Library(..)
            | Action::Comment
            | Action::Quit
            | Action::Return => {}
        }
    }

    fn add_item(&mut self, item: &Item) {
        match item {
            Item::Format(reference) => self.add_reference(reference),
            Item::Type(value) => self.add_expr(value),
            Item::Ask(variable) => self.add_variable(variable, Access::Write),
            Item::Bad(error) => self.errors.push(*error),
            Item::Control(..) | Item::Text(..) | Item::Table(_) => {}
        }
    }

    fn add_reference(&mut self, reference: &Reference) {
        self.add_error(reference.lines.err());
    }

    fn add_jump(&mut self, reference: &Reference, is_do: bool) {
        match reference.lines {
            Ok(lines) => self.jumps.push(Jump { lines, is_do, span: reference.span }),
            Err(error) => self.errors.push(error),
        }
    }

    fn add_expr(&mut self, expr: &Expr) {
        for term in expr.terms() {
            self.add_term(term);
        }
        self.add_error(expr.interrupted);
        self.add_error(expr.ending);
    }

    fn add_term(&mut self, term: &Term) {
        match term {
            Term::Empty | Term::Number(_) => {}
            Term::Variable(variable) => self.add_variable(variable, Access::Read),
            Term::Group(inner) => self.add_expr(inner),
            Term::Call(_, arguments, ending) => {
                for argument in arguments {
                    self.add_expr(argument);
                }
                self.add_error(*ending);
            }
            Term::Bad(argument, error) => {
                if let Some(argument) = argument {
                    self.add_expr(argument);
                }
                self.errors.push(*error);
            }
        }
    }

    fn add_variable(&mut self, variable: &Variable, access: Access) {
        self.variables.push(Mention {
            name: variable.name.clone(),
            has_subscript: variable.subscript.is_some(),
            access,
            span: variable.span,
        });
        if let Some(subscript) = &variable.subscript {
            self.add_expr(subscript);
        }
    }

    fn add_error(&mut self, error: Option<DeferredError>) {
        if let Some(error) = error {
            self.errors.push(error);
        }
    }
}
