//! Lowers a FOCAL line to the IR.

mod expression;
mod notes;

use std::sync::Arc;

use rubout_core::control::{self, Lower, Open, Section};
use rubout_core::devices::Functions;
use rubout_core::ir::{Address, Op, Scope};
use rubout_core::number::Orderings;
use rubout_core::numbering::Target as Line;
use rubout_core::parsing::Span;
use rubout_core::program::{Builder, Destination, Label};
use rubout_core::variables::{Reg, Var};

pub(crate) use notes::Notes;

use crate::arithmetic::{Numbers, Scan};
use crate::numbering::Selection;
use crate::service::{Focal, Service};
use crate::syntax::*;
use crate::{Digits, Options};

pub(crate) struct Lowerer<'m, N: Numbers> {
    code: Builder<'m, Focal<N>>,
    notes: &'m mut Notes,
    functions: &'m mut Functions,
    /// The byte up to which the tape would have read the line by now.
    read: u32,
    /// The FORs that repeat the rest of the line, the outermost first.
    loops: Vec<Open>,
    /// Where the innermost one's body starts.
    loop_body: Option<Address>,
    /// The temporary that says which line's end follows the loops. See [`Lowerer::goto`].
    sequel: Option<Reg>,
    /// Whether a transfer inside a loop can change that. The 4WORD overlay happens to put the
    /// line's own end back after each pass.
    wanders: bool,
    line_end: Label,
    /// A RETURN that stands after the loops.
    late_return: Label,
    /// The plain variables that the line has already referred to.
    seen: Vec<Var>,
    scan: Option<Scan>,
}

impl<'m, N: Numbers> Lowerer<'m, N> {
    pub(crate) fn new(
        mut code: Builder<'m, Focal<N>>,
        notes: &'m mut Notes,
        functions: &'m mut Functions,
        options: &Options,
    ) -> Self {
        let (line_end, late_return) = (code.label(), code.label());
        let wanders = options.digits == Digits::Six;
        let (loops, seen) = (Vec::new(), Vec::new());
        Self {
            code,
            notes,
            functions,
            read: 0,
            loops,
            loop_body: None,
            sequel: None,
            wanders,
            line_end,
            late_return,
            seen,
            scan: None,
        }
    }

    /// Lowers the commands of a line whose text starts at the byte `body`.
    pub(crate) fn line(mut self, commands: &[Command], body: u32) -> Builder<'m, Focal<N>> {
        self.read = body;
        let transfers = |command: &Command| {
            matches!(command.action, Action::Goto(_) | Action::If(..) | Action::Return)
        };
        self.wanders &= commands.iter().rposition(transfers) > commands.iter().position(is_loop);
        let mut reads_on = true;
        for command in commands {
            self.read_to(command.word.end);
            self.code.at(command.word);
            reads_on = self.command(command);
        }
        if reads_on {
            self.read_to(self.code.source().text.len() as u32);
        }
        self.settle_scan();
        // Jumps arrive here too, and have not read the end of the line. An empty body has none.
        if self.loop_body != Some(self.code.here()) {
            self.notes.on_arrival(self.code.here());
        }
        while let Some(open) = self.loops.pop() {
            control::close(&mut self.code, open);
        }
        if let Some(mark) = self.sequel {
            self.notes.at(self.code.here()).replays = true;
            self.code.emit(Op::JumpToMark { mark });
            self.code.place(self.late_return);
            self.code.emit(Op::Leave { only: None });
        }
        self.code.place(self.line_end);
        if N::HEEDS_SCANS {
            self.code.service(Service::EndOfLine);
        }
        self.code.end_line();
        self.code
    }

    /// Lowers one command. Returns false if the tape reads no more of the line after it.
    fn command(&mut self, command: &Command) -> bool {
        match &command.action {
            Action::Set(variable, section) => self.set_or_loop(variable, section, is_loop(command)),
            Action::Talk(items) => return items.iter().all(|item| self.item(item)),
            Action::If(test, targets) => return self.condition(test, targets),
            Action::Do(reference) => self.call(reference),
            Action::Library(shelving, name) => {
                self.read_to(name.end);
                let rest = Span { start: name.end, end: self.code.source().text.len() as u32 };
                let [name_text, rest] =
                    [*name, rest].map(|span| self.code.source().slice(span).into());
                self.code.at(*name).service(Service::Library(*shelving, name_text, rest));
            }
            Action::Reader => self.code.service(Service::Reader),
            Action::Bad(variable, flaw) => {
                if let Some(variable) = variable {
                    let place = self.place(variable);
                    self.make_element(place);
                }
                self.fail(Some(*flaw));
            }
            action => {
                self.last_command(action);
                return false;
            }
        }
        true
    }

    /// Lowers one of the commands that end their line.
    fn last_command(&mut self, action: &Action) {
        let service = match action {
            Action::Goto(reference) => {
                self.read_reference(reference);
                return self.goto(reference);
            }
            Action::Return => return self.leave(),
            Action::Write(reference) => self.selection(reference).map(Service::Write),
            Action::Modify(reference) => self.selection(reference).map(Service::Modify),
            Action::Erase(Some(reference)) => self.selection(reference).map(Service::EraseLines),
            Action::Erase(None) => Some(Service::EraseVariables),
            Action::Quit => Some(Service::Quit),
            _ => None,
        };
        service.into_iter().for_each(|service| self.code.service(service));
    }

    fn fail(&mut self, flaw: Option<Flaw>) {
        if let Some(flaw) = flaw {
            self.read_to(flaw.noticed);
            self.code.at(flaw.span).service(Service::Fail(flaw.mistake.into()));
        }
    }

    fn read_reference(&mut self, reference: &Reference) {
        self.read_to(reference.span.end);
        self.scan = Some(Scan::LineNumber(reference.step_digits));
    }

    fn selection(&mut self, reference: &Reference) -> Option<Selection> {
        self.read_reference(reference);
        self.code.at(reference.span);
        reference.lines.map_err(|flaw| self.fail(Some(flaw))).ok()
    }

    fn set_or_loop(&mut self, variable: &Variable, section: &Section<Expr>, is_loop: bool) {
        if is_loop && self.wanders && self.sequel.is_none() {
            let dst = self.code.temporary();
            self.sequel = Some(dst);
            self.notes.at(self.code.here()).sequel = Some(dst);
            self.code.refer(self.line_end, |to| Op::Mark { dst, to });
        }
        let mark = self.code.temporaries();
        let mut place = self.place(variable);
        if let Some(index) = place.index {
            place.index = Some(if is_loop { self.code.hold(mark, index) } else { index });
            self.make_before_value(place, &section.from);
        }
        if is_loop {
            let open = control::open_for(self, &place, std::slice::from_ref(section));
            self.loops.push(open);
            self.loop_body = Some(self.code.here());
            self.notes.on_arrival(self.code.here());
        } else {
            self.set(&place, &section.from);
            self.code.release(mark);
            // A mistake after the value is noticed once that has been stored.
            self.fail(section.from.ending);
        }
    }

    /// Lowers one item of TYPE or ASK. Returns false if it ends the line.
    fn item(&mut self, item: &Item) -> bool {
        let mark = self.code.temporaries();
        match item {
            Item::Control(text, span) => {
                self.read_to(span.start);
                self.code.at(*span).service(Service::Text(Arc::from(*text)));
            }
            Item::Text(span, end) => {
                self.read_to(span.start - 1);
                let text = self.code.source().slice(*span).into();
                self.code.at(*span).service(Service::Text(text));
                self.skip_to(*end);
            }
            Item::Format(reference) => {
                let format = self.selection(reference).map(Into::into);
                format.into_iter().for_each(|format| self.code.service(Service::Format(format)));
            }
            Item::Table(span) => {
                self.read_to(span.start);
                self.code.at(*span).service(Service::Table);
                return false;
            }
            Item::Type(expr, flaw) => {
                let value = self.value(expr);
                self.code.at(expr.span).service(Service::Type(value));
                self.fail(*flaw);
            }
            Item::Ask(variable) => self.ask(variable),
            Item::Bad(flaw) => self.fail(Some(*flaw)),
        }
        self.code.release(mark);
        true
    }

    fn ask(&mut self, variable: &Variable) {
        let place = self.place(variable);
        self.read_to(variable.span.end);
        self.scan = Some(Scan::Numeral);
        let (out_of_tape, zero) = (self.code.temporary(), self.code.whole(0));
        self.code.at(variable.span).service(Service::Ask { place, out_of_tape });
        let end = self.loops.last().map_or(self.line_end, |open| open.end_of_pass);
        self.code.jump_if(out_of_tape, Orderings::GREATER, zero, end);
    }

    /// Lowers IF. Returns false if it has a target for every sign.
    fn condition(&mut self, test: &Expr, targets: &[Target]) -> bool {
        const SIGNS: [Orderings; 3] = [Orderings::LESS, Orderings::EQUAL, Orderings::GREATER];
        let mark = self.code.temporaries();
        let (a, b) = self.difference(test);
        let last = targets.last().map_or(0, |target| target.end);
        let ends = [0, 1, 2]
            .map(|sign| targets.get(sign).map_or(last, |target| target.reference.span.end));
        self.read_either(a, b, ends, last);

        self.settle_scan();

        let mut detours = Vec::new();
        for (index, target) in targets.iter().enumerate() {
            let reference = &target.reference;
            let same = |other: &Target| matches!((other.reference.lines, reference.lines), (Ok(a), Ok(b)) if a == b);
            if targets[..index].iter().any(same) {
                continue;
            }
            let signs = targets.iter().zip(SIGNS).filter(|(other, _)| same(other));
            let when = signs.fold(SIGNS[index], |when, (_, sign)| when | sign);
            let destination = match reference.lines {
                Ok(lines) if self.loops.is_empty() && !N::HEEDS_SCANS => {
                    Line::Exactly(lines.number()).into()
                }
                _ => Destination::Label(self.code.label()),
            };
            detours.extend(match destination {
                Destination::Label(label) => Some((label, reference)),
                Destination::Line(_) => None,
            });
            self.code.at(reference.span).jump_if(a, when, b, destination);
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
    fn goto(&mut self, reference: &Reference) {
        let lines = match reference.lines {
            Ok(lines) => Line::Exactly(lines.number()),
            Err(flaw) => return self.fail(Some(flaw)),
        };
        self.settle_scan();
        self.code.at(reference.span);
        let Some(end_of_pass) = self.loops.last().map(|open| open.end_of_pass) else {
            return self.code.jump(lines);
        };
        let src = self.code.call(self.code.temporaries(), lines, Scope::Line);
        self.sequel.into_iter().for_each(|dst| self.code.emit(Op::Move { dst, src }));
        self.notes.at(self.code.here()).ends_pass = true;
        self.code.jump(end_of_pass);
    }

    /// Lowers RETURN, which inside a FOR takes effect only after the last pass.
    fn leave(&mut self) {
        self.settle_scan();
        match self.sequel {
            Some(dst) => self.code.refer(self.late_return, |to| Op::Mark { dst, to }),
            None if self.loops.is_empty() => self.code.emit(Op::Leave { only: None }),
            None => {}
        }
    }

    fn call(&mut self, reference: &Reference) {
        let Some(lines) = self.selection(reference) else { return };
        let (target, scope) = match lines {
            Selection { group: 0, .. } => (Line::Exactly(lines.number()), Scope::Program),
            Selection { group, step: 0 } => {
                (Line::FirstOf(group.into()), Scope::Group(group.into()))
            }
            _ => (Line::Exactly(lines.number()), Scope::Line),
        };
        self.settle_scan();
        self.notes.at(self.code.here()).does = Some(lines);
        self.code.call(self.code.temporaries(), target, scope);
    }

    fn settle_scan(&mut self) {
        if let Some(scan) = self.scan.take().filter(|_| N::HEEDS_SCANS) {
            self.code.service(Service::Scanned(scan));
        }
    }
}

fn is_loop(command: &Command) -> bool {
    matches!(&command.action, Action::Set(_, section) if section.to.is_some())
}
