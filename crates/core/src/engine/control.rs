//! Loops and conditions, built once for every language.
//!
//! A front end calls [`open`] for each modifier from the outermost in, lowers the body, and calls
//! [`close`] for each in the opposite order. Nothing recurses, so modifiers may nest freely.

use super::{
    Builder, Destination, Dialect, Label, Number, Op, Operator, Orderings, Reg, Temporaries,
};

/// What the loop machinery needs of a front end's lowering.
pub trait Lower<'m> {
    /// The language's choices.
    type Dialect: Dialect;
    /// Its expressions.
    type Expr;
    /// What it can assign to.
    type Place;
    /// How its FOR behaves.
    const STYLE: Style;

    /// The code being built.
    fn code(&mut self) -> &mut Builder<'m, Self::Dialect>;

    /// Lowers an expression, and gives the register that holds its value.
    fn value(&mut self, expr: &Self::Expr) -> Reg;

    /// The register of a place that is a plain variable.
    fn register(&mut self, place: &Self::Place) -> Option<Reg>;

    /// Stores `value` in a place that has no register.
    fn store_element(&mut self, place: &Self::Place, value: Reg);

    /// Lowers what a FOR adds its step to, for a place that has no register. `last` holds the
    /// value that the loop last stored there.
    fn reload_element(&mut self, place: &Self::Place, last: Reg) -> Reg;

    /// The register of an expression that needs no code. Only [`Bounds::Live`] asks.
    fn operand(&mut self, _expr: &Self::Expr) -> Option<Reg> {
        None
    }

    /// Lowers a jump that is taken if the truth of `condition` is `when`.
    fn branch(&mut self, condition: &Self::Expr, when: bool, to: Destination) {
        self.branch_on_value(condition, when, to);
    }

    /// Does the same by comparing the condition's value with zero.
    fn branch_on_value(&mut self, condition: &Self::Expr, when: bool, to: Destination) {
        let mark = self.code().temporaries();
        let value = self.value(condition);
        let zero = self.code().whole(0);
        self.code().jump_if(value, Orderings::EQUAL.being(!when), zero, to);
        self.code().release(mark);
    }

    /// Lowers `place ← expr`.
    fn set(&mut self, place: &Self::Place, expr: &Self::Expr) {
        let mark = self.code().temporaries();
        let value = self.value(expr);
        match self.register(place) {
            Some(dst) => self.code().assign(mark, dst, value),
            None => self.store_element(place, value),
        }
        self.code().release(mark);
    }

    /// Lowers an expression into a register that later assignments leave alone.
    fn held(&mut self, expr: &Self::Expr) -> Reg {
        let mark = self.code().temporaries();
        let value = self.value(expr);
        self.code().hold(mark, value)
    }

    /// Lowers the value of the first arm whose condition holds, or else `otherwise`, or else zero.
    fn choose(&mut self, arms: &[(Self::Expr, Self::Expr)], otherwise: Option<&Self::Expr>) -> Reg {
        let (dst, end) = (self.code().temporary(), self.code().label());
        for (condition, value) in arms {
            let next = self.code().label();
            self.branch(condition, false, next.into());
            self.value_into(dst, value);
            self.code().jump(end);
            self.code().place(next);
        }
        match otherwise {
            Some(value) => self.value_into(dst, value),
            None => self.code().emit(Op::Literal { dst, value: Number::ZERO }),
        }
        self.code().place(end);
        dst
    }

    /// Lowers an expression into the temporary `dst`.
    fn value_into(&mut self, dst: Reg, expr: &Self::Expr) {
        let mark = self.code().temporaries();
        let value = self.value(expr);
        self.code().assign(mark, dst, value);
    }
}

/// How a language's FOR behaves.
#[derive(Clone, Copy, Debug)]
pub struct Style {
    /// When and how it tests its variable.
    pub test: Test,
    /// When it works out its step and limit.
    pub bounds: Bounds,
}

/// When and how a FOR tests its variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    /// Before each pass, counting down if the step is negative.
    Before,
    /// After each pass, going on while the variable is not above the limit.
    After,
}

/// When a FOR works out its step and limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bounds {
    /// Once, after the variable gets its first value.
    Fixed,
    /// For each pass.
    Live,
}

/// A condition, and the truth that lets the body run: true for IF and WHILE, false for UNLESS and
/// UNTIL.
#[derive(Clone, Debug)]
pub struct Guard<E>(pub E, pub bool);

/// One stretch of a FOR's values. With only `from`, it is that one value.
#[derive(Clone, Debug)]
pub struct Section<E> {
    /// The first value.
    pub from: E,
    /// The step, which is otherwise 1.
    pub by: Option<E>,
    /// The limit.
    pub to: Option<E>,
    /// A WHILE or UNTIL.
    pub guard: Option<Guard<E>>,
}

/// Something that governs whether a body runs, and how often.
#[derive(Clone, Debug)]
pub enum Modifier<E, P> {
    /// IF or UNLESS.
    Once(Guard<E>),
    /// WHILE or UNTIL.
    Repeat(Guard<E>),
    /// FOR.
    For(P, Vec<Section<E>>),
    /// WHERE: assignments made first.
    Where(Vec<(P, E)>),
}

/// A modifier whose body is being lowered.
#[must_use]
pub struct Open {
    /// The end of the body, for a pass that finishes early.
    pub end_of_pass: Label,
    again: Again,
    exit: Label,
    mark: Temporaries,
}

/// How the end of the body gets to the next pass.
enum Again {
    Never,
    Jump(Label),
    Marked(Reg),
    Count { counter: Reg, by: Reg, limit: Reg, when: Orderings, body: Label },
}

/// Lowers what comes before a modifier's body.
pub fn open<'m, L: Lower<'m>>(l: &mut L, modifier: &Modifier<L::Expr, L::Place>) -> Open {
    match modifier {
        Modifier::Once(Guard(condition, runs)) => open_with(l, |l, exit| {
            l.branch(condition, !runs, exit.into());
            Again::Never
        }),
        Modifier::Repeat(Guard(condition, runs)) => open_repeat(l, condition, *runs),
        Modifier::For(place, sections) => open_for(l, place, sections),
        Modifier::Where(settings) => open_with(l, |l, _| {
            settings.iter().for_each(|(place, expr)| l.set(place, expr));
            Again::Never
        }),
    }
}

/// Lowers what comes before a body that repeats while the truth of `condition` is `runs`.
pub fn open_repeat<'m, L: Lower<'m>>(l: &mut L, condition: &L::Expr, runs: bool) -> Open {
    open_with(l, |l, exit| {
        let top = l.code().label();
        l.code().place(top);
        l.branch(condition, !runs, exit.into());
        Again::Jump(top)
    })
}

/// Lowers what comes before the body of a FOR.
pub fn open_for<'m, L: Lower<'m>>(
    l: &mut L,
    place: &L::Place,
    sections: &[Section<L::Expr>],
) -> Open {
    open_with(l, |l, exit| {
        let body = l.code().label();
        let again = For::new(l, place, body).lower(l, sections, exit);
        l.code().place(body);
        again
    })
}

fn open_with<'m, L: Lower<'m>>(l: &mut L, head: impl FnOnce(&mut L, Label) -> Again) -> Open {
    let (mark, end_of_pass, exit) = (l.code().temporaries(), l.code().label(), l.code().label());
    Open { end_of_pass, again: head(l, exit), exit, mark }
}

/// Lowers what comes after a modifier's body.
pub fn close<D: Dialect>(code: &mut Builder<'_, D>, open: Open) {
    code.place(open.end_of_pass);
    match open.again {
        Again::Never => {}
        Again::Jump(top) => code.jump(top),
        Again::Marked(mark) => code.emit(Op::JumpToMark { mark }),
        Again::Count { counter, by, limit, when, body } => {
            code.refer(body, |to| Op::Count { counter, by, limit, when, to });
        }
    }
    code.place(open.exit);
    code.release(open.mark);
}

/// A FOR being lowered. Its body is lowered once, after the code of all its sections. Each section
/// jumps to the body, and leaves a mark that says where the body is to come back to.
struct For<'p, P> {
    place: &'p P,
    /// The variable's own register, or a temporary that stands for an element.
    counter: Reg,
    is_element: bool,
    body: Label,
}

impl<'p, P> For<'p, P> {
    fn new<'m, L: Lower<'m, Place = P>>(l: &mut L, place: &'p P, body: Label) -> Self {
        let register = l.register(place);
        let counter = register.unwrap_or_else(|| l.code().temporary());
        Self { place, counter, is_element: register.is_none(), body }
    }

    fn lower<'m, L>(&self, l: &mut L, sections: &[Section<L::Expr>], exit: Label) -> Again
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
        if L::STYLE.test == Test::Before {
            l.code().jump_if(self.counter, past, limit, exit);
        }
        let (counter, body) = (self.counter, self.body);
        Some(Again::Count { counter, by, limit, when: past.opposite(), body })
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
        let sum = l.code().arithmetic(mark, last, Operator::Add, amount);
        l.code().assign(mark, self.counter, sum);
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

    fn leave_if_past<'m, L: Lower<'m>>(&self, l: &mut L, by: Reg, limit: Reg, done: Label) {
        if let Some(past) = past(l, by) {
            return l.code().jump_if(self.counter, past, limit, done);
        }
        let code = l.code();
        let (down, within, zero) = (code.label(), code.label(), code.whole(0));
        code.jump_if(by, Orderings::LESS, zero, down);
        code.jump_if(self.counter, Orderings::GREATER, limit, done);
        code.jump(within);
        code.place(down);
        code.jump_if(self.counter, Orderings::LESS, limit, done);
        code.place(within);
    }
}

/// How the variable stands to the limit when the loop is over, if that is known before it runs.
fn past<'m, L: Lower<'m>>(l: &mut L, by: Reg) -> Option<Orderings> {
    let down = L::STYLE.test == Test::Before && l.code().known(by)?.compare(Number::ZERO).is_lt();
    Some(if down { Orderings::LESS } else { Orderings::GREATER })
}
