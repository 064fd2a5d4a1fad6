//! Lowers the statements that deal with input, and the loop that waits for it.

use rubout_core::control::Lower;
use rubout_core::ir::Op;
use rubout_core::number::Orderings;
use rubout_core::parsing::Span;
use rubout_core::program::Label;
use rubout_core::variables::Reg;

use super::Lowerer;
use super::warnings::Region;
use crate::error::SyntaxError;
use crate::service::{Reserved, Service};
use crate::syntax::*;

/// The ENTERING and DURING statements, each with its state.
#[derive(Default)]
pub(super) struct States<'p> {
    pub(super) entering: Vec<(&'p Expr, &'p Expr)>,
    pub(super) during: Vec<(&'p Expr, &'p Expr)>,
    pub(super) always: Vec<&'p Expr>,
}

impl Lowerer<'_, '_> {
    fn state(&mut self) -> Reg {
        self.code.variable(Reserved::State.name()).reg()
    }

    pub(super) fn interaction(&mut self, interaction: &Interaction, span: Span) {
        let service = match interaction {
            Interaction::Enter(state) => {
                let (state, dst) = (self.value(state), self.state());
                self.code.at(span).service(Service::Enter { state, dst });
                return self.code.jump(self.entry);
            }
            Interaction::SetFlag(flag) => Service::SetFlag(self.value(flag)),
            Interaction::Pause(ticks) => Service::Pause(self.value(ticks)),
            Interaction::On(trigger, wanted, body) => {
                return self.on(*trigger, wanted.as_ref(), body, span);
            }
            Interaction::Entering(_, body) | Interaction::During(_, body) => {
                self.error(SyntaxError::Nested, span);
                return self.effect(body);
            }
        };
        self.code.at(span).service(service);
    }

    /// An ON is tried for every key, so a debugger stops at it only when it has taken its input.
    fn on(&mut self, trigger: Trigger, wanted: Option<&Expr>, body: &Expr, span: Span) {
        self.warnings.note_on(span);
        let (mark, skip) = (self.code.temporaries(), self.code.label());
        let wanted = wanted.map(|wanted| self.value(wanted));
        let (matches, zero) = (self.code.temporary(), self.code.whole(0));
        self.code.at(span).service(Service::On { trigger, wanted, matches });
        self.code.jump_if(matches, Orderings::EQUAL, zero, skip);
        self.code.release(mark);

        // The jump gives this line an instruction to stop at, even if the body is on the next.
        let (line_before, taken) = (self.line, self.code.label());
        self.begin_line(span);
        self.code.jump(taken);
        self.code.place(taken);
        self.effect(body);
        self.code.place(skip);
        self.line = line_before;
    }

    /// Lowers what follows the main program, which is:
    ///
    /// ```text
    ///         state ← 1
    /// entry:  each ENTERING for this state
    ///         stop, unless there is a DURING for this state
    /// wait:   wait for an event
    ///         each DURING ALL, and then each DURING for this state
    ///         go to wait
    /// ```
    pub(super) fn state_machine(&mut self) {
        let States { entering, during, always } = std::mem::take(&mut self.states);
        let (dst, one) = (self.state(), self.code.whole(1));
        let wait = self.code.label();
        self.code.emit(Op::Move { dst, src: one });
        self.code.place(self.entry);
        for (state, body) in entering {
            self.in_state(state, body);
        }
        for (state, _) in &during {
            self.jump_on_state(state, Orderings::EQUAL, wait);
        }
        // A program whose only input is under DURING ALL has just the state that it starts in.
        if during.is_empty() && !always.is_empty() {
            let one = self.code.whole(1);
            self.code.jump_if(dst, Orderings::EQUAL, one, wait);
        }
        self.code.emit(Op::Leave { only: None });

        self.code.place(wait);
        self.warnings.enter(Region::During);
        if let Some(first) = during.first().map(|&(state, _)| state).or(always.first().copied()) {
            self.code.at(first.span);
        }
        self.code.service(Service::Wait);
        for body in always {
            self.line = None;
            self.effect(body);
        }
        for (state, body) in during {
            self.in_state(state, body);
        }
        self.code.jump(wait);
    }

    fn jump_on_state(&mut self, number: &Expr, when: Orderings, to: Label) {
        let mark = self.code.temporaries();
        let (number, state) = (self.value(number), self.state());
        self.code.jump_if(state, when, number, to);
        self.code.release(mark);
    }

    fn in_state(&mut self, number: &Expr, body: &Expr) {
        self.line = None;
        let skip = self.code.label();
        self.jump_on_state(number, Orderings::EQUAL.opposite(), skip);
        self.effect(body);
        self.code.place(skip);
    }
}
