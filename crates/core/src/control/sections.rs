//! The sections of a FOR: its first values, steps, limits and guards.

use super::{Again, Bounds, Guard, Lower, Section, Test};
use crate::ir::{Dialect, Op, Operator};
use crate::number::{Number, Orderings};
use crate::program::{Builder, Label};
use crate::variables::Reg;

/// A FOR being lowered. Its body is lowered once, after the code of all its sections. Each section
/// jumps to the body, and leaves a mark that says where the body is to come back to.
pub(super) struct For<'p, P> {
    place: &'p P,
    /// The variable's own register, or a temporary that stands for an element.
    counter: Reg,
    is_element: bool,
    body: Label,
}

impl<'p, P> For<'p, P> {
    pub(super) fn new<'m, L: Lower<'m, Place = P>>(l: &mut L, place: &'p P, body: Label) -> Self {
        let register = l.register(place);
        let counter = register.unwrap_or_else(|| l.code().temporary());
        Self { place, counter, is_element: register.is_none(), body }
    }

    pub(super) fn lower<'m, L>(
        &self,
        l: &mut L,
        sections: &[Section<L::Expr>],
        exit: Label,
    ) -> Again
    where
        L: Lower<'m, Place = P>,
    {
        if let [section] = sections {
            let bounds = self.start(l, section);
            if let Some(count) = self.as_count(l, section, bounds, exit) {
                return count;
            }
            let link = l.code().temporary();
            self.passes(l, section, bounds, link, exit);
            return Again::Marked(link);
        }
        let (link, mark) = (l.code().temporary(), l.code().temporaries());
        let mut most = mark;
        for section in sections {
            let after = l.code().label();
            let bounds = self.start(l, section);
            self.passes(l, section, bounds, link, after);
            l.code().place(after);
            // The sections take turns with the same temporaries, which the body must leave alone.
            most = std::cmp::max_by_key(most, l.code().temporaries(), |used| used.count());
            l.code().release(mark);
        }
        l.code().jump(exit);
        l.code().release(most);
        Again::Marked(link)
    }

    /// Sets the first value. Returns the registers of the step and limit, for those that need no
    /// working out on each pass.
    fn start<'m, L>(&self, l: &mut L, section: &Section<L::Expr>) -> [Option<Reg>; 2]
    where
        L: Lower<'m, Place = P>,
    {
        l.value_into(self.counter, &section.from);
        self.store(l);
        let mut bound = |expr: &Option<L::Expr>| match (expr, L::STYLE.bounds) {
            (None, _) => Some(l.code().whole(1)),
            (Some(expr), Bounds::Fixed) => Some(l.held(expr)),
            (Some(expr), Bounds::Live) => l.operand(expr),
        };
        [bound(&section.by), bound(&section.to)]
    }

    fn store<'m, L: Lower<'m, Place = P>>(&self, l: &mut L) {
        if self.is_element {
            let mark = l.code().temporaries();
            l.store_element(self.place, self.counter);
            l.code().release(mark);
        }
    }

    /// The usual loop takes one instruction a pass.
    fn as_count<'m, L: Lower<'m>>(
        &self,
        l: &mut L,
        section: &Section<L::Expr>,
        [by, limit]: [Option<Reg>; 2],
        exit: Label,
    ) -> Option<Again> {
        if self.is_element || section.to.is_none() || section.guard.is_some() {
            return None;
        }
        let (by, limit) = (by?, limit?);
        let past = past(l, by)?;
        let overshoot = self.overshoot(l, by, limit, past).map(|it| (it, l.code().label()));
        if L::STYLE.test == Test::Before {
            l.code().jump_if(self.counter, past, limit, overshoot.map_or(exit, |(_, start)| start));
        }
        let (counter, body) = (self.counter, self.body);
        Some(Again::Count { counter, by, limit, when: past.opposite(), body, overshoot })
    }

    /// Lowers a section's steps and tests, which go to the body or else to `done`.
    fn passes<'m, L: Lower<'m, Place = P>>(
        &self,
        l: &mut L,
        section: &Section<L::Expr>,
        [by, limit]: [Option<Reg>; 2],
        link: Reg,
        done: Label,
    ) {
        if section.to.is_none() && section.guard.is_none() {
            l.code().refer(done, |to| Op::Mark { dst: link, to });
            return l.code().jump(self.body);
        }
        let (step, test, mark) = (l.code().label(), l.code().label(), l.code().temporaries());
        let bound = |l: &mut L, known: Option<Reg>, expr: &Option<L::Expr>| match (known, expr) {
            (None, Some(expr)) => l.held(expr),
            _ => known.unwrap_or(self.counter),
        };
        l.code().refer(step, |to| Op::Mark { dst: link, to });
        l.code().jump(if L::STYLE.test == Test::Before { test } else { self.body });

        l.code().place(step);
        let amount = bound(l, by, &section.by);
        let last =
            if self.is_element { l.reload_element(self.place, self.counter) } else { self.counter };
        if <L::Dialect as Dialect>::Number::WRAPS {
            self.step_unless_it_wraps(l, last, amount, done);
        } else {
            let sum = l.code().arithmetic(mark, last, Operator::Add, amount);
            l.code().assign(mark, self.counter, sum);
        }
        l.code().release(mark);
        self.store(l);

        l.code().place(test);
        if section.to.is_some() {
            let (by, limit) = (bound(l, by, &section.by), bound(l, limit, &section.to));
            self.leave_if_past(l, by, limit, done);
            l.code().release(mark);
        }
        if let Some(Guard(condition, runs)) = &section.guard {
            l.branch(condition, !runs, done.into());
        }
        l.code().jump(self.body);
    }

    /// Adds the step to `last`. A sum that wraps round is past every limit, so it goes to `done`.
    fn step_unless_it_wraps<'m, L>(&self, l: &mut L, last: Reg, by: Reg, done: Label)
    where
        L: Lower<'m, Place = P>,
    {
        let (counter, fits) = (self.counter, l.code().label());
        if last != counter {
            l.code().emit(Op::Move { dst: counter, src: last });
        }
        // The sum equals what is stored unless it has wrapped.
        let when = Orderings::EQUAL;
        l.code().refer(fits, |to| Op::Count { counter, by, limit: counter, when, to });
        self.store(l);
        l.code().jump(done);
        l.code().place(fits);
    }

    fn leave_if_past<'m, L: Lower<'m>>(&self, l: &mut L, by: Reg, limit: Reg, done: Label) {
        let within = l.code().label();
        let leave = |l: &mut L, past: Orderings| {
            let Some(overshoot) = self.overshoot(l, by, limit, past) else {
                return l.code().jump_if(self.counter, past, limit, done);
            };
            l.code().jump_if(self.counter, past.opposite(), limit, within);
            overshoot.forgive(l.code(), within);
            l.code().jump(done);
        };
        if let Some(past) = past(l, by) {
            leave(l, past);
        } else {
            let (down, zero) = (l.code().label(), l.code().whole(0));
            l.code().jump_if(by, Orderings::LESS, zero, down);
            leave(l, Orderings::GREATER);
            l.code().jump(within);
            l.code().place(down);
            leave(l, Orderings::LESS);
        }
        l.code().place(within);
    }

    fn overshoot<'m, L: Lower<'m>>(
        &self,
        l: &mut L,
        by: Reg,
        limit: Reg,
        past: Orderings,
    ) -> Option<Overshoot> {
        let leeway = l.leeway()?;
        let code = l.code();
        let share = code.known(by).and_then(|by| by.multiply(leeway));
        let leeway = code.constant(share.unwrap_or(leeway));
        Some(Overshoot {
            counter: self.counter,
            limit,
            past,
            leeway,
            of: share.is_none().then_some(by),
        })
    }
}

/// A variable that has passed its limit, perhaps only through rounding. It is looked at after the
/// plain test has failed, so the passes of a loop pay nothing for it.
#[derive(Clone, Copy)]
pub(super) struct Overshoot {
    counter: Reg,
    limit: Reg,
    past: Orderings,
    /// How far is too far, once it is multiplied by any step that it is a share `of`.
    leeway: Reg,
    of: Option<Reg>,
}

impl Overshoot {
    /// Lowers a jump that is taken if the variable is to make its pass after all.
    pub(super) fn forgive<D: Dialect>(self, code: &mut Builder<'_, D>, to: Label) {
        let mark = code.temporaries();
        let excess = code.arithmetic(mark, self.counter, Operator::Subtract, self.limit);
        let leeway = self.of.map_or(self.leeway, |by| {
            code.arithmetic(code.temporaries(), self.leeway, Operator::Multiply, by)
        });
        code.jump_if(leeway, self.past, excess, to);
        code.release(mark);
    }
}

/// How the variable stands to the limit when the loop is over, if that is known before it runs.
fn past<'m, L: Lower<'m>>(l: &mut L, by: Reg) -> Option<Orderings> {
    let down = L::STYLE.test == Test::Before && l.code().known(by)?.compare(Number::ZERO).is_lt();
    Some(if down { Orderings::LESS } else { Orderings::GREATER })
}
