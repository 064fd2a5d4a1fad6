//! Starting, stopping and going on: PAUSE, interrupts, errors, GO, STEP and CANCEL.

use rubout_core::Error;
use rubout_core::devices::World;
use rubout_core::error::Fault;
use rubout_core::ir::Address;
use rubout_core::machine::Suspended;
use rubout_core::numbering::Target;
use rubout_core::parsing::Excerpt;

use crate::arithmetic::Value;
use crate::error::{Misuse, Problem};
use crate::language::Cal;
use crate::runtime::Service;
use crate::source::step_label;

/// A run in progress.
pub(crate) struct Run {
    /// The code of the direct step that began it.
    command: Address,
    /// How far STEP has got, if that is what this is.
    pub(crate) stepping: Option<Stepping>,
}

#[derive(Default)]
pub(crate) struct Stepping {
    /// The step being done, and the depth of calls at its start.
    step: Option<(Address, usize)>,
    /// Whether any of it has been done.
    pub(crate) has_moved: bool,
}

/// A run that GO can take up again.
pub(crate) struct Pause {
    run: Suspended<Value>,
    command: Address,
    point: Point,
    /// Whether any stored step is in progress, and not only a direct one.
    is_in_program: bool,
}

/// Where in its step a run has stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Point {
    /// At the end, so that the step may be changed.
    End,
    Within,
    /// At something that has failed, which STEP is to try again.
    Failure,
}

impl Cal {
    /// Runs the direct step at `command`, on top of any paused run.
    pub(crate) fn begin(&mut self, command: Address) {
        self.machine.jump(command);
        self.run = Some(Run { command, stepping: None });
    }

    /// Ends the run, and leaves any paused one as it is.
    pub(crate) fn finish(&mut self, world: &mut World) {
        self.pager.end_line(&mut world.paper);
        self.drop_run();
    }

    fn drop_run(&mut self) {
        self.answer = None;
        if let Some(run) = self.run.take() {
            self.machine.program.discard(run.command);
        }
        if self.pause.is_none() {
            self.machine.unwind();
            self.forms_in_use.clear();
        }
    }

    /// Forgets the paused run.
    pub(crate) fn cancel(&mut self) {
        if let Some(pause) = self.pause.take() {
            self.machine.program.discard(pause.command);
            self.machine.unwind();
            self.has_forgotten = true;
        }
    }

    /// Forgets the paused run if it is in the middle of any of the units that start at `changed`.
    pub(crate) fn disturb(&mut self, changed: impl IntoIterator<Item = Address>) {
        let Some(pause) = &self.pause else { return };
        let changed: std::collections::BTreeSet<Address> = changed.into_iter().collect();
        let unit_start = |address| self.machine.program.unit_at(address).map(|unit| unit.start);
        let mut units =
            pause.run.addresses().skip((pause.point == Point::End).into()).filter_map(unit_start);
        if !changed.is_empty() && units.any(|start| changed.contains(&start)) {
            drop(units);
            self.cancel();
        }
    }

    /// Sets the run aside for GO. It takes the place of any that was paused before.
    fn suspend(&mut self, point: Point) {
        let Some(Run { command, .. }) = self.run.take() else { return };
        let is_in_program = self.step_label().is_some();
        let pause = Pause { run: self.machine.suspend(), command, point, is_in_program };
        if let Some(earlier) = self.pause.replace(pause) {
            self.machine.program.discard(earlier.command);
        }
        (self.answer, self.has_forgotten) = (None, false);
    }

    /// GO, or STEP. STEP starts at the first step, unless a stop has been forgotten.
    pub(crate) fn go_on(&mut self, is_stepping: bool) -> Result<(), Problem> {
        let mut stepping = Stepping::default();
        let command = match self.pause.take() {
            Some(pause) => {
                self.machine.resume(pause.run);
                let failed = self.machine.unit().filter(|_| pause.point == Point::Failure);
                stepping.step = failed.map(|unit| (unit.start, self.machine.depth()));
                pause.command
            }
            None if is_stepping && !self.has_forgotten => {
                let mut code = self.machine.builder(Excerpt::typed("STEP"), None);
                code.jump(Target::From(Default::default()));
                let command = code.finish(usize::MAX)?;
                self.machine.jump(command);
                command
            }
            None => return Err(Misuse::NotPaused.into()),
        };
        self.run = Some(Run { command, stepping: is_stepping.then_some(stepping) });
        Ok(())
    }

    /// Pauses if STEP has done its one step: control is at the end of it, or at the start of another.
    pub(crate) fn has_stepped(&mut self, world: &mut World) -> bool {
        let Some(stepping) = self.run.as_mut().and_then(|run| run.stepping.as_mut()) else {
            return false;
        };
        let Some((unit, number)) = self.machine.unit().and_then(|unit| Some((unit, unit.number?)))
        else {
            return false;
        };
        let (pc, here) = (self.machine.pc(), (unit.start, self.machine.depth()));
        let is_done = match stepping.step {
            None => {
                *stepping = Stepping { step: (pc == unit.start).then_some(here), has_moved: false };
                stepping.step.is_some() && pc.next() == unit.end
            }
            // A loop comes back to the start of its own step too, but a TO step has none.
            Some(step) if pc == unit.start => {
                step != here || stepping.has_moved && self.transfers.contains(&number)
            }
            Some(_) => pc.next() == unit.end,
        };
        // A blank step is its own end, and would be stepped to for ever.
        if !is_done || pc == unit.start && pc.next() == unit.end {
            stepping.step = stepping.step.filter(|_| !is_done || stepping.has_moved);
            return false;
        }
        let point = if pc == unit.start { Point::Within } else { Point::End };
        self.pager.end_line(&mut world.paper);
        self.suspend(point);
        true
    }

    /// The number, as it was typed, of the innermost step that is running.
    fn step_label(&self) -> Option<String> {
        let mut units =
            self.machine.addresses().filter_map(|address| self.machine.program.unit_at(address));
        units
            .find(|unit| unit.number.is_some())
            .map(|unit| step_label(&unit.source.text).to_owned())
    }

    /// Prints a message on a line of its own.
    pub(crate) fn announce(&mut self, message: &str, world: &mut World) {
        if !message.is_empty() {
            self.pager.end_line(&mut world.paper);
            self.pager.print(&format!("{message}\n"), &mut world.paper);
        }
    }

    /// Pauses any run, for the `reason` that is printed.
    pub(crate) fn halt(&mut self, reason: &str, world: &mut World) {
        if self.run.is_some() {
            let place =
                self.step_label().map_or("ABOVE".to_owned(), |label| format!("IN STEP {label}"));
            self.announce(&format!("{reason} {place}:"), world);
            self.suspend(Point::Within);
        }
    }

    /// Prints the message for an error in any run.
    fn report(&mut self, problem: &Problem, world: &mut World) -> Error {
        let running = self.run.as_ref().map(|_| (self.step_label(), self.machine.location()));
        let (label, location) = running.unwrap_or_default();
        let report = problem.report(label.as_deref(), location);
        self.announce(&report.message, world);
        report.error()
    }

    /// Reports an error that has come from outside, between two instructions.
    pub(crate) fn break_off(&mut self, fault: Fault, world: &mut World) -> Error {
        let error = self.report(&fault.into(), world);
        // A direct step that is not at fault must not cost the program its place.
        let is_aside = self.run.is_some() && self.step_label().is_none();
        match self.pause.take_if(|pause| is_aside && pause.is_in_program) {
            Some(pause) => {
                self.machine.resume(pause.run);
                self.pause = Some(Pause { run: self.machine.suspend(), ..pause });
                self.drop_run();
            }
            None => self.suspend(Point::Within),
        }
        error
    }

    /// Reports that the next instruction has failed, and pauses where GO is to try it again.
    pub(crate) fn raise(&mut self, problem: Problem, world: &mut World) -> Error {
        let error = self.report(&problem, world);
        if problem.is_about_a_value() {
            self.machine.back_to_operand();
        }
        self.machine.back_up(Service::calculation);
        // A run that has used up the memory is not kept, since it would leave none for going on.
        let is_exhausted = matches!(problem, Problem::Fault(Fault::Depth(_) | Fault::Memory));
        if !is_exhausted && (self.step_label().is_some() || self.is_direct_step_worth_keeping()) {
            self.suspend(Point::Failure);
        } else {
            self.cancel();
            self.drop_run();
        }
        self.machine.program.rearm();
        error
    }

    /// A direct step that fails is kept if typing it again would repeat what it has done. But the
    /// manuals have it end a stopped program, and its locals must not hide the user's variables.
    fn is_direct_step_worth_keeping(&self) -> bool {
        self.run.as_ref().is_some_and(|run| self.machine.addresses().last() != Some(run.command))
            && !self.pause.as_ref().is_some_and(|pause| pause.is_in_program)
            && !self.machine.variables.has_locals()
    }
}
