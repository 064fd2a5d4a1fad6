//! Finds what is good DIAL, and yet is unlikely to be what was meant.

use std::collections::{HashMap, HashSet};

use rubout_core::number::Orderings;
use rubout_core::parsing::{Span, Spanned};

use crate::error::Warning;
use crate::parser::Mode;
use crate::syntax::{Definition, Expr, ExprKind, Graphic};

/// The region of a program that a statement is in.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) enum Region {
    #[default]
    Main,
    During,
    /// The procedure with this number.
    Procedure(usize),
}

/// What becomes of a call's value.
#[derive(Clone, Copy, PartialEq, Eq)]
enum ValueUse {
    Used,
    Dropped,
    /// It is the value of the procedure that makes the call.
    Returned,
}

struct Call {
    from: Region,
    to: Region,
    value: ValueUse,
}

/// What the lowering has seen of a program's calls and ONs.
#[derive(Default)]
pub(super) struct WarningFinder {
    region: Region,
    /// The use of each call that is about to be lowered, by where it starts in the text.
    uses: HashMap<u32, ValueUse>,
    calls: Vec<Call>,
    ons: Vec<(Region, Span)>,
    /// Each `X = e` that ends a procedure.
    comparisons: Vec<(Region, Span)>,
    /// Those that need nothing more to be seen.
    certain: Vec<Spanned<Warning>>,
}

impl WarningFinder {
    pub(super) fn enter(&mut self, region: Region) {
        self.region = region;
    }

    pub(super) fn enter_procedure(&mut self, number: usize, definition: &Definition) {
        self.region = Region::Procedure(number);
        if let Some(last) = definition.body.last() {
            self.note_returned(last);
        }
    }

    /// Looks at the statements whose value can be a procedure's.
    fn note_returned(&mut self, last: &Expr) {
        let inner: Vec<&Expr> = match &*last.kind {
            ExprKind::Block(statements) => statements.last().into_iter().collect(),
            ExprKind::If(arms, otherwise) => {
                arms.iter().map(|(_, arm)| arm).chain(otherwise).collect()
            }
            ExprKind::While(_, body) | ExprKind::For(_, _, body) => vec![body],
            ExprKind::Relation(left, Orderings::EQUAL, _)
                if matches!(*left.kind, ExprKind::Named(_)) =>
            {
                return self.comparisons.push((self.region, last.span));
            }
            ExprKind::Named(_) | ExprKind::Graphic(Graphic::Call(..)) => {
                self.uses.insert(last.span.start, ValueUse::Returned);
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
        self.uses.insert(span.start, ValueUse::Dropped);
    }

    pub(super) fn note_call(&mut self, procedure: usize, span: Span) {
        let value = self.uses.remove(&span.start).unwrap_or(ValueUse::Used);
        self.calls.push(Call { from: self.region, to: Region::Procedure(procedure), value });
    }

    pub(super) fn note_on(&mut self, span: Span) {
        self.ons.push((self.region, span));
    }

    pub(super) fn add(&mut self, warning: Spanned<Warning>) {
        self.certain.push(warning);
    }

    /// The regions that are `first`, and those that they lead to by the calls that count.
    fn reach(&self, mut first: Vec<Region>, counts: fn(&Call) -> bool) -> HashSet<Region> {
        let mut callees: HashMap<Region, Vec<Region>> = HashMap::new();
        for call in self.calls.iter().filter(|call| counts(call)) {
            callees.entry(call.from).or_default().push(call.to);
        }
        let mut reached = HashSet::new();
        while let Some(region) = first.pop() {
            reached.insert(region);
            first.extend(callees.remove(&region).unwrap_or_default());
        }
        reached
    }

    /// The warnings about a text that is from the byte `start` on.
    pub(super) fn found(&self, mode: Mode, start: u32) -> Vec<Spanned<Warning>> {
        let callees = |counts: fn(&&Call) -> bool| self.calls.iter().filter(counts).map(|it| it.to);
        let called: HashSet<Region> = callees(|_| true).collect();
        let used = callees(|call| call.value == ValueUse::Used).collect();
        let valued = self.reach(used, |call| call.value == ValueUse::Returned);
        let listening = self.reach(vec![Region::During], |_| true);
        // An entry answers only for its own text, and for the ONs that it runs.
        let running = self.reach(vec![Region::Main], |_| true);
        let mut found: Vec<_> =
            self.certain.iter().filter(|it| it.span.start >= start).copied().collect();
        for (region, span) in &self.ons {
            let is_unreachable =
                !listening.contains(region) && (mode == Mode::Program || running.contains(region));
            if is_unreachable {
                found.push(Spanned::new(Warning::UnreachableOn, *span));
            }
        }
        for (region, span) in &self.comparisons {
            if called.contains(region) && !valued.contains(region) {
                found.push(Spanned::new(Warning::Comparison, *span));
            }
        }
        found
    }
}
