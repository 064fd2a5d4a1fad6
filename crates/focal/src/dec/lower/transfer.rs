//! Lowers IF, GOTO, DO and RETURN.

use rubout_core::ir::{Op, Scope};
use rubout_core::number::Orderings;
use rubout_core::numbering::Target as Line;
use rubout_core::program::Destination;

use super::{Lowerer, Note};
use crate::dec::arithmetic::{FocalNumber, Scan};
use crate::dec::syntax::{Expr, Reference, Target};

impl<N: FocalNumber> Lowerer<'_, N> {
    /// Lowers IF. Returns false if it has a target for every sign.
    pub(super) fn condition(&mut self, test: &Expr, targets: &[Target]) -> bool {
        const SIGNS: [Orderings; 3] = [Orderings::LESS, Orderings::EQUAL, Orderings::GREATER];
        let mark = self.code.temporaries();
        let (a, b) = self.difference(test);
        let last = targets.last().map_or(0, |target| target.end);
        let ends = [0, 1, 2]
            .map(|sign| targets.get(sign).map_or(last, |target| target.reference.span.end));
        let stretch = self.position.either(a, b, ends, last);
        self.echo(stretch);
        self.settle_scan();

        let (mut detours, mut tested) = (Vec::new(), None);
        for (index, target) in targets.iter().enumerate() {
            let reference = &target.reference;
            let lines = reference.lines.ok();
            let same = |other: &Target| lines.is_some() && other.reference.lines.ok() == lines;
            if targets[..index].iter().any(same) {
                continue;
            }
            let signs = targets.iter().zip(SIGNS).filter(|(other, _)| same(other));
            let when = signs.fold(SIGNS[index], |when, (_, sign)| when | sign);
            let destination = match reference.lines {
                Ok(lines) if self.loops.is_empty() && !N::TRACKS_SCANS => {
                    Line::Exactly(lines.number()).into()
                }
                _ => Destination::Label(self.code.label()),
            };
            if let Destination::Label(label) = destination {
                detours.push((label, reference));
            }
            // The target that every other sign has been ruled out for needs no test.
            match tested.map(Orderings::opposite) {
                Some(left) if left == when => self.code.at(reference.span).jump(destination),
                _ => self.code.at(reference.span).jump_if(a, when, b, destination),
            }
            tested = Some(tested.map_or(when, |tested| tested | when));
        }
        self.code.release(mark);
        if !detours.is_empty() {
            let onward = self.code.label();
            self.code.jump(onward);
            for (label, reference) in detours {
                self.code.place(label);
                self.scan = Some(Scan::LineNumber(reference.step_digits));
                self.goto(reference);
            }
            self.code.place(onward);
        }
        targets.len() < SIGNS.len()
    }

    /// Lowers a transfer.
    ///
    /// Inside a FOR it ends only that pass: the target runs to the end of a line, and the loop goes
    /// on. But the line that follows the loop is then the one after *that* line. So the transfer is
    /// a call, and the loop is followed by a jump to the very instruction that ended the call.
    pub(super) fn goto(&mut self, reference: &Reference) {
        let lines = match reference.lines {
            Ok(lines) => Line::Exactly(lines.number()),
            Err(error) => return self.fail(Some(error)),
        };
        self.settle_scan();
        self.code.at(reference.span);
        let Some(end_of_pass) = self.loops.last().map(|open| open.end_of_pass) else {
            return self.code.jump(lines);
        };
        let src = self.code.call(self.code.temporaries(), lines, Scope::Line);
        if let Some(dst) = self.continuation {
            self.code.emit(Op::Move { dst, src });
        }
        self.note(Note::EndsPass);
        self.code.jump(end_of_pass);
    }

    /// Lowers RETURN, which inside a FOR takes effect only after the last pass.
    pub(super) fn leave(&mut self) {
        self.settle_scan();
        match self.continuation {
            Some(dst) => self.code.refer(self.late_return, |to| Op::Mark { dst, to }),
            None if self.loops.is_empty() => self.code.emit(Op::Leave { only: None }),
            None => {}
        }
    }

    pub(super) fn call(&mut self, reference: &Reference) {
        let Some(lines) = self.selection(reference) else { return };
        let (target, scope) = lines.routine();
        self.settle_scan();
        self.note(Note::Does(lines));
        self.code.call(self.code.temporaries(), target, scope);
    }
}
