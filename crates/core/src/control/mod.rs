//! Loops and conditions, built once for every language.
//!
//! A front end calls [`open`] for each modifier from the outermost in, lowers the body, and calls
//! [`close`] for each in the opposite order. Nothing recurses, so modifiers may nest freely.

mod sections;

use sections::{For, Overshoot};

use crate::ir::{Dialect, Op};
use crate::number::{Number, Orderings};
use crate::program::{Builder, Destination, Label, Temporaries};
use crate::variables::Reg;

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

    /// The share of its step by which a FOR's variable may pass the limit through rounding, and
    /// still make its pass. It is for [`Test::Before`] with [`Bounds::Fixed`].
    fn leeway(&self) -> Option<<Self::Dialect as Dialect>::Number> {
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
    Count {
        counter: Reg,
        by: Reg,
        limit: Reg,
        when: Orderings,
        body: Label,
        /// The second look at a variable that has passed its limit, and where that starts.
        overshoot: Option<(Overshoot, Label)>,
    },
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
            for (place, expr) in settings {
                l.set(place, expr);
            }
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
        Again::Count { counter, by, limit, when, body, overshoot } => {
            code.refer(body, |to| Op::Count { counter, by, limit, when, to });
            if let Some((overshoot, start)) = overshoot {
                code.place(start);
                overshoot.forgive(code, body);
            }
        }
    }
    code.place(open.exit);
    code.release(open.mark);
}
