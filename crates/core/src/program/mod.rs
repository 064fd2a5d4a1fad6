//! The program store: numbered lines, their text, and their code.
//!
//! All code lives in one vector, a [`Unit`] after a unit. Entering a line appends its code and
//! touches no other line's, because a jump to another line is *deferred*: it is an
//! [`Op::Deferred`] until control first reaches it, and is then replaced by the real instruction
//! with the real address. An edit puts back only the instructions replaced since the last edit.

mod builder;

use std::collections::BTreeMap;
use std::ops::{Bound, RangeBounds};

pub use builder::{Builder, Destination, Label, Temporaries};

use crate::ir::{Address, Dialect, Op, ServiceId};
use crate::numbering::{LineNumber, Target};
use crate::parsing::{Excerpt, Span};

/// What was lowered in one go: a line, a direct command, a function or a whole program.
#[derive(Clone, Debug)]
pub struct Unit {
    /// Its first instruction.
    pub start: Address,
    /// The address after its last.
    pub end: Address,
    /// Its number, if it is a line.
    pub number: Option<LineNumber>,
    /// Its text.
    pub source: Excerpt,
    first_service: usize,
    first_deferral: usize,
}

impl Unit {
    fn bytes(&self) -> usize {
        /// An instruction, its span, and a fair share of the services and deferrals.
        const PER_INSTRUCTION: usize = 64;
        let instructions = self.end.index() - self.start.index();
        2 * size_of::<Self>() + 2 * self.source.text.len() + instructions * PER_INSTRUCTION
    }
}

/// An instruction, and what must happen before it first runs.
#[derive(Clone, Copy)]
pub(crate) struct Deferral<N> {
    pub(crate) op: Op<N>,
    pub(crate) awaits: Awaits,
}

#[derive(Clone, Copy)]
pub(crate) enum Awaits {
    /// The address of a line.
    Line(Target),
    /// One call of a service.
    Service(ServiceId),
}

/// A program's lines and all its code.
#[derive(Clone)]
pub struct Program<D: Dialect> {
    code: Vec<Op<D::Number>>,
    spans: Vec<Span>,
    services: Vec<D::Service>,
    deferrals: Vec<Deferral<D::Number>>,
    units: Vec<Unit>,
    /// Each line's place in `units`.
    lines: BTreeMap<LineNumber, usize>,
    /// The deferrals that have been replaced, and where.
    replaced: Vec<(Address, u32)>,
    /// In order, the instructions that are tried again from an earlier one, each with that one.
    retries: Vec<(Address, Address)>,
    /// In order, the instructions that a debugger stops before, each with its line in its file.
    line_starts: Vec<(Address, u32)>,
    bytes: usize,
    /// The share of `bytes` in units that are no longer used.
    waste: usize,
    /// Whether control has been sent to a line since the last [`Program::take_has_run`].
    entered: bool,
}

impl<D: Dialect> Default for Program<D> {
    fn default() -> Self {
        Self {
            code: Vec::new(),
            spans: Vec::new(),
            services: Vec::new(),
            deferrals: Vec::new(),
            units: Vec::new(),
            lines: BTreeMap::new(),
            replaced: Vec::new(),
            retries: Vec::new(),
            line_starts: Vec::new(),
            bytes: 0,
            waste: 0,
            entered: false,
        }
    }
}

impl<D: Dialect> Program<D> {
    /// Adopts the code that a builder has just appended. A line replaces any with its number.
    fn add(&mut self, unit: Unit) {
        self.bytes += unit.bytes();
        if let Some(number) = unit.number {
            self.rearm();
            let old = self.lines.insert(number, self.units.len());
            self.waste += old.map_or(0, |unit| self.units[unit].bytes());
        }
        self.units.push(unit);
    }

    /// Removes the lines in a range.
    pub fn remove(&mut self, numbers: impl RangeBounds<LineNumber>) {
        self.rearm();
        for (_, unit) in self.lines.extract_if(numbers, |_, _| true) {
            self.waste += self.units[unit].bytes();
        }
    }

    /// Gives up the unnumbered unit at `start`, which nothing runs or returns to any more.
    pub fn discard(&mut self, start: Address) {
        let Some(unit) = self.units.pop_if(|unit| unit.start == start) else {
            return self.abandon(start);
        };
        self.bytes -= unit.bytes();
        self.rearm();
        self.truncate(&unit);
    }

    /// Counts the unnumbered unit at `start` as unused, and leaves its code where it is.
    pub fn abandon(&mut self, start: Address) {
        self.waste += self.unit_at(start).map_or(0, Unit::bytes);
    }

    /// Drops everything from the start of `unit` on.
    fn truncate(&mut self, unit: &Unit) {
        self.code.truncate(unit.start.index());
        self.spans.truncate(unit.start.index());
        self.services.truncate(unit.first_service);
        self.deferrals.truncate(unit.first_deferral);
        self.retries.truncate(self.retries.partition_point(|&(at, _)| at < unit.start));
        self.line_starts.truncate(self.line_starts.partition_point(|&(at, _)| at < unit.start));
    }

    /// Whether most of the code is unused, so that the language should lower its lines afresh.
    pub fn is_wasteful(&self) -> bool {
        const NEVER_MIND: usize = 1 << 16;
        self.waste > NEVER_MIND && self.waste > self.bytes / 2
    }

    /// Stops counting the unused code, because the lines could not be lowered afresh.
    pub fn keep_waste(&mut self) {
        self.waste = 0;
    }

    /// The lines in a range, in order.
    pub fn lines(
        &self,
        numbers: impl RangeBounds<LineNumber>,
    ) -> impl Iterator<Item = (LineNumber, &Unit)> {
        self.lines.range(numbers).map(|(&number, &unit)| (number, &self.units[unit]))
    }

    /// The line that `target` means.
    pub fn find(&self, target: Target) -> Option<(LineNumber, &Unit)> {
        let numbers = match target {
            Target::Exactly(number) => (Bound::Included(number), Bound::Included(number)),
            Target::From(number) => (Bound::Included(number), Bound::Unbounded),
            Target::After(number) => (Bound::Excluded(number), Bound::Unbounded),
            Target::FirstOf(part) => return self.lines(LineNumber::whole_part(part)).next(),
        };
        self.lines(numbers).next()
    }

    /// Finds a line that control is about to be sent to.
    pub fn enter(&mut self, target: Target) -> Option<(LineNumber, Address)> {
        let found = self.find(target).map(|(number, unit)| (number, unit.start));
        self.entered |= found.is_some();
        found
    }

    pub(crate) fn has_run(&self) -> bool {
        self.entered
    }

    pub(crate) fn set_has_run(&mut self, has_run: bool) {
        self.entered = has_run;
    }

    /// Whether any line has been run since this was last asked.
    pub fn take_has_run(&mut self) -> bool {
        self.rearm(); // so that the next jump to a line is noticed
        std::mem::take(&mut self.entered)
    }

    /// The unit that holds an instruction.
    pub fn unit_at(&self, address: Address) -> Option<&Unit> {
        let after = self.units.partition_point(|unit| unit.start <= address);
        self.units[..after].last().filter(|unit| address < unit.end)
    }

    /// Every instruction.
    #[inline]
    pub(crate) fn code(&self) -> &[Op<D::Number>] {
        &self.code
    }

    #[inline]
    pub(crate) fn service(&self, id: ServiceId) -> &D::Service {
        &self.services[id.0 as usize]
    }

    pub(crate) fn deferral(&self, id: u32) -> Deferral<D::Number> {
        self.deferrals[id as usize]
    }

    /// The instruction at `address`, or the one that it stands for.
    pub(crate) fn awaited(&self, address: Address) -> Option<Op<D::Number>> {
        let mut op = *self.code.get(address.index())?;
        while let Op::Deferred { id } = op {
            op = self.deferral(id).op;
        }
        Some(op)
    }

    pub(crate) fn retry_of(&self, address: Address) -> Option<Address> {
        let found = self.retries.binary_search_by_key(&address, |&(at, _)| at);
        Some(self.retries[found.ok()?].1)
    }

    /// The file and the line that begin at `address`, if any does.
    pub(crate) fn line_starting_at(&self, address: Address) -> Option<(&str, usize)> {
        let found = self.line_starts.binary_search_by_key(&address, |&(at, _)| at).ok()?;
        Some((&self.unit_at(address)?.source.file, self.line_starts[found].1 as usize))
    }

    /// The text, within its unit's, that an instruction came from.
    pub fn span_at(&self, address: Address) -> Span {
        self.spans.get(address.index()).copied().unwrap_or_default()
    }

    /// Puts `op` in place of the deferral at `address`, until the next [`Program::rearm`].
    pub(crate) fn replace(&mut self, address: Address, id: u32, op: Op<D::Number>) {
        self.replaced.push((address, id));
        self.code[address.index()] = op;
    }

    /// Makes every deferred instruction wait again.
    pub fn rearm(&mut self) {
        for (address, id) in self.replaced.drain(..).rev() {
            self.code[address.index()] = Op::Deferred { id };
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        self.bytes
    }
}
