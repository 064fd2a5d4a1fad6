//! Lowers a FOCAL line to the IR.

mod expression;
mod notes;
mod transfer;

use rubout_core::control::{self, Lower, Open, Section};
use rubout_core::ir::{Address, Op};
use rubout_core::number::Orderings;
use rubout_core::program::{Builder, Label};
use rubout_core::variables::{Reg, Var};
use rubout_core::world::Functions;

pub(crate) use notes::{Note, Notes};
use notes::{ReadPosition, Stretch};

use crate::dec::arithmetic::{Digits, FocalNumber, Scan};
use crate::dec::numbering::Selection;
use crate::dec::service::{Focal, Service};
use crate::dec::syntax::*;

struct Lowerer<'m, N: FocalNumber> {
    code: Builder<'m, Focal<N>>,
    notes: &'m mut Notes,
    functions: &'m mut Functions,
    position: ReadPosition,
    /// The FORs that repeat the rest of the line, the outermost first.
    loops: Vec<Open>,
    /// Where the innermost one's body starts.
    loop_body: Option<Address>,
    /// The temporary that says which line's end follows the loops. See [`Lowerer::goto`].
    continuation: Option<Reg>,
    /// Whether a transfer inside a loop can change that. The 4WORD overlay happens to put the
    /// line's own end back after each pass.
    transfers_outlast_loops: bool,
    line_end: Label,
    /// A RETURN that stands after the loops.
    late_return: Label,
    /// The plain variables that the line has already referred to.
    seen: Vec<Var>,
    scan: Option<Scan>,
}

/// Lowers a line into `code`, and adds to the notes.
pub(crate) fn line<'m, N: FocalNumber>(
    head: Option<Head>,
    commands: &[Command],
    digits: Digits,
    mut code: Builder<'m, Focal<N>>,
    notes: &'m mut Notes,
    functions: &'m mut Functions,
) -> Builder<'m, Focal<N>> {
    let transfers =
        |it: &Command| matches!(it.action, Action::Goto(_) | Action::If(..) | Action::Return);
    let is_late = commands.iter().rposition(transfers) > commands.iter().position(is_loop);
    // A debugger stops at the program's own lines, and at the commands of a file.
    let is_title = head.is_some_and(|head| head.number.group == 0);
    if !is_title && (head.is_some() || !code.source().is_typed()) {
        code.begin_line(code.source().line);
    }
    let mut lowerer = Lowerer::new(code, head.map_or(0, |head| head.body), notes, functions);
    lowerer.transfers_outlast_loops = is_late && digits == Digits::Six;
    lowerer.commands(commands)
}

/// Lowers an expression into `code`, as a function that returns its value.
pub(crate) fn function<'m, N: FocalNumber>(
    expr: &Expr,
    code: Builder<'m, Focal<N>>,
    notes: &'m mut Notes,
    functions: &'m mut Functions,
) -> Builder<'m, Focal<N>> {
    let mut lowerer = Lowerer::new(code, 0, notes, functions);
    let value = lowerer.value(expr);
    lowerer.code.emit(Op::Return { value });
    lowerer.code
}

impl<'m, N: FocalNumber> Lowerer<'m, N> {
    /// Begins at the byte `start` of the text that `code` is for.
    fn new(
        mut code: Builder<'m, Focal<N>>,
        start: u32,
        notes: &'m mut Notes,
        functions: &'m mut Functions,
    ) -> Self {
        Self {
            position: ReadPosition::new(code.source().text.clone(), start),
            loops: Vec::new(),
            loop_body: None,
            continuation: None,
            transfers_outlast_loops: false,
            line_end: code.label(),
            late_return: code.label(),
            seen: Vec::new(),
            scan: None,
            code,
            notes,
            functions,
        }
    }

    fn commands(mut self, commands: &[Command]) -> Builder<'m, Focal<N>> {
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
            self.note(Note::Joins);
        }
        while let Some(open) = self.loops.pop() {
            control::close(&mut self.code, open);
        }
        if let Some(mark) = self.continuation {
            self.note(Note::Replays);
            self.code.emit(Op::JumpToMark { mark });
            self.code.place(self.late_return);
            self.code.emit(Op::Leave { only: None });
        }
        self.code.place(self.line_end);
        if N::TRACKS_SCANS {
            self.code.service(Service::EndOfLine);
        }
        self.code.end_line();
        self.code
    }

    /// Lowers one command. Returns false if the tape reads no more of the line after it.
    fn command(&mut self, command: &Command) -> bool {
        match &command.action {
            Action::Set(variable, section) => self.set_or_loop(variable, section, is_loop(command)),
            Action::TypeOrAsk(items) => {
                for item in items {
                    if !self.item(item) {
                        return false;
                    }
                }
            }
            Action::If(test, targets) => return self.condition(test, targets),
            Action::Do(reference) => self.call(reference),
            Action::Library(command, name) => {
                self.read_to(name.end);
                self.code.at(*name).service(Service::Library(*command, *name));
            }
            Action::SwitchTape => self.code.service(Service::SwitchTape),
            Action::Bad(variable, error) => {
                if let Some(variable) = variable {
                    let place = self.place(variable);
                    self.make_element(place);
                }
                self.fail(Some(*error));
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
        if let Some(service) = service {
            self.code.service(service);
        }
    }

    fn fail(&mut self, error: Option<DeferredError>) {
        if let Some(error) = error {
            self.read_to(error.noticed);
            self.code.at(error.span).service(Service::SyntaxError(error.cause));
        }
    }

    fn read_reference(&mut self, reference: &Reference) {
        self.read_to(reference.span.end);
        self.scan = Some(Scan::LineNumber(reference.step_digits));
    }

    fn selection(&mut self, reference: &Reference) -> Option<Selection> {
        self.read_reference(reference);
        self.code.at(reference.span);
        self.fail(reference.lines.err());
        reference.lines.ok()
    }

    fn set_or_loop(&mut self, variable: &Variable, section: &Section<Expr>, is_loop: bool) {
        if is_loop && self.transfers_outlast_loops && self.continuation.is_none() {
            let dst = self.code.temporary();
            self.continuation = Some(dst);
            self.note(Note::Continuation(dst));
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
            self.note(Note::Joins);
        } else {
            self.set(&place, &section.from);
            self.code.release(mark);
            // An error after the value is noticed once that has been stored.
            self.fail(section.from.ending);
        }
    }

    /// Lowers one item of TYPE or ASK. Returns false if it ends the line.
    fn item(&mut self, item: &Item) -> bool {
        let mark = self.code.temporaries();
        match item {
            Item::Control(text, span) => {
                self.read_to(span.start);
                self.code.at(*span).service(Service::Control(text));
            }
            Item::Text(span, end) => {
                self.read_to(span.start - 1);
                let text = self.code.source().slice(*span).into();
                self.code.at(*span).service(Service::Text(text));
                self.position.skip_quotes(*end);
            }
            Item::Format(reference) => {
                if let Some(format) = self.selection(reference) {
                    self.code.service(Service::Format(format.into()));
                }
            }
            Item::Table(span) => {
                self.read_to(span.start);
                self.code.at(*span).service(Service::Table);
                return false;
            }
            Item::Type(expr) => {
                let value = self.value(expr);
                self.code.at(expr.span).service(Service::Type(value));
                self.fail(expr.ending);
            }
            Item::Ask(variable) => self.ask(variable),
            Item::Bad(error) => self.fail(Some(*error)),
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

    fn note(&mut self, note: Note) {
        self.notes.add(self.code.here(), note);
    }

    fn read_to(&mut self, at: u32) {
        if let Some(stretch) = self.position.to(at) {
            self.echo(stretch);
        }
    }

    fn echo(&mut self, stretch: Stretch) {
        match stretch {
            Stretch::Marked(echo) => self.code.service(Service::Echo(echo)),
            Stretch::Plain(echo) => self.note(Note::Reads(echo)),
        }
    }

    fn settle_scan(&mut self) {
        if let Some(scan) = self.scan.take()
            && N::TRACKS_SCANS
        {
            self.code.service(Service::Scanned(scan));
        }
    }
}

fn is_loop(command: &Command) -> bool {
    matches!(&command.action, Action::Set(_, section) if section.to.is_some())
}
