//! Finds what is good DIAL, and yet is unlikely to be what was meant.

use std::collections::{HashMap, HashSet};

use rubout_core::number::Orderings;
use rubout_core::parsing::Span;

use crate::error::Slip;
use crate::parser::Form;
use crate::syntax::{Definition, Expr, Graphic, Term};

/// The part of a program that a statement is in.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) enum Part {
    #[default]
    Main,
    During,
    /// The procedure with this number.
    Procedure(usize),
}

/// What becomes of a call's value, if it is not used.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    Dropped,
    /// It is the value of the procedure that makes the call.
    Returned,
}

struct Call {
    from: Part,
    to: Part,
    fate: Option<Fate>,
}

/// What the lowering has seen of a program's calls and ONs.
#[derive(Default)]
pub(super) struct Slips {
    part: Part,
    /// The fates of the calls that are about to be lowered, by where they start in the text.
    fates: HashMap<u32, Fate>,
    calls: Vec<Call>,
    ons: Vec<(Part, Span)>,
    /// Each `X = e` that ends a procedure.
    comparisons: Vec<(Part, Span)>,
    unused: Vec<Span>,
}

impl Slips {
    pub(super) fn enter(&mut self, part: Part) {
        self.part = part;
    }

    pub(super) fn enter_procedure(&mut self, number: usize, definition: &Definition) {
        self.part = Part::Procedure(number);
        if let Some(last) = definition.body.last() {
            self.note_returned(last);
        }
    }

    /// Looks at the statements whose value can be a procedure's.
    fn note_returned(&mut self, last: &Expr) {
        let inner: Vec<&Expr> = match &*last.term {
            Term::Block(statements) => statements.last().into_iter().collect(),
            Term::If(arms, otherwise) => arms.iter().map(|(_, arm)| arm).chain(otherwise).collect(),
            Term::While(_, body) | Term::For(_, _, body) => vec![body],
            Term::Relation(left, Orderings::EQUAL, _) if matches!(*left.term, Term::Named(_)) => {
                return self.comparisons.push((self.part, last.span));
            }
            Term::Named(_) | Term::Graphic(Graphic::Call(..)) => {
                self.fates.insert(last.span.start, Fate::Returned);
                return;
            }
            _ => return,
        };
        for statement in inner {
            self.note_returned(statement);
        }
    }

    /// Notes that nothing takes the value of any call that starts at `span`.
    pub(super) fn note_dropped(&mut self, span: Span) {
        self.fates.insert(span.start, Fate::Dropped);
    }

    pub(super) fn note_call(&mut self, procedure: usize, span: Span) {
        let fate = self.fates.remove(&span.start);
        self.calls.push(Call { from: self.part, to: Part::Procedure(procedure), fate });
    }

    pub(super) fn note_on(&mut self, span: Span) {
        self.ons.push((self.part, span));
    }

    /// Notes a statement that does nothing but work out a value.
    pub(super) fn note_unused(&mut self, span: Span) {
        self.unused.push(span);
    }

    /// The parts that are `first`, and those that they lead to by the calls that count.
    fn reach(&self, mut first: Vec<Part>, counts: fn(&Call) -> bool) -> HashSet<Part> {
        let mut callees: HashMap<Part, Vec<Part>> = HashMap::new();
        for call in self.calls.iter().filter(|call| counts(call)) {
            callees.entry(call.from).or_default().push(call.to);
        }
        let mut reached = HashSet::new();
        while let Some(part) = first.pop() {
            reached.insert(part);
            first.extend(callees.remove(&part).unwrap_or_default());
        }
        reached
    }

    pub(super) fn found(&self, form: Form) -> Vec<(Slip, Span)> {
        let callees = |counts: fn(&&Call) -> bool| self.calls.iter().filter(counts).map(|it| it.to);
        let called: HashSet<Part> = callees(|_| true).collect();
        let used = callees(|call| call.fate.is_none()).collect();
        let valued = self.reach(used, |call| call.fate == Some(Fate::Returned));
        let listening = self.reach(vec![Part::During], |_| true);
        // An entry answers only for its own text, and for the ONs that it runs.
        let running = self.reach(vec![Part::Main], |_| true);
        let is_own = |span: &&Span| !matches!(form, Form::Entry(start) if span.start < start);

        let mut found: Vec<_> =
            self.unused.iter().filter(is_own).map(|&it| (Slip::Unused, it)).collect();
        for (part, span) in &self.ons {
            let is_deaf =
                !listening.contains(part) && (form == Form::Program || running.contains(part));
            if is_deaf {
                found.push((Slip::Deaf, *span));
            }
        }
        for (part, span) in &self.comparisons {
            if called.contains(part) && !valued.contains(part) {
                found.push((Slip::Comparison, *span));
            }
        }
        found
    }
}
