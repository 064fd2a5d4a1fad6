//! What a line's tree holds, listed in the order in which the tape would meet it.

use crate::dec::syntax::{Action, DeferredError, Expr, Item, Line, Reference, Term, Variable};

/// The parts of a line that checking it looks at.
#[derive(Default)]
pub(crate) struct Summary {
    errors: Vec<DeferredError>,
}

impl Summary {
    pub(crate) fn of(line: &Line) -> Self {
        let mut summary = Self::default();
        line.commands.walk(|commands| {
            for command in commands {
                summary.add_action(&command.action);
            }
        });
        summary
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

    fn add_action(&mut self, action: &Action) {
        match action {
            Action::Set(variable, values) => {
                self.add_variable(variable);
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
                    self.add_reference(&target.reference);
                }
            }
            Action::Do(reference)
            | Action::Goto(reference)
            | Action::Write(reference)
            | Action::Modify(reference)
            | Action::Erase(Some(reference)) => self.add_reference(reference),
            Action::Bad(variable, error) => {
                if let Some(variable) = variable {
                    self.add_variable(variable);
                }
                self.errors.push(*error);
            }
            Action::Erase(None)
            | Action::Library(..)
            | Action::Comment
            | Action::Quit
            | Action::Return
            | Action::SwitchTape => {}
        }
    }

    fn add_item(&mut self, item: &Item) {
        match item {
            Item::Format(reference) => self.add_reference(reference),
            Item::Type(value) => self.add_expr(value),
            Item::Ask(variable) => self.add_variable(variable),
            Item::Bad(error) => self.errors.push(*error),
            Item::Control(..) | Item::Text(..) | Item::Table(_) => {}
        }
    }

    fn add_reference(&mut self, reference: &Reference) {
        self.add_error(reference.lines.err());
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
            Term::Variable(variable) => self.add_variable(variable),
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

    fn add_variable(&mut self, variable: &Variable) {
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
